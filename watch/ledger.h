// SPDX-License-Identifier: MPL-2.0
// The doubts in the logbook: their ids, and what people have decided about them.
#pragma once

#include "watch/doubt.h"

// The doubts that the logbook's stays raise as of its last pass.
typedef struct {
    watch_history history;
    watch_habits habits;
    watch_doubt *doubts;
    base_arena arena;
} watch_verdict;

// Applies the rules, and gives each doubt the id that it has had. Free the verdict even if this
// fails.
bool watch_verdict_reach(watch_verdict *verdict, db_store *logbook);

void watch_verdict_free(watch_verdict *verdict);

// Makes the open doubts those of the verdict, apart from failed tests and what has been decided.
void watch_ledger_update(db_store *logbook, watch_verdict *verdict);

// Stores a doubt as open, sets its id, and drops the tests that it puts in question.
void watch_ledger_raise(db_store *logbook, watch_doubt *doubt);

typedef enum { WATCH_APPLIED, WATCH_DISMISSED, WATCH_GONE } watch_ending;

void watch_ledger_end(db_store *logbook, int64_t id, watch_ending ending, int64_t time);

// Opens a doubt again that has ended in this way. Returns whether there was one.
bool watch_ledger_reopen(db_store *logbook, int64_t id, watch_ending ending);

// Opens the doubts again whose repairs the database no longer has.
void watch_ledger_follow_undo(db_store *logbook);

// A moved client learns its usual jack anew.
void watch_ledger_except(db_store *logbook, const watch_habit *habit);

// Hands over the open doubts, the oldest first and those that are not urgent last; or only that
// with this id, unless it is 0. Each is good for that call only, and has no clients. Returns how
// many there are.
size_t watch_ledger_list(db_store *logbook, int64_t id,
                         void (*receive)(void *context, const watch_doubt *doubt), void *context);

// The oldest doubt that touched this port at that time, in any spelling of its label, and was not
// dismissed; or 0. With a time of 0, it must be open.
int64_t watch_ledger_doubt_on(db_store *logbook, const char *switch_name, const char *port,
                              int64_t time);

// Starts a query for the switch and port of all that is in doubt. An empty port stands for all.
sqlite3_stmt *watch_ledger_doubted(db_store *logbook);

// What the repairs of a doubt have moved. The list returns how many jacks there are.
void watch_ledger_add_mended(db_store *logbook, int64_t id, const watch_mended *jack);
size_t watch_ledger_list_mended(db_store *logbook, int64_t id, watch_mended_receiver *receive,
                                void *context);
