// SPDX-License-Identifier: MPL-2.0
#include "base/arena.h"

#include <stdlib.h>
#include <sys/mman.h>

// Large blocks bypass malloc, which would keep a dropped index in Kea's heap for good.
// AddressSanitizer sees only what malloc hands out, so there each allocation is a block.
#ifdef BASE_ADDRESS_SANITIZER
enum { FIRST_BLOCK = 0, MAPPED_FROM = INT32_MAX, LARGEST_BLOCK = 1, ALIGNMENT = 8 };
#else
enum { FIRST_BLOCK = 4096, MAPPED_FROM = 64 * 1024, LARGEST_BLOCK = 1024 * 1024, ALIGNMENT = 8 };
#endif

struct base_arena_block {
    struct base_arena_block *older;
    size_t size; // With this header.
};

static void *map_block(size_t size) {
    void *block = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return block == MAP_FAILED ? NULL : block;
}

static bool add_block(base_arena *arena, size_t needed) {
    size_t size = arena->block ? arena->block->size * 2 : FIRST_BLOCK;
    size = size < LARGEST_BLOCK ? size : LARGEST_BLOCK;
    needed += sizeof *arena->block;
    size = size < needed ? needed : size;
    struct base_arena_block *block = size < MAPPED_FROM ? malloc(size) : map_block(size);
    if (!block) {
        arena->failed = true;
        return false;
    }
    *block = (struct base_arena_block){arena->block, size};
    arena->block = block;
    arena->used = sizeof *block;
    return true;
}

static void free_blocks(struct base_arena_block *block) {
    while (block) {
        struct base_arena_block *older = block->older;
        if (block->size < MAPPED_FROM) {
            free(block);
        } else {
            munmap(block, block->size);
        }
        block = older;
    }
}

void *base_arena_alloc(base_arena *arena, size_t size) {
    size = (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    if ((!arena->block || size > arena->block->size - arena->used) && !add_block(arena, size)) {
        return NULL;
    }
    arena->used += size;
    return (uint8_t *)arena->block + arena->used - size;
}

void *base_arena_copy(base_arena *arena, const void *data, size_t size) {
    void *copy = base_arena_alloc(arena, size);
    return copy && size > 0 ? memcpy(copy, data, size) : copy;
}

const char *base_arena_string(base_arena *arena, base_bytes text) {
    char *copy = text.length > 0 ? base_arena_alloc(arena, text.length + 1) : NULL;
    if (!copy) {
        return "";
    }
    copy[text.length] = '\0';
    return memcpy(copy, text.data, text.length);
}

void base_arena_reset(base_arena *arena) {
    if (arena->block) {
        free_blocks(arena->block->older);
        arena->block->older = NULL;
        arena->used = sizeof *arena->block;
    }
}

void base_arena_free(base_arena *arena) {
    free_blocks(arena->block);
    *arena = (base_arena){0};
}
