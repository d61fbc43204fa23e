// SPDX-License-Identifier: MPL-2.0
// What a change does, as text or JSON. A dry run's differences wait in a temporary file until it is
// known to succeed: a million of them would not fit into memory.
#pragma once

#include "cli/command.h"
#include "db/edit/changes.h"

typedef struct {
    FILE *spool;
    bool as_json;
    size_t count;
    bool failed;
} cli_changes;

// Appends a difference as one line, without its end.
void cli_difference_spell(base_buffer *out, const db_difference *difference);

json_t *cli_difference_json(const db_difference *difference);

// A receiver for db_changes, with a zeroed cli_changes as its context. Set `as_json` first.
void cli_changes_spool(void *changes, const db_difference *difference);

// Prints the result of a change that may have failed, and frees `changes`.
void cli_changes_print(cli_context *context, cli_changes *changes, const db_changes *done);
