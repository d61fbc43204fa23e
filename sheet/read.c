// SPDX-License-Identifier: MPL-2.0
#include "civic/payload.h"
#include "civic/rules/fields.h"
#include "sheet/derive.h"
#include "sheet/jacks.h"
#include "sheet/proposal.h"
#include "sheet/reader.h"
#include "sheet/selector.h"
#include "sheet/subnet_cell.h"
#include "sheet/switch_name.h"
#include "sheet/unknown.h"
#include "sheet/unused.h"

enum { PROGRESS_ROWS = 1 << 14 };

// Returns whether any column that is read has a value.
static bool read_cells(sheet_reader *r, sheet_row_reading *reading) {
    reading->row = r->blank;
    reading->row.origin = r->origin;
    reading->described = r->blank_switch;
    reading->lang = "";
    reading->mask = NULL;
    reading->unfolded_switch = NULL;
    reading->position = (civic_position_texts){0};
    reading->has_position = false;
    reading->has_what = false;
    reading->parts = (config_parts){0};
    reading->value_count = 0;
    bool filled = false;
    for (size_t i = 0; i < r->header.count; i++) {
        if (r->cells[i].text.length > 0 && r->header.columns[i].kind > SHEET_COLUMN_IGNORED) {
            sheet_read_cell(r, reading, i + 1, r->cells[i].text);
            // What comes from the tab's name is in every row.
            filled |= r->header.names[i].number != 0 || r->header.names[i].name[0] == '-';
        }
    }
    return filled;
}

// Whether the row has a switch at most, with what describes it.
static bool is_bare(const sheet_row_reading *reading) {
    config_parts others = reading->parts;
    others.texts[CONFIG_SWITCH] = NULL;
    return !reading->row.name && !reading->row.parent && reading->value_count == 0 &&
           !reading->has_position && !reading->has_what && !sheet_parts_any(&others);
}

static bool has_label(const sheet_row *row) {
    return row->jack && row->jack[0];
}

// A value for all rows must not make a row into something else.
static bool suits(const sheet_reader *r, const sheet_row_reading *reading,
                  const sheet_column *meaning) {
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
    case SHEET_COLUMN_PARENT:
        return reading->value_count > 0 ||
               (!reading->row.name && (reading->has_position || has_label(&reading->row)));
    default:
        return reading->row.parent || reading->value_count > 0;
    }
}

static void fill_in(sheet_reader *r, sheet_row_reading *reading) {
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
            sheet_read_cell(r, reading, step->to + 1, r->cells[step->to].text);
            reading->row.has_usual_parent |= meaning->kind == SHEET_COLUMN_PARENT;
        }
    }
}

// A switch without an id is known by its name, which it sends as it was written.
static void keep_sent_name(sheet_reader *r, const sheet_row_reading *reading) {
    const char *folded = reading->parts.texts[CONFIG_SWITCH];
    const config_switches *stored = r->options->described;
    const bool keeps_stored_ids = !reading->described.columns[SHEET_SWITCH_IDS] && stored &&
                                  config_switches_named(stored, base_bytes_of(folded));
    if (keeps_stored_ids || reading->described.texts[SHEET_SWITCH_IDS] ||
        reading->described.texts[SHEET_SWITCH_RELAYS]) {
        return;
    }
    const base_bytes host = sheet_switch_host(base_bytes_of(reading->unfolded_switch));
    const char *const ids[] = {reading->unfolded_switch, base_arena_string(&r->scratch, host),
                               folded};
    for (size_t i = 0; i < BASE_COUNT(ids); i++) {
        const sheet_switch_cells cells = {.texts[SHEET_SWITCH_IDS] = ids[i],
                                          .columns[SHEET_SWITCH_IDS] =
                                              reading->parts.columns[CONFIG_SWITCH]};
        sheet_switch_row_read(&r->inventory->switches, &cells, &reading->parts, r->origin,
                              r->findings);
    }
}

// Returns whether describing its switch is all that the row does.
static bool read_switch(sheet_reader *r, const sheet_row_reading *reading) {
    const bool bare = is_bare(reading);
    if (!sheet_switch_cells_any(&reading->described) &&
        !(bare && reading->parts.texts[CONFIG_SWITCH] &&
          sheet_switch_cells_exist(&reading->described))) {
        return false;
    }
    if (sheet_header_has(&r->general, SHEET_COLUMN_SWITCH, SHEET_SWITCH_FORMAT) &&
        !sheet_header_has(&r->header, SHEET_COLUMN_SWITCH, SHEET_SWITCH_FORMAT)) {
        base_warning(
            r->findings, r->origin,
            "no rule of the mapping gives this switch a format, so its ports may match nothing; "
            "add a 'when' for it, with 'set switch-format=text' if that is meant");
    }
    sheet_switch_row_read(&r->inventory->switches, &reading->described, &reading->parts, r->origin,
                          r->findings);
    if (reading->unfolded_switch) {
        keep_sent_name(r, reading);
    }
    return bare;
}

static bool places_jack(const sheet_row_reading *reading) {
    return has_label(&reading->row) && !reading->row.name && !sheet_parts_any(&reading->parts);
}

static void check_remarks(sheet_reader *r, const sheet_row *row, bool binds) {
    if (!binds && !r->saw_stray_remark && (has_label(row) || (row->comment && row->comment[0]))) {
        base_notice(r->findings, r->origin,
                    "a jack or note is kept with a binding, and this row, and maybe others, binds "
                    "nothing; move it to a row that does");
        r->saw_stray_remark = true;
    }
}

// A range of addresses is a row for each of its prefixes.
static void add_row(sheet_reader *r, sheet_row_reading *reading, size_t errors) {
    sheet_row row = reading->row;
    config_parts *parts = &reading->parts;
    if (places_jack(reading) &&
        (sheet_row_has_content(&row) || row.patching != SHEET_PORT_UNSAID)) {
        if (row.patching == SHEET_PORT_UNSAID ||
            civic_address_level(row.address) >= CIVIC_LEVEL_PART) {
            sheet_row_check_placing(&r->checker, &row, r->findings);
        }
        row.faulty = r->findings->errors > errors || r->has_unknown_columns;
        sheet_jacks_add(r->inventory, &row, r->findings);
        return;
    }
    BASE_BUFFER(prefixes, 2 * CONFIG_PREFIX_BITS_MAX * CONFIG_PREFIX_TEXT_MAX);
    if (parts->texts[CONFIG_SUBNET] &&
        !sheet_subnet_cell_read(&prefixes, parts->texts[CONFIG_SUBNET], reading->mask, r->options,
                                sheet_reader_at(r, parts->columns[CONFIG_SUBNET]), r->findings)) {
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
        const bool may_be_spare = row.selector && row.selector->scope == CONFIG_SWITCH &&
                                  row.selector->port.length == 0 &&
                                  row.patching != SHEET_PORT_UNSAID && has_label(&row) && !row.name;
        if (r->findings->errors == errors && !r->has_unknown_columns && !may_be_spare) {
            sheet_row_check(&r->checker, &row, reading->has_what, r->findings);
        }
        // A faulty row still counts as there, so that its children and bindings draw no further
        // errors.
        row.faulty = r->findings->errors > errors || r->has_unknown_columns;
        if (may_be_spare) {
            sheet_jacks_defer(r->inventory, &row);
        } else if (row.name || row.selector) {
            sheet_inventory_add(r->inventory, &row, r->findings);
        }
    } while (rest.length > 0 && r->findings->errors == errors);
}

// An empty cell clears a value in the database, and a missing column leaves it.
static void prepare_blanks(sheet_reader *r) {
    r->blank = (sheet_row){.what = CIVIC_WHAT_CLIENT, .may_move = true, .lacks_room_column = true};
    r->blank_switch = (sheet_switch_cells){0};
    for (size_t i = 0; i < r->header.count; i++) {
        const sheet_column *column = &r->header.columns[i];
        r->blank.jack = column->kind == SHEET_COLUMN_JACK ? "" : r->blank.jack;
        r->blank.comment = column->kind == SHEET_COLUMN_COMMENT ? "" : r->blank.comment;
        if (column->kind == SHEET_COLUMN_REGISTER ||
            (column->kind == SHEET_COLUMN_ELEMENT && column->element->level == CIVIC_LEVEL_ROOM)) {
            r->blank.lacks_room_column = false;
        }
        if (column->kind == SHEET_COLUMN_PART && column->index == CONFIG_PORT) {
            r->blank.patching = SHEET_SPARE;
        }
        if (column->kind == SHEET_COLUMN_SWITCH) {
            r->blank_switch.columns[column->index] = (uint16_t)(i + 1);
        }
    }
}

static void use_header(sheet_reader *r, const sheet_header *header) {
    r->header = *header;
    r->origin.headers = header->names;
    memset((void *)r->above, 0, header->count * sizeof *r->above);
    prepare_blanks(r);
}

// Takes the header for the kind of row that is in `r->cells`. False after an error.
static bool choose_header(sheet_reader *r) {
    const sheet_header *header = sheet_row_kinds_header(&r->kinds, r->cells, r->findings);
    if (header && header->names != r->header.names) {
        use_header(r, header);
    }
    return header != NULL;
}

// The same, but a ditto mark may decide which kind it is.
static bool read_dittos(sheet_reader *r) {
    // A workbook does not hand over its empty rows.
    if (!r->table->separator && r->row_above.line + 1 != r->origin.line) {
        r->row_above.count = 0;
    }
    if (r->header.reads_dittos) {
        sheet_ditto_fill(&r->row_above, r->cells, r->header.width);
    }
    r->scratch.failed |=
        !sheet_ditto_keep(&r->row_above, r->cells, r->header.width, r->origin.line);
    return choose_header(r);
}

static void check_hidden(sheet_reader *r, const sheet_cell cells[], size_t count) {
    if (cells[count - 1].is_hidden) {
        base_warning(r->findings, r->origin,
                     "this row is hidden, but is read like any other; delete it, or show it again");
    }
}

static void read_row(sheet_reader *r, const sheet_cell cells[], size_t count) {
    const size_t errors = r->findings->errors;
    sheet_row_reading reading;
    if (!sheet_take_row(r, cells, count)) {
        r->row_above.count = 0;
        return;
    }
    r->rows++;
    if (!choose_header(r) || (r->general.reads_dittos && !read_dittos(r))) {
        return;
    }
    const size_t made = r->header.given;
    memset(&r->cells[made], 0, (r->header.count - made) * sizeof *r->cells);
    if (!sheet_derive(&r->header, r->cells, r->options->countries, &r->scratch, r->origin,
                      r->findings) ||
        !read_cells(r, &reading)) {
        r->inventory->skipped_rows++;
        return;
    }
    check_hidden(r, cells, count);
    fill_in(r, &reading);
    const bool only_describes = read_switch(r, &reading);
    check_remarks(r, &reading.row,
                  !only_describes && (sheet_parts_any(&reading.parts) || places_jack(&reading)));
    if (!only_describes) {
        civic_draft draft;
        sheet_read_address(r, &reading, &draft);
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

static bool read_header(sheet_reader *r, const sheet_cell cells[], size_t count) {
    const sheet_mapping *mapping = &r->options->mapping;
    if (!sheet_header_read(&r->general, r->table, cells, count, &r->titles, mapping,
                           &r->inventory->arena, r->findings)) {
        return false;
    }
    sheet_take_context(r);
    sheet_unused_meet_header(mapping, &r->general, r->cells, r->origin, r->findings);
    sheet_propose(&r->inventory->proposal, r->table, &r->general, &r->titles);
    r->has_unknown_columns = sheet_header_report_unknown(&r->general, r->table, r->findings);
    sheet_row_kinds_start(&r->kinds);
    use_header(r, &r->general);
    return true;
}

static bool on_row(void *context, const sheet_cell cells[], size_t count, uint32_t line) {
    sheet_reader *r = context;
    r->origin.line = line;
    if (!r->origin.headers) {
        return read_header(r, cells, count);
    }
    read_row(r, cells, count);
    base_arena_reset(&r->scratch);
    if (r->inventory->by_selector.count > SHEET_BINDINGS_MAX ||
        r->inventory->by_jack.count > SHEET_BINDINGS_MAX) {
        r->inventory->is_too_large = true;
        return sheet_report_too_many(r->origin, r->findings);
    }
    if (r->options->progress && line % PROGRESS_ROWS == 0) {
        r->options->progress("rows read", r->rows);
    }
    return (!r->scratch.failed && !r->kinds.failed && !r->inventory->arena.failed) ||
           base_out_of_memory(r->findings);
}

void sheet_table_read(sheet_inventory *inventory, const sheet_table *table,
                      const sheet_options *options, base_findings *findings) {
    sheet_reader r = {.inventory = inventory,
                      .options = options,
                      .findings = findings,
                      .table = table,
                      .origin = table->origin};
    r.kinds = (sheet_row_kinds){.table = table,
                                .mapping = &options->mapping,
                                .general = &r.general,
                                .arena = &inventory->arena};
    sheet_titles_read(&r.titles, table, &inventory->arena);
    r.austria = (sheet_austria_reader){&r.header, &inventory->arena, findings, false};
    if (table->read(table, on_row, &r, findings) && r.rows == 0) {
        (table->separator ? base_warning : base_notice)(
            findings, table->origin,
            "the sheet has a header but no rows; check that it is the right file");
    }
    sheet_row_kinds_free(&r.kinds);
    sheet_ditto_free(&r.row_above);
    sheet_row_checker_free(&r.checker);
    base_arena_free(&r.scratch);
}
