// SPDX-License-Identifier: MPL-2.0
// Reads a whole database back into an inventory.
#pragma once

#include "config/sheet/inventory.h"
#include "db/binding.h"
#include "db/location.h"

// Fails on any invalid location or binding, because an inventory without it would lose it silently.
bool db_export(db_store *store, config_inventory *inventory);

// Adds one sound binding, with its location if that is nameless.
bool db_export_binding(db_store *store, config_inventory *inventory, const db_location *location,
                       const db_binding *binding);
