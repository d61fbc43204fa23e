// SPDX-License-Identifier: MPL-2.0
// Sheets: CSV files with a header row, as spreadsheets save them. See docs/sheets.md.
#pragma once

#include "config/sheet/inventory.h"

enum { CONFIG_SHEET_SIZE_MAX = 256 * 1024 * 1024, CONFIG_SHEET_ROWS_MAX = 2000000 };

typedef struct {
    const char *encoding;       // NULL to detect it.
    const char *prefix_length;  // For subnets that have none; or NULL.
    const char *const *ignored; // Headers; the list ends with NULL, or is NULL.
    const char *const *renamed; // "header=known header", likewise.
    void (*progress)(const char *activity, size_t done); // Called now and then; or NULL.
} config_sheet_options;

// Adds a sheet's rows to the inventory and reports all its errors. `file` must last as long as the
// inventory.
bool config_sheet_read(config_inventory *inventory, base_bytes content, const char *file,
                       const config_sheet_options *options, base_findings *findings);

// Appends a sheet that reads back as the same inventory, in an order that depends on its content
// only. `as_register` gives Austrian addresses Statistik Austria's columns. False without memory.
bool config_sheet_write(base_buffer *out, const config_inventory *inventory, bool as_register);
