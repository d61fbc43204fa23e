// SPDX-License-Identifier: MPL-2.0
// Finds the header for a row, where a mapping has rules for only some. The time that a row takes
// does not grow with the number of those rules.
#pragma once

#include "base/map.h"
#include "sheet/header.h"

typedef struct {
    const sheet_table *table;
    const sheet_mapping *mapping;
    const sheet_header *general;
    base_arena *arena;             // For the headers.
    bool is_tested[SHEET_ROW_MAX]; // Some `when` asks for a value in this column.
    base_map values;               // Those that they ask for.
    base_map headers;              // By the ones among them that a row has.
    base_buffer key;
    bool failed;
} sheet_row_kinds;

// Call it with the first four members set, and the rest zeroed.
void sheet_row_kinds_start(sheet_row_kinds *kinds);

// `cells` has one for each given column. NULL after an error.
const sheet_header *sheet_row_kinds_header(sheet_row_kinds *kinds, const sheet_cell cells[],
                                           base_findings *findings);

// Whether a `when` holds for this row.
bool sheet_when_holds(const sheet_rule *when, const sheet_header *header, const sheet_cell cells[]);

void sheet_row_kinds_free(sheet_row_kinds *kinds);
