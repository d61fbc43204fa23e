// SPDX-License-Identifier: MPL-2.0
#include "db/edit/room.h"

#include "civic/rules/fields.h"
#include "db/find/location.h"

sheet_location db_room_read(db_store *store, sheet_inventory *inventory, int64_t id) {
    db_location stored;
    db_location_read(store, id, &stored, &inventory->arena);
    sqlite3_stmt *parent =
        DB_QUERY(store, "SELECT name FROM location WHERE id = ?", DB_NUMBER(stored.parent_id));
    const sheet_row row = {.parent =
                               db_store_step(store, parent)
                                   ? base_arena_string(&inventory->arena, db_column(parent, 0))
                                   : NULL,
                           .position = stored.own_position};
    sqlite3_reset(parent);
    sheet_location room = sheet_location_of(inventory, &row);
    room.address = stored.own;
    return room;
}

static bool has_value(civic_address address, const civic_field *field) {
    for (size_t i = 0; i < address.count; i++) {
        if (civic_element_same(address.fields[i].element, field->element) &&
            strcmp(address.fields[i].value, field->value) == 0) {
            return true;
        }
    }
    return false;
}

// The first of the `own` values that the room has another of; or NULL.
static const civic_field *first_misfit(civic_address room, civic_address own) {
    for (size_t i = 0; i < own.count; i++) {
        if (civic_address_find(room, own.fields[i].element, NULL) &&
            !has_value(room, &own.fields[i])) {
            return &own.fields[i];
        }
    }
    return NULL;
}

bool db_room_fits(const sheet_location *room, const sheet_location *own) {
    return !first_misfit(room->address, own->address) &&
           civic_position_agrees(room->position, own->position);
}

static civic_address join_values(civic_address room, const sheet_binding *binding,
                                 base_arena *arena, base_findings *findings) {
    const civic_address own = binding->nameless->address;
    if (own.count == 0) {
        return room;
    }
    civic_draft joined;
    for (joined.count = 0; joined.count < room.count; joined.count++) {
        joined.fields[joined.count] = room.fields[joined.count];
    }
    for (size_t i = 0; i < own.count; i++) {
        civic_field field = own.fields[i];
        field.line = 0; // The location may be known by the other sheet's row from now on.
        if (!civic_address_find(room, field.element, NULL)) {
            civic_draft_add(&joined, field, binding->origin, findings);
        }
    }
    return civic_address_copy(civic_draft_address(&joined), arena);
}

void db_room_give(const sheet_location *room, sheet_binding *binding, sheet_inventory *inventory,
                  base_findings *findings) {
    sheet_location *own = binding->nameless;
    const civic_field *misfit = first_misfit(room->address, own->address);
    if (misfit) {
        own->faulty = true;
        base_error(findings, binding->origin,
                   "%s is '%s' here, but '%s' for jack %s; correct one of the two",
                   misfit->element->name, misfit->value,
                   civic_address_find(room->address, misfit->element, NULL)->value, binding->jack);
    }
    if (!sheet_location_merge_position(inventory, own, room->position)) {
        own->faulty = true;
        base_error(
            findings, binding->origin,
            "jack %s has another position or ELIN in the sheet of rooms; correct one of the two",
            binding->jack);
    }
    own->parent = room->parent;
    own->address = join_values(room->address, binding, &inventory->arena, findings);
    own->room = 0;
    own->faulty |= room->faulty;
    binding->is_joined = true;
}

bool db_is_room(db_resolver *resolver, const sheet_inventory *inventory, const char *name) {
    for (size_t depth = 0; name && depth < DB_DEPTH_MAX; depth++) {
        const sheet_location *listed = sheet_inventory_location(inventory, name);
        if (!listed) {
            const int64_t id = db_location_id(resolver->store, name);
            return id != 0 && civic_address_has_room(db_location_get(resolver, id)->address);
        }
        if (civic_address_has_room(listed->address)) {
            return true;
        }
        name = listed->parent;
    }
    return false;
}
