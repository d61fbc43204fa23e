// SPDX-License-Identifier: MPL-2.0
// How a sheet was saved: its encoding, its separator, where its header is and what it says.
#pragma once

#include "config/sheet/column.h"
#include "config/sheet/csv.h"
#include "config/sheet/sheet.h"

typedef struct {
    base_bytes text; // In UTF-8, from the header row on.
    uint32_t line;   // Of the header row.
    uint8_t separator;
} config_sheet_body;

// Finds the header row. `storage` keeps the text if it had to be converted.
bool config_sheet_find_body(config_sheet_body *body, base_bytes content, base_buffer *storage,
                            const char *file, const config_sheet_options *options,
                            base_findings *findings);

typedef struct {
    config_column *columns;
    const char **names; // As the sheet spells them; "" for a column without one.
    size_t count;
    bool is_register; // It has columns of Statistik Austria's.
} config_sheet_header;

// Reads the header row into `arena`. Unknown columns are reported, and then ignored.
bool config_sheet_read_header(config_sheet_header *header, const base_bytes cells[], size_t count,
                              const config_sheet_options *options, base_arena *arena,
                              base_place place, base_findings *findings);
