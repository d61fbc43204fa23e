// SPDX-License-Identifier: MPL-2.0
// Patterns that cut one cell into several, such as "{number} {street}, {city}", or join several
// into one. Nothing is guessed: a cell must fit in exactly one way.
#pragma once

#include "base/arena.h"

enum { CONFIG_SPLIT_FIELDS_MAX = 16, CONFIG_SPLIT_CELL_MAX = 1024 };

// What a field may hold where only a space parts it from its neighbour.
typedef enum { CONFIG_ANY_WORDS, CONFIG_HOUSE_NUMBER, CONFIG_POSTCODE } config_split_shape;

typedef struct {
    size_t count;
    const char *names[CONFIG_SPLIT_FIELDS_MAX]; // "" for a part that is dropped.
    config_split_shape shapes[CONFIG_SPLIT_FIELDS_MAX];
    base_bytes literals[CONFIG_SPLIT_FIELDS_MAX + 1]; // Before each field, and after the last.
} config_split;

// Returns NULL, or what is wrong with the pattern. "\n" in it stands for a line break.
const char *config_split_parse(config_split *split, const char *pattern, base_arena *arena);

// The number of ways in which the cell fits, counted up to 2. `values` are those of the first.
size_t config_split_fit(const config_split *split, base_bytes cell,
                        base_bytes values[CONFIG_SPLIT_FIELDS_MAX]);

// Appends the pattern with these values. An empty one takes the text before it along.
void config_split_join(base_buffer *out, const config_split *split, const base_bytes values[]);
