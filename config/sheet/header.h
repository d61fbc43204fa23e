// SPDX-License-Identifier: MPL-2.0
// What a sheet's header row says, under a mapping.
//
// The mapping's splits, joins and sets each make further columns, which follow the sheet's own.
#pragma once

#include "config/sheet/column.h"
#include "config/sheet/mapping.h"
#include "config/sheet/table.h"

// A rule at work in one sheet. Columns count from 0.
typedef struct {
    const config_rule *rule;
    size_t from[CONFIG_SPLIT_FIELDS_MAX]; // Where it reads; SIZE_MAX for a column that is missing.
    size_t to;                            // The first column that it fills.
} config_step;

typedef struct {
    config_column *columns;
    base_column *names; // As the sheet spells them; "" for a column without one.
    size_t width;       // Of the sheet itself.
    size_t count;
    config_step *steps;
    size_t step_count;
    bool is_register; // It has columns of Statistik Austria's.
} config_sheet_header;

// How many of the cells could be headers, beside those that are only ignored if `to_read` is set.
size_t config_header_count_known(const config_mapping *mapping, const config_cell cells[],
                                 size_t count, bool to_read);

// Reads the header row into `arena`. Unknown columns stay so; see config/sheet/unknown.h.
bool config_header_read(config_sheet_header *header, const config_table *table,
                        const config_cell cells[], size_t count, const config_mapping *mapping,
                        base_arena *arena, base_findings *findings);

// Fills the columns of the splits and joins, in `scratch`. `cells` has one for each column. Returns
// false for a row that is to be skipped.
bool config_header_derive(const config_sheet_header *header, config_cell cells[],
                          base_arena *scratch, base_place place, base_findings *findings);
