// SPDX-License-Identifier: MPL-2.0
// Brings an inventory into a scratch copy, and checks every address that results.
#pragma once

#include "civic/rules/address_check.h"
#include "db/edit/changes.h"
#include "db/store.h"
#include "sheet/inventory.h"

typedef struct {
    sheet_inventory *inventory;
    civic_checker *checker;
    bool replace;          // Remove whatever the inventory does not have.
    bool is_edit;          // Values that a location loses are meant to go.
    bool force;            // Take back the repairs that the inventory does not know of.
    bool has_ended_repair; // For the importer.
    db_changes *changes;
    void (*progress)(const char *activity, size_t done); // Called now and then; or NULL.
} db_import;

// Reports all errors to the store's findings; after any, the copy must be thrown away. Returns
// whether the copy differs from before.
bool db_import_run(db_store *store, db_import *import);
