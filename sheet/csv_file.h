// SPDX-License-Identifier: MPL-2.0
// How a CSV file was saved: its encoding, its separator, and where its header is.
#pragma once

#include "sheet/sheet.h"

enum { SHEET_TITLE_LINES_MAX = 50 };

typedef struct {
    base_bytes text; // In UTF-8, from the header row on.
    uint32_t line;   // Of the header row.
    uint8_t separator;
} sheet_body;

// Finds the header row. `storage` keeps the text if it had to be converted.
bool sheet_find_body(sheet_body *body, base_bytes content, base_buffer *storage, const char *file,
                     const sheet_options *options, base_findings *findings);

// Sorting a sheet can move rows of data above its header, where they would pass for a title.
// Refuses a row there that has this many cells filled, of `width`.
bool sheet_check_title(size_t filled, size_t width, base_origin origin, uint32_t header_line,
                       base_findings *findings);
