// SPDX-License-Identifier: MPL-2.0
// Stored bindings, by their selector or their switch.
#pragma once

#include "db/switches.h"

// The id of the location that the selector is bound to, or 0; and the binding's `what` as stored.
int64_t db_binding_find(db_store *store, const config_selector *selector, int64_t *what);

// The binding of a selector, read into `arena`. Its `location` is 0 if there is none.
db_binding db_binding_get(db_store *store, const config_selector *selector, base_arena *arena);

// Starts a query for the rows of all bindings that have this switch's name or id as their value.
sqlite3_stmt *db_bindings_of_switch(db_store *store, base_bytes value, base_arena *arena);

// The binding of a switch's port by its config_format_key(), or of the switch by an empty one. Its
// `location` is 0 if there is none, and it has a `problem` if there are several.
db_binding db_label_find(db_store *store, const config_switch *device, base_bytes key,
                         base_arena *arena);
