// SPDX-License-Identifier: MPL-2.0
// One pass: from a census to the stays and the doubts that follow from it.
#pragma once

#include "watch/record.h"

typedef struct {
    int64_t now;
    int64_t settled;
    int64_t patience; // See watch_state.
    int64_t keep;
    const char *database; // For the switches that have jacks, and to see which tests still hold.
} watch_settings;

// Runs within the logbook's transaction. False after reporting a failure; the transaction must then
// be dropped. A database that cannot be read costs only a notice.
bool watch_pass(db_store *logbook, watch_census *census, const watch_settings *settings,
                watch_counts *counts);

// Whether the database is another than the one that the last pass saw.
bool watch_inventory_has_changed(db_store *logbook, const char *database);
