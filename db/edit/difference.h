// SPDX-License-Identifier: MPL-2.0
// Counts what changes and, if it is asked to, spells each difference out. The resolver
// is only asked for names and own values, and must be called before those are gone.
#pragma once

#include "db/binding.h"
#include "db/edit/changes.h"
#include "db/location.h"
#include "sheet/inventory.h"

void db_difference_added(db_changes *changes, const sheet_location *location);
void db_difference_changed(db_changes *changes, db_resolver *resolver, const db_location *old,
                           const sheet_location *location);

// What else has changed for a jack that is on no port. It counts nothing.
void db_difference_jack(const db_changes *changes, const sheet_location *location,
                        const db_binding *old, const db_binding *now);

// `bound_to` is the selector that a nameless location had, or NULL.
void db_difference_removed(db_changes *changes, db_resolver *resolver, int64_t id,
                           const config_selector *bound_to);

// For a new binding, the location of `old` is 0.
void db_difference_bound(db_changes *changes, db_resolver *resolver, const sheet_binding *binding,
                         const db_binding *old, const db_binding *now);
void db_difference_unbound(db_changes *changes, db_resolver *resolver, const db_binding *binding);

void db_difference_renamed(db_changes *changes, const char *old_name, const char *new_name);

// Either may be NULL. Both must be as loaded from the database.
db_outcome db_difference_described(db_changes *changes, const config_switch *old,
                                   const config_switch *now);
