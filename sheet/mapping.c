// SPDX-License-Identifier: MPL-2.0
#include "sheet/mapping.h"

#include "sheet/built_in_mappings.h"
#include "sheet/csv.h"
#include "sheet/encoding.h"
#include "sheet/table.h"

#include <ctype.h>

const char *const sheet_rule_names[SHEET_RULE_KIND_COUNT] = {
    "ignore-column", "column", "split",       "join",       "set",  "skip-empty", "empty",
    "fold-names",    "ditto",  "skip-struck", "header-row", "skip", "when",       "notice"};

static bool check_target(sheet_mapping *mapping, const sheet_rule *rule, const char *name,
                         sheet_column *column, base_origin origin, base_findings *findings) {
    *column = sheet_column_named(base_bytes_of(name), &mapping->arena);
    return column->kind != SHEET_COLUMN_UNKNOWN ||
           base_error(findings, origin,
                      "--%s '%s=%s' names '%s', which is no known column; the nearest is '%s'",
                      sheet_rule_names[rule->kind], rule->left, rule->right, name,
                      sheet_column_nearest(name));
}

static sheet_split_shape shape_of(const civic_element *element) {
    static const sheet_split_shape shapes[CIVIC_ELEMENT_COUNT] = {
        [CIVIC_HNO] = SHEET_HOUSE_NUMBER,
        [CIVIC_PC] = SHEET_POSTCODE,
        [CIVIC_A1] = SHEET_STATE,
        [CIVIC_COUNTRY] = SHEET_COUNTRY,
    };
    return element && civic_element_is_listed(element) ? shapes[element - civic_elements]
                                                       : SHEET_ANY_WORDS;
}

static bool read_pattern(sheet_mapping *mapping, sheet_rule *rule, base_origin origin,
                         base_findings *findings) {
    sheet_split *split = rule->pattern = base_arena_alloc(&mapping->arena, sizeof *split);
    if (!split) {
        return base_out_of_memory(findings);
    }
    const char *problem = sheet_split_parse(split, rule->right, &mapping->arena);
    for (size_t i = 0; !problem && rule->kind == SHEET_RULE_SPLIT && i < split->count; i++) {
        sheet_column column = {0};
        if (split->names[i][0] &&
            !check_target(mapping, rule, split->names[i], &column, origin, findings)) {
            return false;
        }
        split->shapes[i] = shape_of(column.element);
        problem =
            i > 0 && split->literals[i].length == 0 ? "nothing parts two of its columns" : NULL;
    }
    return !problem ||
           base_error(findings, origin,
                      "--%s '%s=%s' is no pattern: %s; write one such as {number} {street}, {city}",
                      sheet_rule_names[rule->kind], rule->left, rule->right, problem);
}

static bool takes_pair(sheet_rule_kind kind) {
    return (kind >= SHEET_RULE_RENAME && kind <= SHEET_RULE_SET) || kind == SHEET_RULE_NOTICE;
}

static bool takes_value(sheet_rule_kind kind) {
    return kind != SHEET_RULE_FOLD_NAMES && kind != SHEET_RULE_DITTO &&
           kind != SHEET_RULE_SKIP_STRUCK && kind != SHEET_RULE_SKIP;
}

static bool check_rule(sheet_mapping *mapping, sheet_rule *rule, base_origin origin,
                       base_findings *findings) {
    switch (rule->kind) {
    case SHEET_RULE_RENAME:
        return check_target(mapping, rule, rule->right, &rule->target, origin, findings);
    case SHEET_RULE_SET:
        return check_target(mapping, rule, rule->left, &rule->target, origin, findings);
    case SHEET_RULE_JOIN:
        return check_target(mapping, rule, rule->left, &rule->target, origin, findings) &&
               read_pattern(mapping, rule, origin, findings);
    case SHEET_RULE_SPLIT:
        return read_pattern(mapping, rule, origin, findings);
    case SHEET_RULE_HEADER_ROW:
        return (base_bytes_number(base_bytes_of(rule->left), SHEET_ROWS_MAX, &rule->row) &&
                rule->row > 0) ||
               base_error(findings, origin, "--header-row takes the number of a row, from 1");
    default:
        return takes_value(rule->kind) || !rule->left[0] || rule->left[0] == '#' ||
               base_error(findings, origin,
                          "%s takes no value; choose the rows with a line such as 'when "
                          "Room=SPARE' above it",
                          sheet_rule_names[rule->kind]);
    }
}

bool sheet_mapping_add(sheet_mapping *mapping, sheet_rule_kind kind, const char *text,
                       base_origin origin, base_findings *findings) {
    if (takes_pair(kind) && !strchr(text, '=')) {
        return base_error(findings, origin,
                          "--%s '%s' has no '='; write it as in --%s 'COLUMN=...'",
                          sheet_rule_names[kind], text, sheet_rule_names[kind]);
    }
    sheet_rule *rule = base_arena_alloc(&mapping->arena, sizeof *rule);
    if (!rule) {
        return base_out_of_memory(findings);
    }
    base_bytes rest = base_bytes_of(text);
    const base_bytes left = base_bytes_take_until(&rest, takes_pair(kind) ? '=' : '\0');
    if (kind == SHEET_RULE_WHEN && mapping->last && mapping->last->kind != SHEET_RULE_WHEN) {
        mapping->block++;
    }
    *rule = (sheet_rule){.kind = kind,
                         .block = mapping->block,
                         .left = base_arena_string(&mapping->arena, base_bytes_trim(left)),
                         .right = base_arena_string(&mapping->arena, base_bytes_trim(rest)),
                         .origin = origin,
                         .use = base_arena_zeroed(&mapping->arena, 1, sizeof *rule->use)};
    if (mapping->last && mapping->last->block == rule->block) {
        rule->when = mapping->last->when;
    }
    if (!rule->when && kind == SHEET_RULE_WHEN) {
        rule->when = rule;
    }
    if (!check_rule(mapping, rule, origin, findings)) {
        return false;
    }
    *(mapping->last ? &mapping->last->next : &mapping->first) = rule;
    mapping->last = rule;
    return !mapping->arena.failed || base_out_of_memory(findings);
}

// A value in quotes, or one whose part after the '=' is; else all up to the next flag. NULL if a
// comment may follow it.
static const char *take_value(base_bytes *line, base_arena *arena) {
    const uint8_t *flag = memmem(line->data, line->length, " --", 3);
    const base_bytes bare = base_bytes_at(
        line->data, flag && isalpha(flag[3]) ? (size_t)(flag - line->data) : line->length);
    const uint8_t *equals = memchr(bare.data, '=', bare.length);
    const size_t right = equals ? (size_t)(equals - bare.data) + 1 : bare.length;
    for (const size_t *start = (const size_t[]){0, right, SIZE_MAX}; *start < bare.length;
         start++) {
        base_bytes rest = base_bytes_after(*line, *start + 1);
        const uint8_t quote = line->data[*start];
        if ((quote == '\'' || quote == '"') && memchr(rest.data, quote, rest.length)) {
            base_buffer value = {0};
            base_buffer_put(&value, base_bytes_at(line->data, *start));
            base_buffer_put(&value, base_bytes_take_until(&rest, quote));
            const char *kept = base_arena_string(arena, base_buffer_bytes(&value));
            arena->failed |= value.failed;
            base_buffer_free(&value);
            *line = rest;
            return kept;
        }
    }
    *line = base_bytes_after(*line, bare.length);
    return memmem(bare.data + right, bare.length - right, " # ", 3)
               ? NULL
               : base_arena_string(arena, bare);
}

// A line has one rule, or flags as they were pasted from a command.
static bool read_line(sheet_mapping *mapping, base_bytes line, base_origin origin,
                      base_findings *findings) {
    base_buffer plain = {0};
    sheet_cell_plain_spaces(&plain, line);
    line = base_bytes_trim(base_buffer_bytes(&plain));
    line.length -= line.length > 0 && line.data[line.length - 1] == '\\';
    line = base_bytes_of(base_arena_string(&mapping->arena, line));
    mapping->arena.failed |= plain.failed;
    base_buffer_free(&plain);
    bool ok = true;
    while (ok && (line = base_bytes_trim(line)).length > 0 && line.data[0] != '#') {
        line = base_bytes_after(line, base_bytes_start_with(line, base_bytes_of("--")) ? 2 : 0);
        const base_bytes word = base_bytes_at(line.data, strcspn((const char *)line.data, " \t="));
        sheet_rule_kind kind = 0;
        while (kind < SHEET_RULE_KIND_COUNT &&
               !base_bytes_equal(word, base_bytes_of(sheet_rule_names[kind]))) {
            kind++;
        }
        if (kind == SHEET_RULE_KIND_COUNT) {
            return base_error(
                findings, origin,
                "'%.*s' is no rule; start the line with column, ignore-column, set, split, "
                "join, skip-empty, empty, fold-names, ditto, skip-struck, header-row, skip, notice "
                "or when",
                (int)word.length, (const char *)word.data);
        }
        line = base_bytes_trim(base_bytes_after(line, word.length + 1));
        const bool is_bare = !takes_value(kind) && base_bytes_start_with(line, base_bytes_of("--"));
        const char *value = is_bare ? "" : take_value(&line, &mapping->arena);
        ok = value
                 ? sheet_mapping_add(mapping, kind, value, origin, findings)
                 : base_error(
                       findings, origin,
                       "the # may start a comment or belong to the value; put the value in quotes");
    }
    return ok;
}

static bool block_chooses_rows(const sheet_rule *first) {
    for (const sheet_rule *rule = first; rule && rule->block == first->block; rule = rule->next) {
        if (sheet_rule_chooses_rows(rule)) {
            return true;
        }
    }
    return false;
}

// Reorders the blocks from `*start` on, and numbers them anew.
static void put_exceptions_first(sheet_mapping *mapping, sheet_rule **start) {
    sheet_rule *general = NULL;
    sheet_rule **ends[] = {start, &general};
    sheet_rule *rule = *start;
    while (rule) {
        sheet_rule ***end = &ends[block_chooses_rows(rule) ? 0 : 1];
        for (const unsigned block = rule->block; rule && rule->block == block; rule = rule->next) {
            **end = rule;
            *end = &rule->next;
        }
    }
    *ends[1] = NULL;
    *ends[0] = general;
    unsigned old_block = 0;
    for (rule = *start; rule; rule = rule->next) {
        if (rule->block != old_block) {
            old_block = rule->block;
            mapping->block++;
        }
        rule->block = mapping->block;
        mapping->last = rule;
    }
}

bool sheet_mapping_read(sheet_mapping *mapping, base_bytes content, const char *file,
                        base_findings *findings) {
    base_buffer storage = {0};
    sheet_rule **start = mapping->last ? &mapping->last->next : &mapping->first;
    const bool is_text = sheet_to_utf8(&content, &storage, file, NULL, findings);
    bool ok = is_text;
    mapping->block++;
    for (uint32_t line = 1; is_text && content.length > 0; line++) {
        ok &=
            read_line(mapping, sheet_csv_take_line(&content), base_origin_in(file, line), findings);
    }
    put_exceptions_first(mapping, start);
    base_buffer_free(&storage);
    return ok;
}

bool sheet_mapping_add_built_in(sheet_mapping *mapping, base_findings *findings) {
    sheet_rule **start = mapping->last ? &mapping->last->next : &mapping->first;
    bool ok = true;
    for (size_t i = 0; ok && i < BASE_COUNT(built_in); i++) {
        ok = sheet_mapping_read(mapping, base_bytes_of(built_in[i].text), built_in[i].name,
                                findings);
    }
    for (sheet_rule *rule = *start; rule; rule = rule->next) {
        rule->use = NULL;
    }
    return ok;
}

base_bytes sheet_rule_take_term(base_bytes *list, base_bytes *value) {
    base_bytes term = base_bytes_take_until(list, ',');
    const bool has_value = term.length > 0 && memchr(term.data, '=', term.length);
    const base_bytes header = base_bytes_trim(base_bytes_take_until(&term, '='));
    *value = has_value ? base_bytes_trim(term) : base_bytes_at(NULL, 0);
    return header;
}

bool sheet_rule_reads(const sheet_rule *rule, base_bytes header) {
    bool reads =
        rule->kind <= SHEET_RULE_SPLIT && sheet_column_same(header, base_bytes_of(rule->left));
    for (size_t i = 0; rule->kind == SHEET_RULE_JOIN && i < rule->pattern->count; i++) {
        reads |= sheet_column_same(header, sheet_join_source(rule->pattern, i));
    }
    return reads;
}

void sheet_mapping_free(sheet_mapping *mapping) {
    base_arena_free(&mapping->arena);
}
