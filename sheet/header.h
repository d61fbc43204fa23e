// SPDX-License-Identifier: MPL-2.0
// What a sheet's header row says, under a mapping.
//
// The mapping's splits, joins and sets each make further columns, which follow the sheet's own.
#pragma once

#include "sheet/column.h"
#include "sheet/mapping.h"
#include "sheet/table.h"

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
} sheet_header;

// Reads the header row into `arena`. Unknown columns stay so; see sheet/unknown.h.
bool sheet_header_read(sheet_header *header, const sheet_table *table, const sheet_cell cells[],
                       size_t count, const sheet_mapping *mapping, base_arena *arena,
                       base_findings *findings);

// Fills the columns of the splits and joins, in `scratch`. `cells` has one for each column. Returns
// false for a row that is to be skipped.
bool sheet_header_derive(const sheet_header *header, sheet_cell cells[], base_arena *scratch,
                         base_origin origin, base_findings *findings);
