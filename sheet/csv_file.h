// SPDX-License-Identifier: MPL-2.0
// A CSV file as a table, however it was saved: its encoding, its separator, and where its header
// is.
#pragma once

#include "sheet/mapping.h"
#include "sheet/table.h"

// It points into itself, so it must not be copied.
typedef struct {
    sheet_table table;
    base_bytes text;     // All of it, in UTF-8,
    base_bytes body;     // and from the header row on.
    base_buffer storage; // For a text that had to be converted.
} sheet_csv_file;

// `encoding` is NULL to detect it. Close it even if this fails.
bool sheet_csv_file_open(sheet_csv_file *csv, base_bytes content, const char *file,
                         const char *encoding, const sheet_mapping *mapping,
                         base_findings *findings);

void sheet_csv_file_close(sheet_csv_file *csv);
