// SPDX-License-Identifier: MPL-2.0
// Which clients changed jack when they were not expected to, and which of them did so together.
#pragma once

#include "watch/history.h"

enum {
    WATCH_WITNESSES_MIN = 3,
    // A client that has stayed this many times `settled` is a witness even at a shared desk. For as
    // long, one may still turn out to have been moved with others.
    WATCH_LONG_SETTLED = 10,
};

// A client's time on one port, through all changes of lease and of answer.
typedef struct {
    const watch_stay *first;
    const watch_stay *last;
    int64_t unbroken; // The longest time for which it held a lease there.
} watch_sojourn;

typedef struct {
    const watch_stay *first;
    const watch_stay *end;
} watch_span;

typedef struct watch_move {
    const watch_sojourn *from;
    const watch_sojourn *to;
    int64_t time;
    bool is_latest; // The client has not moved again.
    const struct watch_move *previous;

    // The rest is for a witness only.
    struct watch_group *group;
    struct watch_move *next; // In the group.
    // Where the inventory last had it right. That is `from`, unless an earlier move is not mended.
    const watch_sojourn *origin;
    watch_span trusted;       // The stays there that are not known to have had another's jack.
    const watch_outlet *home; // Its jack and room there.
    // What that port had been given only lately, if that is another jack or room; else NULL.
    const watch_outlet *rival_home;
    bool is_late;       // Its group was known before it asked.
    bool is_superseded; // Later witnesses show that its cable has moved again.
} watch_move;

// The witnesses of one switch that moved together.
typedef struct watch_group {
    struct watch_group *next; // The one before.
    const watch_switch *device;
    int64_t since;
    int64_t until;
    watch_move *moves; // The latest first.
    size_t port_count; // That they left.
    bool is_dismissed;
} watch_group;

typedef struct {
    const watch_history *history;
    int64_t window; // Moves that are no further apart count as together.
    watch_sojourn *sojourns;
    size_t sojourn_count;
    watch_group *groups; // The latest first.
} watch_moves;

// False without memory.
bool watch_moves_find(watch_moves *moves, const watch_history *history, base_arena *arena);

static inline const watch_port *watch_sojourn_port(const watch_sojourn *sojourn) {
    return sojourn->last->outlet->port;
}

// Whether the inventory gives a witness its own jack or room on the port that it went to.
bool watch_move_is_explained(const watch_move *move);

// Whether enough witnesses moved with it to raise a doubt.
static inline bool watch_move_was_with_others(const watch_move *move) {
    return move->group && move->group->port_count >= WATCH_WITNESSES_MIN;
}
