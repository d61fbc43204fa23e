// SPDX-License-Identifier: MPL-2.0
// Finds the header row of a CSV file or of a tab, and checks that no data stands above it.
#pragma once

#include "sheet/mapping.h"
#include "sheet/table.h"

// Set the first. The header is the first row with two known columns, else the first with one.
typedef struct {
    const sheet_mapping *mapping;
    uint32_t line;  // Of the best row so far; 0 for none.
    size_t known;   // How many of its cells could be headers,
    size_t to_read; // how many of those are not just ignored,
    size_t filled;  // and how many cells it has.
    size_t rows;    // That have been looked at.
    uint32_t last_line;
} sheet_header_search;

// Looks at a row, and returns whether it is the best so far. One line may come in several readings.
bool sheet_header_consider(sheet_header_search *search, const sheet_cell cells[], size_t count,
                           uint32_t line);

bool sheet_header_search_is_over(const sheet_header_search *search);

// Sorting a sheet can move rows of data above its header, where they would pass for a title.
bool sheet_check_titles(const sheet_table *table, base_findings *findings);
