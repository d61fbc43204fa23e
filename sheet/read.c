// SPDX-License-Identifier: MPL-2.0
#include "sheet/sheet.h"

#include "base/text.h"
#include "civic/payload.h"
#include "civic/rules/position_check.h"
#include "sheet/austria.h"
#include "sheet/cell.h"
#include "sheet/row_check.h"
#include "sheet/selector.h"
#include "sheet/subnet_cell.h"
#include "sheet/switch_row.h"
#include "sheet/unknown.h"

#include <ctype.h>

enum { PROGRESS_ROWS = 1 << 14 };

typedef struct {
    sheet_inventory *inventory;
    const sheet_options *options;
    base_findings *findings;
    base_origin origin;
    sheet_header header;
    const char *above[SHEET_COLUMNS_MAX]; // Each column's last checked value, to share it.
    base_arena scratch;                   // For one row.
    size_t rows;
    const sheet_table *table;
    sheet_cell cells[SHEET_COLUMNS_MAX]; // Of one row, with those that the mapping makes.
    sheet_row_checker checker;
    bool has_unknown_columns; // They may be what the rows seem to lack.
    bool saw_short_row;
    bool saw_stray_remark;
    sheet_row blank;                 // What a row says before its cells are read,
    sheet_switch_cells blank_switch; // and likewise of its switch.
    sheet_austria_reader austria;
} reader;

// One row, as its cells are sorted by meaning.
typedef struct {
    sheet_row row;
    const char *lang;
    const char *mask;
    bool has_what;
    config_parts parts;
    sheet_switch_cells described;
    civic_position_texts position;
    bool has_position;
    size_t value_count;
    sheet_value_cell values[SHEET_COLUMNS_MAX];
} row_reading;

static base_origin at(const reader *r, size_t column) {
    base_origin origin = r->origin;
    origin.column = (uint16_t)column;
    return origin;
}

static bool same_as_above(const reader *r, size_t column, base_bytes text) {
    return r->above[column - 1] && base_bytes_equal(text, base_bytes_of(r->above[column - 1]));
}

static const char *read_name(reader *r, size_t column, base_bytes text) {
    if (!same_as_above(r, column, text)) {
        r->above[column - 1] =
            sheet_name_parse(text, &r->inventory->arena, at(r, column), r->findings);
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
    return text;
}

// Two stray quotes in one column make a single cell of the rows between them.
static bool has_swallowed_rows(const reader *r, base_bytes cell) {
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

static void check_damage(reader *r, size_t column, const sheet_cell *cell, base_bytes text,
                         bool guarded) {
    const sheet_column *meaning = &r->header.columns[column - 1];
    const char *damage = guarded || meaning->kind == SHEET_COLUMN_COMMENT
                             ? NULL
                             : sheet_cell_damage(text, sheet_column_cell_kind(meaning));
    if (cell->problem) {
        base_error(r->findings, at(r, column),
                   "the cell holds %s; format the column as text and type the value again",
                   cell->problem);
    } else if (damage) {
        base_error(r->findings, at(r, column),
                   "'%s' looks like %s; format the column as text and type the value again, or "
                   "put an apostrophe before it if it is right",
                   base_arena_string(&r->scratch, text), damage);
    }
}

// `column` counts from 1.
static void read_cell(reader *r, row_reading *reading, size_t column, base_bytes text) {
    const sheet_column *meaning = &r->header.columns[column - 1];
    const bool guarded = sheet_cell_unguard(&text) || r->cells[column - 1].is_text;
    check_damage(r, column, &r->cells[column - 1], text, guarded);
    switch (meaning->kind) {
    case SHEET_COLUMN_NAME:
        reading->row.name = read_name(r, column, text);
        break;
    case SHEET_COLUMN_PARENT:
        reading->row.parent = read_name(r, column, text);
        break;
    case SHEET_COLUMN_LANG:
        reading->lang = read_lang(r, column, text);
        break;
    case SHEET_COLUMN_WHAT:
        reading->has_what = sheet_what_parse(base_arena_string(&r->scratch, text),
                                             &reading->row.what, at(r, column), r->findings);
        break;
    case SHEET_COLUMN_POSITION:
        // A workbook may show fewer decimals than it has, but an ELIN's leading zeros are only
        // shown.
        reading->position.texts[meaning->index] = base_arena_string(
            &r->scratch, meaning->index != CIVIC_ELIN && r->cells[column - 1].stored.length > 0
                             ? r->cells[column - 1].stored
                             : text);
        reading->position.columns[meaning->index] = (uint16_t)column;
        reading->has_position = true;
        break;
    case SHEET_COLUMN_MASK:
        reading->mask = base_arena_string(&r->scratch, text);
        break;
    case SHEET_COLUMN_JACK:
        reading->row.jack = read_remark(r, column, text);
        break;
    case SHEET_COLUMN_COMMENT:
        reading->row.comment = read_remark(r, column, text);
        break;
    case SHEET_COLUMN_SWITCH:
        reading->described.texts[meaning->index] = base_arena_string(&r->scratch, text);
        break;
    case SHEET_COLUMN_PART:
        reading->parts.texts[meaning->index] =
            read_part(r, column, (config_part)meaning->index, text);
        reading->parts.columns[meaning->index] = (uint16_t)column;
        break;
    case SHEET_COLUMN_ELEMENT:
    case SHEET_COLUMN_REGISTER:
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
    } else if (civic_element_is(field.element, CIVIC_COUNTRY) && r->options->countries) {
        const char *code = civic_iso3166_country_named(r->options->countries, text, r->findings);
        text = code ? base_bytes_of(code) : text;
    }
    field.line = r->origin.line;
    if (same_as_above(r, field.column, text)) {
        field.value = r->above[field.column - 1];
    } else if (civic_field_set(&field, text, &r->inventory->arena, r->origin, r->findings)) {
        r->above[field.column - 1] = field.value;
    }
    civic_draft_add(draft, field, r->origin, r->findings);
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
        sheet_austria_read(&r->austria, reading->values, reading->value_count, reading->lang,
                           reading->row.parent != NULL, draft, r->origin);
    }
}

static bool repeats_header(const reader *r, const sheet_cell cells[], size_t count) {
    bool same = count == r->header.width;
    for (size_t i = 0; same && i < count; i++) {
        same = base_bytes_equal(sheet_cell_trim(cells[i].text),
                                base_bytes_of(r->header.names[i].name));
    }
    return same;
}

// Takes the row into `r->cells`, and returns whether it has any value.
static bool take_cells(reader *r, const sheet_cell cells[], size_t count) {
    bool filled = false;
    memset(r->cells, 0, r->header.count * sizeof *r->cells);
    for (size_t i = 0; i < count; i++) {
        const base_bytes text =
            cells[i].text.length > 0 ? sheet_cell_trim(cells[i].text) : cells[i].text;
        if (has_swallowed_rows(r, cells[i].text)) {
            base_error(r->findings, at(r, i < r->header.width ? i + 1 : 0),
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

// Returns whether any column that is read has a value.
static bool read_cells(reader *r, row_reading *reading) {
    reading->row = r->blank;
    reading->row.origin = r->origin;
    reading->described = r->blank_switch;
    reading->lang = "";
    reading->mask = NULL;
    reading->position = (civic_position_texts){0};
    reading->has_position = false;
    reading->has_what = false;
    reading->parts = (config_parts){0};
    reading->value_count = 0;
    bool filled = false;
    for (size_t i = 0; i < r->header.count; i++) {
        if (r->cells[i].text.length > 0 && r->header.columns[i].kind > SHEET_COLUMN_IGNORED) {
            read_cell(r, reading, i + 1, r->cells[i].text);
            filled = true;
        }
    }
    return filled;
}

// Whether the row has a switch at most, with what describes it.
static bool is_bare(const row_reading *reading) {
    config_parts others = reading->parts;
    others.texts[CONFIG_SWITCH] = NULL;
    return !reading->row.name && !reading->row.parent && reading->value_count == 0 &&
           !reading->has_position && !reading->has_what && !sheet_parts_any(&others);
}

// A value for all rows must not make a row into something else.
static bool suits(const reader *r, const row_reading *reading, const sheet_column *meaning) {
    switch (meaning->kind) {
    case SHEET_COLUMN_SWITCH:
        return reading->parts.texts[CONFIG_SWITCH] != NULL;
    case SHEET_COLUMN_WHAT:
    case SHEET_COLUMN_JACK:
    case SHEET_COLUMN_COMMENT:
        return sheet_parts_any(&reading->parts) && !is_bare(reading);
    case SHEET_COLUMN_NAME:
    case SHEET_COLUMN_PART:
    case SHEET_COLUMN_MASK:
        return !is_bare(reading) || !sheet_switch_cells_exist(&r->blank_switch);
    case SHEET_COLUMN_POSITION:
        if (meaning->index == CIVIC_RADIUS) {
            return reading->position.texts[CIVIC_LATITUDE] != NULL;
        }
        return reading->row.parent || reading->value_count > 0;
    default:
        return reading->row.parent || reading->value_count > 0;
    }
}

static void fill_in(reader *r, row_reading *reading) {
    for (const sheet_step *step = r->header.steps; step < r->header.steps + r->header.step_count;
         step++) {
        const sheet_column *meaning = &r->header.columns[step->to];
        bool is_empty = step->rule->kind == SHEET_RULE_SET && step->rule->right[0];
        for (size_t i = 0; is_empty && i < r->header.count; i++) {
            is_empty =
                r->cells[i].text.length == 0 || !sheet_column_equal(&r->header.columns[i], meaning);
        }
        if (is_empty && suits(r, reading, meaning)) {
            r->cells[step->to] =
                (sheet_cell){.text = base_bytes_of(step->rule->right), .is_text = true};
            read_cell(r, reading, step->to + 1, r->cells[step->to].text);
        }
    }
}

// Returns whether describing its switch is all that the row does.
static bool read_switch(reader *r, const row_reading *reading) {
    const bool bare = is_bare(reading);
    if (!sheet_switch_cells_any(&reading->described) &&
        !(bare && reading->parts.texts[CONFIG_SWITCH] &&
          sheet_switch_cells_exist(&reading->described))) {
        return false;
    }
    sheet_switch_row_read(&r->inventory->switches, &reading->described, &reading->parts, r->origin,
                          r->findings);
    return bare;
}

static void check_remarks(reader *r, const sheet_row *row, bool binds) {
    if (!binds && !r->saw_stray_remark &&
        ((row->jack && row->jack[0]) || (row->comment && row->comment[0]))) {
        base_notice(r->findings, r->origin,
                    "a jack or note is kept with a binding, and this row, and maybe others, binds "
                    "nothing; move it to a row that does");
        r->saw_stray_remark = true;
    }
}

// A range of addresses is a row for each of its prefixes.
static void add_row(reader *r, row_reading *reading, size_t errors) {
    sheet_row row = reading->row;
    config_parts *parts = &reading->parts;
    BASE_BUFFER(prefixes, 2 * CONFIG_PREFIX_BITS_MAX * CONFIG_PREFIX_TEXT_MAX);
    if (parts->texts[CONFIG_SUBNET] &&
        !sheet_subnet_cell_read(&prefixes, parts->texts[CONFIG_SUBNET], reading->mask, r->options,
                                at(r, parts->columns[CONFIG_SUBNET]), r->findings)) {
        *parts = (config_parts){0};
    }
    base_bytes rest = base_buffer_bytes(&prefixes);
    do {
        config_selector selector;
        if (rest.length > 0) {
            parts->texts[CONFIG_SUBNET] = (const char *)base_bytes_take_until(&rest, '\0').data;
        }
        row.selector =
            sheet_parts_any(parts) && config_selector_parse(parts, &selector, &r->inventory->arena,
                                                            r->origin, r->findings)
                ? &selector
                : NULL;
        if (r->findings->errors == errors && !r->has_unknown_columns) {
            sheet_row_check(&r->checker, &row, reading->has_what, r->findings);
        }
        // A faulty row still counts as there, so that its children and bindings draw no further
        // errors.
        row.faulty = r->findings->errors > errors || r->has_unknown_columns;
        if (row.name || row.selector) {
            sheet_inventory_add(r->inventory, &row, r->findings);
        }
    } while (rest.length > 0 && r->findings->errors == errors);
}

static void read_row(reader *r, const sheet_cell cells[], size_t count) {
    const size_t errors = r->findings->errors;
    row_reading reading;
    if (repeats_header(r, cells, count) || !take_cells(r, cells, count)) {
        return;
    }
    r->rows++;
    if (!sheet_header_derive(&r->header, r->cells, &r->scratch, r->origin, r->findings) ||
        !read_cells(r, &reading)) {
        return;
    }
    fill_in(r, &reading);
    const bool only_describes = read_switch(r, &reading);
    check_remarks(r, &reading.row, !only_describes && sheet_parts_any(&reading.parts));
    if (!only_describes) {
        civic_draft draft;
        read_address(r, &reading, &draft);
        reading.row.address = civic_draft_address(&draft);
        if (reading.has_position) {
            civic_position_parse(&reading.row.position, &reading.position, r->origin, r->findings);
        }
        add_row(r, &reading, errors);
    }
    if (r->table->separator && count < r->header.width && r->header.names[count].name[0] &&
        !r->saw_short_row) {
        base_warning(r->findings, r->origin,
                     "this row, and maybe others, has %zu cells for %zu columns, and the rest "
                     "count as empty; check that no value has slipped into the wrong column",
                     count, r->header.width);
        r->saw_short_row = true;
    }
}

// An empty cell clears a value in the database, and a missing column leaves it.
static void prepare_blanks(reader *r) {
    r->blank = (sheet_row){.what = CIVIC_WHAT_CLIENT, .may_move = true};
    for (size_t i = 0; i < r->header.count; i++) {
        const sheet_column *column = &r->header.columns[i];
        r->blank.jack = column->kind == SHEET_COLUMN_JACK ? "" : r->blank.jack;
        r->blank.comment = column->kind == SHEET_COLUMN_COMMENT ? "" : r->blank.comment;
        if (column->kind == SHEET_COLUMN_SWITCH) {
            r->blank_switch.columns[column->index] = (uint16_t)(i + 1);
        }
    }
}

static bool on_row(void *context, const sheet_cell cells[], size_t count, uint32_t line) {
    reader *r = context;
    r->origin.line = line;
    if (!r->origin.headers) {
        if (!sheet_header_read(&r->header, r->table, cells, count, &r->options->mapping,
                               &r->inventory->arena, r->findings)) {
            return false;
        }
        r->has_unknown_columns = sheet_header_report_unknown(&r->header, r->table, r->findings);
        r->origin.headers = r->header.names;
        prepare_blanks(r);
        return true;
    }
    read_row(r, cells, count);
    base_arena_reset(&r->scratch);
    if (r->options->progress && line % PROGRESS_ROWS == 0) {
        r->options->progress("rows read", r->rows);
    }
    return (!r->scratch.failed && !r->inventory->arena.failed) || base_out_of_memory(r->findings);
}

void sheet_table_read(sheet_inventory *inventory, const sheet_table *table,
                      const sheet_options *options, base_findings *findings) {
    reader r = {.inventory = inventory,
                .options = options,
                .findings = findings,
                .table = table,
                .origin = table->origin};
    r.austria = (sheet_austria_reader){&r.header, &inventory->arena, findings, false};
    if (table->read(table, on_row, &r, findings) && r.rows == 0) {
        (table->separator ? base_warning : base_notice)(
            findings, table->origin,
            "the sheet has a header but no rows; check that it is the right file");
    }
    sheet_row_checker_free(&r.checker);
    base_arena_free(&r.scratch);
}
