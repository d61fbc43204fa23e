// SPDX-License-Identifier: MPL-2.0
// The cells of a row that describe its switch.
#pragma once

#include "config/sheet/column.h"
#include "config/switches.h"

typedef struct {
    const char *texts[CONFIG_SWITCH_COLUMN_COUNT]; // NULL where empty.
    uint16_t columns[CONFIG_SWITCH_COLUMN_COUNT];  // 0 where the sheet has no such column.
} config_switch_cells;

// Whether any is filled, and whether the sheet has any.
bool config_switch_cells_any(const config_switch_cells *cells);
bool config_switch_cells_exist(const config_switch_cells *cells);

// Adds what the cells say to the switch in `parts`. An empty cell says nothing.
void config_switch_row_read(config_switches *switches, const config_switch_cells *cells,
                            const config_parts *parts, base_place place, base_findings *findings);
