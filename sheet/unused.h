// SPDX-License-Identifier: MPL-2.0
// Names the rules of a mapping that found nothing to work on. A slip in one leaves values out of
// the addresses without any error.
#pragma once

#include "sheet/header.h"

// Notes that a file has this tab, or is this sheet, whether or not it is read.
void sheet_unused_meet_table(const sheet_mapping *mapping, const sheet_table *table);

// Notes the headers of a sheet, and warns of a title cell that it lacks. `cells` has one for each
// given column, and those of the sheet's own are empty.
void sheet_unused_meet_header(const sheet_mapping *mapping, const sheet_header *header,
                              const sheet_cell cells[], base_origin origin,
                              base_findings *findings);

// To be called once all input is read.
void sheet_unused_report(const sheet_mapping *mapping, bool has_tabs, base_findings *findings);
