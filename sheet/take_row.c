// SPDX-License-Identifier: MPL-2.0
#include "sheet/reader.h"

// Two stray quotes in one column make a single cell of the rows between them.
static bool has_swallowed_rows(const sheet_reader *r, base_bytes cell) {
    size_t separators = 0;
    bool has_break = false;
    for (size_t i = 0; r->table->separator && r->header.width >= 4 &&
                       cell.length >= r->header.width && i < cell.length;
         i++) {
        separators += cell.data[i] == r->table->separator;
        has_break |= cell.data[i] == '\n' || cell.data[i] == '\r';
    }
    return has_break && separators > 0 && separators % (r->header.width - 1) == 0;
}

static bool repeats_header(const sheet_reader *r, const sheet_cell cells[], size_t count) {
    bool same = count == r->header.width;
    for (size_t i = 0; same && i < count; i++) {
        same = base_bytes_equal(sheet_cell_trim(cells[i].text),
                                base_bytes_of(r->header.names[i].name));
    }
    return same;
}

// Takes the row into `r->cells`, and returns whether it has any value.
static bool take_cells(sheet_reader *r, const sheet_cell cells[], size_t count) {
    bool filled = false;
    memset(r->cells, 0, r->header.width * sizeof *r->cells);
    for (size_t i = 0; i < count; i++) {
        const base_bytes text =
            cells[i].text.length > 0 ? sheet_cell_trim(cells[i].text) : cells[i].text;
        if (has_swallowed_rows(r, cells[i].text)) {
            base_error(r->findings, sheet_reader_at(r, i < r->header.width ? i + 1 : 0),
                       "the quote that opens this cell takes in the following rows; remove it or "
                       "close it, or if the cell is right, take its line breaks out");
        }
        filled |= text.length > 0;
        if (i < r->header.width && r->header.columns[i].kind != SHEET_COLUMN_UNKNOWN) {
            r->cells[i] = cells[i];
            r->cells[i].text = text;
        } else if (text.length > 0) {
            base_error(
                r->findings, r->origin,
                "column %zu has the value '%s' but no header; name the column, or put quotes "
                "around a cell that holds the separator",
                i + 1, base_arena_string(&r->scratch, text));
        }
    }
    return filled;
}

void sheet_take_context(sheet_reader *r) {
    sheet_cell *context = &r->cells[r->general.width];
    context[SHEET_TAB_COLUMN] = (sheet_cell){.text = sheet_table_name(r->table), .is_text = true};
    context[SHEET_FILE_COLUMN] = (sheet_cell){.text = sheet_table_stem(r->table), .is_text = true};
    for (size_t i = 0; i < r->titles.count; i++) {
        context[SHEET_FIRST_TITLE_COLUMN + i] = r->titles.all[i].value;
    }
}

// Whether the row has a title cell that the mapping reads, as at the top of each printed page. With
// another value, the rows below it would get the wrong one.
static bool repeats_title(const sheet_reader *r, const sheet_cell cells[], size_t count) {
    const size_t first = r->general.width + SHEET_FIRST_TITLE_COLUMN;
    sheet_titles found;
    found.count = 0;
    if (sheet_titles_add_row(&found, cells, count) > found.count) {
        return false;
    }
    bool repeats = false;
    for (const sheet_title *title = found.all; title < found.all + found.count; title++) {
        const size_t column = sheet_header_find(&r->general, title->label);
        if (column == SIZE_MAX || column < first ||
            !(sheet_header_reads(&r->general, column) || r->kinds.is_tested[column])) {
            continue;
        }
        if (!base_bytes_equal(title->value.text, r->titles.all[column - first].value.text)) {
            base_error(r->findings, r->origin,
                       "the title cell '%s' has another value here than above the header; move "
                       "these rows to a tab of their own",
                       r->general.names[column].name);
        }
        repeats = true;
    }
    return repeats;
}

bool sheet_take_row(sheet_reader *r, const sheet_cell cells[], size_t count) {
    if (repeats_header(r, cells, count) ||
        (r->titles.count > 0 && repeats_title(r, cells, count))) {
        return false;
    }
    sheet_take_context(r);
    return take_cells(r, cells, count);
}
