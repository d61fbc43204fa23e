// SPDX-License-Identifier: MPL-2.0
#include "sheet/titles.h"

#include "sheet/column.h"

#include <ctype.h>

// The length of the label that the text starts with, or 0. "10:30" and "https://" have none.
static size_t label_length(base_bytes text) {
    const uint8_t *colon = text.length > 1 ? memchr(text.data, ':', text.length) : NULL;
    if (!colon || colon == text.data || isdigit(colon[-1])) {
        return 0;
    }
    const size_t length = (size_t)(colon - text.data) + 1;
    const base_bytes rest = base_bytes_after(text, length);
    return rest.length > 0 && rest.data[0] == '/' ? 0 : length;
}

static bool is_value(const sheet_cell *cell) {
    const base_bytes text = sheet_cell_trim(cell->text);
    return text.length > 0 && label_length(text) == 0;
}

// The value of a label that fills its cell. `*at` moves on to the last cell that belongs to it.
static sheet_cell take_value_beside(const sheet_cell cells[], size_t count, size_t *at) {
    const size_t beside = *at + cells[*at].span + 1;
    size_t next = beside;
    while (next < count && sheet_cell_trim(cells[next].text).length == 0) {
        next++;
    }
    if (next >= count || !is_value(&cells[next])) {
        return (sheet_cell){0};
    }
    *at = next;
    sheet_cell value = cells[next];
    if (next != beside) {
        value.problem = "no value, though one stands further right; move it beside its label";
    }
    return value;
}

size_t sheet_titles_add_row(sheet_titles *titles, const sheet_cell cells[], size_t count) {
    size_t others = 0;
    for (size_t at = 0; at < count; at++) {
        const base_bytes text = sheet_cell_trim(cells[at].text);
        const size_t length = label_length(text);
        if (length == 0) {
            others += text.length > 0 ? 1 : 0;
            continue;
        }
        sheet_title title = {base_bytes_at(text.data, length), cells[at], at};
        title.value.text = base_bytes_after(text, length);
        if (title.value.text.length == 0) {
            title.value = take_value_beside(cells, count, &at);
        } else if (memchr(title.value.text.data, ':', title.value.text.length)) {
            title.value.problem = "more than one title; give each a cell of its own";
        }
        title.value.text = sheet_cell_trim(title.value.text);
        if (titles->count < SHEET_TITLES_MAX) {
            titles->all[titles->count++] = title;
        }
    }
    return others;
}

typedef struct {
    sheet_titles *titles;
    base_arena *arena;
    size_t above; // The first title of the row above.
} keeping;

static base_bytes keep(const keeping *k, base_bytes text) {
    return base_bytes_of(base_arena_string(k->arena, text));
}

static bool keep_row(void *context, const sheet_cell cells[], size_t count, uint32_t line) {
    keeping *k = context;
    (void)line;
    sheet_title *all = k->titles->all;
    const size_t first = k->titles->count;
    for (sheet_title *title = all + k->above; title < all + first; title++) {
        if (title->value.text.length == 0 && title->column < count &&
            is_value(&cells[title->column])) {
            title->value = (sheet_cell){
                .text = title->label,
                .problem = "no value, though one stands below; move it beside its label"};
        }
    }
    k->above = first;
    sheet_titles_add_row(k->titles, cells, count);
    for (sheet_title *title = all + first; title < all + k->titles->count; title++) {
        title->label = keep(k, title->label);
        title->value.text = keep(k, title->value.text);
        title->value.stored = keep(k, title->value.stored);
        for (sheet_title *earlier = all; earlier < title; earlier++) {
            if (sheet_column_same(earlier->label, title->label) &&
                !base_bytes_equal(earlier->value.text, title->value.text)) {
                earlier->value = (sheet_cell){
                    .text = earlier->label,
                    .problem =
                        "two values, since its label stands twice above the header; remove one"};
            }
        }
    }
    return true;
}

void sheet_titles_read(sheet_titles *titles, const sheet_table *table, base_arena *arena) {
    titles->count = 0;
    if (table->origin.line > 1) {
        table->read_titles(table, keep_row, &(keeping){titles, arena, 0});
    }
}
