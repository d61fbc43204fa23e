// SPDX-License-Identifier: MPL-2.0
// Every check that compares an import with what was there: changes that do more than they show.
#pragma once

#include "db/location.h"
#include "sheet/inventory.h"

// A location is replaced whole, so it loses the values and the parent that its new definition
// leaves out.
void db_change_check_losses(const db_store *store, const db_location *old,
                            const sheet_location *location);

// For a location that gets both other values and a new binding: if it has a binding that the
// inventory does not mention, its name may have been used for a second place.
void db_change_check_reuse(db_store *store, const sheet_inventory *inventory, int64_t id,
                           const sheet_binding *added);
