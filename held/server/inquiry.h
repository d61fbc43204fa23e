// SPDX-License-Identifier: MPL-2.0
// One request on its way to an answer.
#pragma once

#include "held/server/kea.h"
#include "held/server/route.h"
#include "held/server/uri.h"

typedef struct {
    config_prefix address; // The TCP source.
    held_lane lane;
    bool has_password; // The right one, or none is set.
    bool has_query;    // In its URL.
} held_asker;

// It starts zeroed but for `options`, `asker` and `route`, and for the request that a query gives.
typedef struct {
    held_query kea;
    const held_options *options;
    held_asker asker;
    held_route route;
    held_request request;
    bool is_for_another;
    held_reference reference; // If it asks by a location URI.
    // While Kea is asked about a further identifier: the question and the answer for the first.
    held_question first_question;
    json_t *first_answer;
    size_t check;
    held_error error; // Once it has a code, Kea is not asked.
    unsigned status;  // HTTP's, if the error has its own.
} held_inquiry;
