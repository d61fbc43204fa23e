// SPDX-License-Identifier: MPL-2.0
// The doubts about moved cables, replaced switches and found jacks.
#pragma once

#include "watch/doubt.h"

// Adds them to the front of `list`. Without memory, the arena fails.
void watch_cabling_doubts(watch_doubt **list, const watch_habits *habits, base_arena *arena);
