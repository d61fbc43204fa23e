// SPDX-License-Identifier: MPL-2.0
// Brings an inventory into a scratch copy, and checks every address that results.
#pragma once

#include "civic/rules/address_check.h"
#include "config/sheet/inventory.h"
#include "db/store.h"

typedef enum { DB_ADDED, DB_CHANGED, DB_REMOVED, DB_UNCHANGED, DB_OUTCOME_COUNT } db_outcome;

typedef enum { DB_LOCATION, DB_BINDING, DB_SWITCH, DB_KIND_COUNT } db_kind;

extern const char *const db_outcome_names[DB_OUTCOME_COUNT];
extern const char *const db_kind_names[DB_KIND_COUNT];

// One difference. A changed location has one for each value that differs.
typedef struct {
    db_outcome outcome;
    db_kind kind;
    const char *subject;  // The name of the location or switch, or the selector.
    const char *property; // An element with its language, "location", or a column; or NULL.
    const char *before;   // NULL for none.
    const char *after;
} db_difference;

typedef struct {
    config_inventory *inventory;
    civic_checker *checker;
    bool replace; // Remove whatever the inventory does not have.
    void (*differs)(void *context, const db_difference *difference); // Or NULL.
    void *context;
    void (*progress)(const char *activity, size_t done); // Called now and then; or NULL.

    size_t locations[DB_OUTCOME_COUNT]; // The result.
    size_t bindings[DB_OUTCOME_COUNT];
    size_t switches[DB_OUTCOME_COUNT];
} db_import;

// Reports all errors to the store's findings; after any, the copy must be thrown away. Returns
// whether the copy differs from before.
bool db_import_run(db_store *store, db_import *import);
