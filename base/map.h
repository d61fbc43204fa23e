// SPDX-License-Identifier: MPL-2.0
// A hash table from bytes to fixed-size values. It only grows. A zeroed map is empty.
#pragma once

#include "base/arena.h"

typedef struct {
    struct base_map_slot *slots;
    size_t capacity;
    size_t count;
    base_arena table;
    base_arena records;
} base_map;

// The value under `key`, or NULL. Any number of threads may read a map that none changes.
void *base_map_get(const base_map *map, base_bytes key);

// The value under `key`; if there is none, `size` zeroed bytes, and `*added` (optional) is set.
// The key is copied, and values never move. NULL without memory.
void *base_map_put(base_map *map, base_bytes key, size_t size, bool *added);

void base_map_free(base_map *map);
