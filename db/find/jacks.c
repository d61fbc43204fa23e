// SPDX-License-Identifier: MPL-2.0
#include "db/find/jacks.h"

#include "base/text.h"
#include "sheet/jacks.h"

void db_jacks_load(db_jacks *jacks, db_store *store) {
    *jacks = (db_jacks){.store = store, .resolver.store = store};
    sqlite3_stmt *row = db_store_query(
        store,
        "SELECT " DB_BINDING_COLUMNS
        ", own.name IS NULL, above.name FROM binding JOIN location AS own ON "
        "own.id = location LEFT JOIN location AS above ON above.id = own.parent WHERE jack != ''",
        NULL, 0);
    while (db_store_step(store, row)) {
        const db_binding binding = db_binding_read(row, &jacks->arena);
        if (binding.problem) {
            continue;
        }
        BASE_BUFFER(key, SHEET_JACK_KEY_MAX);
        db_jack *ports =
            base_map_put(&jacks->by_key, sheet_jack_key(&key, db_column_text(row, 8), binding.jack),
                         sizeof *ports, NULL);
        db_jack_port *added = base_arena_alloc(&jacks->arena, sizeof *added);
        if (!ports || !added) {
            db_store_out_of_memory(store);
            return;
        }
        *added = (db_jack_port){ports->first, binding, sqlite3_column_int(row, 7) != 0};
        if (ports->count == 0) {
            ports->next = jacks->all;
            jacks->all = ports;
        }
        ports->first = added;
        ports->count++;
    }
}

void db_jacks_free(db_jacks *jacks) {
    if (jacks->arena.failed) {
        db_store_out_of_memory(jacks->store);
    }
    base_map_free(&jacks->by_key);
    db_resolver_free(&jacks->resolver);
    base_arena_free(&jacks->arena);
}

const db_jack *db_jacks_find(const db_jacks *jacks, const char *parent, const char *label) {
    BASE_BUFFER(key, SHEET_JACK_KEY_MAX);
    return base_map_get(&jacks->by_key, sheet_jack_key(&key, parent, label));
}

bool db_jacks_share_building(db_jacks *jacks, const db_binding *a, const db_binding *b) {
    const db_location *first = db_location_get(&jacks->resolver, a->location);
    const db_location *second = db_location_get(&jacks->resolver, b->location);
    return !first->problem && !second->problem &&
           !civic_position_is_elsewhere(first->address, second->address) &&
           base_string_same(civic_address_value(first->address, CIVIC_BLD),
                            civic_address_value(second->address, CIVIC_BLD));
}
