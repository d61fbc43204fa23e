// SPDX-License-Identifier: MPL-2.0
// Ditto marks, which stand for the cell above them.
#pragma once

#include "base/arena.h"
#include "sheet/table.h"

// Zeroed, it has no row.
typedef struct {
    sheet_cell *cells;
    size_t count;
    uint32_t line;
    base_arena arenas[2]; // The next row may point into the one that is kept.
    size_t turn;
} sheet_row_above;

// Puts the cell above in the place of each mark that has a filled one.
void sheet_ditto_fill(const sheet_row_above *above, sheet_cell cells[], size_t count);

// Keeps a copy of this row for the next. False without memory.
bool sheet_ditto_keep(sheet_row_above *above, const sheet_cell cells[], size_t count,
                      uint32_t line);

void sheet_ditto_free(sheet_row_above *above);
