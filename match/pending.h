// SPDX-License-Identifier: MPL-2.0
// What waits in memory for a lease's next grant, by the lease's address and owner. Every function
// is safe from any thread.
#pragma once

#include "match/lease.h"

// Beyond this many, the entry that has waited longest is forgotten.
enum { MATCH_PENDING_MAX = 65536 };

typedef struct match_pending match_pending;

// NULL without memory.
match_pending *match_pending_new(void);

// Appends the entry to `value`, and returns its serial, which changes whenever it does; 0 if there
// is none.
uint64_t match_pending_get(match_pending *pending, const match_lease *lease, base_buffer *value);

// Sets the entry, or removes it if `value` is empty. It does nothing if the entry has changed since
// it had this serial.
#define MATCH_PENDING_ANY_SERIAL 0
void match_pending_set(match_pending *pending, const match_lease *lease, uint64_t serial,
                       base_bytes value);

void match_pending_free(match_pending *pending);
