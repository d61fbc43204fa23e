// SPDX-License-Identifier: MPL-2.0
// Columns that line up.
#pragma once

#include "base/findings.h"

enum { CLI_TABLE_WIDTH_MAX = 8 };

// Set `width`, the number of columns, and zero the rest.
typedef struct {
    size_t width;
    size_t lengths[CLI_TABLE_WIDTH_MAX];
    base_buffer cells;
} cli_table;

// An empty cell is shown as "-".
void cli_table_add(cli_table *table, const char *const cells[]);

// Prints the table, and frees it.
void cli_table_finish(cli_table *table, base_findings *findings);
