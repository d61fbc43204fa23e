// SPDX-License-Identifier: MPL-2.0
// How a replaced switch is to be described from now on.
#pragma once

#include "config/identify/formats.h"
#include "sheet/switch_row.h"
#include "watch/doubt.h"

typedef struct {
    config_candidate format; // Zero, as is all the rest, if none reads the witnesses' ports, or if
                             // the switch has it and its id already.
    bool keeps_ports;        // It reads every witness as the label that it had.
    sheet_switch_cells description;
} watch_replacement;

// The doubt must have a successor, and `device` is the sound description of its switch.
watch_replacement watch_replacement_find(const watch_doubt *doubt, const config_switches *switches,
                                         const config_switch *device, base_arena *arena);
