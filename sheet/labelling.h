// SPDX-License-Identifier: MPL-2.0
// Reads an inventory's ports as labels, once it is known which switches are described.
#pragma once

#include "sheet/inventory.h"

// Leaves one binding for each port of a described switch: a range or list becomes its ports, "*"
// the switch, and all spellings of a label the first. Other selectors are only checked.
void sheet_inventory_label(sheet_inventory *inventory, const config_switches *switches,
                           base_findings *findings);

// Afterwards: how the inventory spells the port with this config_format_key(); or NULL.
const char *sheet_inventory_spelling(const sheet_inventory *inventory, const config_switch *device,
                                     base_bytes key);

// Whether two labels with one key are different ports all the same, as Gi1/0/1 and Te1/0/1 are in a
// format whose bytes have no type.
bool sheet_labels_differ(const config_switch *device, base_bytes a, base_bytes b);

// Whether two labels are spellings of one port of a sound switch.
bool sheet_labels_same(const config_switch *device, base_bytes a, base_bytes b);

// Reports that two different labels stand for the same bytes. Returns false.
bool sheet_report_same_bytes(const config_switch *device, const char *label, const char *other,
                             base_origin origin, base_findings *findings);
