// SPDX-License-Identifier: MPL-2.0
// The stored jacks that have a label, by sheet_jack_key().
#pragma once

#include "db/find/standing.h"

// One row of a jack: a binding, or the jack on no port.
typedef struct db_jack_row {
    struct db_jack_row *next;
    int64_t location;
    config_selector selector;
    const char *label;
    const char *comment;
    uint64_t room; // A hash of its whole address.
    uint8_t what;
    bool is_off_port;
    bool is_unplaced;
    bool is_nameless;
    bool is_described; // It is a described switch's port, so it needs no other binding.
} db_jack_row;

// A label has several rows if its switch is not described, or if it stands on several jacks.
typedef struct db_jack {
    struct db_jack *next;
    db_jack_row *first;
    size_t count;
    bool is_mentioned;                   // For the importer,
    const struct sheet_binding *patched; // which also keeps the first binding that takes its room.
} db_jack;

typedef struct {
    base_map by_key; // Of db_jack.
    db_jack *all;
    base_arena arena;
} db_jacks;

void db_jacks_load(db_jacks *jacks, db_store *store);

// Whether all its rows have one address.
bool db_jack_has_one_room(const db_jack *jack);

// Appends that a jack is on two ports, and what to do, and returns all of `out`.
const char *db_jack_explain_twins(base_buffer *out, const char *label, const config_selector *one,
                                  const config_selector *other, bool has_two_rooms);

// Whether its rows may be those of one jack. A label on many ports is not meant to be a jack's own.
bool db_jack_may_be_one(const db_jack *jack);

void db_jacks_free(db_jacks *jacks);
