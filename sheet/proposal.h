// SPDX-License-Identifier: MPL-2.0
// A mapping to start from, for sheets whose columns are not known.
#pragma once

#include "base/map.h"
#include "sheet/header.h"

enum { SHEET_SAMPLE_MAX = 24 };

// The start of the first value in each column.
typedef struct {
    size_t rows;
    char samples[SHEET_COLUMNS_MAX][SHEET_SAMPLE_MAX + sizeof "..."];
} sheet_samples;

// `samples` starts zeroed.
void sheet_take_samples(sheet_samples *samples, const sheet_table *table);

// Zeroed, it is empty.
typedef struct {
    base_buffer text;
    base_map seen;  // The rows of headers that it has a block for.
    bool is_needed; // A sheet that is read has an unknown column.
} sheet_proposal;

// Adds a block for the sheet, if it has unknown columns and no earlier one had the same headers.
void sheet_propose(sheet_proposal *proposal, const sheet_table *table, const sheet_header *header,
                   const sheet_titles *titles);

// The same for a tab that is not read, with its header in the table's first row.
void sheet_propose_unread(sheet_proposal *proposal, const sheet_table *table);

void sheet_proposal_free(sheet_proposal *proposal);
