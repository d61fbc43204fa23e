// SPDX-License-Identifier: MPL-2.0
// 'doubts --apply', and the list of what it moves.
#pragma once

#include "cli/command.h"
#include "watch/ledger.h"

// Which open doubts are meant: that with this id, or else all of this kind, or else all.
typedef struct {
    int64_t id;
    watch_kind kind; // WATCH_KIND_COUNT for any.
} cli_doubt_choice;

// Fills a list of watch_doubt with them, without their clients. Their texts are in the context's
// arena.
void cli_doubts_choose(base_buffer *doubts, cli_context *context, db_store *logbook,
                       cli_doubt_choice choice);

// The same doubt with its clients; or NULL.
const watch_doubt *cli_doubt_in(const watch_verdict *verdict, int64_t id);

// Mends them in one change, and finishes the logbook's transaction. Among those of a kind, one that
// has nothing to apply costs only a warning.
void cli_doubts_apply(cli_context *context, db_store *logbook, const base_buffer *doubts,
                      bool is_by_kind);

// Prints as CSV what was moved for the doubt with this id, and what would be if it is among the
// open `doubts`.
void cli_doubt_print_moves(cli_context *context, db_store *logbook, int64_t id,
                           const base_buffer *doubts);
