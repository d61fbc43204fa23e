// SPDX-License-Identifier: MPL-2.0
// Tells of a sheet's unknown columns, with what an operator needs to decide about each.
#pragma once

#include "sheet/header.h"

// Reports them, and has them ignored from then on. It reads the table's first rows for samples.
// Returns whether some are no mere slips of spelling.
bool sheet_header_report_unknown(sheet_header *header, const sheet_table *table,
                                 base_findings *findings);
