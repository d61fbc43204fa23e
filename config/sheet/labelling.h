// SPDX-License-Identifier: MPL-2.0
// Reads an inventory's ports as labels, once it is known which switches are described.
#pragma once

#include "config/sheet/inventory.h"

// Leaves one binding for each port of a described switch: a range or list becomes its ports, "*"
// the switch, and all spellings of a label the first. Other selectors are only checked.
void config_inventory_label(config_inventory *inventory, const config_switches *switches,
                            base_findings *findings);

// Afterwards: how the inventory spells the port with this config_format_key(); or NULL.
const char *config_inventory_spelling(const config_inventory *inventory,
                                      const config_switch *device, base_bytes key);

// Reports that two different labels stand for the same bytes. Returns false.
bool config_report_same_bytes(const config_switch *device, const char *label, const char *other,
                              base_place place, base_findings *findings);

// The described switch whose name differs from this one in letter case alone, or NULL.
const config_switch *config_switches_near(const config_switches *switches, base_bytes name);

// Warns that a name differs from a described switch's only in letter case.
void config_report_letter_case(base_bytes name, const config_switch *device, base_place place,
                               base_findings *findings);
