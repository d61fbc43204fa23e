// SPDX-License-Identifier: MPL-2.0
// Single changes to a scratch copy. Each returns whether it changed anything, and reports why not
// unless there was nothing to do.
#pragma once

#include "civic/rules/address_check.h"
#include "config/selector.h"
#include "db/edit/changes.h"
#include "db/find/where.h"

// Binds a free selector, or changes `what` of one that is bound to this location already.
// A location that has only been a parent must now have what its profile requires.
bool db_bind(db_store *store, db_changes *changes, civic_checker *checker, const char *name,
             const config_selector *selector, uint8_t what);

// A nameless location goes with its binding.
bool db_unbind(db_store *store, db_changes *changes, const config_selector *selector);

// Refuses a location that is bound or has children, and says which.
bool db_remove(db_store *store, db_changes *changes, const char *name);

// Removes the description of a switch that has no bindings.
bool db_remove_switch(db_store *store, db_changes *changes, base_bytes name);

// Removes the chosen jacks that are on no port.
bool db_remove_jacks(db_store *store, db_changes *changes, db_where where);

// Its children and bindings stay with it.
bool db_rename(db_store *store, db_changes *changes, const char *old_name, const char *new_name);
