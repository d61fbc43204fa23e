// SPDX-License-Identifier: MPL-2.0
// The server's way to Kea, through the broker.
#pragma once

#include "held/channel.h"

#include <jansson.h>

void held_kea_start(const held_channels *channels, size_t socket_count);

typedef struct {
    json_t *best; // The arguments of the answer that tells most, for the caller to free; or NULL.
    bool timed_out;
    char
        failure[BASE_MESSAGE_MAX]; // Why a server did not answer; empty if all that were asked did.
} held_kea_result;

// Asks each server that may know, within the question's `milliseconds` in all. Safe from any
// thread.
void held_kea_ask(held_kea_result *result, held_lane lane, held_question question);
