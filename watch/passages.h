// SPDX-License-Identifier: MPL-2.0
// The witnesses that have left or taken each port, and what they tell about its other clients. A PC
// behind a phone does not notice that its cable has moved, and keeps the old port in its lease.
#pragma once

#include "watch/moves.h"

typedef struct watch_passage watch_passage;

typedef struct {
    const watch_passage **by_port;
    int64_t window; // As in watch_moves.
    base_arena *arena;
} watch_passages;

// Without memory, the arena has failed.
watch_passages watch_passages_start(const watch_moves *moves, base_arena *arena);

// Witnesses must be added in the order of their moves.
void watch_passages_add(const watch_passages *passages, const watch_move *move);

// When others first showed that the cable of a client's old port had been moved; or INT64_MAX.
int64_t watch_passages_recabled(const watch_passages *passages, const watch_move *move);

// The earlier witness that went the same way, as a phone does before the PC behind it; or NULL.
const watch_move *watch_passages_companion(const watch_passages *passages, const watch_move *move);

// A witness of an earlier re-patch that took this one's old port, or freed its new one; or NULL.
const watch_move *watch_passages_forerunner(const watch_passages *passages, const watch_move *move);

// Whether a later re-patch has moved this witness's cable, or has put another into its port.
bool watch_passages_supersede(const watch_passages *passages, const watch_move *move);
