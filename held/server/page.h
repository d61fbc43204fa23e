// SPDX-License-Identifier: MPL-2.0
// The answers for people: one web page, without a script.
#pragma once

#include "held/server/response.h"

typedef struct {
    bool has_search;
    bool is_for_another;
} held_page;

void held_page_location(base_buffer *out, held_page page, const held_location *location);

// `answer` is Kea's, for the port that has no location; or NULL.
void held_page_error(base_buffer *out, held_page page, held_error error, const json_t *answer);
