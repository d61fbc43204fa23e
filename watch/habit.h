// SPDX-License-Identifier: MPL-2.0
// Where each client usually is, and where it is now. docs/reference/logbook.md has the rules.
#pragma once

#include "watch/history.h"

typedef struct watch_habit {
    struct watch_habit *next; // For a doubt's list.
    const watch_stay *now;    // Its last stay, even if the lease has lapsed.
    const watch_outlet *usual;
    // Another jack that a sheet had on the usual one's port until lately; or NULL.
    const watch_outlet *rival;
    bool is_fixed;

    // The rest is for a client that is not on its usual jack.
    const watch_stay *arrival; // Its first stay on this port since it left that jack; else NULL.
    bool is_away;              // It is given another room, or none.
    bool has_roamed;           // It has been on other ports than these two.
    bool is_witness;
} watch_habit;

// The clients that have a usual jack, and whose leases are evidence.
typedef struct {
    const watch_history *history;
    watch_habit *all;
    size_t count;
} watch_habits;

// False without memory.
bool watch_habits_find(watch_habits *habits, const watch_history *history, base_arena *arena);

// Whether the port that a moved client is on is likely to be its jack's.
static inline bool watch_habit_is_reliable(const watch_habit *habit) {
    return habit->is_witness || !habit->has_roamed;
}

// When it was first known to be on its port. The note in its lease is no older.
static inline int64_t watch_habit_arrived(const watch_habit *habit) {
    const watch_stay *arrival = habit->arrival;
    return arrival->named < arrival->since ? arrival->named : arrival->since;
}
