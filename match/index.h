// SPDX-License-Identifier: MPL-2.0
// The index: every sound binding with its payload, in memory. It never changes once built.
#pragma once

#include "db/binding.h"
#include "match/places.h"

#include <inttypes.h>

typedef struct {
    size_t locations;
    size_t bindings;
    size_t switches;
    size_t invalid; // Locations, bindings and switches that are left out.
    // Of all that is served, in any order: two files that give the same answers have the same hash.
    uint64_t hash;
} match_summary;

// How the hash is printed, wherever it is compared.
#define MATCH_HASH_FORMAT "%016" PRIx64

typedef struct {
    match_source source;
    match_summary summary;
    base_map entries;
    config_switches switches;
    base_map labels; // The entries of described switches.
    // Raw bytes and their readings differ in length, so this spares most fruitless probes.
    bool has_lengths[2][CONFIG_IDENTIFIER_MAX + 1]; // Of a selector's value, and of its port.
    match_places places;
    base_map recabled;   // By the address of an entry: see match_entry.
    int64_t last_repair; // The latest of those times; or 0.
} match_index;

// Builds the index of a file; NULL after reporting why not. What is left out is reported as
// warnings. `give_up`, unless NULL, is asked now and then; if it says so, nothing
// is reported.
match_index *match_index_load(const char *path, bool (*give_up)(void *context), void *context,
                              base_findings *findings);

void match_index_free(match_index *index);
