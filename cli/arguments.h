// SPDX-License-Identifier: MPL-2.0
// The command line: every flag in one table, and the parsed result.
#pragma once

#include "config/selector.h"

#include <assert.h>
#include <stdio.h>

// The first CONFIG_PART_COUNT flags are the parts of a selector.
typedef enum {
    CLI_ADDRESS = CONFIG_PART_COUNT,
    CLI_NAME,
    CLI_WHAT,
    CLI_REPAIR,
    CLI_STRICT,
    CLI_PROFILE,
    CLI_REPLACE,
    CLI_FORCE,
    CLI_DRY_RUN,
    CLI_ENCODING,
    CLI_IGNORE_COLUMN, // These eleven are in the order of sheet_rule_kind.
    CLI_COLUMN,
    CLI_SPLIT,
    CLI_JOIN,
    CLI_SET,
    CLI_SKIP_EMPTY,
    CLI_EMPTY,
    CLI_FOLD_NAMES,
    CLI_DITTO,
    CLI_SKIP_STRUCK,
    CLI_HEADER_ROW,
    CLI_MAPPING,
    CLI_TAB,
    CLI_MAX_REMOVALS,
    CLI_PREFIX_LENGTH,
    CLI_LANG,
    CLI_FORMAT,
    CLI_LAYOUT,
    CLI_BOM,
    CLI_OUTPUT,
    CLI_KEA_CONFIG,
    CLI_SOCKET,
    CLI_CLIENT,
    CLI_FROM,
    CLI_PERFDHCP,
    CLI_FLAT,
    CLI_ASCII,
    CLI_OMIT,
    CLI_TEXT,
    CLI_WHERE,
    CLI_AT,
    CLI_EVERY,
    CLI_SETTLED,
    CLI_KEEP,
    CLI_APPLY,
    CLI_EXCEPT,
    CLI_ONLY_WITNESSES,
    CLI_DISMISS,
    CLI_REOPEN,
    CLI_LOGBOOK,
    CLI_HEX,
    CLI_JSON,
    CLI_DB,
    CLI_HELP,
    CLI_VERSION,
    CLI_FLAG_COUNT,
} cli_flag;

static_assert(CLI_FLAG_COUNT <= 64, "a set of flags is one uint64_t");

#define CLI_BIT(flag) (UINT64_C(1) << (flag))
#define CLI_SELECTOR (CLI_BIT(CONFIG_PART_COUNT) - 1)

typedef struct {
    // Each flag's values, ending with NULL; or NULL if it was not given. A switch has "".
    const char **values[CLI_FLAG_COUNT];
    const char **words; // The command, then its operands.
    size_t word_count;
    base_arena arena;
} cli_arguments;

// Flags may stand anywhere before "--", as "--flag value" or "--flag=value". They cannot be
// abbreviated, so that a new one never breaks a script.
bool cli_arguments_parse(cli_arguments *arguments, int argc, char *const argv[],
                         base_findings *findings);

// Reports a flag that is not among `allowed`, or that is repeated but not among `repeatable`.
bool cli_arguments_check(const cli_arguments *arguments, const char *command, uint64_t allowed,
                         uint64_t repeatable, base_findings *findings);

// A flag's first value, or NULL.
static inline const char *cli_value(const cli_arguments *arguments, unsigned flag) {
    return arguments->values[flag] ? arguments->values[flag][0] : NULL;
}

const char *cli_flag_name(unsigned flag);

// Prints a line of help for each flag among `wanted`.
void cli_flags_describe(FILE *out, uint64_t wanted);

// Likewise, but under headings if they are those of a command that reads sheets.
void cli_flags_describe_by_task(FILE *out, uint64_t wanted);
