// SPDX-License-Identifier: MPL-2.0
#include "sheet/header.h"

#include "sheet/austria.h"

#include <limits.h>

typedef struct {
    sheet_header *header;
    base_arena *arena;
    base_origin origin;
    base_findings *findings;
    unsigned owners[SHEET_COLUMNS_MAX]; // The block that has named each column, or UINT_MAX.
    bool is_settled[SHEET_COLUMNS_MAX]; // It is ignored or renamed.
} planner;

static size_t find_column(const sheet_header *header, base_bytes name) {
    for (size_t i = 0; i < header->width; i++) {
        if (header->names[i].name[0] &&
            sheet_column_same(base_bytes_of(header->names[i].name), name)) {
            return i;
        }
    }
    return SIZE_MAX;
}

static bool has_headers(const sheet_header *header, const char *list) {
    bool has = true;
    for (base_bytes rest = base_bytes_of(list); has && rest.length > 0;) {
        has = find_column(header, base_bytes_take_until(&rest, ',')) != SIZE_MAX;
    }
    return has;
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
    const sheet_column meaning = sheet_column_named(base_bytes_of(rule->left), p->arena);
    for (size_t i = 0; i < p->header->step_count; i++) {
        const sheet_step *step = &p->header->steps[i];
        if (step->rule->kind == rule->kind &&
            sheet_column_equal(&p->header->columns[step->to], &meaning)) {
            return true;
        }
    }
    return false;
}

static void add_step(planner *p, const sheet_rule *rule) {
    sheet_header *header = p->header;
    sheet_step step = {rule, {find_column(header, base_bytes_of(rule->left))}, header->count};
    bool applies = rule->kind == SHEET_RULE_SPLIT        ? claim(p, step.from[0], rule)
                   : rule->kind == SHEET_RULE_SKIP_EMPTY ? step.from[0] != SIZE_MAX
                                                         : !is_made(p, rule);
    const size_t parts = rule->pattern ? rule->pattern->count : 0;
    // A join needs its last column, so that it leaves other sheets alone.
    for (size_t i = rule->kind == SHEET_RULE_JOIN ? parts : 0; applies && i-- > 0;) {
        step.from[i] = find_column(header, base_bytes_of(rule->pattern->names[i]));
        applies = step.from[i] != SIZE_MAX || i + 1 < parts;
        claim(p, step.from[i], rule);
    }
    if (!applies) {
        return;
    }
    header->steps[header->step_count++] = step;
    for (size_t i = 0; rule->kind == SHEET_RULE_SPLIT && i < parts; i++) {
        add_column(p, rule->pattern->names[i], header->names[step.from[0]]);
    }
    if (rule->kind == SHEET_RULE_JOIN || rule->kind == SHEET_RULE_SET) {
        add_column(p, rule->left, name_of_rule(p, rule));
    }
}

static void apply(planner *p, const sheet_rule *rule) {
    sheet_header *header = p->header;
    if (rule->kind >= SHEET_RULE_SPLIT && rule->kind <= SHEET_RULE_SKIP_EMPTY) {
        add_step(p, rule);
        return;
    }
    for (size_t i = 0; i < header->width; i++) {
        if (p->is_settled[i] ||
            !sheet_column_same(base_bytes_of(header->names[i].name), base_bytes_of(rule->left))) {
            continue;
        }
        p->origin.column = (uint16_t)(i + 1);
        if (rule->kind == SHEET_RULE_NOTICE) {
            base_notice(p->findings, p->origin, "%s", rule->right);
        } else if (claim(p, i, rule)) {
            p->is_settled[i] = true;
            if (rule->kind == SHEET_RULE_RENAME) {
                header->columns[i] = sheet_column_named(base_bytes_of(rule->right), p->arena);
            }
        }
    }
}

static void apply_all(planner *p, const sheet_mapping *mapping) {
    bool counts = true;
    for (const sheet_rule *rule = mapping->first, *before = NULL; rule;
         before = rule, rule = rule->next) {
        if (!before || before->block != rule->block) {
            counts = rule->kind != SHEET_RULE_WHEN;
        }
        if (rule->kind == SHEET_RULE_WHEN) {
            counts |= has_headers(p->header, rule->left);
        } else if (counts) {
            apply(p, rule);
        }
    }
}

static bool is_from(const sheet_header *header, size_t column, sheet_rule_kind kind) {
    const sheet_step *last = NULL;
    for (size_t i = 0; i < header->step_count && header->steps[i].to <= column; i++) {
        last = header->steps[i].rule->kind == SHEET_RULE_SKIP_EMPTY ? last : &header->steps[i];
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
                                     header->names[i].number == header->names[at].number;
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

bool sheet_header_read(sheet_header *header, const sheet_table *table, const sheet_cell cells[],
                       size_t count, const sheet_mapping *mapping, base_arena *arena,
                       base_findings *findings) {
    size_t rules = 0;
    size_t most = count;
    for (const sheet_rule *rule = mapping->first; rule; rule = rule->next, rules++) {
        most += rule->pattern ? rule->pattern->count : 1;
    }
    *header = (sheet_header){
        .columns = base_arena_alloc(arena, (most + 1) * sizeof *header->columns),
        .names = base_arena_alloc(arena, (most + 1) * sizeof *header->names),
        .steps = base_arena_alloc(arena, (rules + 1) * sizeof *header->steps),
        .width = count,
        .count = count,
    };
    if (arena->failed) {
        return base_out_of_memory(findings);
    }
    planner p = {header, arena, table->origin, findings, {0}, {0}};
    p.origin.headers = header->names;
    for (size_t i = 0; i < count; i++) {
        const base_bytes name = sheet_cell_trim(cells[i].text);
        const sheet_column column =
            name.length > 0 ? sheet_column_named(name, arena) : (sheet_column){0};
        header->names[i] =
            (base_column){base_arena_string(arena, name), (uint16_t)(i + 1), table->separator == 0};
        header->columns[i] = column.only_by_rule ? (sheet_column){0} : column;
        p.owners[i] = UINT_MAX;
    }
    apply_all(&p, mapping);
    if (header->count > SHEET_COLUMNS_MAX) {
        return base_error(
            findings, table->origin,
            "with those of the mapping, the sheet has more than the limit of %d columns; "
            "remove the unused ones",
            SHEET_COLUMNS_MAX);
    }
    header->is_register = sheet_austria_settle(header);
    check_repeats(&p);
    return true;
}

// The splits of one column are choices. Returns the step after them.
static const sheet_step *split_cell(const sheet_header *header, const sheet_step *first,
                                    sheet_cell cells[], base_origin origin,
                                    base_findings *findings) {
    const sheet_cell source = cells[first->from[0]];
    const base_bytes text = sheet_cell_trim(source.text);
    const sheet_step *step = first;
    size_t ways = 0;
    for (; step < header->steps + header->step_count && step->rule->kind == SHEET_RULE_SPLIT &&
           step->from[0] == first->from[0];
         step++) {
        base_bytes values[SHEET_SPLIT_FIELDS_MAX];
        const size_t more =
            text.length > 0 ? sheet_split_fit(step->rule->pattern, text, values) : 0;
        for (size_t i = 0; more == 1 && ways == 0 && i < step->rule->pattern->count; i++) {
            cells[step->to + i] =
                (sheet_cell){.text = values[i], .problem = source.problem, .is_text = true};
        }
        ways += more;
    }
    if (text.length > 0 && ways != 1) {
        origin.column = (uint16_t)(first->from[0] + 1);
        base_error(findings, origin,
                   ways == 0 ? "'%.*s' does not fit the pattern '%s'; correct the cell, or give "
                               "the column a further --split"
                             : "'%.*s' fits the pattern '%s' in more than one way; give its parts "
                               "columns of their own, or put commas between them",
                   (int)text.length, (const char *)text.data, first->rule->right);
    }
    return step;
}

static void join_cells(const sheet_header *header, const sheet_step *step, sheet_cell cells[],
                       base_arena *scratch) {
    base_bytes values[SHEET_SPLIT_FIELDS_MAX];
    sheet_cell *joined = &cells[step->to];
    for (size_t i = 0; i < step->rule->pattern->count; i++) {
        const sheet_cell part = step->from[i] == SIZE_MAX ? (sheet_cell){0} : cells[step->from[i]];
        values[i] = sheet_cell_trim(part.text);
        const bool is_guarded = sheet_cell_unguard(&values[i]) || part.is_text;
        const char *problem =
            part.problem || is_guarded
                ? part.problem
                : sheet_cell_damage(values[i], sheet_column_cell_kind(&header->columns[step->to]));
        joined->problem = problem ? problem : joined->problem;
    }
    BASE_BUFFER(text, SHEET_CELL_MAX);
    sheet_split_join(&text, step->rule->pattern, values);
    joined->text = base_bytes_of(base_arena_string(scratch, base_buffer_bytes(&text)));
    joined->problem = text.failed ? "more than a cell can hold" : joined->problem;
}

bool sheet_header_derive(const sheet_header *header, sheet_cell cells[], base_arena *scratch,
                         base_origin origin, base_findings *findings) {
    const sheet_step *end = header->steps + header->step_count;
    for (const sheet_step *step = header->steps; step < end; step++) {
        if (step->rule->kind == SHEET_RULE_SKIP_EMPTY &&
            sheet_cell_trim(cells[step->from[0]].text).length == 0 &&
            !cells[step->from[0]].problem) {
            return false;
        }
    }
    for (const sheet_step *step = header->steps; step < end;) {
        if (step->rule->kind == SHEET_RULE_JOIN) {
            join_cells(header, step, cells, scratch);
        }
        step = step->rule->kind == SHEET_RULE_SPLIT
                   ? split_cell(header, step, cells, origin, findings)
                   : step + 1;
    }
    return true;
}
