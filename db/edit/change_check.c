// SPDX-License-Identifier: MPL-2.0
#include "db/edit/change_check.h"

#include "civic/rules/fields.h"
#include "db/binding.h"

// A value that the new definition has without a language, or had without one, is not lost.
static bool is_lost(const civic_field *field, civic_address now) {
    return !civic_address_find(now, field->element, field->lang[0] ? field->lang : NULL) &&
           !civic_address_find(now, field->element, "");
}

void db_change_check_losses(const db_store *store, const db_location *old,
                            const sheet_location *location) {
    BASE_BUFFER(lost, BASE_MESSAGE_MAX / 2);
    for (size_t i = 0; i < old->own.count && !location->faulty; i++) {
        const civic_field *field = &old->own.fields[i];
        if (is_lost(field, location->address)) {
            base_buffer_text(&lost, lost.length > 0 ? ", " : "");
            civic_field_label(&lost, field);
        }
    }
    for (civic_position_part part = 0; part < CIVIC_POSITION_PARTS && !location->faulty; part++) {
        char text[CIVIC_POSITION_TEXT_MAX];
        if (civic_position_spell(&old->own_position, part, text) &&
            !civic_position_spell(location->position, part, text)) {
            base_buffer_printf(&lost, "%s%s", lost.length > 0 ? ", " : "",
                               civic_position_names[part]);
        }
    }
    if (lost.length > 0) {
        base_warning(store->findings, location->origin,
                     "this replaces the whole location, which loses %s; repeat whatever still "
                     "holds, or to only bind it give just its name and the selector",
                     base_buffer_string(&lost));
    }
    if (old->parent_id != 0 && !location->parent && !location->faulty) {
        base_notice(
            store->findings, location->origin,
            "this takes the location from its parent, whose later changes will not reach it; "
            "unless that is meant, name the parent, as an export without --flat does");
    }
}

void db_change_check_reuse(db_store *store, const sheet_inventory *inventory, int64_t id,
                           const sheet_binding *added) {
    base_arena arena = {0};
    BASE_BUFFER(other, CONFIG_SELECTOR_TEXT_MAX);
    sqlite3_stmt *row = DB_QUERY(
        store, "SELECT " DB_BINDING_COLUMNS " FROM binding WHERE location = ?", DB_NUMBER(id));
    while (db_store_step(store, row)) {
        const db_binding binding = db_binding_read(row, &arena);
        if (other.length == 0 && !binding.problem &&
            !sheet_inventory_binding(inventory, &binding.selector)) {
            config_selector_format(&other, &binding.selector);
        }
        base_arena_reset(&arena);
    }
    if (other.length > 0) {
        base_warning(store->findings, added->origin,
                     "location '%s' exists with another address, so %s, which is bound to it, "
                     "changes too; if this is another place, it needs another name",
                     added->name, base_buffer_string(&other));
    }
    base_arena_free(&arena);
}
