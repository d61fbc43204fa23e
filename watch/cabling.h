// SPDX-License-Identifier: MPL-2.0
// The doubts that moves raise: repatched and replaced.
#pragma once

#include "watch/doubt.h"

// Adds them to the list. Without memory, the arena has failed.
void watch_cabling_doubts(watch_doubt **list, const watch_moves *moves, base_arena *arena);
