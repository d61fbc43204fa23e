// SPDX-License-Identifier: MPL-2.0
#include "sheet/header_search.h"

#include "base/map.h"
#include "sheet/titles.h"

enum { TITLE_ROWS_MAX = 50, SAMPLE_ROWS = 200 };

typedef enum { UNKNOWN, IGNORED, READ } header_use;

static header_use use_of(const sheet_mapping *mapping, base_bytes name, base_arena *arena) {
    const sheet_column_kind kind = sheet_column_named(name, arena).kind;
    bool is_read = kind > SHEET_COLUMN_IGNORED;
    bool is_ignored = kind == SHEET_COLUMN_IGNORED;
    for (const sheet_rule *rule = mapping->first; rule; rule = rule->next) {
        if (sheet_rule_reads(rule, name)) {
            is_read |= rule->kind != SHEET_RULE_IGNORE;
            is_ignored |= rule->kind == SHEET_RULE_IGNORE;
        }
    }
    if (is_read) {
        return READ;
    }
    return is_ignored ? IGNORED : UNKNOWN;
}

typedef enum { FAILS, MAY_HOLD, HOLDS } verdict;

static bool has_cell(const sheet_cell cells[], size_t count, base_bytes name) {
    bool has = false;
    for (size_t i = 0; i < count; i++) {
        has |= sheet_column_same(sheet_cell_trim(cells[i].text), name);
    }
    return has;
}

// What can be said of a `when` if these are the headers. `cells` is NULL before any row is seen.
static verdict judge_when(const sheet_rule *when, const sheet_table *table,
                          const sheet_cell cells[], size_t count) {
    verdict result = HOLDS;
    for (base_bytes rest = base_bytes_of(when->left); rest.length > 0;) {
        base_bytes value;
        const base_bytes name = sheet_rule_take_term(&rest, &value);
        const bool is_tab = sheet_column_same(name, base_bytes_of("tab"));
        if (is_tab || sheet_column_same(name, base_bytes_of("file"))) {
            if (value.data &&
                !sheet_cell_matches(is_tab ? sheet_table_name(table) : sheet_table_stem(table),
                                    value)) {
                return FAILS;
            }
        } else if (!cells) {
            result = MAY_HOLD;
        } else if (!sheet_is_title_label(name) && !has_cell(cells, count, name)) {
            return FAILS;
        }
    }
    return result;
}

static verdict judge(const sheet_rule *rule, const sheet_table *table, const sheet_cell cells[],
                     size_t count) {
    verdict best = FAILS;
    for (const sheet_rule *when = rule->when; when && when->kind == SHEET_RULE_WHEN;
         when = when->next) {
        const verdict one = judge_when(when, table, cells, count);
        best = one > best ? one : best;
    }
    return best;
}

bool sheet_table_is_skipped(const sheet_mapping *mapping, const sheet_table *table) {
    for (const sheet_rule *rule = mapping->first; rule; rule = rule->next) {
        if (rule->kind == SHEET_RULE_SKIP && judge(rule, table, NULL, 0) == HOLDS) {
            return true;
        }
    }
    return false;
}

// The flag comes first, then a rule for some tabs, then one for all.
sheet_header_search sheet_header_search_start(const sheet_mapping *mapping,
                                              const sheet_table *table) {
    sheet_header_search search = {.mapping = mapping, .table = table};
    for (const sheet_rule *rule = mapping->first; rule; rule = rule->next) {
        if (rule->kind != SHEET_RULE_HEADER_ROW) {
            continue;
        }
        const verdict holds = judge(rule, table, NULL, 0);
        if (rule->block == 0 || holds == HOLDS) {
            search.given = rule->row;
            break;
        }
        if (holds == MAY_HOLD && rule->row > search.horizon) {
            search.horizon = rule->row;
        } else if (!rule->when && search.given == 0) {
            search.given = rule->row;
        }
    }
    return search;
}

static bool is_named(const sheet_header_search *search, const sheet_cell cells[], size_t count,
                     uint32_t line) {
    for (const sheet_rule *rule = search->mapping->first; cells && line <= search->horizon && rule;
         rule = rule->next) {
        if (rule->kind == SHEET_RULE_HEADER_ROW && rule->row == line &&
            judge(rule, search->table, cells, count) == HOLDS) {
            return true;
        }
    }
    return false;
}

// Headers may end in colons too, but then no unknown text stands beside them.
static bool has_title(const sheet_mapping *mapping, const sheet_cell cells[], size_t count,
                      base_arena *arena) {
    sheet_titles titles;
    titles.count = 0;
    sheet_titles_add_row(&titles, cells, count);
    for (size_t i = 0; i < titles.count; i++) {
        const base_bytes value = titles.all[i].value.text;
        if (value.length > 0 && use_of(mapping, value, arena) == UNKNOWN) {
            return true;
        }
    }
    return false;
}

static bool is_found(const sheet_header_search *search) {
    return search->known >= 2 && search->to_read > 0;
}

bool sheet_header_consider(sheet_header_search *search, const sheet_cell cells[], size_t count,
                           uint32_t line) {
    if (is_named(search, cells, count, line)) {
        *search = (sheet_header_search){search->mapping, search->table, .given = line};
    }
    if (search->given != 0 ? line != search->given : is_found(search) && line != search->line) {
        search->last_line = line;
        return false;
    }
    size_t uses[READ + 1] = {0};
    base_arena arena = {0};
    const bool is_title = search->given == 0 && has_title(search->mapping, cells, count, &arena);
    for (size_t i = 0; i < count; i++) {
        const base_bytes name = sheet_cell_trim(cells[i].text);
        if (name.length > 0 && !(is_title && sheet_is_title_label(name))) {
            uses[use_of(search->mapping, name, &arena)]++;
        }
    }
    base_arena_free(&arena);
    if (line != search->last_line) {
        search->last_line = line;
        search->rows++;
    }
    const size_t known = uses[IGNORED] + uses[READ];
    const bool reads_first = uses[READ] > 0 && search->to_read == 0;
    if (known <= search->known && !reads_first) {
        return false;
    }
    search->line = line;
    search->known = known;
    search->to_read = uses[READ];
    search->filled = known + uses[UNKNOWN];
    return true;
}

bool sheet_header_search_is_over(const sheet_header_search *search) {
    if (search->last_line < search->horizon) {
        return false;
    }
    if (search->given != 0) {
        return search->last_line >= search->given;
    }
    return is_found(search) || search->rows >= TITLE_ROWS_MAX;
}

// What the first rows below the header look like.
typedef struct {
    const sheet_mapping *mapping;
    size_t rows;
    size_t width;
    base_map shapes;       // Of each cell, with its column.
    base_map patterns;     // Of each row: which of its cells are filled.
    uint32_t suspect;      // The first line above the header that looks the same,
    uint32_t first_titles; // and the first such line of title cells.
    bool reads_titles;     // The mapping names one of those.
} likeness;

// "Gi1/0/5" and "Gi2/0/14" have one shape.
static base_bytes shape_of(base_buffer *out, size_t column, base_bytes text) {
    base_buffer_put(out, base_bytes_at(&column, sizeof column));
    while (text.length > 0) {
        if (base_bytes_take_digits(&text).length > 0) {
            base_buffer_byte(out, '9');
        } else {
            base_buffer_byte(out, text.data[0]);
            text = base_bytes_after(text, 1);
        }
    }
    return base_buffer_bytes(out);
}

// Appends the numbers of the filled cells, and returns how many there are.
static size_t list_filled(base_buffer *out, const sheet_cell cells[], size_t count) {
    for (size_t i = 0; i < count; i++) {
        const uint16_t column = (uint16_t)i;
        if (sheet_cell_trim(cells[i].text).length > 0) {
            base_buffer_put(out, base_bytes_at(&column, sizeof column));
        }
    }
    return out->length / sizeof(uint16_t);
}

static bool sample_row(void *context, const sheet_cell cells[], size_t count, uint32_t line) {
    likeness *l = context;
    (void)line;
    BASE_BUFFER(pattern, SHEET_COLUMNS_MAX * sizeof(uint16_t));
    const size_t filled = list_filled(&pattern, cells, count);
    l->rows++;
    if (l->rows == 1) {
        l->width = filled;
        return true;
    }
    base_map_put(&l->patterns, base_buffer_bytes(&pattern), 1, NULL);
    for (size_t i = 0; i < count; i++) {
        BASE_BUFFER(shape, sizeof i + SHEET_CELL_MAX);
        base_map_put(&l->shapes, shape_of(&shape, i, sheet_cell_trim(cells[i].text)), 1, NULL);
    }
    return l->rows <= SAMPLE_ROWS;
}

static bool is_subnet(base_bytes text) {
    BASE_BUFFER(copy, CONFIG_PREFIX_TEXT_MAX);
    BASE_BUFFER(key, CONFIG_IDENTIFIER_MAX);
    base_buffer_put(&copy, text);
    return text.length > 0 && config_part_parse(&key, CONFIG_SUBNET, base_buffer_string(&copy),
                                                BASE_NOWHERE, &(base_findings){0});
}

// A title has a cell or two, or a few from the left, and none like those of the data.
static bool looks_like_data(const likeness *l, const sheet_cell cells[], size_t count) {
    size_t alike = 0;
    size_t end = 0;
    bool has_subnet = false;
    for (size_t i = 0; i < count; i++) {
        BASE_BUFFER(shape, sizeof i + SHEET_CELL_MAX);
        const base_bytes text = sheet_cell_trim(cells[i].text);
        end = text.length > 0 ? i + 1 : end;
        has_subnet |= is_subnet(text);
        if (text.length > 0 && base_map_get(&l->shapes, shape_of(&shape, i, text))) {
            alike++;
        }
    }
    BASE_BUFFER(pattern, SHEET_COLUMNS_MAX * sizeof(uint16_t));
    const size_t filled = list_filled(&pattern, cells, count);
    const bool is_like_a_row = base_map_get(&l->patterns, base_buffer_bytes(&pattern)) != NULL;
    if (alike >= 2 || (has_subnet && filled >= 2) || (alike == 1 && filled >= 2 && is_like_a_row) ||
        (filled >= 2 && filled == l->width)) {
        return true;
    }
    return filled >= 3 && (end > filled || is_like_a_row);
}

static bool names_one_of(const sheet_mapping *mapping, const sheet_titles *titles) {
    bool names = false;
    for (const sheet_rule *rule = mapping->first; rule && !names; rule = rule->next) {
        for (size_t i = 0; i < titles->count; i++) {
            names |= sheet_rule_reads(rule, titles->all[i].label);
        }
    }
    return names;
}

static bool look_at_title(void *context, const sheet_cell cells[], size_t count, uint32_t line) {
    likeness *l = context;
    sheet_titles titles;
    titles.count = 0;
    const bool has_titles = sheet_titles_add_row(&titles, cells, count) < titles.count;
    l->reads_titles |= names_one_of(l->mapping, &titles);
    uint32_t *first = has_titles ? &l->first_titles : &l->suspect;
    if (*first == 0 && looks_like_data(l, cells, count)) {
        *first = line;
    }
    return true;
}

bool sheet_check_titles(const sheet_table *table, const sheet_mapping *mapping,
                        base_findings *findings) {
    likeness l = {.mapping = mapping};
    if (table->origin.line > 1) {
        table->read(table, sample_row, &l, &(base_findings){0});
        table->read_titles(table, look_at_title, &l);
    }
    base_map_free(&l.shapes);
    base_map_free(&l.patterns);
    // The sheet is read all the same, so that a mapping can be proposed.
    if (l.suspect == 0 && l.first_titles != 0 && !l.reads_titles) {
        base_error(findings, base_origin_in(table->origin.file, l.first_titles),
                   "these title cells are not read; read each that counts as with --column "
                   "'Floor:=floor', or pass over them all with --header-row %u",
                   table->origin.line);
    }
    return l.suspect == 0 ||
           base_error(findings, base_origin_in(table->origin.file, l.suspect),
                      "this row looks like data but stands above the header in "
                      "line %u; move it below, or if it is a title, give --header-row %u%s",
                      table->origin.line, table->origin.line,
                      table->tab ? ", or that rule after 'when tab=NAME' in a mapping" : "");
}
