// SPDX-License-Identifier: MPL-2.0
#include "sheet/sheet.h"

#include "sheet/cell.h"
#include "sheet/csv_file.h"
#include "sheet/header_search.h"
#include "sheet/unused.h"
#include "sheet/xlsx/workbook.h"

#include <limits.h>
#include <strings.h>

static void read_table(sheet_inventory *inventory, const sheet_table *table,
                       const sheet_options *options, base_findings *findings) {
    if (table->is_header_given || sheet_check_titles(table, &options->mapping, findings)) {
        sheet_table_read(inventory, table, options, findings);
    }
}

static void read_csv_file(sheet_inventory *inventory, base_bytes content, const char *file,
                          const sheet_options *options, base_findings *findings) {
    sheet_csv_file csv;
    if (sheet_csv_file_open(&csv, content, file, options->encoding, &options->mapping, findings)) {
        sheet_unused_meet_table(&options->mapping, &csv.table);
        read_table(inventory, &csv.table, options, findings);
    }
    sheet_csv_file_close(&csv);
}

static bool read_tab(const sheet_table *table, sheet_row_receiver *receive, void *context,
                     base_findings *findings) {
    return sheet_tab_read(table->source, table->origin, receive, context, findings);
}

typedef struct {
    uint32_t header_line;
    sheet_row_receiver *receive;
    void *context;
} titles;

static bool pass_title(void *context, const sheet_cell cells[], size_t count, uint32_t line) {
    const titles *t = context;
    return line < t->header_line && t->receive(t->context, cells, count, line);
}

static void read_tab_titles(const sheet_table *table, sheet_row_receiver *receive, void *context) {
    sheet_tab_read(table->source, BASE_NOWHERE, pass_title,
                   &(titles){table->origin.line, receive, context}, &(base_findings){0});
}

typedef struct {
    sheet_header_search search;
    size_t wide_rows;    // Those with three values or more,
    uint32_t first_wide; // and the line of the first.
} survey;

static bool look_at_row(void *context, const sheet_cell cells[], size_t count, uint32_t line) {
    survey *s = context;
    size_t filled = 0;
    for (size_t i = 0; i < count; i++) {
        if (sheet_cell_trim(cells[i].text).length > 0) {
            filled++;
        }
    }
    sheet_titles found;
    found.count = 0;
    if (filled >= 3 && sheet_titles_add_row(&found, cells, count) >= found.count) {
        s->first_wide = s->wide_rows == 0 ? line : s->first_wide;
        s->wide_rows++;
    }
    sheet_header_consider(&s->search, cells, count, line);
    return !sheet_header_search_is_over(&s->search);
}

// Rather than a cover page or some remarks.
static bool looks_like_a_table(const survey *s) {
    return s->wide_rows > 1 || (s->search.to_read == 1 && s->search.known > 1) ||
           (s->search.to_read == 1 && s->search.filled > 1 && s->search.rows > 1);
}

static bool is_called(const char *wanted, const sheet_tab *tab) {
    return strcmp(wanted, "*") == 0 || strcasecmp(wanted, tab->name) == 0 ||
           sheet_cell_matches(sheet_cell_trim(base_bytes_of(tab->name)), base_bytes_of(wanted));
}

typedef enum { NOT_CHOSEN, AMONG_OTHERS, BY_NAME } choice;

static choice choice_of(const char *const *names, const sheet_tab *tab) {
    choice result = names ? NOT_CHOSEN : AMONG_OTHERS;
    for (; names && *names && result != BY_NAME; names++) {
        if (is_called(*names, tab)) {
            result = strchr(*names, '*') ? AMONG_OTHERS : BY_NAME;
        }
    }
    return result;
}

// A `header-row` for all tabs leaves those alone that have no header there.
static survey survey_tab(const sheet_table *table, const sheet_mapping *mapping, size_t needed,
                         base_findings *findings) {
    survey s = {.search = sheet_header_search_start(mapping, table)};
    const size_t errors = findings->errors;
    sheet_tab_read(table->source, table->origin, look_at_row, &s, findings);
    if (s.search.given != 0 && s.search.to_read < needed && findings->errors == errors) {
        s = (survey){.search = {.mapping = mapping, .table = table}};
        sheet_tab_read(table->source, table->origin, look_at_row, &s, findings);
    }
    return s;
}

// Returns whether the tab has our columns.
static bool read_one_tab(sheet_inventory *inventory, sheet_tab *tab, const char *file,
                         const sheet_options *options, base_findings *findings) {
    BASE_BUFFER(name, 2 * BASE_MESSAGE_MAX + PATH_MAX);
    base_buffer_printf(&name, "%s[%.200s]", file, tab->name);
    base_origin origin =
        base_origin_in(base_arena_string(&inventory->arena, base_buffer_bytes(&name)), 0);
    sheet_table table = {read_tab, read_tab_titles, tab, origin, 0, file, tab->name, false};
    const bool is_named = choice_of(options->tabs, tab) == BY_NAME;
    const size_t needed = is_named ? 1 : 2;
    // A hidden tab that is damaged does no harm.
    const bool is_wanted = is_named || !tab->is_hidden;
    base_findings *looking = is_wanted ? findings : &(base_findings){0};
    const size_t errors = looking->errors;
    const survey s = sheet_tab_open(tab, origin, looking)
                         ? survey_tab(&table, &options->mapping, needed, looking)
                         : (survey){0};
    const bool is_sound = looking->errors == errors;
    const bool is_ours = is_sound && s.search.to_read >= needed;
    const bool may_be_meant =
        is_sound && is_wanted && !sheet_table_is_skipped(&options->mapping, &table);
    table.is_header_given = s.search.given != 0;
    table.origin.line = is_ours ? s.search.line : s.first_wide;
    if (is_ours && is_wanted) {
        read_table(inventory, &table, options, findings);
    } else if (is_ours) {
        base_warning(
            findings, origin,
            "the tab is hidden, and is not read; if it is meant, show it or name it with --tab");
    } else if (is_sound && is_named) {
        base_error(findings, origin,
                   "the tab has no header that is known; map its columns with --column");
    } else if (may_be_meant && looks_like_a_table(&s)) {
        base_warning(findings, origin,
                     "the tab is not read, since no row has two known headers, such as switch and "
                     "port; if it is meant, map its columns with --column; if not, write 'when "
                     "tab=NAME' and 'skip' in a mapping");
    }
    if (!is_ours && may_be_meant && s.first_wide != 0) {
        sheet_propose_unread(&inventory->proposal, &table);
    }
    sheet_tab_close(tab);
    return is_ours && is_wanted;
}

static void read_workbook(sheet_inventory *inventory, base_bytes content, const char *file,
                          const sheet_options *options, base_findings *findings) {
    const size_t errors = findings->errors;
    sheet_workbook book;
    BASE_BUFFER(names, BASE_MESSAGE_MAX / 2);
    bool has_read = false;
    sheet_tab *first = sheet_workbook_open(&book, content, file, findings) ? book.tabs : NULL;
    for (sheet_tab *tab = first; tab; tab = tab->next) {
        base_buffer_printf(&names, "%s'%s'", names.length > 0 ? ", " : "", tab->name);
        sheet_unused_meet_table(&options->mapping, &(sheet_table){.file = file, .tab = tab->name});
        inventory->has_tabs = true;
        if (choice_of(options->tabs, tab) != NOT_CHOSEN) {
            has_read |= read_one_tab(inventory, tab, file, options, findings);
        }
    }
    for (const char *const *wanted = options->tabs; first && wanted && *wanted; wanted++) {
        const sheet_tab *tab = first;
        while (tab && !is_called(*wanted, tab)) {
            tab = tab->next;
        }
        if (!tab) {
            base_error(findings, base_origin_in(file, 0), "there is no tab '%s'; choose among %s",
                       *wanted, base_buffer_string(&names));
        }
    }
    inventory->proposal.is_needed |= !has_read;
    if (!has_read && findings->errors == errors) {
        base_error(
            findings, base_origin_in(file, 0),
            "no visible tab has a header row with two known columns; map yours with --column, "
            "or choose among %s with --tab",
            base_buffer_string(&names));
    }
    sheet_workbook_close(&book);
}

bool sheet_read(sheet_inventory *inventory, base_bytes content, const char *file,
                const sheet_options *options, base_findings *findings) {
    const size_t errors = findings->errors;
    (sheet_is_workbook(content) ? read_workbook : read_csv_file)(inventory, content, file, options,
                                                                 findings);
    return findings->errors == errors;
}

static void spare_ancestors(sheet_inventory *inventory, const char *name) {
    enum { DEPTH_MAX = 64 };
    sheet_location *above = sheet_inventory_location(inventory, name);
    for (size_t depth = 0; above && above->parent && depth < DEPTH_MAX; depth++) {
        if (above->has_usual_parent && strcmp(above->parent, name) == 0) {
            above->parent = NULL;
        } else {
            above = sheet_inventory_location(inventory, above->parent);
        }
    }
}

void sheet_finish(sheet_inventory *inventory, const sheet_options *options,
                  base_findings *findings) {
    // After an error, some sheets may not have been read.
    if (findings->errors == 0) {
        sheet_unused_report(&options->mapping, inventory->has_tabs, findings);
    }
    for (const sheet_location *location = inventory->locations; location;
         location = location->next) {
        if (location->name && location->parent && location->has_usual_parent) {
            spare_ancestors(inventory, location->parent);
        }
    }
}
