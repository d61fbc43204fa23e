// SPDX-License-Identifier: MPL-2.0
// The running servers that a command asks: those of --socket, else those in Kea's configuration.
#pragma once

#include "base/tool/forwarder.h"
#include "cli/command.h"

enum { CLI_PATIENCE_MILLISECONDS = 3000 };

// The sockets, ending with NULL. If there is none, says so to `findings`.
const char *const *cli_sockets(cli_context *context, base_findings *findings);

// The part of a selector that is written as this client is: CONFIG_RELAY for an IP address, or
// CONFIG_MAC. CONFIG_PART_COUNT after reporting that it is neither.
config_part cli_client_notation(cli_context *context, const char *client);

// The best answer of all servers to civic-locate for an IP or MAC address, for the caller to free;
// or NULL after reporting why there is none.
json_t *cli_locate_client(cli_context *context, const char *client);

// The entries of civic-unmatched from all servers, each selector once.
json_t *cli_unmatched_ports(cli_context *context, base_findings *findings);

// What civic-status says of one server, with its "socket" and its "counters"; without a server
// there, only the first.
json_t *cli_server_status(const char *socket, base_findings *findings);

// Returns findings that pass everything on to `findings` as notices, as long as `forwarder` lasts.
base_findings *cli_as_warnings(base_forwarder *forwarder, base_findings *findings);
