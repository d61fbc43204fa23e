// SPDX-License-Identifier: MPL-2.0
// Mappings: rules that read another system's columns as ours. They come from flags, from mapping
// files, and from the built-in files in config/sheet/mappings/. docs/sheets.md has the notation.
#pragma once

#include "base/findings.h"
#include "config/sheet/split.h"

// Among flags, an earlier kind outranks a later one.
typedef enum {
    CONFIG_RULE_IGNORE,
    CONFIG_RULE_RENAME,
    CONFIG_RULE_SPLIT,
    CONFIG_RULE_JOIN,
    CONFIG_RULE_SET,
    CONFIG_RULE_SKIP_EMPTY,
    CONFIG_RULE_WHEN,   // Only in files,
    CONFIG_RULE_NOTICE, // likewise.
    CONFIG_RULE_KIND_COUNT,
} config_rule_kind;

// As flags, and as the first word of a line.
extern const char *const config_rule_names[CONFIG_RULE_KIND_COUNT];

// "left=right", or "left" alone.
typedef struct config_rule {
    struct config_rule *next;
    config_rule_kind kind;
    // The rules of a block count for a sheet that has the headers of one of its `when` rules, or
    // for all if it has none. A column belongs to the first block that names it.
    unsigned block;
    const char *left;
    const char *right;
    config_split *pattern; // Of a split or a join.
} config_rule;

// Zeroed, it is empty.
typedef struct {
    config_rule *first;
    config_rule *last;
    unsigned block;
    base_arena arena;
} config_mapping;

bool config_mapping_add(config_mapping *mapping, config_rule_kind kind, const char *text,
                        base_place place, base_findings *findings);

// Adds the rules of a file, as new blocks.
bool config_mapping_read(config_mapping *mapping, base_bytes content, const char *file,
                         base_findings *findings);

// Call it last, so that the operator's rules come first.
bool config_mapping_add_built_in(config_mapping *mapping, base_findings *findings);

// Whether the rule takes values from the column with this header.
bool config_rule_reads(const config_rule *rule, base_bytes header);

void config_mapping_free(config_mapping *mapping);
