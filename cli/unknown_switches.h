// SPDX-License-Identifier: MPL-2.0
// The switches that are not described, from the ports that the servers have seen without a binding
// and from all their leases. So it has no limit.
#pragma once

#include "cli/command.h"

// A list of objects with "switch-id" or "switch-relay", the number of "ports", and the "formats"
// that fit all that the switch has sent.
json_t *cli_unknown_switches(cli_context *context);

// Prints that list as a sheet of switches. A cell that names several formats does not import, so
// that a person chooses.
void cli_print_unknown_switches(cli_context *context, const json_t *switches);
