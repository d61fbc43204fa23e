// SPDX-License-Identifier: MPL-2.0
// What a sheet's header row says, under a mapping.
//
// After the sheet's own columns come `tab` and `file`, and then those that the mapping's splits,
// joins and sets make. Where a mapping has rules for only some rows, each kind of row gets its own
// header.
#pragma once

#include "sheet/column.h"
#include "sheet/mapping.h"
#include "sheet/table.h"

enum { SHEET_TAB_COLUMN, SHEET_FILE_COLUMN, SHEET_CONTEXT_COLUMNS };

// A rule at work in one sheet. Columns count from 0.
typedef struct {
    const sheet_rule *rule;
    size_t from[SHEET_SPLIT_FIELDS_MAX]; // Where it reads; SIZE_MAX for a column that is missing.
    size_t to;                           // The first column that it fills.
} sheet_step;

typedef struct {
    sheet_column *columns;
    base_column *names; // As the sheet spells them; "" for a column without one.
    size_t width;       // Of the sheet itself.
    size_t count;
    sheet_step *steps;
    size_t step_count;
    bool is_register; // It has columns of Statistik Austria's.
    bool folds_names;
    bool skips;
} sheet_header;

// Reads the header row into `arena`, with all the rules that may count for any row. Unknown columns
// stay so; see sheet/unknown.h.
bool sheet_header_read(sheet_header *header, const sheet_table *table, const sheet_cell cells[],
                       size_t count, const sheet_mapping *mapping, base_arena *arena,
                       base_findings *findings);

// The header for one kind of row. `holds` has a byte for each rule that chooses rows, in their
// order.
bool sheet_header_narrow(sheet_header *narrow, const sheet_header *general, const uint8_t holds[],
                         const sheet_table *table, const sheet_mapping *mapping, base_arena *arena,
                         base_findings *findings);

// The column that the sheet has under this header, else `tab` or `file`; or SIZE_MAX.
size_t sheet_header_find(const sheet_header *header, base_bytes name);

// Takes the next term off a `when` rule's list: a header, and maybe a value. Returns its column, as
// sheet_header_find() does. `value->data` is NULL if it has none.
size_t sheet_header_take_term(const sheet_header *header, base_bytes *list, base_bytes *value);

// Whether some column, of the sheet's or of the mapping's, has this meaning.
bool sheet_header_has(const sheet_header *header, sheet_column_kind kind, size_t index);
