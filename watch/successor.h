// SPDX-License-Identifier: MPL-2.0
// Tells a replaced switch from moved cables, and how the new one's ports are to be read.
#pragma once

#include "config/identify/formats.h"
#include "watch/doubt.h"

// Sets the doubt's `successor`, `has_new_id` and `keeps_labels` if its witnesses, all of the switch
// `device`, show that it has been replaced.
void watch_successor_find(watch_doubt *doubt, const watch_switch *device, const watch_moves *moves,
                          base_arena *arena);

// Whether the format reads every witness as the label that it had.
bool watch_format_keeps_labels(const config_format *format, const watch_doubt *doubt,
                               base_arena *arena);
