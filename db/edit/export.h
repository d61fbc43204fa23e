// SPDX-License-Identifier: MPL-2.0
// Reads a whole database back into an inventory.
#pragma once

#include "config/sheet/inventory.h"
#include "db/store.h"

// Fails on any invalid location or binding, because an inventory without it would lose it silently.
bool db_export(db_store *store, config_inventory *inventory);
