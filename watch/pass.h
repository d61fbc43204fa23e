// SPDX-License-Identifier: MPL-2.0
// One pass: from a census to the stays and the doubts that follow from it.
#pragma once

#include "watch/record.h"

typedef struct {
    int64_t now;
    int64_t patience;     // See watch_state.
    const char *database; // For its switches, repairs and unplaced jacks, and to check the tests.
} watch_settings;

// Runs within the logbook's transaction. False after reporting a failure; the transaction must then
// be dropped. A database that cannot be read costs only a notice.
bool watch_pass(db_store *logbook, watch_census *census, const watch_settings *settings,
                watch_counts *counts);

// Whether the database is another than the one that the last pass saw.
bool watch_inventory_has_changed(db_store *logbook, const char *database);

// Whether that one had unplaced jacks.
bool watch_has_unplaced(db_store *logbook);
