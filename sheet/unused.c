// SPDX-License-Identifier: MPL-2.0
#include "sheet/unused.h"

#include "sheet/row_kinds.h"

// The value that a `when` asks of `tab` or `file`; its data is NULL if there is none.
static base_bytes wanted_name(const sheet_rule *when, const char *column) {
    for (base_bytes rest = base_bytes_of(when->left); rest.length > 0;) {
        base_bytes value;
        if (sheet_column_same(sheet_rule_take_term(&rest, &value), base_bytes_of(column))) {
            return value;
        }
    }
    return base_bytes_at(NULL, 0);
}

static bool asks_for_name(const sheet_rule *when) {
    return wanted_name(when, "tab").data || wanted_name(when, "file").data;
}

void sheet_unused_meet_table(const sheet_mapping *mapping, const sheet_table *table) {
    for (const sheet_rule *rule = mapping->first; rule; rule = rule->next) {
        if (rule->use && !rule->use->is_met && rule->kind == SHEET_RULE_WHEN &&
            asks_for_name(rule)) {
            const base_bytes tab = wanted_name(rule, "tab");
            const base_bytes file = wanted_name(rule, "file");
            rule->use->is_met = (!tab.data || sheet_cell_matches(sheet_table_name(table), tab)) &&
                                (!file.data || sheet_cell_matches(sheet_table_stem(table), file));
        }
    }
}

// Whether some row of the sheet could meet it. That none has a value is no slip.
static bool may_hold(const sheet_rule *when, const sheet_header *header, const sheet_cell cells[]) {
    for (base_bytes rest = base_bytes_of(when->left); rest.length > 0;) {
        base_bytes value;
        const size_t column = sheet_header_find(header, sheet_rule_take_term(&rest, &value));
        if (column == SIZE_MAX || (value.data && column >= header->width &&
                                   !sheet_cell_matches(cells[column].text, value))) {
            return false;
        }
    }
    return true;
}

static bool counts(const sheet_rule *rule, const sheet_header *header, const sheet_cell cells[]) {
    bool holds = false;
    for (const sheet_rule *when = rule->when; when && when->kind == SHEET_RULE_WHEN;
         when = when->next) {
        holds |= sheet_when_holds(when, header, cells);
    }
    return holds;
}

static void report_no_title(base_bytes label, const char *column, base_origin origin,
                            base_findings *findings) {
    base_warning(findings, origin,
                 "no title cell '%.*s' stands above this header, so the %s of its rows lacks it; "
                 "add one, which may have no value",
                 (int)label.length, (const char *)label.data, column);
}

static bool has_rooms(const sheet_header *header) {
    bool has = false;
    for (size_t i = 0; i < header->count; i++) {
        has |= header->columns[i].kind == SHEET_COLUMN_ELEMENT &&
               header->columns[i].element->level == CIVIC_LEVEL_ROOM;
    }
    return has;
}

static void check_joined_titles(const sheet_header *header, base_origin origin,
                                base_findings *findings) {
    for (const sheet_step *step = header->steps; step < header->steps + header->step_count;
         step++) {
        for (size_t i = 0; step->rule->kind == SHEET_RULE_JOIN && i < step->rule->pattern->count;
             i++) {
            const base_bytes name = sheet_join_source(step->rule->pattern, i);
            if (step->from[i] == SIZE_MAX && sheet_is_title_label(name)) {
                report_no_title(name, step->rule->left, origin, findings);
            }
        }
    }
}

// Another column, or a title of another name, may give the same.
static bool lacks_title(const sheet_rule *rule, const sheet_header *header) {
    bool lacks = rule->kind == SHEET_RULE_RENAME &&
                 sheet_is_title_label(base_bytes_of(rule->left)) &&
                 sheet_header_find(header, base_bytes_of(rule->left)) == SIZE_MAX;
    for (size_t i = 0; lacks && i < header->count; i++) {
        lacks = !sheet_column_equal(&header->columns[i], &rule->target);
    }
    return lacks;
}

void sheet_unused_meet_header(const sheet_mapping *mapping, const sheet_header *header,
                              const sheet_cell cells[], base_origin origin,
                              base_findings *findings) {
    for (const sheet_rule *rule = mapping->first; rule; rule = rule->next) {
        if (rule->use && rule->kind == SHEET_RULE_WHEN && !rule->use->is_met) {
            rule->use->is_met = may_hold(rule, header, cells);
        }
        if (lacks_title(rule, header) &&
            (rule->when ? counts(rule, header, cells) : has_rooms(header))) {
            report_no_title(base_bytes_of(rule->left), rule->right, origin, findings);
        }
    }
    check_joined_titles(header, origin, findings);
}

// Without any other rule of its block, a sheet would have unknown columns.
static bool fails_silently(const sheet_rule *when) {
    bool is_silent = false;
    for (const sheet_rule *rule = when->when; rule && rule->block == when->block;
         rule = rule->next) {
        if (rule->kind == SHEET_RULE_WHEN && rule->use->is_met) {
            return false;
        }
        is_silent |= rule->kind == SHEET_RULE_SET || rule->kind == SHEET_RULE_SKIP;
    }
    return is_silent;
}

static void report_when(const sheet_rule *when, bool has_tabs, base_findings *findings) {
    if (has_tabs && wanted_name(when, "tab").data) {
        base_warning(findings, when->origin,
                     "'when %s' matches no tab, so its rules count for none; correct the name, or "
                     "take them out",
                     when->left);
    } else if (asks_for_name(when) || fails_silently(when)) {
        base_notice(findings, when->origin,
                    "'when %s' matches no sheet of this input, so its rules count for none",
                    when->left);
    }
}

static void report_join(const sheet_rule *join, base_findings *findings) {
    for (size_t i = 0; join->use->sources != 0 && i < join->pattern->count; i++) {
        const base_bytes name = sheet_join_source(join->pattern, i);
        if (join->use->sources & UINT32_C(1) << i) {
            continue;
        }
        if (join->use->is_met) {
            base_warning(findings, join->origin,
                         "--join '%s=%s' leaves out the column '%.*s', which no sheet has; correct "
                         "its name, or take it out of the pattern",
                         join->left, join->right, (int)name.length, (const char *)name.data);
        } else {
            base_notice(findings, join->origin,
                        "--join '%s=%s' is not made, since no sheet has the column '%.*s'",
                        join->left, join->right, (int)name.length, (const char *)name.data);
        }
    }
}

void sheet_unused_report(const sheet_mapping *mapping, bool has_tabs, base_findings *findings) {
    for (const sheet_rule *rule = mapping->first; rule; rule = rule->next) {
        if (rule->use && rule->kind == SHEET_RULE_WHEN && !rule->use->is_met) {
            report_when(rule, has_tabs, findings);
        } else if (rule->use && rule->kind == SHEET_RULE_JOIN) {
            report_join(rule, findings);
        }
    }
}
