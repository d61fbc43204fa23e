// SPDX-License-Identifier: MPL-2.0
// Reads a whole database back into an inventory.
#pragma once

#include "civic/rules/preference.h"
#include "db/binding.h"
#include "db/location.h"
#include "sheet/inventory.h"

// Fails on any invalid location or binding, because an inventory without it would lose it silently.
bool db_export(db_store *store, sheet_inventory *inventory);

// The row that defines a location, with its strings in `arena` and its fields in `own`.
sheet_row db_export_row(db_store *store, base_arena *arena, const db_location *location,
                        civic_draft *own);

// Adds one sound binding, with its location if that is nameless.
bool db_export_binding(db_store *store, sheet_inventory *inventory, const db_location *location,
                       const db_binding *binding);

// Fills it with a nameless location for each port and switch that is bound, with all that it
// inherits, in one language.
bool db_export_flat(db_store *store, sheet_inventory *inventory,
                    const civic_preferences *preferences);
