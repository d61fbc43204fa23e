// SPDX-License-Identifier: MPL-2.0
// Cuts UTF-8 text into rows and cells with libcsv, within limits, and knows each row's line.
#pragma once

#include "sheet/table.h"

// Reads `text`, whose first line is `origin.line`. False if it was stopped or is not valid CSV.
bool sheet_csv_read(base_bytes text, uint8_t separator, sheet_row_receiver *receive, void *context,
                    base_origin origin, base_findings *findings);

// Takes one line, with its CR, LF or both.
base_bytes sheet_csv_take_line(base_bytes *text);

// Appends a cell, in quotes if it needs them.
void sheet_csv_put(base_buffer *out, base_bytes cell);
