// SPDX-License-Identifier: MPL-2.0
// The cells of a row that describe its switch.
#pragma once

#include "config/switches.h"
#include "sheet/column.h"

typedef struct {
    const char *texts[SHEET_SWITCH_COLUMN_COUNT]; // NULL where empty.
    uint16_t columns[SHEET_SWITCH_COLUMN_COUNT];  // 0 where the sheet has no such column.
} sheet_switch_cells;

// Whether any is filled, and whether the sheet has any.
bool sheet_switch_cells_any(const sheet_switch_cells *cells);
bool sheet_switch_cells_exist(const sheet_switch_cells *cells);

// Adds what the cells say to the switch in `parts`. An empty cell says nothing.
void sheet_switch_row_read(config_switches *switches, const sheet_switch_cells *cells,
                           const config_parts *parts, base_origin origin, base_findings *findings);
