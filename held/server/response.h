// SPDX-License-Identifier: MPL-2.0
// The answers for programs, each on one line, because Kamailio may keep only a body's first.
#pragma once

#include "civic/position.h"
#include "held/server/route.h"

#include <jansson.h>

typedef struct {
    const json_t *answer; // Kea's.
    civic_address address;
    civic_position position;
    bool by_port;
    const held_question *used; // NULL unless the asker has named the device.
    const char *uri;           // NULL for none.
    int64_t uri_expires;
} held_location;

// Appends the types of location that the request asks for, as a locationResponse or as bare
// PIDF-LO; or nothing, and returns why.
held_error held_response_location(base_buffer *out, held_form form, const held_request *request,
                                  const held_location *location);

void held_response_error(base_buffer *out, held_error error);

void held_response_json(base_buffer *out, const held_location *location);
void held_response_json_error(base_buffer *out, held_error error);
