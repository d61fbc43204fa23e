// SPDX-License-Identifier: MPL-2.0
#include "watch/lost.h"

#include "base/text.h"
#include "civic/rules/fields.h"
#include "db/find/location.h"

bool watch_binding_has_jack(db_resolver *resolver, const db_binding *binding,
                            const watch_place *home) {
    if (binding->location == 0 || binding->problem) {
        return false;
    }
    const db_location *location = db_location_get(resolver, binding->location);
    const char *name = db_location_nearest_name(location);
    return !location->problem &&
           watch_keys_are_one_jack(
               watch_keys_of(location->address, binding->jack, name ? name : ""), home->keys);
}

size_t watch_lost_find(db_resolver *resolver, const watch_place *home, db_binding *found,
                       base_arena *arena) {
    sqlite3_stmt *row = DB_QUERY(resolver->store,
                                 "SELECT " DB_BINDING_COLUMNS
                                 " FROM binding WHERE jack = ?1 AND (?1 != '' OR value = ?2)",
                                 DB_TEXT(home->jack), DB_TEXT(home->switch_name));
    size_t count = 0;
    while (db_store_step(resolver->store, row)) {
        const db_binding binding = db_binding_read(row, arena);
        if (watch_binding_has_jack(resolver, &binding, home)) {
            *found = binding;
            count++;
        }
    }
    return count;
}

// Keeps in `own` what the address does not have from `above`. False if that would replace a value
// of the building's, which may be a corrected one.
static bool take_own_values(civic_draft *own, civic_address address, civic_address above) {
    own->count = 0;
    for (size_t i = 0; i < address.count; i++) {
        const civic_field *field = &address.fields[i];
        const civic_field *inherited = civic_address_find(above, field->element, field->lang);
        if (inherited && base_string_same(inherited->value, field->value)) {
            continue;
        }
        if (above.count > 0 && field->element->level < CIVIC_LEVEL_PART &&
            !civic_element_is(field->element, CIVIC_FLR)) {
            return false;
        }
        own->fields[own->count++] = *field;
    }
    return true;
}

static bool gives_keys(civic_address own, civic_address above, const watch_place *home) {
    civic_draft whole;
    return civic_draft_inherit(&whole, above, own, BASE_NOWHERE, &(base_findings){0}) &&
           watch_keys_of(civic_draft_address(&whole), home->jack, "").room == home->keys.room;
}

static bool make_row(sheet_row *row, db_resolver *resolver, const watch_place *place,
                     const char *answer, base_arena *arena) {
    static const db_location none;
    const bool has_name = place->location[0] != '\0';
    const int64_t id = has_name ? db_location_id(resolver->store, place->location) : 0;
    const db_location *named = id != 0 ? db_location_get(resolver, id) : &none;
    if (named->problem || (has_name && id == 0)) {
        return false;
    }
    civic_draft served;
    civic_draft own = {0};
    *row = (sheet_row){.jack = place->jack[0] ? base_arena_text(arena, place->jack) : NULL,
                       .what = watch_payload_decode(place->payload, &served, arena),
                       .origin = base_origin_in(resolver->store->path, 0)};
    if (!(place->flags & WATCH_NAMELESS)) {
        row->name = base_arena_text(arena, place->location);
        return has_name && gives_keys(civic_draft_address(&own), named->address, place);
    }
    const civic_position position = watch_answer_position(answer);
    if (!take_own_values(&own, civic_draft_address(&served), named->address) ||
        !civic_position_equal(&position, &named->position)) {
        return false;
    }
    row->parent = has_name ? base_arena_text(arena, place->location) : NULL;
    row->address = civic_address_copy(civic_draft_address(&own), arena);
    return gives_keys(row->address, named->address, place);
}

bool watch_lost_recall(sheet_row *row, db_store *logbook, db_resolver *resolver,
                       const watch_place *home, base_arena *arena) {
    sqlite3_stmt *stored =
        DB_QUERY(logbook, "SELECT " WATCH_PLACE_COLUMNS ", answer FROM place WHERE id = ?",
                 DB_NUMBER(home->id));
    bool is_sure = false;
    while (db_store_step(logbook, stored)) {
        const watch_place place = watch_place_read(stored);
        is_sure = make_row(row, resolver, &place, db_column_text(stored, WATCH_PLACE_COLUMN_COUNT),
                           arena);
    }
    return is_sure;
}
