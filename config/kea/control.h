// SPDX-License-Identifier: MPL-2.0
// Commands to a running Kea over its control socket, and finding those sockets.
#pragma once

#include "civic/position.h"

#include <jansson.h>

enum {
    CONFIG_KEA_SUCCESS = 0,
    CONFIG_KEA_ERROR = 1,
    CONFIG_KEA_UNSUPPORTED = 2,
    CONFIG_KEA_EMPTY = 3
};

// Sends a command, whose `arguments` may be NULL. Returns the arguments of an answer of success or
// of "nothing found", for the caller to free; or NULL after reporting the cause and its remedy.
json_t *config_kea_ask(const char *socket_path, const char *command, const json_t *arguments,
                       int milliseconds, base_findings *findings);

// Of two answers to civic-locate, either of which may be NULL, whether the first tells more: a
// lease before a subnet, and the later of two leases.
bool config_kea_knows_better(const json_t *answer, const json_t *other);

// Reads the address and the position in an answer that has a match.
bool config_kea_read_match(const json_t *answer, civic_draft *draft, civic_position *position,
                           base_arena *arena, base_findings *findings);

// Appends the control socket, with a NUL after it, of each server that has a file in `folder`: of
// those with the hook, if any has it. To find none is an error.
void config_kea_find_sockets(base_buffer *paths, const char *folder, base_findings *findings);
