// SPDX-License-Identifier: MPL-2.0
// What an import is to do, as each of its steps sees it.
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
