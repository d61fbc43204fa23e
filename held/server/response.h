// SPDX-License-Identifier: MPL-2.0
// HELD's two answers, each on one line, because Kamailio may keep only a body's first.
#pragma once

#include "civic/position.h"
#include "held/server/request.h"

typedef struct {
    civic_address address;
    civic_position position;
    bool by_port;
    const held_question *used; // NULL if it was found by the source address.
} held_location;

// Appends the types of location that the request asks for; or nothing, and returns why.
held_error held_response_location(base_buffer *out, const held_request *request,
                                  const held_location *location);

void held_response_error(base_buffer *out, held_error error);
