// SPDX-License-Identifier: MPL-2.0
// Finds the header row of a CSV file or of a tab, and checks that no data stands above it.
#pragma once

#include "sheet/mapping.h"
#include "sheet/table.h"

// The header is the row that a `header-row` names; else the first with two known columns, else the
// first with one.
typedef struct {
    const sheet_mapping *mapping;
    const sheet_table *table;
    uint32_t given;   // The row that is named, or 0.
    uint32_t horizon; // Up to this one, a row may still turn out to be named.
    uint32_t line;    // Of the best row so far; 0 for none.
    size_t known;     // How many of its cells could be headers,
    size_t to_read;   // how many of those are not just ignored,
    size_t filled;    // and how many cells it has.
    size_t rows;      // That have been looked at.
    uint32_t last_line;
} sheet_header_search;

// Only the table's file and tab need be set.
sheet_header_search sheet_header_search_start(const sheet_mapping *mapping,
                                              const sheet_table *table);

// Looks at a row, and returns whether it is the best so far. One line may come in several readings.
bool sheet_header_consider(sheet_header_search *search, const sheet_cell cells[], size_t count,
                           uint32_t line);

bool sheet_header_search_is_over(const sheet_header_search *search);

// Whether a `skip` counts for the table by its name alone.
bool sheet_table_is_skipped(const sheet_mapping *mapping, const sheet_table *table);

// Sorting a sheet can move rows of data above its header, where they would pass for a title. False
// if it may have. It also reports a row of title cells that the mapping ignores.
bool sheet_check_titles(const sheet_table *table, const sheet_mapping *mapping,
                        base_findings *findings);
