// SPDX-License-Identifier: MPL-2.0
// Follows the cables: gives ports the jacks and rooms that other ports had.
#pragma once

#include "db/binding.h"
#include "db/edit/import.h"
#include "sheet/inventory.h"
#include "sheet/switch_row.h"

// A stored binding, and the port that is to have its like.
typedef struct {
    db_binding binding;
    config_selector to;
} db_cable;

typedef struct {
    const db_cable *cables;
    size_t cable_count;
    const sheet_row *rows; // Further bindings, for jacks that no port has.
    size_t row_count;
    // The ports that lose their bindings, in the stored spelling. They must include every bound
    // port that a cable or a row goes to.
    const config_selector *cleared;
    size_t cleared_count;
    // A described switch that gets these values too; or NULL.
    const char *switch_name;
    sheet_switch_cells description;
    civic_checker *checker;
} db_rewiring;

// Returns whether the copy differs from before.
bool db_rewire(db_store *store, db_changes *changes, const db_rewiring *rewiring);
