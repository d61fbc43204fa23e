// SPDX-License-Identifier: MPL-2.0
// Finds the addresses that an import gives, and hands them to the checks of civic/rules/: those of
// its own locations, and those of the locations that inherit from one that it changed.
#pragma once

#include "db/edit/import_job.h"

typedef struct {
    int64_t last_old_id; // Every higher id is new, and so in the inventory.
    base_map listed;     // The older ids that are in the inventory.
    base_buffer changed; // The older ids whose location changed, as int64_t.
} db_touched;

bool db_touched_is_listed(const db_touched *touched, int64_t id);

// Call it when everything is written. It uses up `touched->changed`.
void db_affected_check(db_store *store, const db_import *import, db_touched *touched);
