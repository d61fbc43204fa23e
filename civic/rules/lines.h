// SPDX-License-Identifier: MPL-2.0
// Parts of an address as people write them. Each takes an element's first value, in any language.
#pragma once

#include "civic/address.h"

enum { CIVIC_LINE_MAX = CIVIC_ELEMENT_COUNT * (CIVIC_VALUE_MAX + 2) };

// The elements of one line, in their order.
typedef struct {
    const civic_element_id *ids;
    size_t count;
} civic_line;

extern const civic_line civic_street_line; // "N Alder Street"
extern const civic_line civic_number_line; // "N89W 16758 B"

bool civic_line_has(const civic_line *line, const civic_element *element);

// Each appends its line, and returns all of `out`.
const char *civic_line_spell(base_buffer *out, const civic_line *line, civic_address address);

// All that tells the building, in its country's order: "Annex, 100 N Main Street, Albany, NY, US".
const char *civic_building_spell(base_buffer *out, civic_address address);
