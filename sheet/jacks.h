// SPDX-License-Identifier: MPL-2.0
// The rows that speak of a jack without patching it: they give its room, or say that it is spare.
// db/edit/jacks.h joins them with the patching.
#pragma once

#include "sheet/inventory.h"

// Adds a row that has a jack, but neither a name nor a selector. The rows of one jack merge.
void sheet_jacks_add(sheet_inventory *inventory, const sheet_row *row, base_findings *findings);

// The same for a jack that is known to be another than all others. NULL without memory.
sheet_jack *sheet_jacks_append(sheet_inventory *inventory, const sheet_row *row);

// Keeps a row that has a jack and a switch, but an empty port cell.
void sheet_jacks_defer(sheet_inventory *inventory, const sheet_row *row);

// Adds each of those as a spare jack, or as the binding of a whole switch that is no more than one
// jack, such as an access point.
void sheet_jacks_add_deferred(sheet_inventory *inventory, const config_switches *switches,
                              base_findings *findings);

// Whether a label that stands on two ports is likely to mean one jack, as "A05" is. "AP", "wall"
// and "1" may stand on many.
bool sheet_label_is_distinct(const char *label);

enum { SHEET_JACK_KEY_MAX = 3 * SHEET_CELL_MAX };

// Appends what is equal for all rows of one jack: its label, without its letter case, within its
// parent. Without a parent, it is within the building of its own `address`.
base_bytes sheet_jack_key(base_buffer *out, const char *parent, civic_address address,
                          const char *label);
