// SPDX-License-Identifier: MPL-2.0
// The ports that were seen without a port binding, and the switches that name no port and have no
// binding: how an operator learns what the switches send.
#pragma once

#include "match/ranks.h"

#include <time.h>

enum { MATCH_UNMATCHED_MAX = 4096 }; // Beyond it, the port that was seen longest ago is forgotten.

typedef struct match_unmatched match_unmatched;

// One port. Everything is good for the receiving call only.
typedef struct {
    config_selector selector;    // What to bind.
    base_bytes any_vlan;         // The port's wildcard, if that surely covers no other jack.
    const config_switch *device; // NULL if the switch is not described.
    bool misfit;                 // The port is the bytes that do not fit the switch's format.
    const match_client *client;  // As first seen, without MAC and classes.
    const char *location;        // The name of what its switch or subnet is bound to; or NULL.
    uint64_t count;
    time_t last_seen;
} match_sighting;

match_unmatched *match_unmatched_new(void);

// Records a client for which match_by_port() found nothing. Safe from any thread.
void match_unmatched_record(match_unmatched *unmatched, match_result *match);

// Forgets the ports that `source` has a binding for by now, and hands over the others, the latest
// first. Returns how many ports were forgotten for lack of room.
uint64_t match_unmatched_list(match_unmatched *unmatched, const match_source *source,
                              void (*receive)(void *context, const match_sighting *sighting),
                              void *context);

void match_unmatched_free(match_unmatched *unmatched);
