// SPDX-License-Identifier: MPL-2.0
// Finds bindings that reach one jack with different answers, and raw ones that a described switch
// can never match.
#pragma once

#include "db/store.h"
#include "sheet/inventory.h"

// Warns of each case. With an `inventory`, only of those that it has a part in, at its rows.
void db_overlap_check(db_store *store, const config_switches *switches,
                      const sheet_inventory *inventory);
