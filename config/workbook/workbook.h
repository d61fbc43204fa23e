// SPDX-License-Identifier: MPL-2.0
// Workbooks in the .xlsx format: their tabs as rows of what the operator saw.
#pragma once

#include "base/arena.h"
#include "config/sheet/table.h"
#include "config/workbook/package.h"

typedef struct config_workbook config_workbook;

typedef struct config_tab {
    struct config_tab *next;
    config_workbook *book;
    const char *name;
    const char *id;
    const char *path; // NULL for one without cells, such as a chart.
    bool is_hidden;
    base_buffer xml;    // While it is open,
    base_buffer merges; // likewise.
} config_tab;

struct config_workbook {
    config_package package;
    config_tab *tabs;
    base_buffer strings; // Of base_bytes.
    base_buffer formats; // Of const char *, by style.
    base_arena arena;
};

// Whether it is any kind of workbook, also one that config_workbook_open() refuses.
bool config_is_workbook(base_bytes content);

// `content` must last until it is closed. Close it even if this fails.
bool config_workbook_open(config_workbook *book, base_bytes content, const char *file,
                          base_findings *findings);
void config_workbook_close(config_workbook *book);

bool config_tab_open(config_tab *tab, base_place place, base_findings *findings);

// The second half of opening, once `xml` is filled.
bool config_tab_scan(config_tab *tab, base_place place, base_findings *findings);

// Hands over the rows that have a value, from `place.line` on. A merged cell gives its value to
// each.
bool config_tab_read(const config_tab *tab, base_place place, config_row_receiver *receive,
                     void *context, base_findings *findings);

void config_tab_close(config_tab *tab);

// Collects the text of a string: its runs, but not their phonetic guides. Zeroed, it is empty.
typedef struct {
    base_buffer text;
    bool in_text;
    bool in_guide;
} config_rich_text;

// Is told of each tag's start and end.
void config_rich_text_mark(config_rich_text *rich, const char *tag, bool starts);

// Keeps a little more than a cell may hold, so that too much is noticed.
void config_rich_text_add(config_rich_text *rich, base_bytes text);

// Moves the text to `arena`, with escapes such as _x000D_ undone.
base_bytes config_rich_text_take(config_rich_text *rich, base_arena *arena);
