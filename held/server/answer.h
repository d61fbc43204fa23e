// SPDX-License-Identifier: MPL-2.0
// From a request to the HELD message that answers it: who may ask about whom, and what Kea knows.
#pragma once

#include "held/server/kea.h"
#include "held/server/request.h"

typedef struct {
    config_prefix address; // The TCP source.
    held_lane lane;
    bool has_password; // The right one, or none is set.
} held_asker;

// It starts zeroed but for `options` and `asker`.
typedef struct {
    held_query kea;
    const held_options *options;
    held_asker asker;
    held_request request;
    held_error error; // Once it has a code, Kea is not asked.
} held_inquiry;

// Reads the request, and sets either the question in `kea` or the error. False, after logging it,
// if a call server must first give the password.
bool held_inquiry_begin(held_inquiry *q, base_bytes body);

// Appends a locationResponse or an error on one line, logs the outcome, and frees Kea's answer.
void held_inquiry_end(held_inquiry *q, base_buffer *out);
