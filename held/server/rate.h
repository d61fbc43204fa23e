// SPDX-License-Identifier: MPL-2.0
// A limit on how often each address may do something, and all of them together.
#pragma once

#include "config/prefix.h"

enum { HELD_RATE_ROWS = 4096, HELD_RATE_WAYS = 4 };

// Times a second. Each may also be used up for five seconds ahead, in a burst.
typedef struct {
    unsigned each;
    unsigned all;
} held_rate_limits;

// It starts zeroed but for its limits.
typedef struct {
    held_rate_limits limits;
    int64_t paid_until; // In microseconds.
    struct held_rate_slot {
        config_prefix address;
        int64_t paid_until;
    } slots[HELD_RATE_ROWS][HELD_RATE_WAYS];
} held_rate;

// Whether the address may, now. A refusal costs the others nothing.
bool held_rate_take(held_rate *rate, const config_prefix *address, int64_t milliseconds);
