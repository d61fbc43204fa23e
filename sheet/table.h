// SPDX-License-Identifier: MPL-2.0
// Rows of cells, from a CSV file or from a tab of a workbook.
#pragma once

#include "base/findings.h"
#include "sheet/cell.h"

enum { SHEET_COLUMNS_MAX = 1024, SHEET_ROWS_MAX = 2000000 };

typedef struct {
    base_bytes text;     // As the operator saw it.
    base_bytes stored;   // Of a number in a workbook, with all its digits; else empty.
    const char *problem; // NULL, or what is wrong with it; a remedy may follow a semicolon.
    bool is_text;        // A workbook has it as text, so no spreadsheet has changed it.
    bool is_struck;      // Some of it is struck through,
    bool is_all_struck;  // or all.
    bool is_merged;      // It belongs to several rows.
    uint16_t span;       // How many cells to its right are merged with it.
    bool is_hidden;      // Its row is hidden, and not by a filter.
    bool is_keyword;     // For writing: it is one of the tool's own words, which needs no guard.
} sheet_cell;

// Receives a row; its cells last only as long as the call. Returns false to stop.
typedef bool sheet_row_receiver(void *context, const sheet_cell cells[], size_t count,
                                uint32_t line);

typedef struct sheet_table {
    // Hands over the rows from the header on. It can be called again. False if it was stopped, or
    // after an error.
    bool (*read)(const struct sheet_table *table, sheet_row_receiver *receive, void *context,
                 base_findings *findings);
    // The same for the rows above the header, without any report.
    void (*read_titles)(const struct sheet_table *table, sheet_row_receiver *receive,
                        void *context);
    const void *source;
    base_origin origin;   // Of the header.
    uint8_t separator;    // 0 in a workbook.
    const char *file;     // The file's path,
    const char *tab;      // and the tab's name or NULL.
    bool is_header_given; // A `header-row` says where it is.
} sheet_table;

// What a mapping reads as the column `file`: its name without folder and ending.
static inline base_bytes sheet_table_stem(const sheet_table *table) {
    const char *slash = strrchr(table->file, '/');
    const char *name = slash ? slash + 1 : table->file;
    const char *dot = strrchr(name, '.');
    return base_bytes_at(name, dot && dot > name ? (size_t)(dot - name) : strlen(name));
}

// Likewise for `tab`.
static inline base_bytes sheet_table_name(const sheet_table *table) {
    return table->tab ? sheet_cell_trim(base_bytes_of(table->tab)) : sheet_table_stem(table);
}
