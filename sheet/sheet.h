// SPDX-License-Identifier: MPL-2.0
// Sheets: CSV files and the tabs of workbooks, with a header row. See docs/sheets.md.
#pragma once

#include "civic/rules/iso3166.h"
#include "sheet/inventory.h"
#include "sheet/mapping.h"
#include "sheet/table.h"

enum { SHEET_SIZE_MAX = 256 * 1024 * 1024 };

// Zeroed, it has the defaults.
typedef struct {
    const char *encoding;      // NULL to detect it.
    bool has_prefix_length[2]; // For IPv4 and IPv6 subnets that have none,
    uint8_t prefix_length[2];  // and which.
    const char *const *tabs;   // The ones to read; the list ends with NULL, or is NULL.
    sheet_mapping mapping;
    const config_switches *described; // Those of the database, for folded names; or NULL.
    civic_iso3166 *countries;         // To read their names as codes; or NULL.
    void (*progress)(const char *activity, size_t done); // Called now and then; or NULL.
} sheet_options;

// Adds the rows of a CSV file or a workbook to the inventory, and reports all its errors. `file`
// must last as long as the inventory.
bool sheet_read(sheet_inventory *inventory, base_bytes content, const char *file,
                const sheet_options *options, base_findings *findings);

// To be called once all input is read. It names the rules that found nothing, and keeps a parent
// that a mapping has set from becoming its own ancestor.
void sheet_finish(sheet_inventory *inventory, const sheet_options *options,
                  base_findings *findings);

// The same as sheet_read() for one table.
void sheet_table_read(sheet_inventory *inventory, const sheet_table *table,
                      const sheet_options *options, base_findings *findings);

// Takes the rows of a sheet that is being written, the header first. A cell `is_text` if it must be
// kept from passing for a number, though sheet_cell_needs_guard() does not say so; and has
// `stored` if it is a number, whose minus is no formula.
typedef struct {
    bool (*put_row)(void *context, const sheet_cell cells[], size_t count);
    void *context;
} sheet_sink;

// A sink that appends CSV to the base_buffer in its context, with apostrophes where they are
// needed.
bool sheet_put_csv(void *buffer, const sheet_cell cells[], size_t count);

typedef enum {
    SHEET_PLAIN_COLUMNS,
    SHEET_REGISTER_COLUMNS, // Austrian addresses get Statistik Austria's.
    SHEET_EVERYDAY_COLUMNS, // Such as "room" for ROOM, and only those that have a value.
} sheet_column_set;

// Writes a sheet that reads back as the same inventory, in an order that depends on its content
// only. False if the sink or memory fails.
bool sheet_write(sheet_sink sink, const sheet_inventory *inventory, sheet_column_set columns);
