// SPDX-License-Identifier: MPL-2.0
#include "cli/lldp/settings.h"

#include "base/tool/forwarder.h"
#include "cli/lldp/fit.h"
#include "db/find/binding.h"
#include "db/scan.h"

#include <stdlib.h>
#include <xxhash.h>

typedef struct {
    base_buffer *out;
    const cli_lldp_choices *choices;
    const cli_lldp_dialect *dialect;
    base_map sameness; // For each payload that any location comes out as, a `twins`.
    bool has_compared;
    db_resolver resolver;
    base_arena arena;
    base_map written; // The ids of the locations so far.
} exporting;

// Whether several places have been seen.
typedef struct {
    uint64_t first;
    bool has_others;
} places;

typedef struct {
    places chosen; // Apart from what is omitted,
    places whole;  // and with it.
} twins;

static void add_place(places *seen, uint64_t place) {
    seen->has_others |= seen->first != 0 && seen->first != place;
    seen->first = seen->first != 0 ? seen->first : place;
}

static void name_port(base_buffer *out, const void *selector, bool is_error) {
    config_selector_format(out, selector);
    base_buffer_text(out, is_error ? " is left out: " : ": ");
}

// A name has no quotes anywhere, so it must be one plain word.
static const char *interface_name(exporting *e, base_bytes label, base_findings *findings) {
    const size_t type = config_label_type_length(label);
    BASE_BUFFER(name, CONFIG_IDENTIFIER_MAX);
    base_buffer_put(&name, base_bytes_trim(base_bytes_at(label.data, type)));
    base_buffer_put(&name, base_bytes_after(label, type));
    if (strspn(base_buffer_string(&name),
               "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789/:._-") !=
        name.length) {
        base_error(
            findings, BASE_NOWHERE,
            "its label is no interface's name; label the port as the switch's command line does");
    }
    return base_arena_string(&e->arena, base_buffer_bytes(&name));
}

static bool give_id(exporting *e, cli_lldp_port *port) {
    const char *elin = port->position->elin;
    port->id = XXH3_64bits_withSeed(port->payload.data, port->payload.length,
                                    XXH3_64bits(elin, strlen(elin)));
    return base_map_put(&e->written, base_bytes_at(&port->id, sizeof port->id), 1,
                        &port->is_first) ||
           db_store_out_of_memory(e->resolver.store);
}

static civic_position position_of(const exporting *e, const db_location *location) {
    civic_position position = location->position;
    if (e->choices->omits_elin) {
        position.elin[0] = '\0';
    }
    return position;
}

// Without `what`, which says nothing of the place.
static base_bytes address_bytes(const cli_lldp_port *port) {
    return base_bytes_after(port->payload, 1);
}

static bool compare_location(void *context, const db_location *location,
                             const db_binding bindings[], size_t count) {
    (void)bindings;
    exporting *e = context;
    base_arena scratch = {0};
    cli_lldp_port port = {.position = &location->position};
    bool ok = true;
    if (count > 0 && !location->problem &&
        cli_lldp_fit(&port, e->choices, location->address, &scratch, &(base_findings){0})) {
        static const cli_lldp_choices all;
        twins *t = base_map_put(&e->sameness, address_bytes(&port), sizeof *t, NULL);
        ok = t || db_store_out_of_memory(e->resolver.store);
        if (t) {
            add_place(&t->chosen, cli_lldp_place_of(e->choices, location->address));
            add_place(&t->whole, cli_lldp_place_of(&all, location->address));
        }
    }
    base_arena_free(&scratch);
    return ok;
}

// Two seats, or two buildings on other switches, may differ only in what does not fit.
static bool check_twins(exporting *e, const cli_lldp_port *port, base_findings *findings) {
    if (!e->has_compared) {
        config_switches switches;
        db_scan(e->resolver.store, &switches, compare_location, e);
        config_switches_free(&switches);
        e->has_compared = true;
    }
    const twins *t = base_map_get(&e->sameness, address_bytes(port));
    if (t && !t->chosen.has_others && t->whole.has_others) {
        base_warning(findings, BASE_NOWHERE,
                     "without what is omitted, it cannot be told from another place");
    }
    return !t || !t->chosen.has_others ||
           base_error(
               findings, BASE_NOWHERE,
               "in what %s carries, it could not be told from another place; write the difference "
               "into the room, or do without it by --omit",
               e->dialect->name);
}

// False if it is left out.
static bool write_port(exporting *e, const db_binding *binding) {
    db_store *store = e->resolver.store;
    const db_location *location = db_location_get(&e->resolver, binding->location);
    if (db_report_invalid(store, location, binding, 1, DB_AS_ERROR) > 0) {
        return false;
    }
    base_forwarder forwarder = {.to = store->findings,
                                .origin = base_origin_in(store->path, 0),
                                .introduce = name_port,
                                .subject = &binding->selector};
    base_findings *findings = base_forwarder_start(&forwarder);
    const civic_position position = position_of(e, location);
    cli_lldp_port port = {.what = binding->what, .position = &position};
    port.name = binding->selector.port.length > 0
                    ? interface_name(e, binding->selector.port, findings)
                    : NULL;
    if (findings->errors > 0 ||
        !cli_lldp_fit(&port, e->choices, location->address, &e->arena, findings)) {
        return false;
    }
    const bool is_altered =
        findings->warnings > 0 || e->choices->spells_ascii || e->choices->omitted_count > 0;
    if ((is_altered && !check_twins(e, &port, findings)) || !give_id(e, &port)) {
        return false;
    }
    if (!port.name && !e->dialect->has_default) {
        base_buffer_printf(e->out,
                           "%s The switch's own location. Apply the lines with PORT to each port "
                           "that is not listed.\n",
                           e->dialect->comment);
    }
    e->dialect->write(e->out, &port);
    return true;
}

// It may still have the location of an earlier export.
static void leave_out(exporting *e, base_bytes label) {
    base_findings quiet = {0};
    const char *name = label.length > 0 ? interface_name(e, label, &quiet) : NULL;
    if (e->dialect->remove && name && quiet.errors == 0) {
        e->dialect->remove(e->out, name);
    }
}

// The ports that a repair has taken their jacks from.
static void leave_out_cleared(exporting *e, const config_switch *device) {
    db_store *store = e->resolver.store;
    db_spelling name;
    db_binding_spell(&name, &(config_selector){.scope = CONFIG_SWITCH, .value = device->name});
    sqlite3_stmt *row =
        store->format < DB_FORMAT_WITH_JACKS
            ? NULL
            : DB_QUERY(store, "SELECT port FROM repaired_port WHERE scope = 'switch' AND value = ?",
                       DB_TEXT(name.value));
    while (row && db_store_step(store, row)) {
        uint8_t storage[CONFIG_LABEL_KEY_MAX];
        const base_bytes label = db_column(row, 0);
        const base_bytes key = label.length <= CONFIG_IDENTIFIER_MAX
                                   ? config_format_key(device->format, label, storage)
                                   : base_bytes_of("");
        if (key.length > 0 && db_label_find(store, device, key, &e->arena).location == 0) {
            leave_out(e, label);
        }
    }
}

// The switch as a whole comes first, so that its ports' own settings replace it.
static int by_port(const void *left, const void *right) {
    const db_binding *a = left;
    const db_binding *b = right;
    return strverscmp(a->key.length > 0 ? (const char *)a->key.data : "",
                      b->key.length > 0 ? (const char *)b->key.data : "");
}

static void write_ports(exporting *e, const config_switches *switches,
                        const config_switch *device) {
    db_store *store = e->resolver.store;
    base_buffer list = {0};
    sqlite3_stmt *row = db_bindings_of_switch(store, device->name, &e->arena);
    while (db_store_step(store, row)) {
        db_binding binding = db_binding_read(row, &e->arena);
        db_binding_describe(&binding, switches, &e->arena);
        base_buffer_put(&list, base_bytes_at(&binding, sizeof binding));
    }
    db_binding *bindings = (db_binding *)list.data;
    const size_t count = list.length / sizeof *bindings;
    if (count > 0) {
        qsort(bindings, count, sizeof *bindings, by_port);
    }
    for (size_t i = 0; i < count; i++) {
        const bool is_twin =
            !bindings[i].problem &&
            ((i > 0 && by_port(&bindings[i - 1], &bindings[i]) == 0 && !bindings[i - 1].problem) ||
             (i + 1 < count && by_port(&bindings[i], &bindings[i + 1]) == 0 &&
              !bindings[i + 1].problem));
        if (is_twin) {
            db_store_report(
                store, "a port is bound in two spellings, and is left out; see 'kea-civic check'",
                DB_AS_ERROR);
        }
        if ((is_twin || !write_port(e, &bindings[i])) && !bindings[i].problem) {
            leave_out(e, bindings[i].selector.port);
        }
    }
    e->out->failed |= list.failed || e->arena.failed;
    base_buffer_free(&list);
}

static bool is_id_of(const config_switches *switches, const config_selector *selector,
                     const config_switch *device) {
    config_readings id;
    config_identifier_read(&id, CONFIG_SWITCH_ID, selector->value);
    return selector->scope == CONFIG_RELAY
               ? config_switches_by_relay(switches, selector->value) == device
               : config_switches_by_id(switches, &id) == device &&
                     !config_switches_named(switches, selector->value);
}

// DHCP gives these ports a room, and LLDP would give them the switch's location or none.
static void report_unlabelled(exporting *e, const config_switches *switches,
                              const config_switch *device) {
    db_store *store = e->resolver.store;
    base_arena scratch = {0};
    sqlite3_stmt *row = db_store_query(
        store, DB_BINDINGS(store, "WHERE port != '' AND scope IN ('port', 'switch', 'relay')"),
        NULL, 0);
    while (db_store_step(store, row)) {
        const db_binding binding = db_binding_read(row, &scratch);
        if (!binding.problem && (binding.selector.scope == CONFIG_PORT ||
                                 is_id_of(switches, &binding.selector, device))) {
            BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX);
            config_selector_format(&text, &binding.selector);
            base_warning(store->findings, base_origin_in(store->path, 0),
                         "%s is not exported; if it is a jack of this switch, bind it by the "
                         "switch's name and its label",
                         base_buffer_string(&text));
        }
        base_arena_reset(&scratch);
    }
    base_arena_free(&scratch);
}

void cli_lldp_write(base_buffer *out, const cli_lldp_choices *choices, db_store *store,
                    base_bytes switch_name) {
    const cli_lldp_dialect *dialect = choices->dialect;
    exporting e = {
        .out = out, .choices = choices, .dialect = dialect, .resolver = {.store = store}};
    config_switches switches;
    const config_switch *device =
        db_switches_load(store, &switches) ? config_switches_named(&switches, switch_name) : NULL;
    if (device && !device->problem) {
        for (base_bytes advice = base_bytes_of(dialect->advice); advice.length > 0;) {
            const base_bytes line = base_bytes_take_until(&advice, '\n');
            base_buffer_printf(out, "%s %.*s\n", dialect->comment, (int)line.length,
                               (const char *)line.data);
        }
        if (dialect->start) {
            dialect->start(out);
        }
        write_ports(&e, &switches, device);
        leave_out_cleared(&e, device);
        report_unlabelled(&e, &switches, device);
    } else if (!store->failed) {
        base_error(store->findings, base_origin_in(store->path, 0),
                   "the switch is not described, or its description is faulty, so its ports have "
                   "no labels; give it a switch-format");
    }
    config_switches_free(&switches);
    db_resolver_free(&e.resolver);
    base_map_free(&e.written);
    base_map_free(&e.sameness);
    base_arena_free(&e.arena);
}
