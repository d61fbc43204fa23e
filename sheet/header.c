// SPDX-License-Identifier: MPL-2.0
#include "sheet/header.h"

#include "civic/rules/austria.h"

#include <limits.h>

typedef struct {
    sheet_header *header;
    const uint8_t *holds; // NULL for any row.
    base_arena *arena;
    base_origin origin;
    base_findings *findings;
    // For each column that can be read: the block that has named it, or UINT_MAX; and whether it is
    // ignored or renamed.
    unsigned owners[SHEET_ROW_MAX];
    bool is_settled[SHEET_ROW_MAX];
} planner;

size_t sheet_header_find(const sheet_header *header, base_bytes name) {
    for (size_t i = 0; i < header->given; i++) {
        if (header->names[i].name[0] &&
            sheet_column_same(base_bytes_of(header->names[i].name), name)) {
            return i;
        }
    }
    return SIZE_MAX;
}

static bool has_headers(const sheet_header *header, const sheet_rule *when) {
    base_bytes value;
    for (base_bytes rest = base_bytes_of(when->left); rest.length > 0;) {
        if (sheet_header_find(header, sheet_rule_take_term(&rest, &value)) == SIZE_MAX) {
            return false;
        }
    }
    return true;
}

// A column that only chooses rows is not unknown.
static void accept_conditions(const planner *p, const sheet_rule *when) {
    base_bytes value;
    for (base_bytes rest = base_bytes_of(when->left); rest.length > 0;) {
        sheet_column *column =
            &p->header->columns[sheet_header_find(p->header, sheet_rule_take_term(&rest, &value))];
        if (value.data && column->kind == SHEET_COLUMN_UNKNOWN) {
            column->kind = SHEET_COLUMN_IGNORED;
        }
    }
}

// Takes the column for the rule's block, unless an earlier one has it.
static bool claim(planner *p, size_t column, const sheet_rule *rule) {
    if (column == SIZE_MAX || p->owners[column] < rule->block) {
        return false;
    }
    p->owners[column] = rule->block;
    if (!p->is_settled[column]) {
        p->header->columns[column] = (sheet_column){.kind = SHEET_COLUMN_IGNORED};
    }
    return true;
}

static void add_column(planner *p, const char *meaning, base_column name) {
    sheet_header *header = p->header;
    header->names[header->count] = name;
    header->columns[header->count] = meaning[0]
                                         ? sheet_column_named(base_bytes_of(meaning), p->arena)
                                         : (sheet_column){.kind = SHEET_COLUMN_IGNORED};
    header->columns[header->count++].only_by_rule = false;
}

static base_column name_of_rule(const planner *p, const sheet_rule *rule) {
    BASE_BUFFER(name, BASE_MESSAGE_MAX);
    base_buffer_printf(&name, "--%s %.200s", sheet_rule_names[rule->kind], rule->left);
    return (base_column){.name = base_arena_string(p->arena, base_buffer_bytes(&name))};
}

// Whether an earlier block has made a column of this meaning.
static bool is_made(const planner *p, const sheet_rule *rule) {
    for (size_t i = 0; i < p->header->step_count; i++) {
        const sheet_step *step = &p->header->steps[i];
        if (step->rule->kind == rule->kind &&
            sheet_column_equal(&p->header->columns[step->to], &rule->target)) {
            return true;
        }
    }
    return false;
}

static void add_step(const planner *p, const sheet_rule *rule, sheet_step step) {
    step.rule = rule;
    step.to = p->header->count;
    p->header->steps[p->header->step_count++] = step;
}

static void add_split(planner *p, const sheet_rule *rule) {
    const size_t source = sheet_header_find(p->header, base_bytes_of(rule->left));
    if (!claim(p, source, rule)) {
        return;
    }
    add_step(p, rule, (sheet_step){.from = {source}});
    for (size_t i = 0; i < rule->pattern->count; i++) {
        add_column(p, rule->pattern->names[i], p->header->names[source]);
    }
}

// A join needs its last column, so that it leaves other sheets alone.
static void add_join(planner *p, const sheet_rule *rule) {
    const size_t count = rule->pattern->count;
    sheet_step step = {0};
    for (size_t i = 0; i < count; i++) {
        step.from[i] = sheet_header_find(p->header, sheet_join_source(rule->pattern, i));
        if (rule->use && step.from[i] != SIZE_MAX) {
            rule->use->sources |= UINT32_C(1) << i;
        }
    }
    if (step.from[count - 1] == SIZE_MAX || is_made(p, rule)) {
        return;
    }
    for (size_t i = 0; i < count; i++) {
        claim(p, step.from[i], rule);
    }
    if (rule->use) {
        rule->use->is_met = true;
    }
    add_step(p, rule, step);
    add_column(p, rule->left, name_of_rule(p, rule));
}

static void settle_columns(planner *p, const sheet_rule *rule) {
    sheet_header *header = p->header;
    const size_t first = sheet_header_find(header, base_bytes_of(rule->left));
    // The sheet's own column of that name hides `tab` or `file`.
    const size_t end = first < header->width ? header->width : first + 1;
    for (size_t i = first; i < end; i++) {
        if (p->is_settled[i] ||
            !sheet_column_same(base_bytes_of(header->names[i].name), base_bytes_of(rule->left))) {
            continue;
        }
        p->origin.column = (uint16_t)(i + 1);
        if (rule->kind == SHEET_RULE_NOTICE && !p->holds && p->owners[i] >= rule->block) {
            base_notice(p->findings, p->origin, "%s", rule->right);
        } else if (rule->kind != SHEET_RULE_NOTICE && claim(p, i, rule)) {
            p->is_settled[i] = true;
            if (rule->kind == SHEET_RULE_RENAME) {
                header->columns[i] = sheet_column_named(base_bytes_of(rule->right), p->arena);
            }
        }
    }
}

static void apply(planner *p, const sheet_rule *rule) {
    switch (rule->kind) {
    case SHEET_RULE_SPLIT:
        add_split(p, rule);
        break;
    case SHEET_RULE_JOIN:
        add_join(p, rule);
        break;
    case SHEET_RULE_SET:
        if (!is_made(p, rule)) {
            add_step(p, rule, (sheet_step){0});
            add_column(p, rule->left, name_of_rule(p, rule));
        }
        break;
    case SHEET_RULE_SKIP_EMPTY:
    case SHEET_RULE_EMPTY:
        add_step(p, rule,
                 (sheet_step){.from = {sheet_header_find(p->header, base_bytes_of(rule->left))}});
        break;
    case SHEET_RULE_FOLD_NAMES:
        p->header->folds_names = true;
        break;
    case SHEET_RULE_DITTO:
        p->header->reads_dittos = true;
        break;
    case SHEET_RULE_SKIP_STRUCK:
        p->header->skips_struck = true;
        break;
    case SHEET_RULE_SKIP:
        p->header->skips = true;
        break;
    case SHEET_RULE_HEADER_ROW:
        break;
    default:
        settle_columns(p, rule);
    }
}

// Returns whether any rule for only some rows is among them.
static bool apply_all(planner *p, const sheet_mapping *mapping) {
    bool counts = true;
    bool chooses_rows = false;
    size_t condition = 0;
    for (const sheet_rule *rule = mapping->first, *before = NULL; rule;
         before = rule, rule = rule->next) {
        if (!before || before->block != rule->block) {
            counts = rule->kind != SHEET_RULE_WHEN;
        }
        bool holds = rule->kind == SHEET_RULE_WHEN && has_headers(p->header, rule);
        if (holds && sheet_rule_chooses_rows(rule)) {
            accept_conditions(p, rule);
            chooses_rows = true;
            holds = !p->holds || p->holds[condition];
        }
        if (sheet_rule_chooses_rows(rule)) {
            condition++;
        }
        counts |= holds;
        if (counts && rule->kind != SHEET_RULE_WHEN) {
            apply(p, rule);
        }
    }
    return chooses_rows;
}

static bool is_from(const sheet_header *header, size_t column, sheet_rule_kind kind) {
    const sheet_step *last = NULL;
    for (size_t i = 0; i < header->step_count && header->steps[i].to <= column; i++) {
        last = header->steps[i].rule->kind >= SHEET_RULE_SKIP_EMPTY ? last : &header->steps[i];
    }
    return last && last->rule->kind == kind;
}

// An element may have several columns: its values are compared row by row. So may what several
// splits of one column give, of which one fits; and a set only fills in.
static void check_repeats(planner *p) {
    sheet_header *header = p->header;
    for (size_t at = 0; at < header->count; at++) {
        sheet_column *column = &header->columns[at];
        for (size_t i = 0;
             column->kind > SHEET_COLUMN_IGNORED && column->kind != SHEET_COLUMN_ELEMENT && i < at;
             i++) {
            const bool are_choices = i >= header->width && is_from(header, i, SHEET_RULE_SPLIT) &&
                                     header->names[i].name == header->names[at].name;
            if (sheet_column_equal(&header->columns[i], column) && !are_choices &&
                !is_from(header, at, SHEET_RULE_SET) && !is_from(header, i, SHEET_RULE_SET)) {
                p->origin.column = (uint16_t)(at + 1);
                base_error(p->findings, p->origin,
                           "an earlier column has the same meaning; remove one of the two");
                column->kind = SHEET_COLUMN_IGNORED;
            }
        }
    }
}

// Beside the parts of a house number in Statistik Austria's register, `Hausnummer` is one of them.
// Returns whether any column is the register's.
static bool settle_register(sheet_header *header) {
    size_t count;
    const size_t first = civic_austria_fields_of(&civic_elements[CIVIC_HNO], &count);
    bool is_register = false;
    bool has_parts = false;
    for (size_t i = 0; i < header->count; i++) {
        const sheet_column *column = &header->columns[i];
        is_register |= column->kind == SHEET_COLUMN_REGISTER;
        has_parts |= column->kind == SHEET_COLUMN_REGISTER &&
                     civic_austria_fields[column->index].element == CIVIC_HNO;
    }
    for (size_t i = 0; has_parts && i < header->count; i++) {
        if (header->columns[i].kind == SHEET_COLUMN_ELEMENT &&
            sheet_column_same(base_bytes_of(header->names[i].name), base_bytes_of("Hausnummer"))) {
            header->columns[i] = (sheet_column){.kind = SHEET_COLUMN_REGISTER, .index = first + 1};
        }
    }
    return is_register;
}

// Makes room for all that the mapping could add.
static bool make_room(sheet_header *header, size_t width, size_t given,
                      const sheet_mapping *mapping, base_arena *scratch) {
    size_t rules = 0;
    size_t most = given;
    for (const sheet_rule *rule = mapping->first; rule; rule = rule->next, rules++) {
        most += rule->pattern ? rule->pattern->count : 1;
    }
    *header = (sheet_header){
        .columns = base_arena_zeroed(scratch, most + 1, sizeof *header->columns),
        .names = base_arena_zeroed(scratch, most + 1, sizeof *header->names),
        .steps = base_arena_alloc(scratch, (rules + 1) * sizeof *header->steps),
        .width = width,
        .given = given,
        .count = given,
    };
    return header->columns && header->names && header->steps;
}

// Moves the part of that room that is in use to `arena`.
static void keep(sheet_header *header, base_arena *arena) {
    header->columns =
        base_arena_copy(arena, header->columns, (header->count + 1) * sizeof *header->columns);
    header->names =
        base_arena_copy(arena, header->names, (header->count + 1) * sizeof *header->names);
    header->steps =
        base_arena_copy(arena, header->steps, (header->step_count + 1) * sizeof *header->steps);
}

// The names of the given columns are set.
static bool plan(planner *p, const sheet_mapping *mapping) {
    sheet_header *header = p->header;
    for (size_t i = 0; i < header->count; i++) {
        const base_bytes name = base_bytes_of(header->names[i].name);
        const sheet_column column =
            name.length > 0 ? sheet_column_named(name, p->arena) : (sheet_column){0};
        header->columns[i] = column.only_by_rule ? (sheet_column){0} : column;
        header->columns[i].kind =
            i < header->width ? header->columns[i].kind : SHEET_COLUMN_IGNORED;
        p->owners[i] = UINT_MAX;
    }
    p->origin.headers = header->names;
    const bool is_for_several_kinds = apply_all(p, mapping) && !p->holds;
    if (header->width + header->count - header->given > SHEET_COLUMNS_MAX) {
        return base_error(
            p->findings, base_origin_in(p->origin.file, p->origin.line),
            "with those of the mapping, the sheet has more than the limit of %d columns; "
            "remove the unused ones",
            SHEET_COLUMNS_MAX);
    }
    header->is_register = settle_register(header);
    if (!is_for_several_kinds) {
        check_repeats(p);
    }
    keep(header, p->arena);
    return !p->arena->failed || base_out_of_memory(p->findings);
}

bool sheet_header_read(sheet_header *header, const sheet_table *table, const sheet_cell cells[],
                       size_t count, const sheet_titles *titles, const sheet_mapping *mapping,
                       base_arena *arena, base_findings *findings) {
    base_arena scratch = {0};
    if (!make_room(header, count, count + SHEET_FIRST_TITLE_COLUMN + titles->count, mapping,
                   &scratch)) {
        base_arena_free(&scratch);
        return base_out_of_memory(findings);
    }
    for (size_t i = 0; i < count; i++) {
        header->names[i] = (base_column){base_arena_string(arena, sheet_cell_trim(cells[i].text)),
                                         (uint16_t)(i + 1), table->separator == 0};
    }
    header->names[count + SHEET_TAB_COLUMN].name = "tab";
    header->names[count + SHEET_FILE_COLUMN].name = "file";
    for (size_t i = 0; i < titles->count; i++) {
        header->names[count + SHEET_FIRST_TITLE_COLUMN + i].name =
            base_arena_string(arena, titles->all[i].label);
    }
    const bool ok = plan(
        &(planner){.header = header, .arena = arena, .origin = table->origin, .findings = findings},
        mapping);
    base_arena_free(&scratch);
    return ok;
}

bool sheet_header_narrow(sheet_header *narrow, const sheet_header *general, const uint8_t holds[],
                         const sheet_table *table, const sheet_mapping *mapping, base_arena *arena,
                         base_findings *findings) {
    base_arena scratch = {0};
    if (!make_room(narrow, general->width, general->given, mapping, &scratch)) {
        base_arena_free(&scratch);
        return base_out_of_memory(findings);
    }
    memcpy(narrow->names, general->names, general->given * sizeof *narrow->names);
    const bool ok = plan(&(planner){.header = narrow,
                                    .holds = holds,
                                    .arena = arena,
                                    .origin = table->origin,
                                    .findings = findings},
                         mapping);
    base_arena_free(&scratch);
    // It is read for other rows, or it has been reported.
    for (size_t i = 0; ok && i < narrow->width; i++) {
        if (narrow->columns[i].kind == SHEET_COLUMN_UNKNOWN && narrow->names[i].name[0]) {
            narrow->columns[i].kind = SHEET_COLUMN_IGNORED;
        }
    }
    return ok;
}

bool sheet_header_reads(const sheet_header *header, size_t column) {
    const sheet_column_kind kind = header->columns[column].kind;
    bool reads = kind > SHEET_COLUMN_IGNORED && kind != SHEET_COLUMN_COMMENT;
    for (const sheet_step *step = header->steps; step < header->steps + header->step_count;
         step++) {
        reads |= step->rule->pattern &&
                 sheet_rule_reads(step->rule, base_bytes_of(header->names[column].name));
    }
    return reads;
}

bool sheet_header_has(const sheet_header *header, sheet_column_kind kind, size_t index) {
    for (size_t i = 0; i < header->count; i++) {
        if (header->columns[i].kind == kind && header->columns[i].index == index) {
            return true;
        }
    }
    return false;
}
