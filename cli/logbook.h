// SPDX-License-Identifier: MPL-2.0
// What the commands that read the logbook share.
#pragma once

#include "cli/command.h"
#include "watch/doubt.h"
#include "watch/stays.h"

// RFC 3339, or null for 0.
json_t *cli_json_time(int64_t time);

// Appends a doubt to a JSON array. It is a receiver for watch_ledger_list().
void cli_collect_doubt(void *array, const watch_doubt *doubt);

void cli_print_doubt(const watch_doubt *doubt);

// A stay, with the fields of civic-locate and its times.
json_t *cli_json_stay(const watch_entry *entry);

// Warns that `rooms` may be wrong, now or at a time that is not 0.
void cli_warn_of_doubt(cli_context *context, const char *rooms, int64_t id, int64_t time);

// Says so if the last pass is overdue.
void cli_notice_age(cli_context *context, db_store *logbook);

// Opens the logbook to read it, if there is one. If this user cannot, it says so in a notice. Close
// the store either way.
bool cli_open_any_logbook(cli_context *context, db_store *logbook);

// "last-pass", its "age" in seconds, and the number of "doubts" of each kind. Null without a
// logbook.
json_t *cli_logbook_summary(cli_context *context);
