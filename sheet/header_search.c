// SPDX-License-Identifier: MPL-2.0
#include "sheet/header_search.h"

#include "base/map.h"
#include "sheet/column.h"

enum { TITLE_ROWS_MAX = 50, SAMPLE_ROWS = 200 };

typedef enum { UNKNOWN, IGNORED, READ } header_use;

static header_use use_of(const sheet_mapping *mapping, base_bytes name, base_arena *arena) {
    const sheet_column_kind kind = sheet_column_named(name, arena).kind;
    bool is_read = kind > SHEET_COLUMN_IGNORED;
    bool is_ignored = kind == SHEET_COLUMN_IGNORED;
    for (const sheet_rule *rule = mapping->first; rule; rule = rule->next) {
        if (sheet_rule_reads(rule, name)) {
            is_read |= rule->kind != SHEET_RULE_IGNORE;
            is_ignored |= rule->kind == SHEET_RULE_IGNORE;
        }
    }
    if (is_read) {
        return READ;
    }
    return is_ignored ? IGNORED : UNKNOWN;
}

bool sheet_header_consider(sheet_header_search *search, const sheet_cell cells[], size_t count,
                           uint32_t line) {
    const uint32_t given = search->mapping->header_row;
    if (given != 0 && line != given) {
        search->last_line = line;
        return false;
    }
    size_t uses[READ + 1] = {0};
    base_arena arena = {0};
    for (size_t i = 0; i < count; i++) {
        const base_bytes name = sheet_cell_trim(cells[i].text);
        if (name.length > 0) {
            uses[use_of(search->mapping, name, &arena)]++;
        }
    }
    base_arena_free(&arena);
    if (line != search->last_line) {
        search->last_line = line;
        search->rows++;
    }
    const size_t known = uses[IGNORED] + uses[READ];
    const bool reads_first = uses[READ] > 0 && search->to_read == 0;
    if (known <= search->known && !reads_first) {
        return false;
    }
    search->line = line;
    search->known = known;
    search->to_read = uses[READ];
    search->filled = known + uses[UNKNOWN];
    return true;
}

bool sheet_header_search_is_over(const sheet_header_search *search) {
    if (search->mapping->header_row != 0) {
        return search->last_line >= search->mapping->header_row;
    }
    return (search->known >= 2 && search->to_read > 0) || search->rows >= TITLE_ROWS_MAX;
}

// What the first rows below the header look like.
typedef struct {
    size_t rows;
    size_t width;
    base_map shapes;   // Of each cell, with its column.
    base_map patterns; // Of each row: which of its cells are filled.
    uint32_t suspect;  // The first line above the header that looks the same.
} likeness;

// "Gi1/0/5" and "Gi2/0/14" have one shape.
static base_bytes shape_of(base_buffer *out, size_t column, base_bytes text) {
    base_buffer_put(out, base_bytes_at(&column, sizeof column));
    while (text.length > 0) {
        if (base_bytes_take_digits(&text).length > 0) {
            base_buffer_byte(out, '9');
        } else {
            base_buffer_byte(out, text.data[0]);
            text = base_bytes_after(text, 1);
        }
    }
    return base_buffer_bytes(out);
}

// Appends the numbers of the filled cells, and returns how many there are.
static size_t list_filled(base_buffer *out, const sheet_cell cells[], size_t count) {
    for (size_t i = 0; i < count; i++) {
        const uint16_t column = (uint16_t)i;
        if (sheet_cell_trim(cells[i].text).length > 0) {
            base_buffer_put(out, base_bytes_at(&column, sizeof column));
        }
    }
    return out->length / sizeof(uint16_t);
}

static bool sample_row(void *context, const sheet_cell cells[], size_t count, uint32_t line) {
    likeness *l = context;
    (void)line;
    BASE_BUFFER(pattern, SHEET_COLUMNS_MAX * sizeof(uint16_t));
    const size_t filled = list_filled(&pattern, cells, count);
    l->rows++;
    if (l->rows == 1) {
        l->width = filled;
        return true;
    }
    base_map_put(&l->patterns, base_buffer_bytes(&pattern), 1, NULL);
    for (size_t i = 0; i < count; i++) {
        BASE_BUFFER(shape, sizeof i + SHEET_CELL_MAX);
        base_map_put(&l->shapes, shape_of(&shape, i, sheet_cell_trim(cells[i].text)), 1, NULL);
    }
    return l->rows <= SAMPLE_ROWS;
}

static bool is_subnet(base_bytes text) {
    BASE_BUFFER(copy, CONFIG_PREFIX_TEXT_MAX);
    BASE_BUFFER(key, CONFIG_IDENTIFIER_MAX);
    base_buffer_put(&copy, text);
    return text.length > 0 && config_part_parse(&key, CONFIG_SUBNET, base_buffer_string(&copy),
                                                BASE_NOWHERE, &(base_findings){0});
}

// A title has a cell or two, or a few from the left, and none like those of the data.
static bool looks_like_data(const likeness *l, const sheet_cell cells[], size_t count) {
    size_t alike = 0;
    size_t end = 0;
    bool has_subnet = false;
    for (size_t i = 0; i < count; i++) {
        BASE_BUFFER(shape, sizeof i + SHEET_CELL_MAX);
        const base_bytes text = sheet_cell_trim(cells[i].text);
        end = text.length > 0 ? i + 1 : end;
        has_subnet |= is_subnet(text);
        if (text.length > 0 && base_map_get(&l->shapes, shape_of(&shape, i, text))) {
            alike++;
        }
    }
    BASE_BUFFER(pattern, SHEET_COLUMNS_MAX * sizeof(uint16_t));
    const size_t filled = list_filled(&pattern, cells, count);
    const bool is_like_a_row = base_map_get(&l->patterns, base_buffer_bytes(&pattern)) != NULL;
    if (alike >= 2 || (has_subnet && filled >= 2) || (alike == 1 && filled >= 2 && is_like_a_row) ||
        (filled >= 2 && filled == l->width)) {
        return true;
    }
    return filled >= 3 && (end > filled || is_like_a_row);
}

static bool look_at_title(void *context, const sheet_cell cells[], size_t count, uint32_t line) {
    likeness *l = context;
    if (l->suspect == 0 && looks_like_data(l, cells, count)) {
        l->suspect = line;
    }
    return l->suspect == 0;
}

bool sheet_check_titles(const sheet_table *table, base_findings *findings) {
    likeness l = {0};
    if (table->origin.line > 1) {
        table->read(table, sample_row, &l, &(base_findings){0});
        table->read_titles(table, look_at_title, &l);
    }
    base_map_free(&l.shapes);
    base_map_free(&l.patterns);
    return l.suspect == 0 ||
           base_error(findings, base_origin_in(table->origin.file, l.suspect),
                      "this row looks like data but stands above the header in "
                      "line %u; move it below, or if it is a title, give --header-row %u",
                      table->origin.line, table->origin.line);
}
