// SPDX-License-Identifier: MPL-2.0
// How a command changes the database: for real and into the history, or as a dry run.
#pragma once

#include "cli/command.h"
#include "db/edit/publish.h"

// Who is running which command. Its strings last as long as the context.
db_author cli_author(cli_context *context);

// The flags that every change takes.
#define CLI_CHANGE_FLAGS (CLI_BIT(CLI_DRY_RUN) | CLI_BIT(CLI_JSON))

// What a change prints without those flags.
typedef enum { CLI_SILENTLY, CLI_WITH_COUNTS } cli_verbosity;

// Publishes a change, or tries it. A job without a change only prints the errors so far.
void cli_change(cli_context *context, db_job job, cli_verbosity verbosity);
