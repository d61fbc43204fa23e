// SPDX-License-Identifier: MPL-2.0
// Workbooks in the .xlsx format: their tabs as rows of what the operator saw.
#pragma once

#include "base/arena.h"
#include "sheet/table.h"
#include "sheet/xlsx/package.h"

typedef struct sheet_workbook sheet_workbook;

typedef struct {
    base_bytes text;
    bool is_struck;
    bool is_all_struck;
} sheet_string;

typedef struct {
    const char *format;
    bool is_struck;
} sheet_style;

typedef struct sheet_tab {
    struct sheet_tab *next;
    sheet_workbook *book;
    const char *name;
    const char *id;
    const char *path; // NULL for one without cells, such as a chart.
    bool is_hidden;
    base_buffer xml;      // While it is open,
    base_buffer merges;   // likewise.
    uint32_t filtered[2]; // The first and the last row that a filter may have hidden.
} sheet_tab;

struct sheet_workbook {
    sheet_package package;
    sheet_tab *tabs;
    base_buffer strings;    // Of sheet_string.
    base_buffer styles;     // Of sheet_style.
    bool wants_calculation; // Its writer leaves formulas to the program that opens it.
    base_arena arena;
};

// Whether it is any kind of workbook, also one that sheet_workbook_open() refuses.
bool sheet_is_workbook(base_bytes content);

// `content` must last until it is closed. Close it even if this fails.
bool sheet_workbook_open(sheet_workbook *book, base_bytes content, const char *file,
                         base_findings *findings);
void sheet_workbook_close(sheet_workbook *book);

bool sheet_tab_open(sheet_tab *tab, base_origin origin, base_findings *findings);

// The second half of opening, once `xml` is filled.
bool sheet_tab_scan(sheet_tab *tab, base_origin origin, base_findings *findings);

// Hands over the rows that have a value, from `origin.line` on. A merged cell gives its value to
// each.
bool sheet_tab_read(const sheet_tab *tab, base_origin origin, sheet_row_receiver *receive,
                    void *context, base_findings *findings);

void sheet_tab_close(sheet_tab *tab);

// Collects the text of a string: its runs, but not their phonetic guides. Zeroed, it is empty.
typedef struct {
    base_buffer text;
    bool in_text;
    bool in_guide;
    bool in_struck_run;
    bool has_struck;
    bool has_unstruck;
} sheet_rich_text;

// Is told of each tag's start and end.
void sheet_rich_text_start(sheet_rich_text *rich, const sheet_tag *tag);
void sheet_rich_text_end(sheet_rich_text *rich, const char *name);

// Keeps a little more than a cell may hold, so that too much is noticed.
void sheet_rich_text_add(sheet_rich_text *rich, base_bytes text);

// Moves the text to `arena`, with escapes such as _x000D_ undone.
sheet_string sheet_rich_text_take(sheet_rich_text *rich, base_arena *arena);
