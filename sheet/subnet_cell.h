// SPDX-License-Identifier: MPL-2.0
// A sheet's subnet: a prefix, an address whose length stands elsewhere, or a range of addresses;
// or a list of those.
#pragma once

#include "sheet/sheet.h"

// Appends each prefix that the cell stands for as text, with a NUL after it. `mask` is the row's
// cell of that name, or NULL.
bool sheet_subnet_cell_read(base_buffer *prefixes, const char *text, const char *mask,
                            const sheet_options *options, base_origin origin,
                            base_findings *findings);
