// SPDX-License-Identifier: MPL-2.0
// The locations of an index, packed. Rooms of one building differ in a few bytes, so each keeps
// only those, and shares the rest of its payload, its parent's name and its position.
#pragma once

#include "db/location.h"
#include "match/ranks.h"

typedef struct match_place match_place;

// Zeroed, it is empty.
typedef struct {
    base_arena arena;
    base_map models; // The latest for each parent and position. Needed only while adding.
} match_places;

// Keeps a sound location. NULL without memory.
const match_place *match_places_add(match_places *places, const db_location *location);

// Sets all of the entry that is not the binding's own.
void match_place_unpack(const match_place *place, match_entry *entry);

// Bytes that are equal for equal positions, which the struct's padding need not be.
void match_position_key(base_buffer *key, const civic_position *position);
