// SPDX-License-Identifier: MPL-2.0
// Patterns that cut one cell into several, such as "{number} {street}, {city}", or join several
// into one. Nothing is guessed: a cell must fit in exactly one way.
#pragma once

#include "civic/rules/iso3166.h"

enum { SHEET_SPLIT_FIELDS_MAX = 16, SHEET_SPLIT_CELL_MAX = 1024 };

// What a field may hold where only a space parts it from its neighbour.
typedef enum {
    SHEET_ANY_WORDS,
    SHEET_HOUSE_NUMBER,
    SHEET_POSTCODE,
    SHEET_STATE,
    SHEET_COUNTRY
} sheet_split_shape;

typedef struct {
    size_t count;
    const char *names[SHEET_SPLIT_FIELDS_MAX]; // "" for a part that is dropped.
    sheet_split_shape shapes[SHEET_SPLIT_FIELDS_MAX];
    base_bytes literals[SHEET_SPLIT_FIELDS_MAX + 1]; // Before each field, and after the last.
} sheet_split;

// Returns NULL, or what is wrong with the pattern. "\n" in it stands for a line break.
const char *sheet_split_parse(sheet_split *split, const char *pattern, base_arena *arena);

// The number of ways in which the cell fits, counted up to 2. `values` are those of the first. The
// ways that give a postcode and a state of the country come first. That is `country`, by name or
// code, unless the cell has one itself. `iso` may be NULL.
size_t sheet_split_fit(const sheet_split *split, base_bytes cell, base_bytes country,
                       civic_iso3166 *iso, base_bytes values[SHEET_SPLIT_FIELDS_MAX]);

// Whether it drops all its parts.
bool sheet_split_keeps_nothing(const sheet_split *split);

// The header that a field of a join names. It may be followed by zeros to pad a number with, as in
// {Panel Port:00}.
base_bytes sheet_join_source(const sheet_split *split, size_t field);

// Appends the pattern with these values. An empty one takes the text before it along.
void sheet_split_join(base_buffer *out, const sheet_split *split, const base_bytes values[]);
