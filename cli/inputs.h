// SPDX-License-Identifier: MPL-2.0
// The files and folders that `import` and `validate` are given.
#pragma once

#include "cli/command.h"
#include "sheet/sheet.h"

#define CLI_INPUT_REPEATABLE                                                                       \
    (CLI_BIT(CLI_COLUMN) | CLI_BIT(CLI_IGNORE_COLUMN) | CLI_BIT(CLI_SPLIT) | CLI_BIT(CLI_JOIN) |   \
     CLI_BIT(CLI_SET) | CLI_BIT(CLI_SKIP_EMPTY) | CLI_BIT(CLI_MAPPING) | CLI_BIT(CLI_TAB) |        \
     CLI_BIT(CLI_PREFIX_LENGTH))
#define CLI_INPUT_FLAGS                                                                            \
    (CLI_INPUT_REPEATABLE | CLI_BIT(CLI_REPAIR) | CLI_BIT(CLI_STRICT) | CLI_BIT(CLI_PROFILE) |     \
     CLI_BIT(CLI_ENCODING) | CLI_BIT(CLI_JSON))

// Receives one file. `path` lasts as long as the context, `content` only for the call.
typedef void cli_input_receiver(cli_context *context, void *state, const char *path,
                                base_bytes content, bool is_xml);

// Reads each operand. A folder stands for the XML files and sheets in and below it, by name.
void cli_inputs_read(cli_context *context, cli_input_receiver *receive, void *state);

// The flags for sheets. Free `options->mapping` even if this fails.
cli_status cli_sheet_options(cli_context *context, sheet_options *options);

// The name of the location that an XML file holds; NULL after reporting that it cannot be one.
const char *cli_name_after_file(const char *path, base_arena *arena, base_findings *findings);
