// SPDX-License-Identifier: MPL-2.0
// Tells a replaced switch from moved cables, and how it is to be described from now on.
#pragma once

#include "config/identify/formats.h"
#include "sheet/switch_row.h"
#include "watch/doubt.h"

// Makes a doubt about moves one of the kind `replaced`, if its clients show that.
void watch_replacement_detect(watch_doubt *doubt, const watch_habits *habits, base_arena *arena);

typedef struct {
    config_candidate format; // Zero, as is all the rest, if none reads the clients' ports.
    bool keeps_ports;        // It reads them as the labels that they had.
    sheet_switch_cells description;
} watch_replacement;

// The doubt must have a successor, and `device` is the sound description of its switch.
watch_replacement watch_replacement_find(const watch_doubt *doubt, const config_switch *device,
                                         base_arena *arena);
