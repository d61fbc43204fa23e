// SPDX-License-Identifier: MPL-2.0
#include "held/server/rate.h"

#include <xxhash.h>

enum { SECOND = 1000 * 1000, BURST = 5 * SECOND };

// A full row forgets the address that owes least.
static struct held_rate_slot *slot_for(held_rate *rate, const config_prefix *address) {
    const base_bytes key = config_prefix_key(address);
    struct held_rate_slot *row = rate->slots[XXH3_64bits(key.data, key.length) % HELD_RATE_ROWS];
    struct held_rate_slot *least = row;
    for (struct held_rate_slot *slot = row; slot < row + HELD_RATE_WAYS; slot++) {
        if (base_bytes_equal(key, config_prefix_key(&slot->address))) {
            return slot;
        }
        least = slot->paid_until < least->paid_until ? slot : least;
    }
    *least = (struct held_rate_slot){.address = *address};
    return least;
}

bool held_rate_take(held_rate *rate, const config_prefix *address, int64_t milliseconds) {
    const int64_t now = milliseconds * 1000;
    struct held_rate_slot *slot = slot_for(rate, address);
    const int64_t own =
        (slot->paid_until > now ? slot->paid_until : now) + SECOND / rate->limits.each;
    const int64_t all =
        (rate->paid_until > now ? rate->paid_until : now) + SECOND / rate->limits.all;
    const bool may = own <= now + BURST && all <= now + BURST;
    if (may) {
        slot->paid_until = own;
        rate->paid_until = all;
    }
    return may;
}
