// SPDX-License-Identifier: MPL-2.0
// Chooses among the logbook's places by a sheet's columns, as db/find/where.h does among bindings.
// The address, the port and the jack are as they were served. Ancestors, the switch's description
// and the column `note` are as the database has them now.
#pragma once

#include "db/find/where.h"
#include "watch/place.h"

typedef struct {
    db_where where;
    db_store store;
    bool has_store;
    config_switches switches;
    db_resolver resolver;
    base_arena arena;
} watch_choice;

// The database is opened only if a condition needs it. Free the choice even if this fails.
bool watch_choice_start(watch_choice *choice, db_where where, const char *database,
                        base_findings *findings);

// `answer` is JSON with any position.
bool watch_choice_takes(watch_choice *choice, const watch_place *place, const char *answer);

void watch_choice_free(watch_choice *choice);
