// SPDX-License-Identifier: MPL-2.0
// Runs a mapping's rules on one row.
#pragma once

#include "sheet/header.h"

// Fills the columns of the splits and joins, in `scratch`. `cells` has one for each column. Returns
// false for a row that is to be skipped.
bool sheet_derive(const sheet_header *header, sheet_cell cells[], base_arena *scratch,
                  base_origin origin, base_findings *findings);

// Appends a byte for each rule that chooses rows: whether it chooses this one.
void sheet_classify(base_buffer *holds, const sheet_header *header, const sheet_mapping *mapping,
                    const sheet_cell cells[]);
