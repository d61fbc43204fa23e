// SPDX-License-Identifier: MPL-2.0
// The history: who changed what and when. It lives in the database, and is bounded.
//
// Each entry has a digest of the tables as it left them, which shows an edit by other means.
#pragma once

#include "db/edit/changes.h"
#include "db/store.h"

enum {
    DB_HISTORY_ENTRIES_MAX = 1000,
    DB_HISTORY_CHANGES_MAX = 50000,
    DB_ENTRY_CHANGES_MAX = 10000
};

#define DB_HISTORY_OUTSIDE "(edited outside the tool)"

typedef struct {
    const char *user;
    const char *command;
    const char *files; // One on each line.
} db_author;

// An entry being written.
typedef struct {
    db_store *store;
    int64_t id;
    int64_t count;
} db_history;

// Whether the tables are not as the last entry left them.
bool db_history_is_outdated(db_store *store);

// Starts an entry in a scratch copy, and has `changes` report to it. An edit by other means first
// gets an entry of its own, with the time `modified`.
void db_history_begin(db_history *history, db_store *store, time_t modified, db_changes *changes);

// Completes it, and drops the oldest beyond the limits.
void db_history_end(db_history *history, const db_author *author, const db_changes *changes);

// Appends "#12 (COMMAND): SUMMARY" for the last entry, as safe text; nothing if there is none, or
// if the file has been edited since.
void db_history_describe_last(base_buffer *out, db_store *store);

// Gives a copy of the previous file the history of the `current` one, and an entry that takes its
// last one back. `current` is NULL if it cannot be read.
void db_history_undo(db_store *copy, db_store *current, const db_author *author);

// Starts a query for the entries, the latest first: id, time, user, command, summary, whether all
// its changes are kept, and files.
sqlite3_stmt *db_history_entries(db_store *store);

// The same for those changes of an entry that concern a name or a selector's text, or whose subject
// begins with `start`, or that describe `switch_name`, unless those are NULL: action, kind,
// subject, property, old and new value.
sqlite3_stmt *db_history_changes(db_store *store, int64_t entry, const char *name,
                                 const char *start, const char *switch_name);

// What a location of this name was last renamed to, in `arena`; or NULL.
const char *db_history_later_name(db_store *store, const char *name, base_arena *arena);
