// SPDX-License-Identifier: MPL-2.0
#include "sheet/derive.h"

#include "base/text.h"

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
                   "their own, or put commas between them in cell and pattern. A postcode or a "
                   "state is known only by the row's country",
                   length, cell, fitting[0]->rule->right);
    } else {
        base_error(findings, origin,
                   "'%.*s' fits in more than one way, by the patterns '%s' and '%s'; make one of "
                   "them narrower",
                   length, cell, fitting[0]->rule->right, fitting[1]->rule->right);
    }
}

// By a column of the row, else by a `set`; or empty.
static base_bytes country_of(const sheet_header *header, const sheet_cell cells[]) {
    const civic_element *country = &civic_elements[CIVIC_COUNTRY];
    for (size_t i = 0; i < header->count; i++) {
        if (header->columns[i].element == country && cells[i].text.length > 0) {
            return cells[i].text;
        }
    }
    for (const sheet_step *step = header->steps; step < header->steps + header->step_count;
         step++) {
        if (step->rule->kind == SHEET_RULE_SET && step->rule->target.element == country) {
            return base_bytes_of(step->rule->right);
        }
    }
    return base_bytes_of("");
}

static base_bytes with_plain_spaces(base_bytes text, base_arena *scratch) {
    if (base_text_is_ascii(text)) {
        return text;
    }
    BASE_BUFFER(plain, SHEET_CELL_MAX);
    sheet_cell_plain_spaces(&plain, text);
    return base_bytes_of(base_arena_string(scratch, base_buffer_bytes(&plain)));
}

// A choice that keeps nothing counts only if no other fits.
static void split_cell(const sheet_header *header, const sheet_step *first, sheet_cell cells[],
                       civic_iso3166 *countries, base_arena *scratch, base_origin origin,
                       base_findings *findings) {
    const sheet_cell source = cells[first->from[0]];
    const base_bytes text = with_plain_spaces(sheet_cell_trim(source.text), scratch);
    const base_bytes country = country_of(header, cells);
    const sheet_step *fitting[2] = {NULL, NULL};
    size_t ways = 0;
    bool is_dropped = false;
    for (const sheet_step *step = first;
         text.length > 0 && step < header->steps + header->step_count; step++) {
        base_bytes values[SHEET_SPLIT_FIELDS_MAX];
        const size_t more =
            is_choice_for(step, first->from[0])
                ? sheet_split_fit(step->rule->pattern, text, country, countries, values)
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
                sheet_cell_matches(cells[i].text, base_bytes_of(step->rule->left))) {
                cells[i] = (sheet_cell){0};
            }
        }
    }
}

// A remark on a dead jack is often not struck, and a merged cell serves other rows too.
static bool is_struck_through(const sheet_header *header, const sheet_cell cells[]) {
    bool is_struck = false;
    for (size_t i = 0; i < header->width; i++) {
        if (cells[i].text.length > 0 && !cells[i].is_merged && sheet_header_reads(header, i)) {
            if (!cells[i].is_all_struck) {
                return false;
            }
            is_struck = true;
        }
    }
    return is_struck;
}

bool sheet_derive(const sheet_header *header, sheet_cell cells[], civic_iso3166 *countries,
                  base_arena *scratch, base_origin origin, base_findings *findings) {
    const sheet_step *end = header->steps + header->step_count;
    if (header->skips || (header->skips_struck && is_struck_through(header, cells))) {
        return false;
    }
    blank_out(header, cells, 0, header->width);
    blank_out(header, cells, header->width + SHEET_FIRST_TITLE_COLUMN, header->given);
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
            split_cell(header, step, cells, countries, scratch, origin, findings);
        }
    }
    blank_out(header, cells, header->given, header->count);
    for (const sheet_step *step = header->steps; step < end; step++) {
        if (step->rule->kind == SHEET_RULE_SKIP_EMPTY && step->from[0] == SIZE_MAX &&
            is_made_blank(header, step->rule, cells, scratch)) {
            return false;
        }
    }
    return true;
}
