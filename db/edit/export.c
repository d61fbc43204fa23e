// SPDX-License-Identifier: MPL-2.0
#include "db/edit/export.h"

#include "db/find/standing.h"
#include "sheet/jacks.h"
#include "sheet/selector.h"

typedef struct {
    db_store *store;
    sheet_inventory *inventory;
    db_where where;
    const civic_preferences *preferences;
} exporter;

sheet_row db_export_row(db_store *store, base_arena *arena, const db_location *location,
                        civic_draft *own) {
    for (own->count = 0; own->count < location->own.count; own->count++) {
        const civic_field *field = &location->own.fields[own->count];
        own->fields[own->count] = (civic_field){
            .element = civic_element_named(base_bytes_of(field->element->name), arena),
            .lang = base_arena_text(arena, field->lang),
            .value = base_arena_text(arena, field->value),
        };
    }
    return (sheet_row){
        .name = base_arena_text(arena, location->name),
        .parent = base_arena_text(arena, location->parent ? location->parent->name : NULL),
        .address = civic_draft_address(own),
        .position = location->own_position,
        .origin = base_origin_in(store->path, 0),
    };
}

static bool add_row(db_store *store, sheet_inventory *inventory, const sheet_row *row) {
    return inventory->arena.failed ? db_store_out_of_memory(store)
                                   : sheet_inventory_add(inventory, row, store->findings);
}

bool db_export_binding(db_store *store, sheet_inventory *inventory, const db_location *location,
                       const db_binding *binding) {
    base_arena *arena = &inventory->arena;
    civic_draft own;
    const config_selector selector = sheet_selector_copy(&binding->selector, arena);
    sheet_row row = location->name ? (sheet_row){.name = base_arena_text(arena, location->name),
                                                 .origin = base_origin_in(store->path, 0)}
                                   : db_export_row(store, arena, location, &own);
    row.what = binding->what;
    row.jack = binding->jack[0] ? base_arena_text(arena, binding->jack) : NULL;
    row.comment = binding->comment[0] ? base_arena_text(arena, binding->comment) : NULL;
    if (db_is_off_port(binding)) {
        row.patching = binding->standing == DB_SPARE ? SHEET_SPARE : SHEET_UNPLACED;
        return sheet_jacks_append(inventory, &row) || db_store_out_of_memory(store);
    }
    row.selector = &selector;
    return add_row(store, inventory, &row);
}

static bool add_location(void *context, const db_location *location, const db_binding bindings[],
                         size_t count) {
    const exporter *e = context;
    if (db_report_invalid(e->store, location, bindings, count, DB_AS_ERROR) > 0) {
        return true;
    }
    bool is_chosen = count == 0 && db_where_holds(e->where, location, NULL);
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        if (db_where_holds(e->where, location, &bindings[i])) {
            is_chosen = true;
            ok = db_export_binding(e->store, e->inventory, location, &bindings[i]);
        }
    }
    if (ok && is_chosen && location->name) {
        civic_draft own;
        const sheet_row row = db_export_row(e->store, &e->inventory->arena, location, &own);
        ok = add_row(e->store, e->inventory, &row);
    }
    return ok;
}

bool db_export(db_store *store, sheet_inventory *inventory, db_where where) {
    const size_t errors = store->findings->errors;
    exporter e = {store, inventory, where, NULL};
    return db_scan_jacks(store, &inventory->switches, add_location, &e) &&
           db_switches_report(store, &inventory->switches, DB_AS_ERROR) == 0 &&
           store->findings->errors == errors;
}

static bool add_jacks(void *context, const db_location *location, const db_binding bindings[],
                      size_t count) {
    const exporter *e = context;
    if (db_report_invalid(e->store, location, bindings, count, DB_AS_ERROR) > 0) {
        return true;
    }
    civic_draft preferred;
    civic_draft whole = {0};
    civic_draft_prefer(&preferred, location->address, e->preferences);
    for (size_t i = 0; i < preferred.count; i++) {
        preferred.fields[i].lang = "";
        civic_draft_add(&whole, preferred.fields[i], BASE_NOWHERE, e->store->findings);
    }
    const db_location flat = {.own = civic_draft_address(&whole),
                              .own_position = location->position};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        const db_binding *binding = &bindings[i];
        if ((binding->standing == DB_NO_JACK && binding->selector.scope != CONFIG_SWITCH) ||
            !db_where_holds(e->where, location, binding)) {
            continue;
        }
        ok = db_export_binding(e->store, e->inventory, &flat, binding);
        if (ok && !db_is_off_port(binding)) {
            e->inventory->last_binding->standing = db_standing_names[binding->standing];
        }
    }
    return ok;
}

bool db_export_flat(db_store *store, sheet_inventory *inventory, db_where where,
                    const civic_preferences *preferences) {
    const size_t errors = store->findings->errors;
    exporter e = {store, inventory, where, preferences};
    config_switches switches;
    const bool ok = db_scan_jacks(store, &switches, add_jacks, &e) &&
                    db_switches_report(store, &switches, DB_AS_ERROR) == 0;
    config_switches_free(&switches);
    return ok && store->findings->errors == errors;
}
