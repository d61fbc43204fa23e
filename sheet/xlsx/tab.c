// SPDX-License-Identifier: MPL-2.0
#include "sheet/xlsx/number.h"
#include "sheet/xlsx/workbook.h"

#include <stdlib.h>

#define TOO_LONG "more than the limit of 4096 bytes"

// A merged range, whose value stands in its first cell.
typedef struct {
    uint32_t column; // From 0.
    uint32_t first_row;
    uint32_t last_row;
} merge;

// "C5". A column past the limit comes out as the limit.
static bool read_reference(base_bytes text, uint32_t *column, uint32_t *row) {
    enum { LETTERS = 26 };
    uint32_t number = 0;
    for (; text.length > 0 && text.data[0] >= 'A' && text.data[0] <= 'Z';
         text = base_bytes_after(text, 1)) {
        number = number * LETTERS + (text.data[0] - 'A' + 1U);
        number = number <= SHEET_COLUMNS_MAX ? number : SHEET_COLUMNS_MAX + 1;
    }
    *column = number - 1;
    return number > 0 && base_bytes_number(text, UINT32_MAX - 1, row);
}

static bool on_merge(void *context, const sheet_tag *tag) {
    merge m;
    uint32_t last_column;
    base_bytes range =
        strcmp(tag->name, "mergeCell") == 0 ? sheet_tag_attribute(tag, "ref") : base_bytes_of("");
    if (read_reference(base_bytes_take_until(&range, ':'), &m.column, &m.first_row) &&
        read_reference(range, &last_column, &m.last_row) && m.last_row > m.first_row &&
        m.column < SHEET_COLUMNS_MAX) {
        base_buffer_put(context, base_bytes_at(&m, sizeof m));
    }
    return true;
}

static int by_first_row(const void *left, const void *right) {
    const merge *a = left;
    const merge *b = right;
    return (a->first_row > b->first_row) - (a->first_row < b->first_row);
}

bool sheet_tab_open(sheet_tab *tab, base_origin origin, base_findings *findings) {
    return tab->path &&
           sheet_package_unpack(&tab->book->package, tab->path, &tab->xml, origin, findings) &&
           sheet_tab_scan(tab, origin, findings);
}

bool sheet_tab_scan(sheet_tab *tab, base_origin origin, base_findings *findings) {
    // Merges are listed after the cells.
    const base_bytes xml = base_buffer_bytes(&tab->xml);
    if (xml.length > 0 && memmem(xml.data, xml.length, "mergeCell", strlen("mergeCell")) &&
        !sheet_part_parse_xml(xml, &(sheet_xml_handlers){.start = on_merge}, &tab->merges, origin,
                              findings)) {
        return false;
    }
    if (tab->merges.length > 0) {
        qsort(tab->merges.data, tab->merges.length / sizeof(merge), sizeof(merge), by_first_row);
    }
    return !tab->merges.failed || base_out_of_memory(findings);
}

void sheet_tab_close(sheet_tab *tab) {
    base_buffer_free(&tab->xml);
    base_buffer_free(&tab->merges);
}

// The value of a merged range, for its later rows.
typedef struct {
    sheet_cell cell;
    uint32_t last_row;
    base_buffer bytes;
} carried;

typedef struct {
    const sheet_tab *tab;
    sheet_row_receiver *receive;
    void *context;
    base_findings *findings;
    base_origin origin; // Of the row being read.
    uint32_t first_line;
    size_t rows;
    base_arena arena; // For one row.
    sheet_cell cells[SHEET_COLUMNS_MAX];
    size_t count;
    carried carried[SHEET_COLUMNS_MAX];
    size_t carried_count; // Beyond it, none has been used.
    size_t next_merge;
    // The cell being read.
    uint32_t column;
    uint32_t style;
    char type; // The first letter of its type; 'S' for the text of a formula.
    bool has_formula;
    bool has_value;
    sheet_rich_text rich;
} reader;

static char type_of(base_bytes attribute) {
    if (attribute.length == 0) {
        return 'n';
    }
    return base_bytes_equal(attribute, base_bytes_of("str")) ? 'S' : (char)attribute.data[0];
}

static bool on_start(void *context, const sheet_tag *tag) {
    reader *r = context;
    if (strcmp(tag->name, "c") == 0) {
        const base_bytes type = sheet_tag_attribute(tag, "t");
        uint32_t column;
        uint32_t row;
        r->column =
            read_reference(sheet_tag_attribute(tag, "r"), &column, &row) ? column : r->column + 1;
        r->type = type_of(type);
        r->style = 0;
        base_bytes_number(sheet_tag_attribute(tag, "s"), UINT32_MAX, &r->style);
        r->has_formula = false;
        r->has_value = false;
    } else if (strcmp(tag->name, "row") == 0) {
        uint32_t row;
        r->origin.line = base_bytes_number(sheet_tag_attribute(tag, "r"), UINT32_MAX - 1, &row)
                             ? row
                             : r->origin.line + 1;
        r->column = UINT32_MAX;
    } else {
        r->has_formula |= strcmp(tag->name, "f") == 0;
        r->has_value |= strcmp(tag->name, "v") == 0;
        sheet_rich_text_mark(&r->rich, tag->name, true);
    }
    return true;
}

static bool on_text(void *context, base_bytes text) {
    sheet_rich_text_add(&((reader *)context)->rich, text);
    return true;
}

static const char *format_of_cell(const reader *r) {
    const base_buffer *formats = &r->tab->book->formats;
    const char *const *codes = (const char *const *)formats->data;
    return r->style < formats->length / sizeof *codes ? codes[r->style] : "General";
}

// What the operator saw; or with a problem, the value itself.
static sheet_cell show(reader *r, base_bytes value,
                       const char *(*put)(base_buffer *, base_bytes, const char *)) {
    BASE_BUFFER(shown, SHEET_CELL_MAX);
    const char *problem = put(&shown, value, format_of_cell(r));
    if (problem || shown.failed) {
        return (sheet_cell){.text = value, .problem = problem ? problem : TOO_LONG};
    }
    return (sheet_cell){.text =
                            base_bytes_of(base_arena_string(&r->arena, base_buffer_bytes(&shown)))};
}

static sheet_cell read_number(reader *r, base_bytes stored) {
    sheet_cell cell = show(r, stored, sheet_number_show);
    cell.stored = stored;
    return cell;
}

static sheet_cell read_text(reader *r, base_bytes text) {
    const bool is_as_it_is = text.length == 0 || !strpbrk(format_of_cell(r), "@;");
    sheet_cell cell = is_as_it_is ? (sheet_cell){.text = text} : show(r, text, sheet_text_show);
    cell.is_text = true;
    return cell;
}

static sheet_cell read_value(reader *r) {
    const base_buffer *strings = &r->tab->book->strings;
    const base_bytes value = sheet_rich_text_take(&r->rich, &r->arena);
    uint32_t index;
    if (value.length == 0) {
        return r->has_formula && !(r->type == 'S' && r->has_value)
                   ? (sheet_cell){.text = base_bytes_of("="),
                                  .problem = "a formula whose result was not saved"}
                   : (sheet_cell){0};
    }
    switch (r->type) {
    case 's':
        return base_bytes_number(value, UINT32_MAX, &index) &&
                       index < strings->length / sizeof(base_bytes)
                   ? read_text(r, ((const base_bytes *)strings->data)[index])
                   : (sheet_cell){.text = value, .problem = "a text that the workbook lacks"};
    case 'b':
        return (sheet_cell){.text = base_bytes_of(value.data[0] == '0' ? "FALSE" : "TRUE")};
    case 'e':
        return (sheet_cell){.text = value, .problem = "a spreadsheet's error message"};
    case 'd':
        return (sheet_cell){.text = value, .problem = "a date or a time"};
    case 'n':
        return read_number(r, value);
    default:
        return read_text(r, value);
    }
}

static void set_cell(reader *r, size_t column, sheet_cell cell) {
    for (; r->count <= column; r->count++) {
        r->cells[r->count] = (sheet_cell){0};
    }
    r->cells[column] = cell;
}

static bool end_cell(reader *r) {
    sheet_cell cell = read_value(r);
    if (cell.text.length == 0) {
        return true;
    }
    if (r->column >= SHEET_COLUMNS_MAX) {
        return base_error(r->findings, r->origin,
                          "the row has more than the limit of %d columns; remove the unused ones",
                          SHEET_COLUMNS_MAX);
    }
    if (cell.text.length > SHEET_CELL_MAX || cell.stored.length > SHEET_CELL_MAX) {
        cell = (sheet_cell){.text = base_bytes_of("..."), .problem = TOO_LONG};
    }
    set_cell(r, r->column, cell);
    return true;
}

static void start_merges(reader *r) {
    const merge *merges = (const merge *)r->tab->merges.data;
    for (; r->next_merge < r->tab->merges.length / sizeof *merges &&
           merges[r->next_merge].first_row <= r->origin.line;
         r->next_merge++) {
        const merge *m = &merges[r->next_merge];
        // A header that is merged downwards is no value of the rows below it.
        if (m->first_row != r->origin.line || m->column >= r->count ||
            m->first_row <= r->first_line) {
            continue;
        }
        carried *c = &r->carried[m->column];
        c->cell = r->cells[m->column];
        c->last_row = m->last_row;
        c->bytes.length = 0;
        base_buffer_put(&c->bytes, c->cell.text);
        base_buffer_put(&c->bytes, c->cell.stored);
        r->arena.failed |= c->bytes.failed;
        base_bytes rest = base_buffer_bytes(&c->bytes);
        base_bytes_take(&rest, c->cell.text.length, &c->cell.text);
        c->cell.stored = rest;
        r->carried_count = m->column < r->carried_count ? r->carried_count : m->column + 1;
    }
}

static bool end_row(reader *r) {
    for (size_t i = 0; r->count > 0 && i < r->carried_count; i++) {
        if (r->carried[i].last_row >= r->origin.line) {
            set_cell(r, i, r->carried[i].cell);
        }
    }
    start_merges(r);
    const size_t count = r->count;
    r->count = 0;
    if (r->arena.failed) {
        return base_out_of_memory(r->findings);
    }
    if (count > 0 && r->rows++ > SHEET_ROWS_MAX) {
        return base_error(r->findings, r->origin,
                          "the sheet has more than the limit of %d rows; split it", SHEET_ROWS_MAX);
    }
    const bool goes_on = count == 0 || r->origin.line < r->first_line ||
                         r->receive(r->context, r->cells, count, r->origin.line);
    base_arena_reset(&r->arena);
    return goes_on;
}

static bool on_end(void *context, const char *name) {
    reader *r = context;
    sheet_rich_text_mark(&r->rich, name, false);
    return strcmp(name, "c") == 0 ? end_cell(r) : strcmp(name, "row") != 0 || end_row(r);
}

bool sheet_tab_read(const sheet_tab *tab, base_origin origin, sheet_row_receiver *receive,
                    void *context, base_findings *findings) {
    reader *r = calloc(1, sizeof *r);
    if (!r) {
        return base_out_of_memory(findings);
    }
    r->tab = tab;
    r->receive = receive;
    r->context = context;
    r->findings = findings;
    r->origin = base_origin_in(origin.file, 0);
    r->first_line = origin.line;
    const bool ok = sheet_part_parse_xml(base_buffer_bytes(&tab->xml),
                                         &(sheet_xml_handlers){on_start, on_text, on_end}, r,
                                         r->origin, findings);
    for (size_t i = 0; i < r->carried_count; i++) {
        base_buffer_free(&r->carried[i].bytes);
    }
    base_buffer_free(&r->rich.text);
    base_arena_free(&r->arena);
    free(r);
    return ok;
}
