// SPDX-License-Identifier: MPL-2.0
#include "sheet/csv_file.h"

#include "sheet/csv.h"
#include "sheet/encoding.h"
#include "sheet/header_search.h"

#include <errno.h>
#include <strings.h>

enum { HEADER_LINE_MAX = 64 * 1024 };

// Excel's "sep=;", which may stand in quotes.
static bool names_separator(base_bytes line, uint8_t *separator) {
    line = base_bytes_after(line, line.data[0] == '"');
    if (line.length < 5 || strncasecmp((const char *)line.data, "sep=", 4) != 0 ||
        !strchr(",;\t|", line.data[4])) {
        return false;
    }
    *separator = line.data[4];
    return true;
}

// A title need not be valid CSV, so each line is tried by itself.
static void read_first_row(base_bytes text, uint32_t line, uint8_t separator,
                           sheet_row_receiver *receive, void *context) {
    text.length = text.length < HEADER_LINE_MAX ? text.length : HEADER_LINE_MAX;
    sheet_csv_read(text, separator, receive, context, base_origin_in(NULL, line),
                   &(base_findings){0});
}

typedef struct {
    sheet_header_search search;
    bool is_best;
} trial;

static bool consider_row(void *context, const sheet_cell cells[], size_t count, uint32_t line) {
    trial *t = context;
    t->is_best = sheet_header_consider(&t->search, cells, count, line);
    return false;
}

static bool find_header(sheet_csv_file *csv, const sheet_mapping *mapping) {
    uint8_t separators[] = ",;\t|";
    trial t = {.search = sheet_header_search_start(mapping, &csv->table)};
    base_bytes rest = csv->text;
    for (uint32_t line = 1; !sheet_header_search_is_over(&t.search) && rest.length > 0; line++) {
        const base_bytes from_here = rest;
        const base_bytes first = sheet_csv_take_line(&rest);
        if (base_bytes_trim(first).length == 0) {
            continue;
        }
        // Even a line that is no CSV counts towards the limit.
        sheet_header_consider(&t.search, NULL, 0, line);
        if (names_separator(first, &separators[0])) {
            separators[1] = '\0';
            continue;
        }
        for (const uint8_t *separator = separators; *separator; separator++) {
            t.is_best = false;
            read_first_row(from_here, line, *separator, consider_row, &t);
            if (t.is_best) {
                csv->body = from_here;
                csv->table.origin.line = line;
                csv->table.separator = *separator;
            }
        }
    }
    if (t.search.given != 0) {
        csv->table.is_header_given = true;
        csv->table.origin.line = t.search.given;
    }
    return t.search.line > 0;
}

static bool is_too_wide(base_bytes text) {
    const base_bytes first = sheet_csv_take_line(&text);
    size_t separators = 0;
    for (size_t i = 0; i < first.length; i++) {
        separators += strchr(",;\t|", first.data[i]) != NULL;
    }
    return separators >= SHEET_COLUMNS_MAX;
}

static bool read_body(const sheet_table *table, sheet_row_receiver *receive, void *context,
                      base_findings *findings) {
    const sheet_csv_file *csv = table->source;
    return sheet_csv_read(csv->body, table->separator, receive, context, table->origin, findings);
}

static void read_titles(const sheet_table *table, sheet_row_receiver *receive, void *context) {
    base_bytes rest = ((const sheet_csv_file *)table->source)->text;
    for (uint32_t line = 1; line < table->origin.line; line++) {
        const base_bytes title = sheet_csv_take_line(&rest);
        if (base_bytes_trim(title).length > 0) {
            read_first_row(title, line, table->separator, receive, context);
        }
    }
}

bool sheet_csv_file_open(sheet_csv_file *csv, base_bytes content, const char *file,
                         const char *encoding, const sheet_mapping *mapping,
                         base_findings *findings) {
    *csv = (sheet_csv_file){
        .table = {read_body, read_titles, csv, base_origin_in(file, 1), 0, file, NULL, false},
        .text = content};
    if (!sheet_to_utf8(&csv->text, &csv->storage, file, encoding, findings)) {
        return false;
    }
    // The search reports nothing, since most of its trials are bound to fail.
    errno = 0;
    const bool has_header = find_header(csv, mapping);
    if (errno == ENOMEM) {
        return base_out_of_memory(findings);
    }
    if (!has_header) {
        if (csv->table.is_header_given) {
            return base_error(findings, csv->table.origin,
                              "this row has no known header; check --header-row, or map its "
                              "columns with --column");
        }
        if (is_too_wide(csv->text)) {
            return base_error(
                findings, csv->table.origin,
                "the sheet has more than the limit of %d columns; remove the unused ones",
                SHEET_COLUMNS_MAX);
        }
        return base_error(
            findings, csv->table.origin,
            "the file is neither XML nor a sheet with a header row; start it with column names "
            "such as name,parent,switch,port,ROOM, or map yours with --column");
    }
    uint32_t rows = 0;
    for (base_bytes rest = csv->body; rest.length > 0; rows++) {
        if (rows > SHEET_ROWS_MAX) {
            return base_error(findings, base_origin_in(file, csv->table.origin.line + rows),
                              "the sheet has more than the limit of %d rows; split it",
                              SHEET_ROWS_MAX);
        }
        sheet_csv_take_line(&rest);
    }
    return true;
}

void sheet_csv_file_close(sheet_csv_file *csv) {
    base_buffer_free(&csv->storage);
}
