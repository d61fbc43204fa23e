// SPDX-License-Identifier: MPL-2.0
// Where a client is, in the terms that the logbook keeps: the same for every VLAN of a jack.
#pragma once

#include "match/ranks.h"

// It points into itself, the client and the source, so it must not be copied.
typedef struct {
    match_result match;

    // The names that the binding has, if the port is bound. Either may be empty. A switch that
    // sends no id is named by its relay address.
    config_part switch_part;
    base_bytes switch_id;
    base_bytes port;

    bool is_described;
    bool is_misfit;
    bool is_wireless;

    // What the subnet alone would give a client whose port or switch is bound; else NULL.
    const match_entry *subnet_entry;
    match_client subnet_client;
    match_result subnet_match;

    // Of all the above. It has 63 bits, so that SQLite keeps it as a positive number.
    uint64_t digest;
} match_whereabouts;

// The client's facts must all be filled in.
void match_whereabouts_find(match_whereabouts *found, const match_source *source,
                            match_client *client);
