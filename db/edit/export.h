// SPDX-License-Identifier: MPL-2.0
// Reads a whole database back into an inventory.
#pragma once

#include "civic/rules/preference.h"
#include "db/find/where.h"
#include "sheet/inventory.h"

// Fails on any invalid location or binding, because an inventory without it would lose it silently.
bool db_export(db_store *store, sheet_inventory *inventory, db_where where);

// The row that defines a location, with its strings in `arena` and its fields in `own`.
sheet_row db_export_row(db_store *store, base_arena *arena, const db_location *location,
                        civic_draft *own);

// Adds one sound binding or jack, with its location if that is nameless.
bool db_export_binding(db_store *store, sheet_inventory *inventory, const db_location *location,
                       const db_binding *binding);

// Fills it with a nameless location for each jack, and each switch that is bound, with all that it
// inherits, in one language.
bool db_export_flat(db_store *store, sheet_inventory *inventory, db_where where,
                    const civic_preferences *preferences);
