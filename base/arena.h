// SPDX-License-Identifier: MPL-2.0
// Memory for many small things that are freed together. A zeroed arena is empty.
#pragma once

#include "base/bytes.h"

typedef struct {
    struct base_arena_block *block;
    size_t used;
    bool failed; // An allocation was refused: whatever was built since is incomplete.
} base_arena;

// Uninitialised memory aligned for pointers and 64-bit numbers, or NULL.
void *base_arena_alloc(base_arena *arena, size_t size);

// An array of zeroed items, or NULL.
static inline void *base_arena_zeroed(base_arena *arena, size_t count, size_t item_size) {
    void *items = base_arena_alloc(arena, count * item_size + 1);
    return items ? memset(items, 0, count * item_size) : NULL;
}

// A copy of `size` bytes, or NULL.
void *base_arena_copy(base_arena *arena, const void *data, size_t size);

// A copy as a C string. Without memory it is "" and `failed` is set.
const char *base_arena_string(base_arena *arena, base_bytes text);

// The same for a C string; NULL for NULL.
static inline const char *base_arena_text(base_arena *arena, const char *text) {
    return text ? base_arena_string(arena, base_bytes_of(text)) : NULL;
}

// Forgets the content but keeps a block, for scratch use in a loop. `failed` stays as it is.
void base_arena_reset(base_arena *arena);

void base_arena_free(base_arena *arena);
