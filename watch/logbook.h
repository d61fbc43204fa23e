// SPDX-License-Identifier: MPL-2.0
// The logbook's file. docs/reference/database.md explains its tables.
//
// It is changed in place, in SQLite's transactions, so a writer that is killed changes nothing.
// Writers take turns.
#pragma once

#include "db/store.h"

typedef enum { WATCH_TO_READ, WATCH_TO_CHANGE, WATCH_TO_CHANGE_OR_MAKE } watch_access;

// Opens the file and begins a transaction, which db_store_finish() commits. A new file is for its
// owner alone, and an older one is migrated; for a reader, in memory. Close the store even if this
// fails.
bool watch_logbook_open(db_store *logbook, const char *path, watch_access access,
                        base_findings *findings);

// What the last pass left. Before the first, its time and patience are 0.
typedef struct {
    int64_t time;
    int64_t settled;  // For how long a client must have kept its link, to be fixed.
    int64_t patience; // Passes that are further apart leave a time that nobody watched.
    int64_t keep;
} watch_state;

watch_state watch_logbook_state(db_store *logbook);

// The rules' day.
static inline int64_t watch_day(watch_state state) {
    return state.settled >= 3 ? state.settled / 3 : 1;
}

// Each holds for all later passes. 0 leaves it as it is.
void watch_logbook_configure(db_store *logbook, int64_t settled, int64_t keep);

// Removes what ended before `time`, except the stays that an open doubt rests on.
void watch_logbook_forget(db_store *logbook, int64_t time);
