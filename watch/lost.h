// SPDX-License-Identifier: MPL-2.0
// Finds a witness's jack when its old port no longer has it, as after an earlier repair.
#pragma once

#include "db/binding.h"
#include "db/location.h"
#include "sheet/inventory.h"
#include "watch/place.h"

// Whether the binding is for the jack that `home` had.
bool watch_binding_has_jack(db_resolver *resolver, const db_binding *binding,
                            const watch_place *home);

// Counts the bindings that are for that jack, and sets `found` to one. Without a label, those are
// the ports of its old switch that are in its room.
size_t watch_lost_find(db_resolver *resolver, const watch_place *home, db_binding *found,
                       base_arena *arena);

// Makes a row, without a selector, that gives a port what `home` was given. False if that is no
// longer sure, as when its building's address has changed since.
bool watch_lost_recall(sheet_row *row, db_store *logbook, db_resolver *resolver,
                       const watch_place *home, base_arena *arena);
