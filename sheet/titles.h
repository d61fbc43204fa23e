// SPDX-License-Identifier: MPL-2.0
// Title cells: "Floor:" beside "3", or "Floor: 3", above a sheet's header. A mapping reads one as a
// column that has the same value in every row.
#pragma once

#include "base/arena.h"
#include "sheet/table.h"

enum { SHEET_TITLES_MAX = 64 };

typedef struct {
    base_bytes label; // With its colon.
    sheet_cell value;
    size_t column;
} sheet_title;

// Zeroed, it has none. Those past the limit are left out.
typedef struct {
    sheet_title all[SHEET_TITLES_MAX];
    size_t count;
} sheet_titles;

static inline bool sheet_is_title_label(base_bytes text) {
    return text.length > 1 && text.data[text.length - 1] == ':';
}

// Adds those of one row, as views of its cells. Returns how many filled cells belong to none.
size_t sheet_titles_add_row(sheet_titles *titles, const sheet_cell cells[], size_t count);

// Reads all that stand above the table's header into `arena`. A label that has two values gets a
// problem.
void sheet_titles_read(sheet_titles *titles, const sheet_table *table, base_arena *arena);
