// SPDX-License-Identifier: MPL-2.0
// The names that a sheet's columns can have, and what each means.
#pragma once

#include "civic/element.h"
#include "config/selector.h"
#include "sheet/cell.h"

typedef enum {
    SHEET_COLUMN_UNKNOWN,
    SHEET_COLUMN_IGNORED,
    SHEET_COLUMN_NAME,
    SHEET_COLUMN_PARENT,
    SHEET_COLUMN_LANG,
    SHEET_COLUMN_WHAT,
    SHEET_COLUMN_MASK,
    SHEET_COLUMN_JACK,
    SHEET_COLUMN_COMMENT,
    SHEET_COLUMN_STANDING,
    SHEET_COLUMN_POSITION, // `index` is a civic_position_part.
    SHEET_COLUMN_SWITCH,   // `index` is a config_switch_column.
    SHEET_COLUMN_PART,     // `index` is a config_part.
    SHEET_COLUMN_ELEMENT,  // See `element`.
    SHEET_COLUMN_REGISTER, // `index` is into civic_austria_fields[].
} sheet_column_kind;

// The columns that describe a switch.
typedef enum {
    SHEET_SWITCH_IDS,
    SHEET_SWITCH_RELAYS,
    SHEET_SWITCH_FORMAT,
    SHEET_SWITCH_COLUMN_COUNT
} config_switch_column;

extern const char *const sheet_switch_headers[SHEET_SWITCH_COLUMN_COUNT];

typedef struct {
    sheet_column_kind kind;
    size_t index;
    const civic_element *element;
    bool only_by_rule; // As a sheet's own header, it could mean something else.
} sheet_column;

// Whether two headers are the same but for letter case, spaces, punctuation and spelled-out
// umlauts.
bool sheet_column_same(base_bytes a, base_bytes b);

// What a header means. An extension's element is made in `arena`.
sheet_column sheet_column_named(base_bytes header, base_arena *arena);

// The known header that is spelled most like this one.
const char *sheet_column_nearest(const char *header);

// The known header that this one is surely a slip for, or NULL.
const char *sheet_column_meant(const char *header);

// Whether two columns have one meaning.
bool sheet_column_equal(const sheet_column *a, const sheet_column *b);

// What a spreadsheet must not have made of the column's cells.
sheet_cell_kind sheet_column_cell_kind(const sheet_column *column);
