// SPDX-License-Identifier: MPL-2.0
// Tells of a sheet's unknown columns, with what an operator needs to decide about each.
#pragma once

#include "config/sheet/header.h"

// Reports them, and has them ignored from then on. It reads the table's first rows for samples.
// Returns whether some are no mere slips of spelling.
bool config_header_report_unknown(config_sheet_header *header, const config_table *table,
                                  base_findings *findings);
