// SPDX-License-Identifier: MPL-2.0
// A jack's room, on its way from one row to another.
#pragma once

#include "db/location.h"
#include "sheet/inventory.h"

// A stored location as one of the inventory's, which it is not added to.
sheet_location db_room_read(db_store *store, sheet_inventory *inventory, int64_t id);

// Whether no value of `own` is another in `room`.
bool db_room_fits(const sheet_location *room, const sheet_location *own);

// Adds the room's values to a nameless binding's own. A value that differs is an error.
void db_room_give(const sheet_location *room, sheet_binding *binding, sheet_inventory *inventory,
                  base_findings *findings);

// Whether a named location, of the input or else of the database, is a room or lies in one.
bool db_is_room(db_resolver *resolver, const sheet_inventory *inventory, const char *name);
