// SPDX-License-Identifier: MPL-2.0
#include "sheet/sheet.h"

#include "sheet/csv.h"
#include "sheet/csv_file.h"
#include "sheet/header.h"
#include "sheet/xlsx/workbook.h"

#include <limits.h>
#include <strings.h>

static bool read_csv(const sheet_table *table, sheet_row_receiver *receive, void *context,
                     base_findings *findings) {
    const sheet_body *body = table->source;
    return sheet_csv_read(body->text, body->separator, receive, context, table->origin, findings);
}

static void read_csv_file(sheet_inventory *inventory, base_bytes content, const char *file,
                          const sheet_options *options, base_findings *findings) {
    base_buffer storage = {0};
    sheet_body body;
    if (sheet_find_body(&body, content, &storage, file, options, findings)) {
        const sheet_table table = {read_csv, &body, base_origin_in(file, body.line),
                                   body.separator};
        sheet_table_read(inventory, &table, options, findings);
    }
    base_buffer_free(&storage);
}

static bool read_tab(const sheet_table *table, sheet_row_receiver *receive, void *context,
                     base_findings *findings) {
    return sheet_tab_read(table->source, table->origin, receive, context, findings);
}

// The search for a tab's header: its first row with two known columns, else the first with one.
typedef struct {
    const sheet_mapping *mapping;
    size_t rows;
    size_t known;
    uint32_t line;
    size_t width;
    size_t most_filled; // In a row above it,
    uint32_t fullest;   // and that row.
    size_t wide_rows;
} search;

static bool look_at_row(void *context, const sheet_cell cells[], size_t count, uint32_t line) {
    search *s = context;
    const size_t known = sheet_header_count_known(s->mapping, cells, count, true);
    size_t filled = 0;
    for (size_t i = 0; i < count; i++) {
        filled += sheet_cell_trim(cells[i].text).length > 0;
    }
    s->wide_rows += filled >= 3;
    if (known > s->known) {
        s->known = known;
        s->line = line;
        s->width = filled;
    } else if (filled > s->most_filled) {
        s->most_filled = filled;
        s->fullest = line;
    }
    return s->known < 2 && ++s->rows < SHEET_TITLE_LINES_MAX;
}

static bool is_listed(const char *const *names, const char *name) {
    while (*names && strcasecmp(*names, name) != 0) {
        names++;
    }
    return *names != NULL;
}

// Returns whether the tab has our columns.
static bool read_one_tab(sheet_inventory *inventory, sheet_tab *tab, const char *file,
                         const sheet_options *options, base_findings *findings) {
    BASE_BUFFER(name, 2 * BASE_MESSAGE_MAX + PATH_MAX);
    base_buffer_printf(&name, "%s[%.200s]", file, tab->name);
    base_origin origin =
        base_origin_in(base_arena_string(&inventory->arena, base_buffer_bytes(&name)), 0);
    search s = {.mapping = &options->mapping};
    const size_t errors = findings->errors;
    if (sheet_tab_open(tab, origin, findings)) {
        sheet_tab_read(tab, origin, look_at_row, &s, findings);
    }
    const bool is_ours = findings->errors == errors && s.known >= (options->tabs ? 1U : 2U);
    if (is_ours && (s.fullest > s.line ||
                    sheet_check_title(s.most_filled, s.width,
                                      base_origin_in(origin.file, s.fullest), s.line, findings))) {
        origin.line = s.line;
        sheet_table_read(inventory, &(sheet_table){read_tab, tab, origin, 0}, options, findings);
    } else if (findings->errors == errors && options->tabs) {
        base_error(findings, origin,
                   "the tab has no header that is known; map its columns with --column");
    } else if (findings->errors == errors &&
               (s.wide_rows > 1 || (s.known == 1 && s.width > 1 && s.rows > 1))) {
        base_notice(findings, origin,
                    "the tab is not read, since no row has two known headers, such as switch and "
                    "port; if it is meant, map "
                    "its columns with --column");
    }
    sheet_tab_close(tab);
    return is_ours;
}

static void read_workbook(sheet_inventory *inventory, base_bytes content, const char *file,
                          const sheet_options *options, base_findings *findings) {
    const size_t errors = findings->errors;
    sheet_workbook book;
    BASE_BUFFER(names, BASE_MESSAGE_MAX / 2);
    size_t read = 0;
    sheet_tab *first = sheet_workbook_open(&book, content, file, findings) ? book.tabs : NULL;
    for (sheet_tab *tab = first; tab; tab = tab->next) {
        base_buffer_printf(&names, "%s'%s'", names.length > 0 ? ", " : "", tab->name);
        if (options->tabs ? is_listed(options->tabs, tab->name) : !tab->is_hidden) {
            read += read_one_tab(inventory, tab, file, options, findings);
        }
    }
    for (const char *const *wanted = options->tabs; first && wanted && *wanted; wanted++) {
        const sheet_tab *tab = first;
        while (tab && strcasecmp(tab->name, *wanted) != 0) {
            tab = tab->next;
        }
        if (!tab) {
            base_error(findings, base_origin_in(file, 0), "there is no tab '%s'; choose among %s",
                       *wanted, base_buffer_string(&names));
        }
    }
    if (read == 0 && findings->errors == errors) {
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
