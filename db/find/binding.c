// SPDX-License-Identifier: MPL-2.0
#include "db/find/binding.h"

int64_t db_binding_find(db_store *store, const config_selector *selector, int64_t *what) {
    db_spelling s;
    db_binding_spell(&s, selector);
    sqlite3_stmt *row = DB_QUERY(
        store, "SELECT location, what FROM binding WHERE scope = ? AND value = ? AND port = ?",
        DB_TEXT(config_part_names[selector->scope]), DB_TEXT(s.value), DB_TEXT(s.port));
    const bool found = db_store_step(store, row);
    const int64_t location = found ? sqlite3_column_int64(row, 0) : 0;
    *what = found ? sqlite3_column_int64(row, 1) : 0;
    sqlite3_reset(row);
    return location;
}

db_binding db_binding_get(db_store *store, const config_selector *selector, base_arena *arena) {
    db_spelling s;
    db_binding_spell(&s, selector);
    sqlite3_stmt *row =
        DB_QUERY(store, DB_BINDINGS(store, "WHERE scope = ? AND value = ? AND port = ?"),
                 DB_TEXT(config_part_names[selector->scope]), DB_TEXT(s.value), DB_TEXT(s.port));
    const db_binding binding =
        db_store_step(store, row) ? db_binding_read(row, arena) : (db_binding){0};
    sqlite3_reset(row);
    return binding;
}

sqlite3_stmt *db_bindings_of_switch(db_store *store, base_bytes value, base_arena *arena) {
    BASE_BUFFER(spelling, CONFIG_VALUE_TEXT_MAX);
    config_part_format(&spelling, CONFIG_SWITCH, value);
    return DB_QUERY(store, DB_BINDINGS(store, "WHERE scope = 'switch' AND value = ?"),
                    DB_TEXT(base_arena_string(arena, base_buffer_bytes(&spelling))));
}

db_binding db_label_find(db_store *store, const config_switch *device, base_bytes key,
                         base_arena *arena) {
    db_binding found = {0};
    sqlite3_stmt *row = db_bindings_of_switch(store, device->name, arena);
    while (db_store_step(store, row)) {
        db_binding binding = db_binding_read(row, arena);
        if (!binding.problem) {
            db_binding_attach(&binding, device, arena);
        }
        if (!binding.problem && !device->problem && base_bytes_equal(binding.key, key)) {
            binding.problem = found.location != 0 ? "several bindings are for this port" : NULL;
            found = binding;
        }
    }
    if (arena->failed) {
        db_store_out_of_memory(store);
    }
    return found;
}
