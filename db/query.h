// SPDX-License-Identifier: MPL-2.0
// A question about a client that an operator has typed, and its answer straight from the file.
#pragma once

#include "db/location.h"
#include "db/match.h"

enum { DB_QUERY_CLASSES_MAX = 64 };

// Zeroed, it describes a client about which nothing is known. It must not be copied.
typedef struct {
    db_client client;
    base_bytes classes[DB_QUERY_CLASSES_MAX];
    base_arena arena;
} db_query;

// Sets one fact, by the name of its flag: address, or any part of a selector but default.
bool db_query_set(db_query *query, const char *name, const char *text, base_findings *findings);

void db_query_free(db_query *query);

// A source that asks the file's own index, so that one lookup does not read the whole file.
typedef struct {
    db_source source;
    db_resolver resolver;
    db_entry entry;
    const db_location *location; // Of the last entry found.
} db_file_source;

// Invalid locations are passed over, as in the hook, with a warning. Free `resolver` afterwards.
void db_file_source_start(db_file_source *file, db_store *store);

// The entry for a binding to a sound location. It points into the location.
db_entry db_entry_of(const db_location *location, uint8_t what);
