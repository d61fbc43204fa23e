// SPDX-License-Identifier: MPL-2.0
// The standing of each jack. A jack on a port is that port's binding. One on no port is a row of
// the table `jack`, and is read as a binding without a selector.
#pragma once

#include "db/scan.h"

extern const char *const db_standing_names[DB_STANDING_COUNT];

// DB_NO_JACK for any other name.
db_standing db_standing_named(const char *name);

static inline bool db_is_off_port(const db_binding *jack) {
    return jack->standing == DB_SPARE || jack->standing == DB_UNPLACED;
}

// Of a sound binding. `seen` starts empty, and spares work.
db_standing db_standing_of(const db_location *location, const db_binding *binding,
                           const config_switches *switches, base_map *seen);

// The jack on no port that has this location, in `arena`. Its `location` is 0 if there is none.
db_binding db_jack_get(db_store *store, int64_t location, base_arena *arena);

// As db_scan(), but each sound binding has its standing, and the jacks on no port are among them.
bool db_scan_jacks(db_store *store, config_switches *switches, db_visitor *visit, void *context);

// Zeroed, it has counted none.
typedef struct {
    size_t counts[DB_STANDING_COUNT];
    base_map labels;
} db_census;

// Counts a binding, and returns true, if it is a jack that has not been counted. A switch that is
// not described needs several bindings for one jack, which its label shows.
bool db_census_add(db_census *census, const db_location *location, const db_binding *binding);

// Counts a whole database.
bool db_census_take(db_census *census, db_store *store);

void db_census_free(db_census *census);
