// SPDX-License-Identifier: MPL-2.0
#include "base/tool/list.h"
#include "sheet/xlsx/number.h"
#include "sheet/xlsx/workbook.h"

#include <ctype.h>
#include <stdlib.h>

#define TOO_LONG "more than the limit of 4096 bytes"

// A merged range, whose value stands in its first cell.
typedef struct {
    uint32_t column; // From 0.
    uint32_t last_column;
    uint32_t first_row;
    uint32_t last_row;
} merge;

// "C5". A column past the limit comes out as the limit.
static bool read_reference(base_bytes text, uint32_t *column, uint32_t *row) {
    enum { LETTERS = 26 };
    uint32_t number = 0;
    for (; text.length > 0 && isalpha(text.data[0]); text = base_bytes_after(text, 1)) {
        number = number * LETTERS + (uint32_t)(toupper(text.data[0]) - 'A' + 1);
        number = number <= SHEET_COLUMNS_MAX ? number : SHEET_COLUMNS_MAX + 1;
    }
    *column = number - 1;
    return number > 0 && base_bytes_number(text, UINT32_MAX - 1, row);
}

typedef struct {
    sheet_tab *tab;
    uint32_t filter_rows[2];
    bool has_table;
} scanning;

static bool on_scanned_tag(void *context, const sheet_tag *tag) {
    scanning *s = context;
    merge m;
    base_bytes range = tag->name[1] ? sheet_tag_attribute(tag, "ref") : base_bytes_of("");
    const bool has_range =
        read_reference(base_bytes_take_until(&range, ':'), &m.column, &m.first_row) &&
        read_reference(range, &m.last_column, &m.last_row);
    if (has_range && strcmp(tag->name, "mergeCell") == 0 && m.last_column >= m.column &&
        m.column < SHEET_COLUMNS_MAX) {
        base_buffer_put(&s->tab->merges, base_bytes_at(&m, sizeof m));
    } else if (has_range && strcmp(tag->name, "autoFilter") == 0) {
        s->filter_rows[0] = m.first_row;
        s->filter_rows[1] = m.last_row;
    } else if (strcmp(tag->name, "filterColumn") == 0) {
        memcpy(s->tab->filtered, s->filter_rows, sizeof s->filter_rows);
    }
    s->has_table |= strcmp(tag->name, "tablePart") == 0;
    return true;
}

static bool mentions(base_bytes xml, const char *word) {
    return xml.length > 0 && memmem(xml.data, xml.length, word, strlen(word));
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
    // Merges and filters are listed after the cells.
    const base_bytes xml = base_buffer_bytes(&tab->xml);
    const bool hides =
        mentions(xml, "hidden=\"1") || mentions(xml, "hidden=\"t") || mentions(xml, "hidden='");
    scanning s = {.tab = tab};
    if ((hides || mentions(xml, "mergeCell")) &&
        !sheet_part_parse_xml(xml, &(sheet_xml_handlers){.start = on_scanned_tag}, &s, origin,
                              findings)) {
        return false;
    }
    if (hides && s.has_table && sheet_package_filters_a_table(&tab->book->package)) {
        tab->filtered[0] = 0;
        tab->filtered[1] = UINT32_MAX;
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
    bool is_row_hidden;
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
    bool skips_text; // It is in the second of a cell's two values.
    sheet_rich_text rich;
} reader;

static char type_of(base_bytes attribute) {
    if (attribute.length == 0) {
        return 'n';
    }
    return (char)(base_bytes_equal(attribute, base_bytes_of("str")) ? 'S' : attribute.data[0]);
}

// A cell may have both a stored value and an inline text. Its type says which one counts.
static void start_value(reader *r, bool suits_type) {
    r->skips_text = !suits_type && r->rich.text.length > 0;
    if (!r->skips_text) {
        r->rich.text.length = 0;
    }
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
        r->skips_text = false;
    } else if (strcmp(tag->name, "row") == 0) {
        uint32_t row;
        r->origin.line = base_bytes_number(sheet_tag_attribute(tag, "r"), UINT32_MAX - 1, &row)
                             ? row
                             : r->origin.line + 1;
        r->column = UINT32_MAX;
        r->is_row_hidden =
            sheet_tag_says_yes(tag, "hidden") &&
            (r->origin.line < r->tab->filtered[0] || r->origin.line > r->tab->filtered[1]);
    } else if (strcmp(tag->name, "is") == 0) {
        start_value(r, r->type == 'i');
        if (!r->skips_text) {
            r->type = 'i';
        }
    } else {
        r->has_formula |= strcmp(tag->name, "f") == 0;
        if (strcmp(tag->name, "v") == 0) {
            start_value(r, r->type != 'i');
            r->has_value = true;
        }
        sheet_rich_text_start(&r->rich, tag);
    }
    return true;
}

static bool on_text(void *context, base_bytes text) {
    reader *r = context;
    if (!r->skips_text) {
        sheet_rich_text_add(&r->rich, text);
    }
    return true;
}

static sheet_style style_of_cell(const reader *r) {
    const base_buffer *styles = &r->tab->book->styles;
    return r->style < BASE_LIST_COUNT(styles, sheet_style)
               ? BASE_LIST_ITEMS(styles, sheet_style)[r->style]
               : (sheet_style){"General", false};
}

// What the operator saw; or with a problem, the value itself.
static sheet_cell show(reader *r, base_bytes value,
                       const char *(*put)(base_buffer *, base_bytes, const char *)) {
    BASE_BUFFER(shown, SHEET_CELL_MAX);
    const char *problem = put(&shown, value, style_of_cell(r).format);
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

static sheet_cell read_text(reader *r, sheet_string string) {
    const base_bytes text = string.text;
    const bool is_as_it_is = text.length == 0 || !strpbrk(style_of_cell(r).format, "@;");
    sheet_cell cell = is_as_it_is ? (sheet_cell){.text = text} : show(r, text, sheet_text_show);
    cell.is_text = true;
    cell.is_struck = string.is_struck;
    cell.is_all_struck = string.is_all_struck;
    return cell;
}

static sheet_cell read_value(reader *r) {
    const base_buffer *strings = &r->tab->book->strings;
    const sheet_string own = sheet_rich_text_take(&r->rich, &r->arena);
    const base_bytes value = own.text;
    uint32_t index;
    if (value.length == 0) {
        return r->has_formula && !(r->type == 'S' && r->has_value)
                   ? (sheet_cell){.text = base_bytes_of("="),
                                  .problem = "a formula whose result was not saved"}
                   : (sheet_cell){0};
    }
    if (r->has_formula && r->tab->book->wants_calculation &&
        base_bytes_equal(value, base_bytes_of("0"))) {
        return (sheet_cell){.text = value,
                            .problem = "a formula that was never calculated; open the workbook, "
                                       "have it calculate all formulas, and save it"};
    }
    switch (r->type) {
    case 's':
        return base_bytes_number(value, UINT32_MAX, &index) &&
                       index < BASE_LIST_COUNT(strings, sheet_string)
                   ? read_text(r, BASE_LIST_ITEMS(strings, sheet_string)[index])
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
        return read_text(r, own);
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
    cell.is_all_struck |= !cell.is_struck && style_of_cell(r).is_struck;
    cell.is_struck |= cell.is_all_struck;
    cell.is_hidden = r->is_row_hidden;
    set_cell(r, r->column, cell);
    return true;
}

static void start_merges(reader *r) {
    const merge *merges = (const merge *)r->tab->merges.data;
    for (; r->next_merge < r->tab->merges.length / sizeof *merges &&
           merges[r->next_merge].first_row <= r->origin.line;
         r->next_merge++) {
        const merge *m = &merges[r->next_merge];
        if (m->first_row != r->origin.line || m->column >= r->count) {
            continue;
        }
        r->cells[m->column].span = (uint16_t)(m->last_column - m->column);
        // A header that is merged downwards is no value of the rows below it.
        if (m->last_row <= m->first_row || m->first_row <= r->first_line) {
            continue;
        }
        r->cells[m->column].is_merged = true;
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
            r->carried[i].cell.is_hidden = r->is_row_hidden;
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
    sheet_rich_text_end(&r->rich, name);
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
