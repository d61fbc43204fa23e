// SPDX-License-Identifier: MPL-2.0
// Mappings: rules that read another system's columns as ours. They come from flags, from mapping
// files, and from the built-in files in sheet/mappings/. docs/sheets.md has the notation.
#pragma once

#include "base/findings.h"
#include "sheet/column.h"
#include "sheet/split.h"

// Among flags, an earlier kind outranks a later one.
typedef enum {
    SHEET_RULE_IGNORE,
    SHEET_RULE_RENAME,
    SHEET_RULE_SPLIT,
    SHEET_RULE_JOIN,
    SHEET_RULE_SET,
    SHEET_RULE_SKIP_EMPTY,
    SHEET_RULE_EMPTY,
    SHEET_RULE_FOLD_NAMES,
    SHEET_RULE_DITTO,
    SHEET_RULE_SKIP_STRUCK,
    SHEET_RULE_HEADER_ROW,
    SHEET_RULE_SKIP, // This and the rest are only in files.
    SHEET_RULE_WHEN,
    SHEET_RULE_NOTICE,
    SHEET_RULE_KIND_COUNT,
} sheet_rule_kind;

// As flags, and as the first word of a line.
extern const char *const sheet_rule_names[SHEET_RULE_KIND_COUNT];

// What the sheets have had for a rule so far; see sheet/unused.h.
typedef struct {
    bool is_met;      // A `when` has found its sheet, or a join has been made.
    uint32_t sources; // A bit for each field of a join that some sheet has had.
} sheet_rule_use;

// "left=right", or "left" alone.
typedef struct sheet_rule {
    struct sheet_rule *next;
    sheet_rule_kind kind;
    // The rules of a block count where one of its `when` rules holds, or everywhere if it has none.
    // A column belongs to the first block that names it.
    unsigned block;
    const char *left;
    const char *right;
    sheet_split *pattern;          // Of a split or a join.
    sheet_column target;           // What a rename, a join or a set gives.
    uint32_t row;                  // Of a `header-row`.
    const struct sheet_rule *when; // The first of its block; or NULL.
    base_origin origin;
    sheet_rule_use *use; // NULL if it is built in.
} sheet_rule;

// Zeroed, it is empty.
typedef struct {
    sheet_rule *first;
    sheet_rule *last;
    unsigned block;
    base_arena arena;
} sheet_mapping;

bool sheet_mapping_add(sheet_mapping *mapping, sheet_rule_kind kind, const char *text,
                       base_origin origin, base_findings *findings);

// Adds the rules of a file, as new blocks. Those for only some rows come first, as the exceptions.
bool sheet_mapping_read(sheet_mapping *mapping, base_bytes content, const char *file,
                        base_findings *findings);

// Call it last, so that the operator's rules come first.
bool sheet_mapping_add_built_in(sheet_mapping *mapping, base_findings *findings);

// Whether it is a `when` that asks for a value, and not only for headers.
static inline bool sheet_rule_chooses_rows(const sheet_rule *rule) {
    return rule->kind == SHEET_RULE_WHEN && strchr(rule->left, '=');
}

// Takes the next term off a `when` rule's list, and returns its header. `value->data` is NULL if it
// has no value.
base_bytes sheet_rule_take_term(base_bytes *list, base_bytes *value);

// Whether the rule takes values from the column with this header.
bool sheet_rule_reads(const sheet_rule *rule, base_bytes header);

void sheet_mapping_free(sheet_mapping *mapping);
