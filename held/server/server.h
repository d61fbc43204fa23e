// SPDX-License-Identifier: MPL-2.0
// The process that reads HTTP and XML. Everything in this folder runs only there, confined.
#pragma once

#include "held/channel.h"

// Serves until the broker ends. False after logging why it cannot start.
bool held_server_run(const held_options *options, const held_channels *channels, int listener);
