// SPDX-License-Identifier: MPL-2.0
// Makes an address fit what a switch can carry. No value is ever cut.
#pragma once

#include "cli/lldp/dialects.h"

// Without a part of its street or number, an address is another.
bool cli_lldp_may_omit(const civic_element *element);

// Sets the port's `address` and `payload`, in `arena`. Set its `what` and `position` first. Warns
// of what is lost. False after reporting that too much would be.
bool cli_lldp_fit(cli_lldp_port *port, const cli_lldp_choices *choices, civic_address whole,
                  base_arena *arena, base_findings *findings);

// Equal for two addresses whose first languages differ only in what the operator has omitted.
uint64_t cli_lldp_place_of(const cli_lldp_choices *choices, civic_address whole);
