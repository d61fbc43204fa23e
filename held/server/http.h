// SPDX-License-Identifier: MPL-2.0
// HELD over HTTP (RFC 5985 section 8) for one lane.
#pragma once

#include "held/channel.h"

#include <sys/socket.h>

typedef struct held_http held_http;

// It lasts as long as the process. NULL after logging why it cannot start.
held_http *held_http_start(const held_options *options, held_lane lane);

config_prefix held_http_address_of(const struct sockaddr *peer);

// Takes over an accepted socket, and closes it if a limit is reached. For one thread only.
void held_http_add(held_http *http, int socket, const struct sockaddr *peer, socklen_t size);

// To be called several times a second.
void held_http_enforce_deadlines(held_http *http);
