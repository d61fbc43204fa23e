// SPDX-License-Identifier: MPL-2.0
#include "base/map.h"

#include <xxhash.h>

// A record is the key, padding and the value.
struct base_map_slot {
    uint32_t hash;
    uint32_t key_length;
    uint8_t *record;
};

static size_t value_offset(base_bytes key) {
    return (key.length + 7) & ~(size_t)7;
}

// The slot that holds `key`, or the free one where it belongs.
static struct base_map_slot *find(const base_map *map, base_bytes key, uint32_t hash) {
    for (size_t i = hash;; i++) {
        struct base_map_slot *slot = &map->slots[i & (map->capacity - 1)];
        if (!slot->record ||
            (slot->hash == hash &&
             base_bytes_equal(base_bytes_at(slot->record, slot->key_length), key))) {
            return slot;
        }
    }
}

static bool grow(base_map *map) {
    const size_t capacity = map->capacity > 0 ? map->capacity * 2 : 64;
    base_arena table = {0};
    struct base_map_slot *slots = base_arena_alloc(&table, capacity * sizeof *slots);
    if (!slots) {
        return false;
    }
    memset(slots, 0, capacity * sizeof *slots);
    for (size_t old = 0; old < map->capacity; old++) {
        if (map->slots[old].record) {
            size_t i = map->slots[old].hash;
            while (slots[i & (capacity - 1)].record) {
                i++;
            }
            slots[i & (capacity - 1)] = map->slots[old];
        }
    }
    base_arena_free(&map->table);
    map->table = table;
    map->slots = slots;
    map->capacity = capacity;
    return true;
}

void *base_map_get(const base_map *map, base_bytes key) {
    if (map->count == 0) {
        return NULL;
    }
    uint8_t *record = find(map, key, (uint32_t)XXH3_64bits(key.data, key.length))->record;
    return record ? record + value_offset(key) : NULL;
}

void *base_map_put(base_map *map, base_bytes key, size_t size, bool *added) {
    if (map->count >= map->capacity / 5 * 4 && !grow(map)) {
        return NULL;
    }
    const uint32_t hash = (uint32_t)XXH3_64bits(key.data, key.length);
    struct base_map_slot *slot = find(map, key, hash);
    if (added) {
        *added = !slot->record;
    }
    if (!slot->record) {
        uint8_t *record = base_arena_alloc(&map->records, value_offset(key) + size);
        if (!record) {
            return NULL;
        }
        if (key.length > 0) {
            memcpy(record, key.data, key.length);
        }
        memset(record + value_offset(key), 0, size);
        *slot = (struct base_map_slot){hash, (uint32_t)key.length, record};
        map->count++;
    }
    return slot->record + value_offset(key);
}

void base_map_free(base_map *map) {
    base_arena_free(&map->table);
    base_arena_free(&map->records);
    *map = (base_map){0};
}
