// SPDX-License-Identifier: MPL-2.0
// Memory for many small things that are freed together. A zeroed arena is empty.
#pragma once

#include "civic/bytes.h"

typedef struct {
    struct civic_arena_block *block;
    size_t used;
    bool failed; // An allocation was refused: whatever was built since is incomplete.
} civic_arena;

// Uninitialised memory aligned for pointers and 64-bit numbers, or NULL.
void *civic_arena_alloc(civic_arena *arena, size_t size);

// A copy of `size` bytes, or NULL.
void *civic_arena_copy(civic_arena *arena, const void *data, size_t size);

// A copy as a C string. Without memory it is "" and `failed` is set.
const char *civic_arena_string(civic_arena *arena, civic_bytes text);

// Forgets the content but keeps a block, for scratch use in a loop. `failed` stays as it is.
void civic_arena_reset(civic_arena *arena);

void civic_arena_free(civic_arena *arena);
