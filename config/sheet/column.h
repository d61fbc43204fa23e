// SPDX-License-Identifier: MPL-2.0
// The names that a sheet's columns can have, and what each means.
#pragma once

#include "civic/element.h"
#include "config/selector.h"
#include "config/sheet/cell.h"

typedef enum {
    CONFIG_COLUMN_UNKNOWN,
    CONFIG_COLUMN_IGNORED,
    CONFIG_COLUMN_NAME,
    CONFIG_COLUMN_PARENT,
    CONFIG_COLUMN_LANG,
    CONFIG_COLUMN_WHAT,
    CONFIG_COLUMN_MASK,
    CONFIG_COLUMN_JACK,
    CONFIG_COLUMN_NOTE,
    CONFIG_COLUMN_POSITION, // `index` is a civic_position_part.
    CONFIG_COLUMN_SWITCH,   // `index` is a config_switch_column.
    CONFIG_COLUMN_PART,     // `index` is a config_part.
    CONFIG_COLUMN_ELEMENT,  // See `element`.
    CONFIG_COLUMN_REGISTER, // `index` is into civic_austria_fields[].
} config_column_kind;

// The columns that describe a switch.
typedef enum {
    CONFIG_SWITCH_IDS,
    CONFIG_SWITCH_RELAYS,
    CONFIG_SWITCH_FORMAT,
    CONFIG_SWITCH_COLUMN_COUNT
} config_switch_column;

typedef struct {
    config_column_kind kind;
    size_t index;
    const civic_element *element;
    bool only_by_rule; // As a sheet's own header, it could mean something else.
} config_column;

// Whether two headers are the same but for letter case, spaces, punctuation and spelled-out
// umlauts.
bool config_column_same(base_bytes a, base_bytes b);

// What a header means. An extension's element is made in `arena`.
config_column config_column_named(base_bytes header, base_arena *arena);

// The known header that is spelled most like this one.
const char *config_column_nearest(const char *header);

// The known header that this one is surely a slip for, or NULL.
const char *config_column_meant(const char *header);

// Whether two columns have one meaning.
bool config_column_equal(const config_column *a, const config_column *b);

// What a spreadsheet must not have made of the column's cells.
config_cell_kind config_column_cell_kind(const config_column *column);
