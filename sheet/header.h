// SPDX-License-Identifier: MPL-2.0
// What a sheet's header row says, under a mapping.
//
// After the sheet's own columns come `tab`, `file` and its title cells, and then those that the
// mapping's splits, joins and sets make. Where a mapping has rules for only some rows, each kind of
// row gets its own header.
#pragma once

#include "sheet/column.h"
#include "sheet/mapping.h"
#include "sheet/titles.h"

enum { SHEET_TAB_COLUMN, SHEET_FILE_COLUMN, SHEET_FIRST_TITLE_COLUMN };

enum { SHEET_ROW_MAX = SHEET_COLUMNS_MAX + SHEET_FIRST_TITLE_COLUMN + SHEET_TITLES_MAX };

// A rule at work in one sheet. Columns count from 0.
typedef struct {
    const sheet_rule *rule;
    size_t from[SHEET_SPLIT_FIELDS_MAX]; // Where it reads; SIZE_MAX for a column that is missing.
    size_t to;                           // The first column that it fills.
} sheet_step;

typedef struct {
    sheet_column *columns;
    base_column *names; // As the sheet spells them; "" for a column without one.
    size_t width;       // Of the sheet itself,
    size_t given;       // and with all that a rule can read.
    size_t count;
    sheet_step *steps;
    size_t step_count;
    bool is_register; // It has columns of Statistik Austria's.
    bool folds_names;
    bool reads_dittos;
    bool skips_struck;
    bool skips;
} sheet_header;

// Reads the header row into `arena`, with all the rules that may count for any row. Unknown columns
// stay so; see sheet/unknown.h.
bool sheet_header_read(sheet_header *header, const sheet_table *table, const sheet_cell cells[],
                       size_t count, const sheet_titles *titles, const sheet_mapping *mapping,
                       base_arena *arena, base_findings *findings);

// The header for one kind of row. `holds` has a byte for each rule that chooses rows, in their
// order.
bool sheet_header_narrow(sheet_header *narrow, const sheet_header *general, const uint8_t holds[],
                         const sheet_table *table, const sheet_mapping *mapping, base_arena *arena,
                         base_findings *findings);

// The column that the sheet has under this header, else `tab`, `file` or a title; or SIZE_MAX.
size_t sheet_header_find(const sheet_header *header, base_bytes name);

// Whether the values of one of the given columns go into an address or a binding.
bool sheet_header_reads(const sheet_header *header, size_t column);

// Whether some column, of the sheet's or of the mapping's, has this meaning.
bool sheet_header_has(const sheet_header *header, sheet_column_kind kind, size_t index);
