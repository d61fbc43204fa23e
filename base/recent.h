// SPDX-License-Identifier: MPL-2.0
// A table from bytes to values that holds a limited number, and forgets the one that was used
// longest ago to make room. It does no locking.
#pragma once

#include "base/bytes.h"

typedef struct base_recent base_recent;

// NULL without memory.
base_recent *base_recent_new(size_t limit);

// The value under `key`, or NULL. It keeps its age.
void *base_recent_get(const base_recent *table, base_bytes key);

// Puts `size` zeroed bytes under `key`, in place of any old value, as the latest. Without memory it
// returns NULL and changes nothing.
void *base_recent_put(base_recent *table, base_bytes key, size_t size);

// These take a value that is in the table.
void base_recent_make_latest(base_recent *table, void *value);
void base_recent_remove(base_recent *table, void *value);

// The latest value, and the one that was used before `value`. Each is NULL if there is none.
void *base_recent_latest(const base_recent *table);
void *base_recent_before(const base_recent *table, void *value);

size_t base_recent_count(const base_recent *table);

// How many values have had to make room.
uint64_t base_recent_forgotten(const base_recent *table);

void base_recent_free(base_recent *table);
