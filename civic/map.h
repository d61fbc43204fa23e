// SPDX-License-Identifier: MPL-2.0
// A hash table from bytes to fixed-size values. It only grows. A zeroed map is empty.
#pragma once

#include "civic/arena.h"

typedef struct {
    struct civic_map_slot *slots;
    size_t capacity;
    size_t count;
    civic_arena table;
    civic_arena records;
} civic_map;

// The value under `key`, or NULL. Any number of threads may read a map that none changes.
void *civic_map_get(const civic_map *map, civic_bytes key);

// The value under `key`; if there is none, `size` zeroed bytes, and `*added` (optional) is set.
// The key is copied, and values never move. NULL without memory.
void *civic_map_put(civic_map *map, civic_bytes key, size_t size, bool *added);

void civic_map_free(civic_map *map);
