// SPDX-License-Identifier: MPL-2.0
#include "db/audit/overlap.h"

#include "config/identify/formats.h"
#include "db/find/binding.h"
#include "db/location.h"
#include "db/switches.h"
#include "sheet/selector.h"

typedef struct {
    db_store *store;
    const config_switches *switches;
    const sheet_inventory *inventory;
    db_resolver resolver;
    base_arena scratch;
    // The bindings that share a scope and value, by their labels' keys.
    config_selector group;
    base_map spellings;
    base_arena group_arena;
    const config_switch *mistyped; // The last switch that has drawn that warning.
} overlap;

// Where to report; false if the case is not the inventory's doing.
static bool find_origin(const overlap *o, const db_binding *a, const db_binding *b,
                        const config_switch *device, base_origin *origin) {
    *origin = base_origin_in(o->store->path, 0);
    if (!o->inventory) {
        return true;
    }
    const sheet_binding *listed = sheet_inventory_binding(o->inventory, &a->selector);
    listed = listed ? listed : sheet_inventory_binding(o->inventory, &b->selector);
    const config_switch *described =
        device ? config_switches_named(&o->inventory->switches, device->name) : NULL;
    if (listed || described) {
        *origin = listed ? listed->origin : described->origin;
    }
    return listed || described;
}

// With `only_contradiction`, an address that merely says more than the other is the same answer.
static bool answers_differ(overlap *o, const db_binding *a, const db_binding *b,
                           bool only_contradiction) {
    if (b->location == 0 || b->problem || a->location == b->location) {
        return false;
    }
    const db_location *first = db_location_get(&o->resolver, a->location);
    const db_location *second = db_location_get(&o->resolver, b->location);
    if (first->problem || second->problem || base_bytes_equal(first->payload, second->payload)) {
        return false;
    }
    for (size_t i = 0; only_contradiction && i < first->address.count; i++) {
        const civic_field *field = &first->address.fields[i];
        const civic_field *other = civic_address_find(second->address, field->element, field->lang);
        only_contradiction = !other || strcmp(other->value, field->value) == 0;
    }
    return !only_contradiction;
}

static void warn(const overlap *o, const db_binding *a, const char *relation, const db_binding *b,
                 const config_switch *device, const char *remedy) {
    base_origin origin;
    if (find_origin(o, a, b, device, &origin)) {
        BASE_BUFFER(text, 2 * CONFIG_SELECTOR_TEXT_MAX + 128);
        config_selector_format(&text, &a->selector);
        base_buffer_printf(&text, " %s ", relation);
        config_selector_format(&text, &b->selector);
        base_warning(o->store->findings, origin, "%s, %s", base_buffer_string(&text), remedy);
    }
}

static void check_spellings(overlap *o, const db_binding *binding) {
    const config_selector *selector = &binding->selector;
    if (!binding->device && config_label_type_length(selector->port) == 0) {
        return;
    }
    if (selector->scope != o->group.scope || !base_bytes_equal(selector->value, o->group.value)) {
        base_map_free(&o->spellings);
        base_arena_reset(&o->group_arena);
        o->spellings = (base_map){0};
        o->group = sheet_selector_copy(selector, &o->group_arena);
    }
    uint8_t storage[CONFIG_LABEL_KEY_MAX];
    db_binding *first = base_map_put(
        &o->spellings, binding->device ? binding->key : config_label_key(selector->port, storage),
        sizeof *first, NULL);
    if (!first) {
        db_store_out_of_memory(o->store);
    } else if (first->location == 0) {
        first->location = binding->location;
        first->selector = sheet_selector_copy(selector, &o->group_arena);
    } else if (binding->device) {
        warn(o, binding, "is the same port as", first, NULL, "so neither is served; unbind one");
    } else if (answers_differ(o, binding, first, false)) {
        warn(o, binding, "is another spelling of", first, NULL,
             "with another address, and at most one of them is what the switch sends; keep one, "
             "and describe the switch");
    }
}

static void check_type(overlap *o, const db_binding *binding) {
    const config_switch *device = binding->device;
    base_origin origin;
    if (device != o->mistyped && !config_switch_has_type_of(device, binding->selector.port) &&
        find_origin(o, binding, binding, device, &origin)) {
        BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX);
        config_selector_format(&text, &binding->selector);
        base_warning(o->store->findings, origin,
                     "%s, and maybe more of its ports, can never match, since no switch of the "
                     "format '%s' has such a port; bind the jacks by this switch's own labels, and "
                     "unbind the old ones",
                     base_buffer_string(&text), config_switch_format(device));
        o->mistyped = device;
    }
}

// The later readings of a port are those that leave the VLAN out.
static void check_one_vlan(overlap *o, const db_binding *binding) {
    config_readings readings;
    config_identifier_read(&readings, CONFIG_PORT_ID, binding->selector.port);
    for (size_t i = 1; i < readings.count; i++) {
        config_selector wider = binding->selector;
        wider.port = readings.readings[i];
        const db_binding other = db_binding_get(o->store, &wider, &o->scratch);
        if (answers_differ(o, binding, &other, true)) {
            warn(o, binding, "overrides", &other, NULL,
                 "so one jack has two addresses, depending on the VLAN; unbind the one that no "
                 "longer holds");
        }
    }
}

// The label that a described switch gives to the packets that a raw port matches.
static bool label_of_raw(const config_format *format, base_bytes port, config_label *label) {
    const base_bytes none = base_bytes_of("");
    BASE_BUFFER(sent, CONFIG_IDENTIFIER_MAX + 8);
    base_bytes rest = port;
    uint32_t module;
    uint32_t number;
    if (base_bytes_number(base_bytes_take_until(&rest, '/'), UINT8_MAX, &module) &&
        base_bytes_number(rest, UINT8_MAX, &number)) {
        const uint8_t bytes[] = {0, 4, 0, 1, (uint8_t)module, (uint8_t)number};
        base_buffer_put(&sent, base_bytes_at(bytes, sizeof bytes));
    } else if (port.length > 1 && memcmp(port.data + port.length - 2, ":*", 2) == 0) {
        base_buffer_put(&sent, base_bytes_at(port.data, port.length - 1));
        base_buffer_byte(&sent, '1');
    }
    return config_format_read(format, base_buffer_bytes(&sent), none, label) ||
           config_format_read(format, port, none, label);
}

static const config_switch *switch_behind(const overlap *o, const config_selector *raw) {
    config_readings id;
    config_identifier_read(&id, CONFIG_SWITCH_ID, raw->value);
    const config_switch *device = NULL;
    if (raw->scope == CONFIG_SWITCH) {
        device = config_switches_by_id(o->switches, &id);
    } else if (raw->scope == CONFIG_RELAY) {
        device = config_switches_by_relay(o->switches, raw->value);
    }
    return device && !device->problem ? device : NULL;
}

static void check_against_label(overlap *o, const db_binding *raw) {
    const config_switch *device = o->switches->count > 0 ? switch_behind(o, &raw->selector) : NULL;
    const base_bytes port = raw->selector.port;
    config_label label = {.length = 0};
    uint8_t key[CONFIG_LABEL_KEY_MAX];
    if (device && (port.length == 0 || label_of_raw(device->format, port, &label))) {
        const db_binding labelled = db_label_find(
            o->store, device, config_label_key(config_label_bytes(&label), key), &o->scratch);
        if (answers_differ(o, raw, &labelled, false)) {
            warn(o, raw, "reaches the same jack as", &labelled, device,
                 "which has another address and wins; unbind the one that no longer holds");
        }
    } else if (device && config_format_key(device->format, port, key).length > 0) {
        const db_binding meant = {.selector = {CONFIG_SWITCH, device->name, port}};
        warn(o, raw, "is probably meant as", &meant, device,
             "since only a switch's name makes its ports labels; bind it so");
    }
}

void db_overlap_check(db_store *store, const config_switches *switches,
                      const sheet_inventory *inventory) {
    overlap o = {.store = store,
                 .switches = switches,
                 .inventory = inventory,
                 .resolver = {.store = store},
                 .group = {.scope = CONFIG_PART_COUNT}};
    // Only such ports can have another spelling or reading, which spares reading most others.
    sqlite3_stmt *row = DB_QUERY(
        store,
        DB_BINDINGS(
            store,
            "WHERE ? OR port GLOB '[A-Za-z]*' OR port GLOB '*[:x]*' ORDER BY scope, value, port"),
        DB_NUMBER(switches->count));
    while (db_store_step(store, row)) {
        db_binding binding = db_binding_read(row, &o.scratch);
        db_binding_describe(&binding, switches, &o.scratch);
        if (!binding.problem && !(binding.device && binding.device->problem)) {
            check_spellings(&o, &binding);
        }
        if (!binding.problem && binding.device && !binding.device->problem) {
            check_type(&o, &binding);
        }
        if (!binding.problem && !binding.device) {
            check_one_vlan(&o, &binding);
            check_against_label(&o, &binding);
        }
        base_arena_reset(&o.scratch);
    }
    if (o.scratch.failed || o.group_arena.failed) {
        db_store_out_of_memory(store);
    }
    db_resolver_free(&o.resolver);
    base_map_free(&o.spellings);
    base_arena_free(&o.scratch);
    base_arena_free(&o.group_arena);
}
