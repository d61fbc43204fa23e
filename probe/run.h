// SPDX-License-Identifier: MPL-2.0
// Asks a server about each port, a few at a time, and gives up soon if it is silent.
#pragma once

#include "probe/link.h"
#include "probe/ports.h"

// Sets the result of each port that is answered. `progress` is called now and then.
bool probe_run(probe_ports *ports, const probe_link *link, const probe_sender *sender,
               void (*progress)(const char *activity, size_t done), base_findings *findings);
