// SPDX-License-Identifier: MPL-2.0
// Reads the files that `import` and `validate` are given into one inventory.
#pragma once

#include "cli/command.h"
#include "sheet/sheet.h"

#define CLI_INPUT_REPEATABLE                                                                       \
    (CLI_BIT(CLI_COLUMN) | CLI_BIT(CLI_IGNORE_COLUMN) | CLI_BIT(CLI_SPLIT) | CLI_BIT(CLI_JOIN) |   \
     CLI_BIT(CLI_SET) | CLI_BIT(CLI_SKIP_EMPTY) | CLI_BIT(CLI_MAPPING) | CLI_BIT(CLI_TAB) |        \
     CLI_BIT(CLI_PREFIX_LENGTH) | CLI_BIT(CLI_EMPTY))
#define CLI_INPUT_FLAGS                                                                            \
    (CLI_INPUT_REPEATABLE | CLI_BIT(CLI_REPAIR) | CLI_BIT(CLI_STRICT) | CLI_BIT(CLI_PROFILE) |     \
     CLI_BIT(CLI_ENCODING) | CLI_BIT(CLI_FOLD_NAMES) | CLI_BIT(CLI_DITTO) |                        \
     CLI_BIT(CLI_SKIP_STRUCK) | CLI_BIT(CLI_HEADER_ROW) | CLI_BIT(CLI_JSON))

// Zeroed, it is for an import without flags.
typedef struct {
    sheet_row single; // What the flags say about the one XML file.
    // An XML file may be valid though it cannot be imported, as without a country. It is then
    // checked by itself, with a warning.
    bool only_validates;

    sheet_inventory inventory; // The result.
    sheet_options options;
    config_switches described; // Those of the database, if names are folded.
    size_t files;
} cli_inputs;

// Takes the flags for sheets, and --profile.
cli_status cli_inputs_start(cli_context *context, cli_inputs *inputs);

// Reads each operand. Returns whether the inventory has anything.
bool cli_inputs_read(cli_context *context, cli_inputs *inputs);

void cli_inputs_free(cli_inputs *inputs);
