// SPDX-License-Identifier: MPL-2.0
// A repair: follows the cables, and remembers what it has done.
#pragma once

#include "db/binding.h"
#include "db/edit/import.h"
#include "sheet/switch_row.h"

typedef struct {
    db_binding jack;    // As it is stored, on a port or on none.
    config_selector to; // Without a port, it becomes unplaced. It may be the port that it is on.
    int64_t since;      // Leases that named that port earlier are about another cable.
} db_move;

typedef struct {
    // A jack on a port that another goes to must be moved too.
    const db_move *moves;
    size_t move_count;
    // A described switch that gets these values; or NULL.
    const char *switch_name;
    sheet_switch_cells description;
    civic_checker *checker;
    int64_t now;
} db_rewiring;

// Returns whether the copy differs from before.
bool db_rewire(db_store *store, db_changes *changes, const db_rewiring *rewiring);

// An unplaced jack needs a label. Appends that of one that had none, and returns all of `out`.
const char *db_former_label(base_buffer *out, const char *switch_name, const char *port);

enum { DB_FORMER_LABEL_MAX = 2 * CONFIG_VALUE_TEXT_MAX + 16 };
