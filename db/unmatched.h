// SPDX-License-Identifier: MPL-2.0
// The ports that were seen without a port binding: how an operator learns what the switches send.
#pragma once

#include "db/match.h"

#include <time.h>

enum { DB_UNMATCHED_MAX = 4096 }; // Beyond it, the port that was seen longest ago is forgotten.

typedef struct db_unmatched db_unmatched;

// One port. Everything is good for the receiving call only.
typedef struct {
    config_selector selector; // What to bind.
    base_bytes any_vlan;      // The port's wildcard; empty if it has none.
    const db_client *client;  // As first seen, without MAC and classes.
    uint64_t count;
    time_t last_seen;
} db_sighting;

db_unmatched *db_unmatched_new(void);

// Notes a client for which db_match_port() found nothing. Safe from any thread.
void db_unmatched_note(db_unmatched *unmatched, const db_match *match);

// Forgets the ports that `source` has a binding for by now, and hands over the others, the latest
// first. Returns how many ports were forgotten for lack of room.
uint64_t db_unmatched_list(db_unmatched *unmatched, const db_source *source,
                           void (*receive)(void *context, const db_sighting *sighting),
                           void *context);

void db_unmatched_free(db_unmatched *unmatched);
