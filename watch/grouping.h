// SPDX-License-Identifier: MPL-2.0
// Tells which witnesses were moved by one event: those of a switch that ask at about the same time,
// and those that ask later but whose ports tie them to it.
#pragma once

#include "watch/passages.h"

typedef struct {
    watch_moves *moves;
    watch_passages passages;
    watch_group **latest_group; // By switch,
    watch_group **latest_event; // and of those that have enough witnesses.
    base_arena *arena;
} watch_grouping;

// Without memory, the arena has failed.
watch_grouping watch_grouping_start(watch_moves *moves, base_arena *arena);

// Gives a witness its group. Witnesses must be added in the order of their moves.
void watch_grouping_add(const watch_grouping *g, watch_move *move);

// Once all are added: whether later witnesses show that this one's lease is out of date.
bool watch_grouping_supersedes(const watch_grouping *g, const watch_move *move);
