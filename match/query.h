// SPDX-License-Identifier: MPL-2.0
// A question about a client that an operator has typed.
#pragma once

#include "match/ranks.h"

enum { MATCH_QUERY_CLASSES_MAX = 64 };

// Zeroed, it describes a client about which nothing is known. It must not be copied.
typedef struct {
    match_client client;
    base_bytes classes[MATCH_QUERY_CLASSES_MAX];
    base_arena arena;
} match_query;

// Sets one fact, by the name of its flag: address, or any part of a selector but default.
bool match_query_set(match_query *query, const char *name, const char *text,
                     base_findings *findings);

void match_query_free(match_query *query);
