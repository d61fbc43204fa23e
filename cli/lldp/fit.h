// SPDX-License-Identifier: MPL-2.0
// Makes an address fit what a switch can carry, by whole values only.
#pragma once

#include "cli/lldp/settings.h"

// Sets the port's `payload` and `address`, in `arena`, and warns of what is left out. False after
// reporting that the street, number, floor or room would be lost, or that a value cannot be quoted.
bool cli_lldp_fit(cli_lldp_port *port, const cli_lldp_dialect *dialect, civic_address whole,
                  base_arena *arena, base_findings *findings);
