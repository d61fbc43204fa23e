// SPDX-License-Identifier: MPL-2.0
// Bindings as stored. A selector has one spelling there, so that an index finds it.
#pragma once

#include "config/switches.h"
#include "db/store.h"

#define DB_BINDING_COLUMNS "location, scope, value, port, what, jack, note"

// A query for DB_BINDING_COLUMNS that suits the store's format.
#define DB_BINDINGS(store, rest)                                                                   \
    ((store)->format > 1 ? "SELECT " DB_BINDING_COLUMNS " FROM binding " rest                      \
                         : "SELECT location, scope, value, port, what, '', '' FROM binding " rest)

// See docs/reference/glossary.md.
typedef enum {
    DB_NO_JACK,
    DB_SERVED,
    DB_COARSE,
    DB_DEAD,
    DB_SPARE,
    DB_UNPLACED,
    DB_STANDING_COUNT
} db_standing;

typedef struct {
    int64_t location;
    config_selector selector;
    uint8_t what;
    const char *jack;            // "" for none,
    const char *comment;         // likewise. It is the column `note`.
    const config_switch *device; // From db_binding_describe(): its switch, if that is described,
    base_bytes key;              // and the config_format_key() of its port.
    db_standing standing;        // From db/find/standing.h.
    const char *problem;         // NULL if it is sound. Otherwise only `location` is meaningful.
} db_binding;

// Reads a row of DB_BINDING_COLUMNS into `arena`.
db_binding db_binding_read(sqlite3_stmt *row, base_arena *arena);

// Text for people is never a reason not to serve, so whatever an editor left there is made safe.
const char *db_remark_read(sqlite3_stmt *row, int column, base_arena *arena);

// A selector's columns `value` and `port`.
typedef struct {
    char value[CONFIG_VALUE_TEXT_MAX + 1];
    char port[CONFIG_VALUE_TEXT_MAX + 1];
} db_spelling;

void db_binding_spell(db_spelling *spelling, const config_selector *selector);
