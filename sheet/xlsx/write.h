// SPDX-License-Identifier: MPL-2.0
// Writes a workbook of one tab with libxlsxwriter. Every cell and column is text, so that a
// spreadsheet changes no value, also none that is typed in later.
#pragma once

#include "sheet/table.h"

typedef struct sheet_workbook_writer sheet_workbook_writer;

// NULL without memory.
sheet_workbook_writer *sheet_workbook_start(const char *path, const char *tab);

// A sheet_sink, with the writer as its context.
bool sheet_workbook_put_row(void *writer, const sheet_cell cells[], size_t count);

// Writes the file and frees the writer. Returns NULL, or why it failed.
const char *sheet_workbook_finish(sheet_workbook_writer *writer);
