// SPDX-License-Identifier: MPL-2.0
#include "db/edit/export.h"

#include "db/scan.h"

typedef struct {
    db_store *store;
    config_inventory *inventory;
} exporter;

static const char *keep(base_arena *arena, const char *text) {
    return text ? base_arena_string(arena, base_bytes_of(text)) : NULL;
}

static bool add_location(void *context, const db_location *location, const db_binding bindings[],
                         size_t count) {
    const exporter *e = context;
    base_arena *arena = &e->inventory->arena;
    if (db_report_invalid(e->store, location, bindings, count, true) > 0) {
        return true;
    }
    civic_draft own;
    for (own.count = 0; own.count < location->own.count; own.count++) {
        const civic_field *field = &location->own.fields[own.count];
        own.fields[own.count] = (civic_field){
            .element = civic_element_named(base_bytes_of(field->element->name), arena),
            .lang = keep(arena, field->lang),
            .value = keep(arena, field->value),
        };
    }
    config_row row = {
        .name = keep(arena, location->name),
        .parent = keep(arena, location->parent ? location->parent->name : NULL),
        .address = civic_draft_address(&own),
        .place = base_place_in(e->store->path, 0),
    };
    bool ok = (!arena->failed || db_store_out_of_memory(e->store)) &&
              (!row.name || config_inventory_add(e->inventory, &row, e->store->findings));
    for (size_t i = 0; ok && i < count; i++) {
        const config_selector selector = config_selector_copy(&bindings[i].selector, arena);
        row.selector = &selector;
        row.what = bindings[i].what;
        ok = config_inventory_add(e->inventory, &row, e->store->findings);
    }
    return ok;
}

bool db_export(db_store *store, config_inventory *inventory) {
    const size_t errors = store->findings->errors;
    exporter e = {store, inventory};
    return db_scan(store, add_location, &e) && store->findings->errors == errors;
}
