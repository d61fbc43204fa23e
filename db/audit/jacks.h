// SPDX-License-Identifier: MPL-2.0
// Finds a jack that is on two ports, as a re-patch leaves it.
#pragma once

#include "db/find/jacks.h"
#include "sheet/inventory.h"

// Tells once if the input has the jack on one port, and the database also on another.
void db_jack_check_import(db_jacks *jacks, const sheet_inventory *inventory, const db_jack *jack,
                          base_findings *findings);

// Tells of every jack that is on two ports with two rooms.
void db_jacks_check(db_store *store);
