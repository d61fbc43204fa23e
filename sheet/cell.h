// SPDX-License-Identifier: MPL-2.0
// What spreadsheets do to cells, and the leading apostrophe that guards a cell against it.
#pragma once

#include "base/bytes.h"

enum { SHEET_CELL_MAX = 4096 };

// Without spaces at either end, the invisible ones included.
base_bytes sheet_cell_trim(base_bytes cell);

// Appends `text` with ordinary spaces for the no-break ones.
void sheet_cell_plain_spaces(base_buffer *out, base_bytes text);

// Likewise, and in lower case, for comparing.
void sheet_cell_fold(base_buffer *out, base_bytes text);

// Takes off the star that ends a longer text, and returns true.
bool sheet_cell_take_star(base_bytes *wanted);

// Whether the two fold to the same. A star at the end of `wanted` stands for anything.
bool sheet_cell_matches(base_bytes cell, base_bytes wanted);

// "62,701", "62.701" or "62'701".
bool sheet_cell_has_thousands(base_bytes text);

typedef enum {
    SHEET_CELL_TEXT,
    SHEET_CELL_CODE,   // Such as a port or a room: never a date, nor "12.0".
    SHEET_CELL_NUMBER, // A house number or postcode: nor "12,345" either.
} sheet_cell_kind;

// NULL, or a phrase that says what a spreadsheet has made of the cell.
const char *sheet_cell_damage(base_bytes cell, sheet_cell_kind kind);

// What people write where there is no value, or where it is the same as above.
typedef enum { SHEET_NO_FILLER, SHEET_DITTO, SHEET_PLACEHOLDER } sheet_filler;

sheet_filler sheet_cell_filler(base_bytes cell);

// Whether the value must be written after an apostrophe: because a spreadsheet would run it as a
// formula, because it looks damaged or like a filler, or because it starts with what looks like
// such an apostrophe.
bool sheet_cell_needs_guard(base_bytes value);

// Takes a guarding apostrophe off and returns true. That of "'s-Hertogenbosch" is no guard.
bool sheet_cell_unguard(base_bytes *cell);
