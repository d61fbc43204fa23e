// SPDX-License-Identifier: MPL-2.0
// The stays on wired switches, in memory. The rules of watch/rules.h read nothing else.
#pragma once

#include "match/jack.h"
#include "watch/logbook.h"
#include "watch/place.h"

enum { WATCH_DAYS = 30 }; // The rules look back this far.

// The `number` of each of these counts from 0, so that a rule can keep an array beside them.
typedef struct watch_switch {
    struct watch_switch *next;
    size_t number;
    const char *name;
    int64_t listed;         // Since when the inventory has had jacks on it; 0 if it has none.
    int64_t last_client;    // When it last had one; or 0.
    int64_t doubted;        // Since when an open doubt has had its cables in question; or 0.
    int64_t repaired;       // When such a doubt was last applied; or 0.
    bool has_repaired_port; // Also if the repair was for another switch.
} watch_switch;

// One port, in whatever spelling.
typedef struct {
    size_t number;
    watch_switch *device;
    int64_t recabled; // Since when a repair knows its cable; or 0.
} watch_port;

typedef struct {
    watch_place place; // An outline.
    watch_port *port;
    bool is_unplaced; // Its jack is that now.
} watch_outlet;

typedef struct {
    const char *key;
    uint64_t host; // The same for a client's leases in both families, where they show its MAC.
    size_t stay_count;
    bool is_on_port; // Its last stay is one of them.
} watch_client;

typedef struct {
    const watch_client *client;
    const watch_outlet *outlet;
    const match_attachment *sent; // Equal ones are one pointer.
    int64_t serial;
    int64_t since;
    int64_t until; // Now, if it is open.
    int64_t heard;
    int64_t named; // When it last passed the relay.
    int64_t link;  // The longest time for which it did not, and was still heard.
    int64_t doubt; // That the move to it was evidence for; or 0.
    bool is_open;
    bool is_dismissed; // A person has said that this move was the client's own.
} watch_stay;

typedef struct {
    int64_t now;
    int64_t settled;
    int64_t day;             // A third of that.
    const watch_stay *stays; // Each client's together, in their order.
    size_t stay_count;
    size_t client_count;
    size_t most_stays; // Of one client.
    watch_switch *switches;
    size_t switch_count;
    size_t port_count;

    base_buffer storage;
    base_map by_name;
    base_map ports;
    base_map outlets;
    base_map texts;
    base_arena arena;
} watch_history;

// As of the last pass. Free it even if this fails.
bool watch_history_load(watch_history *history, db_store *logbook);

void watch_history_free(watch_history *history);
