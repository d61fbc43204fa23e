// SPDX-License-Identifier: MPL-2.0
// Runs a mapping's rules on one row.
#pragma once

#include "sheet/header.h"

// Fills the columns of the splits and joins, in `scratch`. `cells` has one for each column. Returns
// false for a row that is to be skipped. `countries` may be NULL.
bool sheet_derive(const sheet_header *header, sheet_cell cells[], civic_iso3166 *countries,
                  base_arena *scratch, base_origin origin, base_findings *findings);
