// SPDX-License-Identifier: MPL-2.0
#include "db/edit/describe.h"

#include "config/identify/formats.h"
#include "db/edit/difference.h"
#include "db/edit/export.h"
#include "db/edit/repairs.h"
#include "db/edit/rows.h"
#include "db/find/binding.h"
#include "db/find/location.h"
#include "db/find/typed.h"
#include "db/scan.h"
#include "sheet/column.h"
#include "sheet/labelling.h"
#include "sheet/port_list.h"

// What no sheet has a column for, or a repair has set, stays as it is in `old`, unless that is
// NULL.
static void write_switch(db_store *store, db_import *import, const config_switch *listed,
                         const config_switch *old) {
    const unsigned kept = (import->replace ? 0 : ~listed->stated) |
                          (old ? db_repairs_uphold_switch(store, import, listed) : 0);
    const config_switch *from[SHEET_SWITCH_COLUMN_COUNT];
    for (config_switch_column i = 0; i < SHEET_SWITCH_COLUMN_COUNT; i++) {
        from[i] = old && (kept & 1U << i) ? old : listed;
    }
    db_spelling name;
    db_binding_spell(&name, &(config_selector){.scope = CONFIG_SWITCH, .value = listed->name});
    db_switch_delete(store, listed->name);
    DB_RUN(store, "INSERT INTO switch (name, format) VALUES (?, ?)", DB_TEXT(name.value),
           DB_TEXT(config_switch_format(from[SHEET_SWITCH_FORMAT])));
    for (config_switch_column i = SHEET_SWITCH_IDS; i <= SHEET_SWITCH_RELAYS; i++) {
        const config_part part = i == SHEET_SWITCH_IDS ? CONFIG_SWITCH : CONFIG_RELAY;
        for (const config_alias *alias = from[i]->aliases; alias; alias = alias->next) {
            db_spelling s;
            db_binding_spell(&s, &(config_selector){.scope = alias->part, .value = alias->value});
            if (alias->part == part) {
                DB_RUN(store, "INSERT INTO switch_alias (switch, kind, value) VALUES (?, ?, ?)",
                       DB_TEXT(name.value), DB_TEXT(db_alias_kind(part)), DB_TEXT(s.value));
            }
        }
    }
}

// The sound bindings of a switch's ports, as an array of db_binding.
static const db_binding *stored_ports(db_store *store, const config_switch *device,
                                      base_buffer *list, size_t *count, base_arena *arena) {
    sqlite3_stmt *row = db_bindings_of_switch(store, device->name, arena);
    while (db_store_step(store, row)) {
        const db_binding binding = db_binding_read(row, arena);
        if (!binding.problem && binding.selector.port.length > 0) {
            base_buffer_put(list, base_bytes_at(&binding, sizeof binding));
        }
    }
    if (list->failed || arena->failed) {
        db_store_out_of_memory(store);
    }
    *count = store->failed ? 0 : list->length / sizeof(db_binding);
    return (const db_binding *)list->data;
}

// Whether the port is one label, and the first with its key.
static bool is_regular(db_store *store, const config_switch *device, base_bytes port,
                       base_map *seen) {
    uint8_t key[CONFIG_LABEL_KEY_MAX];
    bool is_first = false;
    if (sheet_port_list_is_single(device, port) &&
        !base_map_put(seen, config_format_key(device->format, port, key), 1, &is_first)) {
        db_store_out_of_memory(store);
    }
    return is_first;
}

// The input has a row for the very selector of a binding that has left the database.
static void hand_over(db_resolver *resolver, db_import *import, const db_binding *stored,
                      sheet_binding *listed) {
    base_arena *arena = &import->inventory->arena;
    if (!listed->may_move &&
        !base_string_same(listed->name, db_location_get(resolver, stored->location)->name)) {
        db_typed_report_bound(resolver->store, &stored->selector, stored->location, listed->origin);
    }
    listed->jack = listed->jack ? listed->jack : base_arena_text(arena, stored->jack);
    listed->comment = listed->comment ? listed->comment : base_arena_text(arena, stored->comment);
    db_difference_unbound(import->changes, resolver, stored);
    if (db_is_stranded(resolver->store, stored->location)) {
        db_difference_removed(import->changes, resolver, stored->location, &stored->selector);
    }
}

// Irregular ports leave the database. All of the switch's then go through the inventory, whose
// checks so see each pair.
static void take_back_ports(db_store *store, db_import *import, const config_switch *device) {
    sheet_inventory *inventory = import->inventory;
    base_buffer list = {0};
    base_arena arena = {0};
    base_map seen = {0};
    db_resolver resolver = {.store = store};
    size_t count;
    const db_binding *stored = stored_ports(store, device, &list, &count, &arena);
    bool any = false;
    for (size_t i = 0; i < count; i++) {
        if (!is_regular(store, device, stored[i].selector.port, &seen)) {
            sheet_binding *listed = sheet_inventory_binding(inventory, &stored[i].selector);
            db_binding_delete(store, &stored[i].selector);
            if (listed) {
                hand_over(&resolver, import, &stored[i], listed);
            }
            any = true;
        }
    }
    for (size_t i = 0; any && i < count; i++) {
        const db_location *location = db_location_get(&resolver, stored[i].location);
        if (!sheet_inventory_binding(inventory, &stored[i].selector) &&
            db_report_invalid(store, location, NULL, 0, DB_AS_ERROR) == 0) {
            db_export_binding(store, inventory, location, &stored[i]);
        }
        if (db_is_stranded(store, stored[i].location)) {
            db_location_delete(store, stored[i].location);
        }
    }
    db_resolver_free(&resolver);
    base_map_free(&seen);
    base_arena_free(&arena);
    base_buffer_free(&list);
}

static void remove_unlisted(db_store *store, db_import *import, const config_switches *before) {
    const sheet_inventory *inventory = import->inventory;
    for (const config_switch *old = before->first; old; old = old->next) {
        if (!config_switches_named(&inventory->switches, old->name)) {
            db_difference_described(import->changes, old, NULL);
            db_switch_delete(store, old->name);
        }
    }
    base_map warned = {0};
    for (const sheet_binding *binding = inventory->bindings; binding; binding = binding->next) {
        const config_switch *old = config_switches_of(before, &binding->selector);
        bool is_new = false;
        if (old && !config_switches_named(&inventory->switches, old->name) &&
            base_map_put(&warned, old->name, 1, &is_new) && is_new) {
            base_warning(store->findings, binding->origin,
                         "--replace removes the description of this switch, so its labels match "
                         "nothing; import the sheet that describes it too");
        }
    }
    base_map_free(&warned);
}

// A sheet from before a switch was replaced would take all its rooms away.
static void check_lost_id(db_store *store, const config_switches *switches,
                          const config_switch *old, base_origin origin) {
    const config_alias *first = NULL;
    for (const config_alias *alias = old ? old->aliases : NULL; alias; alias = alias->next) {
        config_readings id;
        config_identifier_read(&id, CONFIG_SWITCH_ID, alias->value);
        if (alias->part == CONFIG_SWITCH && config_switches_by_id(switches, &id)) {
            return;
        }
        if (alias->part == CONFIG_SWITCH && !first) {
            first = alias;
        }
    }
    if (first) {
        BASE_BUFFER(id, CONFIG_VALUE_TEXT_MAX);
        base_warning(
            store->findings, origin,
            "the switch is no longer known by %s; if that is what it sends today, correct this row",
            config_switch_id_spell(&id, first->value));
    }
}

static void describe_switches(db_store *store, db_import *import, config_switches *switches) {
    const config_switch *first = import->inventory->switches.first;
    config_switches before;
    db_switches_load(store, &before);
    for (const config_switch *listed = first; listed; listed = listed->next) {
        write_switch(store, import, listed, config_switches_named(&before, listed->name));
    }
    if (import->replace) {
        remove_unlisted(store, import, &before);
    }
    db_switches_load(store, switches);
    for (const config_switch *listed = first; listed && !store->failed; listed = listed->next) {
        const config_switch *device = config_switches_named(switches, listed->name);
        BASE_BUFFER(text, 2 * BASE_MESSAGE_MAX);
        if (!device) {
            db_store_out_of_memory(store);
            break;
        }
        if (device->problem) {
            db_switch_explain_problem(&text, device);
            base_error(store->findings, listed->origin, "%s", base_buffer_string(&text));
        } else if (config_switch_explain_fault(&text, device)) {
            base_error(store->findings, listed->origin, "in the switch-format, %s",
                       base_buffer_string(&text));
        } else if (db_difference_described(import->changes,
                                           config_switches_named(&before, listed->name),
                                           device) != DB_UNCHANGED &&
                   !import->replace) {
            take_back_ports(store, import, device);
        }
        if (!import->is_edit && !device->problem) {
            check_lost_id(store, switches, config_switches_named(&before, listed->name),
                          listed->origin);
        }
        if (!device->problem && device->format->gives_mac &&
            config_switch_alias(device, CONFIG_RELAY).length == 0 &&
            config_switch_alias(device, CONFIG_SWITCH).length != CONFIG_MAC_SIZE &&
            !device->aliases) {
            base_warning(
                store->findings, listed->origin,
                "no packet can be told to be from this switch; give an access point its whole "
                "MAC as switch-id, or a controller its switch-relay");
        }
    }
    config_switches_free(&before);
}

static void respell_ports(db_store *store, sheet_inventory *inventory, const config_switch *device,
                          bool replace) {
    base_buffer list = {0};
    base_arena arena = {0};
    size_t count;
    const db_binding *stored = stored_ports(store, device, &list, &count, &arena);
    for (size_t i = 0; i < count; i++) {
        uint8_t storage[CONFIG_LABEL_KEY_MAX];
        const base_bytes port = stored[i].selector.port;
        const base_bytes key = config_format_key(device->format, port, storage);
        const char *label =
            key.length > 0 ? sheet_inventory_spelling(inventory, device, key) : NULL;
        db_binding now = stored[i];
        now.selector.port = label ? base_bytes_of(label) : port;
        sheet_binding *listed = sheet_inventory_binding(inventory, &now.selector);
        if (!listed || base_bytes_equal(now.selector.port, port)) {
            continue;
        }
        listed->stored_port = base_arena_string(&inventory->arena, port);
        int64_t what;
        if (!replace && sheet_labels_differ(device, port, now.selector.port)) {
            sheet_report_same_bytes(device, label, listed->stored_port, listed->origin,
                                    store->findings);
        } else if (db_binding_find(store, &now.selector, &what) == 0) {
            db_binding_delete(store, &stored[i].selector);
            db_writer writer = {.store = store};
            db_binding_insert(&writer, &now);
            db_writer_flush(&writer);
        }
    }
    base_arena_free(&arena);
    base_buffer_free(&list);
}

// Reads the ports as labels, and gives their stored bindings the inventory's spelling. With
// `replace`, it may also give a port another type.
static void describe_ports(db_store *store, sheet_inventory *inventory,
                           const config_switches *switches, bool replace) {
    sheet_inventory_label(inventory, switches, store->findings);
    base_map done = {0};
    for (const sheet_binding *binding = inventory->bindings; binding; binding = binding->next) {
        const config_switch *device = config_switches_of(switches, &binding->selector);
        bool is_new = false;
        if (device && !base_map_put(&done, device->name, 1, &is_new)) {
            db_store_out_of_memory(store);
        } else if (is_new && !device->problem) {
            respell_ports(store, inventory, device, replace);
        } else if (is_new && !config_switches_named(&inventory->switches, device->name)) {
            base_error(store->findings, binding->origin, "the switch's description is faulty: %s",
                       device->problem);
        }
    }
    base_map_free(&done);
}

void db_describe(db_store *store, db_import *import, config_switches *switches) {
    describe_switches(store, import, switches);
    describe_ports(store, import->inventory, switches, import->replace);
}
