// SPDX-License-Identifier: MPL-2.0
// Changes single values of a location, of some jacks or of a switch, by an import of those alone.
#pragma once

#include "db/edit/import.h"
#include "db/find/where.h"

typedef struct {
    const char *name;                // Of the location; or NULL.
    const config_selector *selector; // Its bindings, or its switch; or NULL.
    db_where where;                  // Chooses among those, or without either among all bindings.
    const sheet_assignment *assignments; // An empty value removes one.
    size_t count;
    civic_checker *checker;
} db_setting;

// Returns whether the copy differs from before.
bool db_set(db_store *store, db_changes *changes, const db_setting *setting);
