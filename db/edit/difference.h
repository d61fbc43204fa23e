// SPDX-License-Identifier: MPL-2.0
// Counts what an import changes and, if it is asked to, spells each difference out. The resolver
// is only asked for names and own values, and must be called before those are gone.
#pragma once

#include "db/binding.h"
#include "db/edit/import.h"
#include "db/location.h"

void db_difference_added(db_import *import, const config_location *location);
void db_difference_changed(db_import *import, db_resolver *resolver, const db_location *old,
                           const config_location *location);

// `bound_to` is the selector that a nameless location had, or NULL.
void db_difference_removed(db_import *import, db_resolver *resolver, int64_t id,
                           const config_selector *bound_to);

// `old_location` is 0 unless the binding moves; `old_what` is below 0 for a new binding.
void db_difference_bound(db_import *import, db_resolver *resolver, const config_binding *binding,
                         int64_t old_location, int64_t old_what);
void db_difference_unbound(db_import *import, db_resolver *resolver, const db_binding *binding);
