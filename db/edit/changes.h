// SPDX-License-Identifier: MPL-2.0
// What a change to the database does: counted, and spelled out for whoever listens.
#pragma once

#include "base/bytes.h"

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
    const char *parent; // The location that a binding or a nameless location belongs to; or NULL.
} db_difference;

// Zeroed, it only counts.
typedef struct {
    size_t counts[DB_KIND_COUNT][DB_OUTCOME_COUNT];
    size_t unmentioned; // Ports that an import leaves alone, on the switches whose others it names.
    void (*differs)(void *context, const db_difference *difference);
    void *context;
    size_t additions_max; // Of each kind, beyond which they are not spelled out; 0 for no limit.
} db_changes;
