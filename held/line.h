// SPDX-License-Identifier: MPL-2.0
// The broker's way from one lane to one Kea: it makes commands of the server's questions, one
// command at a time.
#pragma once

#include "held/channel.h"

typedef struct {
    held_lane lane;
    int channel;
    const char *socket;
} held_line;

// Serves the line on a thread of its own until the channel ends. It must last until then.
bool held_line_start(held_line *line);
