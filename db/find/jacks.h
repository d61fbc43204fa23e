// SPDX-License-Identifier: MPL-2.0
// The stored jacks, each by its parent and its label, with the ports that it is on.
#pragma once

#include "db/binding.h"
#include "db/location.h"

typedef struct db_jack_port {
    struct db_jack_port *next; // With the same parent and label.
    db_binding binding;
    bool is_nameless;
} db_jack_port;

typedef struct db_jack {
    struct db_jack *next;
    db_jack_port *first;
    size_t count;
} db_jack;

typedef struct {
    db_store *store;
    base_map by_key; // Of db_jack.
    db_jack *all;
    db_resolver resolver;
    base_arena arena;
} db_jacks;

void db_jacks_load(db_jacks *jacks, db_store *store);

// NULL if no port has it. `parent` may be NULL.
const db_jack *db_jacks_find(const db_jacks *jacks, const char *parent, const char *label);

// Whether two of a jack's ports lead into one building, as they need not without a parent.
bool db_jacks_share_building(db_jacks *jacks, const db_binding *a, const db_binding *b);

void db_jacks_free(db_jacks *jacks);
