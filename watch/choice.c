// SPDX-License-Identifier: MPL-2.0
#include "watch/choice.h"

#include "base/file/json.h"
#include "civic/rules/fields.h"
#include "civic/rules/position_check.h"
#include "db/edit/history.h"
#include "db/find/binding.h"
#include "db/find/location.h"

static bool asks_for(const watch_choice *choice, sheet_column_kind kind) {
    for (size_t i = 0; i < choice->where.count; i++) {
        if (choice->where.conditions[i].column.kind == kind) {
            return true;
        }
    }
    return false;
}

bool watch_choice_start(watch_choice *choice, db_where where, const char *database,
                        base_findings *findings) {
    *choice = (watch_choice){.where = where, .resolver.store = &choice->store};
    const bool needs_store = asks_for(choice, SHEET_COLUMN_PARENT) ||
                             asks_for(choice, SHEET_COLUMN_SWITCH) ||
                             asks_for(choice, SHEET_COLUMN_COMMENT);
    // Without the switches, a name and a label must be spelled as the logbook has them.
    choice->has_store = needs_store || (asks_for(choice, SHEET_COLUMN_PART) &&
                                        db_file_state_of(database).error == 0);
    return !choice->has_store || (db_store_open(&choice->store, database, findings) &&
                                  db_switches_load(&choice->store, &choice->switches));
}

// The location that has this name, or had it until it was renamed; or 0.
static int64_t find_renamed(watch_choice *choice, const char *name) {
    enum { RENAMES_MAX = 16 };
    int64_t id = db_location_id(&choice->store, name);
    for (size_t i = 0; id == 0 && name && i < RENAMES_MAX; i++) {
        name = db_history_later_name(&choice->store, name, &choice->arena);
        id = name ? db_location_id(&choice->store, name) : 0;
    }
    return id;
}

static void find_family(watch_choice *choice, const watch_place *place, db_location *location) {
    const bool is_nameless = (place->flags & WATCH_NAMELESS) != 0;
    location->name = is_nameless || !place->location[0] ? NULL : place->location;
    const int64_t id =
        asks_for(choice, SHEET_COLUMN_PARENT) ? find_renamed(choice, place->location) : 0;
    if (id != 0) {
        const db_location *named = db_location_get(&choice->resolver, id);
        location->parent = is_nameless ? named : named->parent;
    }
}

static void find_port(watch_choice *choice, const watch_place *place, db_binding *binding) {
    const config_parts parts = {.texts[CONFIG_SWITCH] =
                                    place->switch_name[0] ? place->switch_name : NULL,
                                .texts[CONFIG_PORT] = place->port[0] ? place->port : NULL};
    config_selector selector;
    if (config_parts_conflict(&parts) ||
        !config_selector_parse(&parts, &selector, &choice->arena, BASE_NOWHERE,
                               &(base_findings){0})) {
        return;
    }
    binding->selector = selector;
    db_binding_describe(binding, &choice->switches, &choice->arena);
    if (asks_for(choice, SHEET_COLUMN_COMMENT)) {
        const db_binding stored = db_binding_get(&choice->store, &selector, &choice->arena);
        binding->comment = stored.location != 0 && !stored.problem ? stored.comment : "";
    }
}

bool watch_choice_takes(watch_choice *choice, const watch_place *place, const char *answer) {
    if (choice->where.count == 0) {
        return true;
    }
    civic_draft draft;
    db_location location = {0};
    db_binding binding = {.selector.scope = CONFIG_PORT, .jack = place->jack, .comment = ""};
    base_arena_reset(&choice->arena);
    binding.what = watch_payload_decode(place->payload, &draft, &choice->arena);
    location.address = civic_draft_address(&draft);
    find_family(choice, place, &location);
    if (asks_for(choice, SHEET_COLUMN_POSITION)) {
        location.position = watch_answer_position(answer);
    }
    if (choice->has_store || asks_for(choice, SHEET_COLUMN_PART)) {
        find_port(choice, place, &binding);
    }
    binding.standing = civic_address_has_room(location.address) ? DB_SERVED : DB_COARSE;
    return db_where_holds(choice->where, &location, &binding);
}

void watch_choice_free(watch_choice *choice) {
    db_resolver_free(&choice->resolver);
    config_switches_free(&choice->switches);
    base_arena_free(&choice->arena);
    if (choice->has_store) {
        db_store_close(&choice->store);
    }
}
