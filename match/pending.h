// SPDX-License-Identifier: MPL-2.0
// The notes that wait in memory for their lease's next grant, because the message that brought them
// did not lock the lease. Every function is safe from any thread.
#pragma once

#include "match/lease.h"

// Beyond this many, the note that has waited longest is forgotten.
enum { MATCH_PENDING_MAX = 65536 };

typedef struct match_pending match_pending;

typedef struct {
    uint64_t serial; // Changes whenever the text does; 0 if there is no entry.
    uint32_t time;   // Of the message.
    size_t length;   // Of the note's text; 0 if the message showed only that the lease is in use.
} match_pending_entry;

// NULL without memory.
match_pending *match_pending_new(void);

// The entry for this address and owner. Its text is appended to `text`, unless that is NULL.
match_pending_entry match_pending_get(match_pending *pending, const match_lease *lease,
                                      base_buffer *text);

void match_pending_put(match_pending *pending, const match_lease *lease, uint32_t time,
                       base_bytes text);

// Gives the entry a later time, or makes one without a text.
void match_pending_touch(match_pending *pending, const match_lease *lease, uint32_t time);

// These do nothing if the entry has changed since it had this serial.
void match_pending_replace(match_pending *pending, const match_lease *lease, uint64_t serial,
                           uint32_t time, base_bytes text);
void match_pending_remove(match_pending *pending, const match_lease *lease, uint64_t serial);

void match_pending_free(match_pending *pending);
