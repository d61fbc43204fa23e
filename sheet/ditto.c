// SPDX-License-Identifier: MPL-2.0
#include "sheet/ditto.h"

void sheet_ditto_fill(const sheet_row_above *above, sheet_cell cells[], size_t count) {
    for (size_t i = 0; i < count && i < above->count; i++) {
        if (sheet_cell_filler(cells[i].text) == SHEET_DITTO && above->cells[i].text.length > 0) {
            cells[i].text = above->cells[i].text;
            cells[i].stored = above->cells[i].stored;
            cells[i].problem = above->cells[i].problem;
            cells[i].is_text = above->cells[i].is_text;
        }
    }
}

bool sheet_ditto_keep(sheet_row_above *above, const sheet_cell cells[], size_t count,
                      uint32_t line) {
    above->turn = 1 - above->turn;
    base_arena *arena = &above->arenas[above->turn];
    base_arena_reset(arena);
    above->cells = base_arena_copy(arena, cells, count * sizeof *cells);
    above->count = above->cells ? count : 0;
    above->line = line;
    for (size_t i = 0; i < above->count; i++) {
        above->cells[i].text = base_bytes_of(base_arena_string(arena, cells[i].text));
        above->cells[i].stored = base_bytes_of(base_arena_string(arena, cells[i].stored));
    }
    return !arena->failed;
}

void sheet_ditto_free(sheet_row_above *above) {
    base_arena_free(&above->arenas[0]);
    base_arena_free(&above->arenas[1]);
}
