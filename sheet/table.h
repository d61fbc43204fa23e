// SPDX-License-Identifier: MPL-2.0
// Rows of cells, from a CSV file or from a tab of a workbook.
#pragma once

#include "base/findings.h"

enum { SHEET_CELL_MAX = 4096, SHEET_COLUMNS_MAX = 1024, SHEET_ROWS_MAX = 2000000 };

typedef struct {
    base_bytes text;     // As the operator saw it.
    base_bytes stored;   // Of a number in a workbook, with all its digits; else empty.
    const char *problem; // NULL, or what a spreadsheet has made of the cell.
    bool is_text;        // A workbook has it as text, so no spreadsheet has changed it.
    bool is_struck;      // Some of it is struck through.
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
    base_origin origin; // Of the header.
    uint8_t separator;  // 0 in a workbook.
    const char *file;   // The file's path,
    const char *tab;    // and the tab's name or NULL.
} sheet_table;
