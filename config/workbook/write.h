// SPDX-License-Identifier: MPL-2.0
// Writes a workbook of one tab with libxlsxwriter. Every cell and column is text, so that a
// spreadsheet changes no value, also none that is typed in later.
#pragma once

#include "config/sheet/table.h"

typedef struct config_workbook_writer config_workbook_writer;

// NULL without memory.
config_workbook_writer *config_workbook_start(const char *path, const char *tab);

// A config_sheet_sink, with the writer as its context.
bool config_workbook_put_row(void *writer, const config_cell cells[], size_t count);

// Writes the file and frees the writer. Returns NULL, or why it failed.
const char *config_workbook_finish(config_workbook_writer *writer);
