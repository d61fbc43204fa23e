// SPDX-License-Identifier: MPL-2.0
#include "config/sheet/sheet.h"

#include "base/text.h"
#include "civic/payload.h"
#include "config/sheet/austria.h"
#include "config/sheet/cell.h"
#include "config/sheet/layout.h"
#include "config/sheet/row_check.h"
#include "config/sheet/switch_row.h"

#include <ctype.h>

enum { PROGRESS_ROWS = 1 << 14 };

typedef struct {
    config_inventory *inventory;
    const config_sheet_options *options;
    base_findings *findings;
    base_place place;
    config_sheet_header header;
    const char *above[CONFIG_COLUMNS_MAX]; // Each column's last checked value, to share it.
    base_arena scratch;                    // For one row.
    size_t rows;
    config_sheet_body body;
    config_row_checker checker;
    bool saw_short_row;
    bool saw_stray_remark;
    config_row blank;                 // What a row says before its cells are read,
    config_switch_cells blank_switch; // and likewise of its switch.
    config_austria_reader austria;
} reader;

// One row, as its cells are sorted by meaning.
typedef struct {
    config_row row;
    const char *lang;
    bool has_what;
    config_parts parts;
    config_switch_cells described;
    size_t value_count;
    config_value_cell values[CONFIG_COLUMNS_MAX];
} row_reading;

// A row may have more cells than the header has names.
static base_place at(const reader *r, size_t column) {
    base_place place = r->place;
    place.column = column <= r->header.count ? (uint16_t)column : 0;
    return place;
}

static bool same_as_above(const reader *r, size_t column, base_bytes text) {
    return r->above[column - 1] && base_bytes_equal(text, base_bytes_of(r->above[column - 1]));
}

static const char *read_name(reader *r, size_t column, base_bytes text) {
    if (!same_as_above(r, column, text)) {
        r->above[column - 1] =
            config_name_parse(text, &r->inventory->arena, at(r, column), r->findings);
    }
    return r->above[column - 1];
}

static const char *read_lang(reader *r, size_t column, base_bytes text) {
    if (!same_as_above(r, column, text)) {
        if (!civic_language_is_valid(text)) {
            base_error(r->findings, at(r, column),
                       "'%s' is no language tag; write one such as en or de-AT",
                       base_arena_string(&r->scratch, text));
            return "";
        }
        r->above[column - 1] = base_arena_string(&r->inventory->arena, text);
    }
    return r->above[column - 1];
}

static const char *read_remark(reader *r, size_t column, base_bytes text) {
    const char *problem = NULL;
    if (!same_as_above(r, column, text) &&
        !(r->above[column - 1] = base_text_clean(text, &r->inventory->arena, &problem))) {
        base_error(r->findings, at(r, column), "the value %s; type it again", problem);
    }
    return r->above[column - 1];
}

static bool is_one_of(const char *text, const char *const words[], size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (strcasecmp(text, words[i]) == 0) {
            return true;
        }
    }
    return false;
}

// The text of a selector's part, or NULL if the cell says that there is none.
static const char *read_part(reader *r, size_t column, config_part part, base_bytes cell) {
    static const char *const yes[] = {"yes", "y", "true", "x", "1", "default"};
    static const char *const no[] = {"no", "n", "false", "0"};
    const char *text = base_arena_string(&r->scratch, cell);
    if (part == CONFIG_DEFAULT && !is_one_of(text, yes, BASE_COUNT(yes))) {
        if (!is_one_of(text, no, BASE_COUNT(no))) {
            base_error(r->findings, at(r, column),
                       "'%s' is neither yes nor no; write yes, or leave the cell empty", text);
        }
        return NULL;
    }
    if (part != CONFIG_SUBNET || strchr(text, '/')) {
        return text;
    }
    // A length that suits IPv4 is not meant for the sheet's IPv6 subnets.
    const bool is_ipv6 = strchr(text, ':') != NULL;
    uint32_t length;
    if (!r->options->prefix_length ||
        (is_ipv6 && base_bytes_number(base_bytes_of(r->options->prefix_length), 32, &length))) {
        base_error(r->findings, at(r, column),
                   "subnet '%s' has no mask; add one such as /%d, or give all such rows one with "
                   "--prefix-length",
                   text, is_ipv6 ? 64 : 24);
        return NULL;
    }
    BASE_BUFFER(prefix, CONFIG_CELL_MAX + 16);
    base_buffer_printf(&prefix, "%s/%.8s", text, r->options->prefix_length);
    return base_arena_string(&r->scratch, base_buffer_bytes(&prefix));
}

// Two stray quotes in one column make a single cell of the rows between them.
static bool has_swallowed_rows(const reader *r, base_bytes cell) {
    size_t separators = 0;
    bool has_break = false;
    for (size_t i = 0; r->header.count >= 4 && cell.length >= r->header.count && i < cell.length;
         i++) {
        separators += cell.data[i] == r->body.separator;
        has_break |= cell.data[i] == '\n' || cell.data[i] == '\r';
    }
    return has_break && separators > 0 && separators % (r->header.count - 1) == 0;
}

// `column` counts from 1.
static void read_cell(reader *r, row_reading *reading, size_t column, base_bytes text) {
    if (column > r->header.count || r->header.columns[column - 1].kind == CONFIG_COLUMN_UNKNOWN) {
        base_error(r->findings, r->place,
                   "column %zu has the value '%s' but no header; name the column, or put quotes "
                   "around a cell that holds the separator",
                   column, base_arena_string(&r->scratch, text));
        return;
    }
    const config_column *meaning = &r->header.columns[column - 1];
    const bool guarded = config_cell_unguard(&text);
    const char *damage =
        guarded || meaning->kind == CONFIG_COLUMN_IGNORED || meaning->kind == CONFIG_COLUMN_NOTE
            ? NULL
            : config_cell_damage(text, config_column_cell_kind(meaning));
    if (damage) {
        base_error(r->findings, at(r, column),
                   "'%s' looks like %s; format the column as text and type the value again, or "
                   "put an apostrophe before it if it is right",
                   base_arena_string(&r->scratch, text), damage);
    }
    switch (meaning->kind) {
    case CONFIG_COLUMN_NAME:
        reading->row.name = read_name(r, column, text);
        break;
    case CONFIG_COLUMN_PARENT:
        reading->row.parent = read_name(r, column, text);
        break;
    case CONFIG_COLUMN_LANG:
        reading->lang = read_lang(r, column, text);
        break;
    case CONFIG_COLUMN_WHAT:
        reading->has_what = config_what_parse(base_arena_string(&r->scratch, text),
                                              &reading->row.what, at(r, column), r->findings);
        break;
    case CONFIG_COLUMN_JACK:
        reading->row.jack = read_remark(r, column, text);
        break;
    case CONFIG_COLUMN_NOTE:
        reading->row.note = read_remark(r, column, text);
        break;
    case CONFIG_COLUMN_SWITCH:
        reading->described.texts[meaning->index] = base_arena_string(&r->scratch, text);
        break;
    case CONFIG_COLUMN_PART:
        reading->parts.texts[meaning->index] =
            read_part(r, column, (config_part)meaning->index, text);
        reading->parts.columns[meaning->index] = (uint16_t)column;
        break;
    case CONFIG_COLUMN_ELEMENT:
    case CONFIG_COLUMN_REGISTER:
        reading->values[reading->value_count].text = text;
        reading->values[reading->value_count].column = (uint16_t)column;
        reading->values[reading->value_count++].guarded = guarded;
        break;
    default:
        break;
    }
}

static void add_value(reader *r, civic_draft *draft, civic_field field, base_bytes text) {
    uint8_t capitals[2];
    if (civic_element_is(field.element, CIVIC_COUNTRY) && text.length == sizeof capitals) {
        capitals[0] = (uint8_t)toupper(text.data[0]);
        capitals[1] = (uint8_t)toupper(text.data[1]);
        text = base_bytes_at(capitals, sizeof capitals);
    }
    field.line = r->place.line;
    if (same_as_above(r, field.column, text)) {
        field.value = r->above[field.column - 1];
    } else if (civic_field_set(&field, text, &r->inventory->arena, r->place, r->findings)) {
        r->above[field.column - 1] = field.value;
    }
    civic_draft_add(draft, field, r->place, r->findings);
}

static void read_address(reader *r, const row_reading *reading, civic_draft *draft) {
    draft->count = 0;
    for (size_t i = 0; i < reading->value_count; i++) {
        const civic_field field = {
            .element = r->header.columns[reading->values[i].column - 1].element,
            .lang = reading->lang,
            .column = reading->values[i].column,
            .unguarded = !reading->values[i].guarded,
        };
        if (field.element) {
            add_value(r, draft, field, reading->values[i].text);
        }
    }
    if (r->header.is_register) {
        config_austria_read(&r->austria, reading->values, reading->value_count, reading->lang,
                            reading->row.parent != NULL, draft, r->place);
    }
}

static bool repeats_header(const reader *r, const base_bytes cells[], size_t count) {
    bool same = count == r->header.count;
    for (size_t i = 0; same && i < count; i++) {
        same = base_bytes_equal(config_cell_trim(cells[i]), base_bytes_of(r->header.names[i]));
    }
    return same;
}

// Returns whether the row has any value.
static bool read_cells(reader *r, row_reading *reading, const base_bytes cells[], size_t count) {
    reading->row = r->blank;
    reading->row.place = r->place;
    reading->described = r->blank_switch;
    reading->lang = "";
    reading->has_what = false;
    reading->parts = (config_parts){0};
    reading->value_count = 0;
    bool filled = false;
    for (size_t i = 0; i < count; i++) {
        const base_bytes text = cells[i].length > 0 ? config_cell_trim(cells[i]) : cells[i];
        if (has_swallowed_rows(r, cells[i])) {
            base_error(r->findings, at(r, i + 1),
                       "the quote that opens this cell takes in the following rows; remove it or "
                       "close it, or if the cell is right, take its line breaks out");
        }
        if (text.length > 0) {
            read_cell(r, reading, i + 1, text);
            filled |= i >= r->header.count || r->header.columns[i].kind != CONFIG_COLUMN_IGNORED;
        }
    }
    return filled;
}

// Returns whether describing its switch is all that the row does.
static bool read_switch(reader *r, const row_reading *reading) {
    const config_row *row = &reading->row;
    const uint16_t *columns = reading->described.columns;
    config_parts others = reading->parts;
    others.texts[CONFIG_SWITCH] = NULL;
    const bool is_bare = !row->name && !row->parent && reading->value_count == 0 &&
                         !reading->has_what && !config_parts_any(&others);
    if (!config_switch_cells_any(&reading->described) &&
        !(is_bare && reading->parts.texts[CONFIG_SWITCH] &&
          columns[0] + columns[1] + columns[2] > 0)) {
        return false;
    }
    config_switch_row_read(&r->inventory->switches, &reading->described, &reading->parts, r->place,
                           r->findings);
    return is_bare;
}

static void check_remarks(reader *r, const config_row *row, bool binds) {
    if (!binds && !r->saw_stray_remark &&
        ((row->jack && row->jack[0]) || (row->note && row->note[0]))) {
        base_notice(r->findings, r->place,
                    "a jack or note is kept with a binding, and this row, and maybe others, binds "
                    "nothing; move it to a row that does");
        r->saw_stray_remark = true;
    }
}

static void read_row(reader *r, const base_bytes cells[], size_t count) {
    const size_t errors = r->findings->errors;
    row_reading reading;
    if (repeats_header(r, cells, count) || !read_cells(r, &reading, cells, count)) {
        return;
    }
    r->rows++;
    config_row *row = &reading.row;
    const bool only_describes = read_switch(r, &reading);
    check_remarks(r, row, !only_describes && config_parts_any(&reading.parts));
    if (only_describes) {
        return;
    }
    civic_draft draft;
    config_selector selector;
    read_address(r, &reading, &draft);
    row->address = civic_draft_address(&draft);
    if (config_parts_any(&reading.parts) &&
        config_selector_parse(&reading.parts, &selector, &r->inventory->arena, r->place,
                              r->findings)) {
        row->selector = &selector;
    }
    if (r->findings->errors == errors) {
        config_row_check(&r->checker, row, reading.has_what, r->findings);
    }
    // A faulty row still counts as there, so that its children and bindings draw no further errors.
    row->faulty = r->findings->errors > errors;
    if (row->name || row->selector) {
        config_inventory_add(r->inventory, row, r->findings);
    }
    if (count < r->header.count && r->header.names[count][0] && !r->saw_short_row) {
        base_warning(r->findings, r->place,
                     "this row, and maybe others, has %zu cells for %zu columns, and the rest "
                     "count as empty; check that no value has slipped into the wrong column",
                     count, r->header.count);
        r->saw_short_row = true;
    }
}

// An empty cell clears a value in the database, and a missing column leaves it.
static void prepare_blanks(reader *r) {
    r->blank = (config_row){.what = CIVIC_WHAT_CLIENT, .may_move = true};
    for (size_t i = 0; i < r->header.count; i++) {
        const config_column *column = &r->header.columns[i];
        r->blank.jack = column->kind == CONFIG_COLUMN_JACK ? "" : r->blank.jack;
        r->blank.note = column->kind == CONFIG_COLUMN_NOTE ? "" : r->blank.note;
        if (column->kind == CONFIG_COLUMN_SWITCH) {
            r->blank_switch.columns[column->index] = (uint16_t)(i + 1);
        }
    }
}

static bool on_row(void *context, const base_bytes cells[], size_t count, uint32_t line) {
    reader *r = context;
    r->place.line = line;
    if (!r->place.headers) {
        const bool ok = config_sheet_read_header(&r->header, cells, count, r->options,
                                                 &r->inventory->arena, r->place, r->findings);
        r->place.headers = r->header.names;
        if (ok) {
            prepare_blanks(r);
        }
        return ok;
    }
    read_row(r, cells, count);
    base_arena_reset(&r->scratch);
    if (r->options->progress && line % PROGRESS_ROWS == 0) {
        r->options->progress("rows read", r->rows);
    }
    return (!r->scratch.failed && !r->inventory->arena.failed) || base_out_of_memory(r->findings);
}

bool config_sheet_read(config_inventory *inventory, base_bytes content, const char *file,
                       const config_sheet_options *options, base_findings *findings) {
    reader r = {.inventory = inventory,
                .options = options,
                .findings = findings,
                .place = base_place_in(file, 0)};
    r.austria = (config_austria_reader){&r.header, &inventory->arena, findings, false};
    const size_t errors = findings->errors;
    base_buffer storage = {0};
    if (config_sheet_find_body(&r.body, content, &storage, file, options, findings) &&
        config_csv_read(r.body.text, r.body.separator, on_row, &r, base_place_in(file, r.body.line),
                        findings) &&
        r.rows == 0) {
        base_warning(findings, base_place_in(file, r.body.line),
                     "the sheet has a header but no rows; check that it is the right file");
    }
    base_buffer_free(&storage);
    base_arena_free(&r.scratch);
    return findings->errors == errors;
}
