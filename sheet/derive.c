// SPDX-License-Identifier: MPL-2.0
#include "sheet/derive.h"

#include "base/text.h"

// Without its letter case. A star at the end of `wanted` stands for anything.
static bool has_value(base_bytes cell, base_bytes wanted) {
    BASE_BUFFER(a, 2 * SHEET_CELL_MAX);
    BASE_BUFFER(b, 2 * SHEET_CELL_MAX);
    const bool is_start = wanted.length > 1 && wanted.data[wanted.length - 1] == '*';
    base_text_fold(&a, cell);
    base_text_fold(&b, base_bytes_at(wanted.data, wanted.length - (is_start ? 1 : 0)));
    return (is_start ? base_bytes_start_with : base_bytes_equal)(base_buffer_bytes(&a),
                                                                 base_buffer_bytes(&b));
}

static bool chooses(const sheet_header *header, const sheet_rule *when, const sheet_cell cells[]) {
    for (base_bytes rest = base_bytes_of(when->left); rest.length > 0;) {
        base_bytes value;
        const size_t column = sheet_header_take_term(header, &rest, &value);
        if (column == SIZE_MAX || (value.data && !has_value(cells[column].text, value))) {
            return false;
        }
    }
    return true;
}

void sheet_classify(base_buffer *holds, const sheet_header *header, const sheet_mapping *mapping,
                    const sheet_cell cells[]) {
    for (const sheet_rule *rule = mapping->first; rule; rule = rule->next) {
        if (sheet_rule_chooses_rows(rule)) {
            base_buffer_byte(holds, chooses(header, rule, cells) ? 1 : 0);
        }
    }
}

// The splits of one column are choices.
static bool is_choice_for(const sheet_step *step, size_t column) {
    return step->rule->kind == SHEET_RULE_SPLIT && step->from[0] == column;
}

static void report_misfit(base_bytes text, const sheet_step *first,
                          const sheet_step *const fitting[2], base_origin origin,
                          base_findings *findings) {
    const int length = (int)text.length;
    const char *cell = (const char *)text.data;
    origin.column = (uint16_t)(first->from[0] + 1);
    if (!fitting[0]) {
        base_error(findings, origin,
                   "'%.*s' does not fit the pattern '%s'; correct the cell, or give the column a "
                   "further --split",
                   length, cell, first->rule->right);
    } else if (fitting[0] == fitting[1]) {
        base_error(findings, origin,
                   "'%.*s' fits the pattern '%s' in more than one way; give its parts columns of "
                   "their own, or put commas between them",
                   length, cell, fitting[0]->rule->right);
    } else {
        base_error(findings, origin,
                   "'%.*s' fits in more than one way, by the patterns '%s' and '%s'; make one of "
                   "them narrower",
                   length, cell, fitting[0]->rule->right, fitting[1]->rule->right);
    }
}

// A choice that keeps nothing counts only if no other fits.
static void split_cell(const sheet_header *header, const sheet_step *first, sheet_cell cells[],
                       base_origin origin, base_findings *findings) {
    const sheet_cell source = cells[first->from[0]];
    const base_bytes text = sheet_cell_trim(source.text);
    const sheet_step *fitting[2] = {NULL, NULL};
    size_t ways = 0;
    bool is_dropped = false;
    for (const sheet_step *step = first;
         text.length > 0 && step < header->steps + header->step_count; step++) {
        base_bytes values[SHEET_SPLIT_FIELDS_MAX];
        const size_t more = is_choice_for(step, first->from[0])
                                ? sheet_split_fit(step->rule->pattern, text, values)
                                : 0;
        if (more > 0 && sheet_split_keeps_nothing(step->rule->pattern)) {
            is_dropped = true;
            continue;
        }
        for (size_t i = 0; more == 1 && ways == 0 && i < step->rule->pattern->count; i++) {
            cells[step->to + i] = (sheet_cell){.text = values[i],
                                               .problem = source.problem,
                                               .is_text = true,
                                               .is_struck = source.is_struck};
        }
        for (size_t i = 0; i < more && ways < BASE_COUNT(fitting); i++) {
            fitting[ways++] = step;
        }
    }
    if (text.length > 0 && (ways > 1 || (ways == 0 && !is_dropped))) {
        report_misfit(text, first, fitting, origin, findings);
    }
}

static bool is_first_choice(const sheet_header *header, const sheet_step *step) {
    const sheet_step *first = header->steps;
    while (!is_choice_for(first, step->from[0])) {
        first++;
    }
    return first == step;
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
        joined->is_struck |= part.is_struck;
    }
    BASE_BUFFER(text, SHEET_CELL_MAX);
    sheet_split_join(&text, step->rule->pattern, values);
    joined->text = base_bytes_of(base_arena_string(scratch, base_buffer_bytes(&text)));
    // A filler stands for the whole, and is then reported like any other.
    for (size_t i = 0; i < step->rule->pattern->count; i++) {
        if (step->from[i] != SIZE_MAX &&
            sheet_cell_filler(sheet_cell_trim(cells[step->from[i]].text)) != SHEET_NO_FILLER) {
            joined->text = values[i];
        }
    }
    joined->problem = text.failed ? "more than a cell can hold" : joined->problem;
}

static bool is_blank(const sheet_cell *cell) {
    return cell->text.length == 0 && !cell->problem;
}

// For a skip-empty that names no column of the sheet's own, but one that a split or a join makes.
static bool is_made_blank(const sheet_header *header, const sheet_rule *rule,
                          const sheet_cell cells[], base_arena *scratch) {
    const sheet_column meaning = sheet_column_named(base_bytes_of(rule->left), scratch);
    bool is_made = false;
    for (const sheet_step *step = header->steps; step < header->steps + header->step_count;
         step++) {
        const size_t count = step->rule->kind == SHEET_RULE_SPLIT ? step->rule->pattern->count : 1;
        for (size_t i = step->to; step->rule->pattern && i < step->to + count; i++) {
            if (sheet_column_equal(&header->columns[i], &meaning) && !is_blank(&cells[i])) {
                return false;
            }
            is_made |= sheet_column_equal(&header->columns[i], &meaning);
        }
    }
    return is_made;
}

static void blank_out(const sheet_header *header, sheet_cell cells[], size_t first, size_t end) {
    for (const sheet_step *step = header->steps; step < header->steps + header->step_count;
         step++) {
        for (size_t i = first; step->rule->kind == SHEET_RULE_EMPTY && i < end; i++) {
            if (cells[i].text.length > 0 &&
                has_value(cells[i].text, base_bytes_of(step->rule->left))) {
                cells[i] = (sheet_cell){0};
            }
        }
    }
}

bool sheet_derive(const sheet_header *header, sheet_cell cells[], base_arena *scratch,
                  base_origin origin, base_findings *findings) {
    const sheet_step *end = header->steps + header->step_count;
    if (header->skips) {
        return false;
    }
    blank_out(header, cells, 0, header->width);
    for (const sheet_step *step = header->steps; step < end; step++) {
        if (step->rule->kind == SHEET_RULE_SKIP_EMPTY && step->from[0] != SIZE_MAX &&
            is_blank(&cells[step->from[0]])) {
            return false;
        }
    }
    for (const sheet_step *step = header->steps; step < end; step++) {
        if (step->rule->kind == SHEET_RULE_JOIN) {
            join_cells(header, step, cells, scratch);
        } else if (step->rule->kind == SHEET_RULE_SPLIT && is_first_choice(header, step)) {
            split_cell(header, step, cells, origin, findings);
        }
    }
    blank_out(header, cells, header->width + SHEET_CONTEXT_COLUMNS, header->count);
    for (const sheet_step *step = header->steps; step < end; step++) {
        if (step->rule->kind == SHEET_RULE_SKIP_EMPTY && step->from[0] == SIZE_MAX &&
            is_made_blank(header, step->rule, cells, scratch)) {
            return false;
        }
    }
    return true;
}
