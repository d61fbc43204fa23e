// SPDX-License-Identifier: MPL-2.0
// From a request to the HELD message that answers it: who may ask about whom, and what Kea knows.
#pragma once

#include "held/server/request.h"

typedef struct {
    config_prefix address; // The TCP source.
    held_lane lane;
    bool has_password; // The right one, or none is set.
} held_asker;

// Appends a locationResponse or an error on one line, and logs the outcome. False, with nothing
// appended, if a call server must first give the password.
bool held_answer(base_buffer *out, const held_options *options, const held_asker *asker,
                 base_bytes body);
