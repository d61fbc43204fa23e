// SPDX-License-Identifier: MPL-2.0
// The server's way to Kea, through the broker. Nothing here waits for an answer.
#pragma once

#include "base/ring.h"
#include "held/channel.h"

#include <jansson.h>
#include <poll.h>

// It starts zeroed but for the first two, and must last until `done` is called.
typedef struct held_query {
    held_question question;                 // Its deadline is for all servers together.
    void (*done)(struct held_query *query); // It is called under a lock, and must not ask again.

    json_t *best; // The arguments of the answer that tells most, for the caller to free; or NULL.
    bool timed_out;
    char failure[BASE_MESSAGE_MAX]; // Why a server did not answer; empty if all asked did.

    // The rest is this module's.
    base_ring link;
    held_lane lane;
    int64_t deadline; // For the server that is being asked.
    uint8_t turns[HELD_SOCKETS_MAX];
    size_t step;
    int64_t likely; // How many servers that may know are still to be asked.
    bool is_settled;
} held_query;

// False, with errno set, if it cannot start.
bool held_kea_start(const held_channels *channels, size_t socket_count);

// Has each server asked that may know. Safe from any thread.
void held_kea_ask(held_lane lane, held_query *query);

enum { HELD_KEA_POLLED = 1 + HELD_LANES * HELD_SOCKETS_MAX };

// Fills in what to poll. Returns until when, which is `latest` at the most.
int64_t held_kea_prepare(struct pollfd waiting[HELD_KEA_POLLED], int64_t latest);

// Takes the answers that the poll has shown, gives up on those that are overdue, and calls `done`.
void held_kea_collect(const struct pollfd waiting[HELD_KEA_POLLED]);

// The address in a field of Kea's answer; without a size if there is none.
config_prefix held_address_in(const json_t *object, const char *key);
