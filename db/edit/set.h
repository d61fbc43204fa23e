// SPDX-License-Identifier: MPL-2.0
// Changes single values of a location, of some jacks or of a switch, by an import of those alone.
#pragma once

#include "db/edit/import.h"

typedef struct {
    const char *name;                // Of the location; or NULL,
    const config_selector *selector; // and then its bindings, or its switch.
    // "COLUMN=VALUE" or "COLUMN[LANG]=VALUE", by a sheet's headers. An empty value removes one.
    const char *const *assignments;
    size_t count;
    civic_checker *checker;
} db_setting;

// Returns whether the copy differs from before.
bool db_set(db_store *store, db_changes *changes, const db_setting *setting);
