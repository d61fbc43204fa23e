// SPDX-License-Identifier: MPL-2.0
// Locations as stored: read, checked and laid over their parents.
//
// The file may have been edited by hand, so nothing in it is taken on trust. A location that could
// not be sent as it stands comes back with a `problem`.
#pragma once

#include "base/map.h"
#include "civic/position.h"
#include "db/store.h"

enum { DB_DEPTH_MAX = 16 }; // Of a location and its ancestors.

#define DB_POSITION_COLUMNS "location, latitude, longitude, radius, elin"

typedef struct db_location {
    int64_t id;
    const char *name;  // NULL for a nameless one.
    int64_t parent_id; // 0 for none.
    const struct db_location *parent;
    civic_address own;
    civic_address address; // With what it inherits.
    civic_position own_position;
    civic_position position; // With what it inherits.
    base_bytes payload;      // With `what` set to 2.
    unsigned depth;
    const char *problem;               // NULL if it is sound.
    const struct db_location *culprit; // The location that has the problem: this, or an ancestor.
} db_location;

// Remembers the locations that it has read. Set `store` and zero the rest.
typedef struct {
    db_store *store;
    base_map cache;
    base_arena arena;
} db_resolver;

// The location with this id, good until the resolver is freed. Never NULL.
const db_location *db_location_get(db_resolver *resolver, int64_t id);

// Reads a location's row and its own elements into `arena`. False if there is none.
bool db_location_read(db_store *store, int64_t id, db_location *location, base_arena *arena);

// The steps of reading, for a caller that has rows of "id, name, parent" and of
// "location, lang, name, value" in hand. `own` collects the elements in between; the completed
// location points into it, into `whole` and into `arena`.
void db_location_start(db_location *location, sqlite3_stmt *row, civic_draft *own,
                       base_arena *arena);
void db_location_add_element(db_location *location, sqlite3_stmt *row, civic_draft *own,
                             base_arena *arena);
// A row of DB_POSITION_COLUMNS.
void db_location_add_position(db_location *location, sqlite3_stmt *row, base_arena *arena);
void db_location_complete(db_resolver *resolver, db_location *location, civic_draft *whole,
                          base_arena *arena);

// The location's name, or its parent's if it is nameless; else NULL.
static inline const char *db_location_nearest_name(const db_location *location) {
    return location->name || !location->parent ? location->name : location->parent->name;
}

// Appends how a location is called in messages.
void db_location_label(base_buffer *out, const db_location *location);

// Appends why a location is not served.
void db_location_explain_problem(base_buffer *out, const db_location *location);

void db_resolver_free(db_resolver *resolver);
