// SPDX-License-Identifier: MPL-2.0
// Names each jack that an import moves to another building: a wrong cell does that as quietly as a
// right one. Zeroed, it has none.
#pragma once

#include "config/selector.h"
#include "db/location.h"

typedef struct {
    base_buffer list;
    base_arena arena;
} db_moves;

// Call it before a jack's location `old_id` changes or is left for `new_id`. `resolver` must not
// have been asked for the former since it changed. `selector` is NULL for all jacks of a named
// location.
void db_moves_add(db_moves *moves, db_resolver *resolver, int64_t old_id, int64_t new_id,
                  const config_selector *selector, base_origin origin);

// Warns of those that changed building, once everything is written, and frees the list.
void db_moves_report(db_moves *moves, db_store *store);
