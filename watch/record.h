// SPDX-License-Identifier: MPL-2.0
// Brings the stays up to date with a census.
//
// A client is where it was last heard. An older lease that it still holds elsewhere is no stay,
// also when the newer one has ended. So neither a stale HA partner nor a clock that steps back
// moves it.
#pragma once

#include "watch/census.h"
#include "watch/logbook.h"

typedef struct {
    size_t clients; // That have a stay now.
    size_t begun;   // Stays.
    size_t ended;
} watch_counts;

// `pass` is this one, and no earlier than the last. False after reporting a failure; the
// transaction must then be dropped.
bool watch_record(db_store *logbook, watch_census *census, watch_state pass, watch_counts *counts);

// Records that a pass has reached no server.
void watch_record_failure(db_store *logbook);
