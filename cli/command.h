// SPDX-License-Identifier: MPL-2.0
// What a subcommand is, and the steps that several of them share.
#pragma once

#include "civic/rules/address_check.h"
#include "cli/arguments.h"
#include "cli/output/messages.h"
#include "db/find/where.h"

typedef enum { CLI_DONE = 0, CLI_FAILED = 1, CLI_USAGE = 2 } cli_status;

typedef struct {
    cli_arguments arguments;
    const char *const *operands;
    size_t operand_count;
    char *const *argv;
    base_buffer files;   // Those that were read as input, one on each line.
    size_t skipped_rows; // Of those files.
    const char *database;
    const char *logbook;
    bool json;
    cli_messages messages;
    base_findings *findings; // Those of `messages`. Any error in them fails the command.
    base_arena arena;
    civic_checker checker;
} cli_context;

typedef struct {
    const char *name;
    const char *usage;
    const char *summary;
    const char *example;
    uint64_t flags;
    uint64_t repeatable;
    size_t fewest_operands;
    size_t most_operands;
    cli_status (*run)(cli_context *context);
} cli_command;

extern const cli_command cli_import, cli_bind, cli_unbind, cli_remove, cli_undo, cli_list, cli_show,
    cli_export, cli_check, cli_lookup, cli_identify, cli_set, cli_rename, cli_history,
    cli_status_command, cli_locate, cli_unmatched, cli_metrics, cli_report, cli_validate,
    cli_encode, cli_decode, cli_watch, cli_clients, cli_doubts, cli_verify, cli_probe;

static inline const char *cli_option(const cli_context *context, unsigned flag) {
    return cli_value(&context->arguments, flag);
}

// Reports wrong usage, and returns CLI_USAGE.
cli_status cli_misuse(cli_context *context, const char *message);

// The parts of a selector that the flags give.
config_parts cli_parts(const cli_context *context);

// The selector of the flags, which must give one.
cli_status cli_selector(cli_context *context, config_selector *selector);

// A part of a selector in its one spelling; NULL after reporting a bad one.
const char *cli_spell_part(cli_context *context, config_part part, const char *text);

// The conditions of --where. False after reporting a bad one.
bool cli_where(cli_context *context, db_where *where);

// The same, and one more for each part of a selector that is given and is among `parts`.
bool cli_where_with(cli_context *context, uint64_t parts, db_where *where);

// --what, or its default.
bool cli_what(cli_context *context, uint8_t *what);

// The location's name in the first operand; NULL after reporting a bad one.
const char *cli_location_name(cli_context *context);

// Prepares `context->checker` by --profile.
bool cli_start_checker(cli_context *context);
