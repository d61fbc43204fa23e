// SPDX-License-Identifier: MPL-2.0
// Questions about one stored location.
#pragma once

#include "db/store.h"

// The id of the location with this name, or 0.
int64_t db_location_id(db_store *store, const char *name);

// Like db_location_id(), but reports a name that is not there.
int64_t db_location_require(db_store *store, const char *name, base_origin origin);

bool db_location_is_bound(db_store *store, int64_t id);

bool db_location_has_children(db_store *store, int64_t id);

// A location that has children but no binding need not be a whole address.
bool db_location_is_only_parent(db_store *store, int64_t id);

// Whether the location is nameless and no longer bound, so that nothing can reach it.
bool db_is_stranded(db_store *store, int64_t id);
