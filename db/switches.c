// SPDX-License-Identifier: MPL-2.0
#include "db/switches.h"

const char *db_alias_kind(config_part part) {
    return part == CONFIG_RELAY ? CONFIG_SWITCH_RELAY_NAME : CONFIG_SWITCH_ID_NAME;
}

static void read_alias(config_switches *switches, config_switch *device, sqlite3_stmt *row,
                       base_findings *findings) {
    const char *kind = (const char *)db_column(row, 2).data;
    const config_part part =
        strcmp(kind, db_alias_kind(CONFIG_RELAY)) == 0 ? CONFIG_RELAY : CONFIG_SWITCH;
    BASE_BUFFER(value, CONFIG_IDENTIFIER_MAX);
    if (strcmp(kind, db_alias_kind(part)) != 0) {
        base_error(findings, BASE_NOWHERE,
                   "its alias has the kind '%.40s'; write switch-id or switch-relay", kind);
    } else if (config_part_parse(&value, part, (const char *)db_column(row, 3).data, BASE_NOWHERE,
                                 findings)) {
        config_switches_add_alias(switches, device, part, base_buffer_bytes(&value));
    }
}

static void read_row(db_store *store, config_switches *switches, sqlite3_stmt *row) {
    base_first_error first;
    base_findings *findings = base_first_error_start(&first);
    const base_bytes stored = db_column(row, 0);
    BASE_BUFFER(name, CONFIG_IDENTIFIER_MAX);
    BASE_BUFFER(spelling, CONFIG_VALUE_TEXT_MAX);
    config_part_parse(&name, CONFIG_SWITCH, (const char *)stored.data, BASE_NOWHERE, findings);
    config_part_format(&spelling, CONFIG_SWITCH, base_buffer_bytes(&name));
    if (!base_bytes_equal(stored, base_buffer_bytes(&spelling))) {
        base_error(findings, BASE_NOWHERE, "its name is not in the stored spelling; write '%s'",
                   base_buffer_string(&spelling));
    }
    config_switch *device =
        config_switches_add(switches, base_buffer_bytes(&name), base_origin_in(store->path, 0));
    if (!device) {
        return;
    }
    if (!device->format_text) {
        device->format_text = base_arena_string(&switches->arena, db_column(row, 1));
    }
    if (sqlite3_column_type(row, 2) != SQLITE_NULL) {
        read_alias(switches, device, row, findings);
    }
    if (findings->errors > 0) {
        device->problem = base_arena_string(&switches->arena, base_bytes_of(first.message));
    }
}

bool db_switches_load(db_store *store, config_switches *switches) {
    *switches = (config_switches){0};
    if (store->format < 2) {
        return !store->failed;
    }
    sqlite3_stmt *row = db_store_query(store,
                                       "SELECT name, format, kind, value FROM switch LEFT JOIN "
                                       "switch_alias ON switch = name ORDER BY name, kind, value",
                                       NULL, 0);
    while (db_store_step(store, row)) {
        read_row(store, switches, row);
    }
    return config_switches_seal(switches) ? !store->failed : db_store_out_of_memory(store);
}

void db_switch_explain_problem(base_buffer *out, const config_switch *device) {
    base_buffer_text(out, "switch ");
    config_part_format(out, CONFIG_SWITCH, device->name);
    base_buffer_printf(out, ": %s", device->problem);
}

size_t db_switches_report(const db_store *store, const config_switches *switches,
                          db_severity severity) {
    size_t problems = 0;
    for (const config_switch *device = switches->first; device; device = device->next) {
        if (device->problem) {
            BASE_BUFFER(text, 2 * BASE_MESSAGE_MAX);
            db_switch_explain_problem(&text, device);
            db_store_report(store, base_buffer_string(&text), severity);
            problems++;
        }
    }
    return problems;
}

void db_binding_attach(db_binding *binding, const config_switch *device, base_arena *arena) {
    const base_bytes port = binding->selector.port;
    binding->device = device;
    if (device->problem || port.length == 0) {
        return;
    }
    uint8_t storage[CONFIG_LABEL_KEY_MAX];
    const base_bytes key = config_format_key(device->format, port, storage);
    const char *kept = base_arena_string(arena, key);
    binding->key = base_bytes_at(kept, arena->failed ? 0 : key.length);
    if (binding->key.length == 0) {
        BASE_BUFFER(text, 2 * BASE_MESSAGE_MAX);
        config_switch_explain_label(&text, device, port);
        binding->problem = base_arena_string(arena, base_buffer_bytes(&text));
    }
}

void db_binding_describe(db_binding *binding, const config_switches *switches, base_arena *arena) {
    const config_switch *device =
        binding->problem ? NULL : config_switches_of(switches, &binding->selector);
    if (device) {
        db_binding_attach(binding, device, arena);
    }
}
