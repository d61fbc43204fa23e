// SPDX-License-Identifier: MPL-2.0
#include "db/find/jacks.h"

#include "sheet/jacks.h"
#include "sheet/selector.h"

#include <xxhash.h>

enum { PORTS_MAX = 5 };

static bool add_row(db_jacks *jacks, const db_location *location, const db_binding *binding) {
    BASE_BUFFER(key, SHEET_JACK_KEY_MAX);
    sheet_jack_key(&key, location->parent ? location->parent->name : NULL, location->own,
                   binding->jack);
    db_jack *jack = base_map_put(&jacks->by_key, base_buffer_bytes(&key), sizeof *jack, NULL);
    db_jack_row *row = base_arena_alloc(&jacks->arena, sizeof *row);
    if (!jack || !row) {
        return false;
    }
    *row = (db_jack_row){
        .next = jack->first,
        .location = location->id,
        .selector = sheet_selector_copy(&binding->selector, &jacks->arena),
        .label = base_arena_text(&jacks->arena, binding->jack),
        .comment = binding->comment[0] ? base_arena_text(&jacks->arena, binding->comment) : "",
        .room = XXH3_64bits(location->payload.data, location->payload.length),
        .what = binding->what,
        .is_off_port = db_is_off_port(binding),
        .is_unplaced = binding->standing == DB_UNPLACED,
        .is_nameless = !location->name,
        .is_described = binding->device && binding->selector.port.length > 0,
    };
    if (jack->count == 0) {
        jack->next = jacks->all;
        jacks->all = jack;
    }
    jack->first = row;
    jack->count++;
    return true;
}

static bool add_location(void *context, const db_location *location, const db_binding bindings[],
                         size_t count) {
    db_jacks *jacks = context;
    for (size_t i = 0; i < count && !location->problem; i++) {
        if (!bindings[i].problem && bindings[i].jack[0] &&
            !add_row(jacks, location, &bindings[i])) {
            jacks->arena.failed = true;
        }
    }
    return !jacks->arena.failed;
}

void db_jacks_load(db_jacks *jacks, db_store *store) {
    config_switches switches;
    *jacks = (db_jacks){0};
    db_scan_jacks(store, &switches, add_location, jacks);
    config_switches_free(&switches);
    if (jacks->arena.failed) {
        db_store_out_of_memory(store);
    }
}

bool db_jack_has_one_room(const db_jack *jack) {
    for (const db_jack_row *row = jack->first; row; row = row->next) {
        if (row->room != jack->first->room) {
            return false;
        }
    }
    return true;
}

bool db_jack_may_be_one(const db_jack *jack) {
    return jack->count <= PORTS_MAX && sheet_label_is_distinct(jack->first->label);
}

const char *db_jack_explain_twins(base_buffer *out, const char *label, const config_selector *one,
                                  const config_selector *other, bool has_two_rooms) {
    base_buffer_printf(out, "jack %s is on ", label);
    config_selector_format(out, one);
    base_buffer_text(out, ", and also on ");
    config_selector_format(out, other);
    base_buffer_printf(out, "%s; if it was patched anew, unbind the old port",
                       has_two_rooms ? " with another room" : "");
    return base_buffer_string(out);
}

void db_jacks_free(db_jacks *jacks) {
    base_map_free(&jacks->by_key);
    base_arena_free(&jacks->arena);
}
