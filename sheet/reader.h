// SPDX-License-Identifier: MPL-2.0
// What sheet/read.c, which reads rows, shares with sheet/take_row.c and sheet/read_cell.c.
#pragma once

#include "civic/rules/position_check.h"
#include "sheet/austria.h"
#include "sheet/ditto.h"
#include "sheet/row_check.h"
#include "sheet/row_kinds.h"
#include "sheet/sheet.h"
#include "sheet/switch_row.h"

typedef struct {
    sheet_inventory *inventory;
    const sheet_options *options;
    base_findings *findings;
    base_origin origin;
    sheet_header general; // For any row,
    sheet_header header;  // and for this one.
    sheet_row_kinds kinds;
    sheet_titles titles;
    sheet_row_above row_above;        // Only if it may have ditto marks.
    const char *above[SHEET_ROW_MAX]; // Each column's last checked value, to share it.
    base_arena scratch;               // For one row.
    size_t rows;
    const sheet_table *table;
    sheet_cell cells[SHEET_ROW_MAX]; // Of one row, with those that the mapping makes.
    sheet_row_checker checker;
    bool has_unknown_columns; // They may be what the rows seem to lack.
    bool saw_short_row;
    bool saw_stray_remark;
    sheet_row blank;                 // What a row says before its cells are read,
    sheet_switch_cells blank_switch; // and likewise of its switch.
    sheet_austria_reader austria;
} sheet_reader;

// One row, as its cells are sorted by meaning.
typedef struct {
    sheet_row row;
    const char *lang;
    const char *mask;
    const char *unfolded_switch; // Its name as it is written, if --fold-names has changed that.
    bool has_what;
    config_parts parts;
    sheet_switch_cells described;
    civic_position_texts position;
    bool has_position;
    size_t value_count;
    sheet_value_cell values[SHEET_ROW_MAX];
} sheet_row_reading;

// Columns count from 1 here.
static inline base_origin sheet_reader_at(const sheet_reader *r, size_t column) {
    base_origin origin = r->origin;
    origin.column = (uint16_t)column;
    return origin;
}

// Puts `tab`, `file` and the title cells into `r->cells`.
void sheet_take_context(sheet_reader *r);

// Takes a row into `r->cells`. False if it is empty, or only repeats the top of the sheet.
bool sheet_take_row(sheet_reader *r, const sheet_cell cells[], size_t count);

// Checks a cell that has a value, and sorts it by its column's meaning.
void sheet_read_cell(sheet_reader *r, sheet_row_reading *reading, size_t column, base_bytes text);

// Makes an address of the values that the row's cells have given.
void sheet_read_address(sheet_reader *r, const sheet_row_reading *reading, civic_draft *draft);
