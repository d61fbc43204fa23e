// SPDX-License-Identifier: MPL-2.0
#include "sheet/row_kinds.h"

// A key of `values` is a column, whether the value has a star, and its folded text.
enum { STAR_AT = sizeof(size_t), TEXT_AT, KEY_MAX = TEXT_AT + 2 * SHEET_CELL_MAX };

static void put_key(base_buffer *key, size_t column, uint8_t star, base_bytes text) {
    base_buffer_put(key, base_bytes_at(&column, sizeof column));
    base_buffer_byte(key, star);
    sheet_cell_fold(key, text);
}

static void add_value(sheet_row_kinds *kinds, size_t column, base_bytes value) {
    BASE_BUFFER(key, KEY_MAX);
    const uint8_t star = sheet_cell_take_star(&value) ? '*' : ' ';
    put_key(&key, column, star, value);
    kinds->failed |= !base_map_put(&kinds->values, base_buffer_bytes(&key), 1, NULL);
    kinds->is_tested[column] = true;
}

void sheet_row_kinds_start(sheet_row_kinds *kinds) {
    for (const sheet_rule *rule = kinds->mapping->first; rule; rule = rule->next) {
        for (base_bytes rest = base_bytes_of(rule->left);
             sheet_rule_chooses_rows(rule) && rest.length > 0;) {
            base_bytes value;
            const size_t column =
                sheet_header_find(kinds->general, sheet_rule_take_term(&rest, &value));
            if (column != SIZE_MAX && value.data) {
                add_value(kinds, column, value);
            }
        }
    }
}

static void note_if_wanted(sheet_row_kinds *kinds, base_bytes key) {
    const void *wanted = base_map_get(&kinds->values, key);
    if (wanted) {
        base_buffer_put(&kinds->key, base_bytes_at((const void *)&wanted, sizeof wanted));
    }
}

static void note_values(sheet_row_kinds *kinds, size_t column, base_bytes cell) {
    BASE_BUFFER(key, KEY_MAX);
    put_key(&key, column, ' ', cell);
    note_if_wanted(kinds, base_buffer_bytes(&key));
    key.data[STAR_AT] = '*';
    for (size_t end = TEXT_AT + 1; end <= key.length; end++) {
        note_if_wanted(kinds, base_bytes_at(key.data, end));
    }
}

bool sheet_when_holds(const sheet_rule *when, const sheet_header *header,
                      const sheet_cell cells[]) {
    for (base_bytes rest = base_bytes_of(when->left); rest.length > 0;) {
        base_bytes value;
        const size_t column = sheet_header_find(header, sheet_rule_take_term(&rest, &value));
        if (column == SIZE_MAX || (value.data && !sheet_cell_matches(cells[column].text, value))) {
            return false;
        }
    }
    return true;
}

static void make_header(sheet_row_kinds *kinds, sheet_header *header, const sheet_cell cells[],
                        base_findings *findings) {
    base_buffer holds = {0};
    for (const sheet_rule *rule = kinds->mapping->first; rule; rule = rule->next) {
        if (sheet_rule_chooses_rows(rule)) {
            base_buffer_byte(&holds, sheet_when_holds(rule, kinds->general, cells) ? 1 : 0);
        }
    }
    kinds->failed |= holds.failed;
    if (holds.failed || !sheet_header_narrow(header, kinds->general, holds.data, kinds->table,
                                             kinds->mapping, kinds->arena, findings)) {
        *header = (sheet_header){0};
    }
    base_buffer_free(&holds);
}

const sheet_header *sheet_row_kinds_header(sheet_row_kinds *kinds, const sheet_cell cells[],
                                           base_findings *findings) {
    if (kinds->values.count == 0) {
        return kinds->general;
    }
    kinds->key.length = 0;
    for (size_t column = 0; column < kinds->general->given; column++) {
        if (kinds->is_tested[column]) {
            note_values(kinds, column, cells[column].text);
        }
    }
    bool is_new = false;
    sheet_header *header =
        base_map_put(&kinds->headers, base_buffer_bytes(&kinds->key), sizeof *header, &is_new);
    kinds->failed |= !header || kinds->key.failed;
    if (header && is_new) {
        make_header(kinds, header, cells, findings);
    }
    return header && header->names && !kinds->failed ? header : NULL;
}

void sheet_row_kinds_free(sheet_row_kinds *kinds) {
    base_map_free(&kinds->values);
    base_map_free(&kinds->headers);
    base_buffer_free(&kinds->key);
}
