// SPDX-License-Identifier: MPL-2.0
// How a command changes the database: for real and into the history, or as a dry run.
#pragma once

#include "cli/command.h"
#include "db/edit/publish.h"

// Who is running which command. Its strings last as long as the context.
db_author cli_author(cli_context *context);

// Publishes a change, and says nothing unless it fails.
cli_status cli_change(cli_context *context, db_change *change, void *state);

// The same for a command that takes --dry-run and --json, and prints its counts. A job
// without a change only prints the errors so far.
void cli_change_and_count(cli_context *context, db_job job);
