// SPDX-License-Identifier: MPL-2.0
// A switch's name, which inventories write in any letter case, with its domain or without.
#pragma once

#include "sheet/inventory.h"

// The name without its domain. An address, and bytes that are no text, have none.
base_bytes sheet_switch_host(base_bytes name);

// The described switch whose name differs from this one only in letter case, domain or the
// zeros before a number; or NULL.
const config_switch *sheet_switches_near(const config_switches *switches, base_bytes name);

// Warns if the selector names a switch that is only near a described one, once for each name.
// `seen` starts empty.
void sheet_check_switch_name(const config_switches *switches, const config_selector *selector,
                             base_map *seen, base_origin origin, base_findings *findings);

// For a switch that is not described: tells once if --fold-names has changed the name that it may
// send.
void sheet_check_folded_name(sheet_inventory *inventory, const config_selector *selector,
                             base_origin origin, base_findings *findings);

// A switch's name in lower case and without its domain; or that of the one among `described`, which
// may be NULL, that it stands for. Names that differ in their domains are an error.
const char *sheet_switch_name_fold(sheet_inventory *inventory, const config_switches *described,
                                   const char *name, base_arena *arena, base_origin origin,
                                   base_findings *findings);
