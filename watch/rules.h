// SPDX-License-Identifier: MPL-2.0
// The rules that raise doubts. They are functions of the history alone, which holds the time.
// docs/reference/logbook.md says what each can and cannot see.
#pragma once

#include "watch/doubt.h"

// Sets `*doubts` to all that the history raises, but for failed tests. They point into it and into
// `arena`. False without memory.
bool watch_rules_apply(const watch_habits *habits, watch_doubt **doubts, base_arena *arena);
