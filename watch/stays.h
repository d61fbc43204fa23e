// SPDX-License-Identifier: MPL-2.0
// Questions to the logbook about who was where.
#pragma once

#include "watch/history.h"

// It is good for the receiving call only.
typedef struct {
    watch_place place;
    const char *answer; // JSON with the rank, the selector and any position.
    const char *address;
    const char *mac; // "" if it is not known.
    match_attachment sent;
    int64_t since;
    int64_t until; // 0 while it lasts.
    int64_t heard;
    int64_t doubt; // For the caller.
} watch_entry;

typedef struct {
    int64_t time;        // 0 for the last pass.
    const char *address; // Each is NULL for any, and else in its one spelling.
    const char *mac;
} watch_question;

// Hands over the stays at that time, the one that began last first if a client is named.
void watch_stays_find(db_store *logbook, watch_question question,
                      void (*receive)(void *context, const watch_entry *entry), void *context);

// Whether anybody was watching the family 4 or 6, or either for 0, at that time. If not, it reports
// the nearest passes.
bool watch_require_watched(db_store *logbook, int family, int64_t time, base_findings *findings);

// Starts a query for the switch and port of every stay that is remembered.
sqlite3_stmt *watch_stays_ports(db_store *logbook);

// What tells a person which device a stay is of. Each text is "" if it is not known.
typedef struct {
    const char *address;
    const char *mac;
    const char *hostname;
} watch_device;

watch_device watch_stay_device(db_store *logbook, const watch_stay *stay, base_arena *arena);

// Appends its MAC, or else its address, and any host name. Returns all of `out`.
const char *watch_client_spell(base_buffer *out, db_store *logbook, const watch_stay *stay);
