// SPDX-License-Identifier: MPL-2.0
#include "db/query.h"

#include "civic/payload.h"
#include "db/walk.h"

bool db_query_set(db_query *query, const char *name, const char *text, base_findings *findings) {
    db_client *client = &query->client;
    if (strcmp(name, "address") == 0) {
        return config_address_parse(text, &client->address, name, BASE_NOWHERE, findings);
    }
    const config_part part = config_part_named(name);
    if (part >= CONFIG_DEFAULT) {
        return base_error(findings, BASE_NOWHERE,
                          "'%s' is not known of a client; give address, subnet, subnet-id, relay, "
                          "switch, port, mac or class",
                          name);
    }
    if (part == CONFIG_CLASS && client->class_count == DB_QUERY_CLASSES_MAX) {
        return base_error(findings, BASE_NOWHERE,
                          "there are more than %d classes; give only the bound ones",
                          DB_QUERY_CLASSES_MAX);
    }
    BASE_BUFFER(bytes, CONFIG_IDENTIFIER_MAX);
    if (!config_part_parse(&bytes, part, text, BASE_NOWHERE, findings)) {
        return false;
    }
    const base_bytes value =
        base_bytes_at(base_arena_copy(&query->arena, bytes.data, bytes.length), bytes.length);
    if (!value.data) {
        return base_out_of_memory(findings);
    }
    switch (part) {
    case CONFIG_SUBNET:
        client->subnet = config_prefix_from_key(value);
        break;
    case CONFIG_SUBNET_ID:
        memcpy(&client->subnet_id, value.data, sizeof client->subnet_id);
        break;
    case CONFIG_RELAY:
        client->attachment.relay = config_prefix_from_key(value);
        break;
    case CONFIG_SWITCH:
        client->attachment.switch_id = value;
        break;
    case CONFIG_PORT:
        client->attachment.port = value;
        break;
    case CONFIG_MAC:
        client->mac = value;
        break;
    default:
        query->classes[client->class_count++] = value;
        client->classes = query->classes;
    }
    return true;
}

void db_query_free(db_query *query) {
    base_arena_free(&query->arena);
}

db_entry db_entry_of(const db_location *location, uint8_t what) {
    return (db_entry){location->payload.data, db_location_nearest_name(location),
                      (uint16_t)location->payload.length, what, !location->name};
}

static const db_entry *find_in_file(void *context, const config_selector *selector) {
    db_file_source *file = context;
    int64_t what;
    const int64_t id = db_binding_find(file->resolver.store, selector, &what);
    if (id == 0 || what < 0 || what > CIVIC_WHAT_CLIENT) {
        return NULL;
    }
    const db_location *location = db_location_get(&file->resolver, id);
    if (db_walk_report(file->resolver.store, location, NULL, 0, false) > 0) {
        return NULL;
    }
    file->location = location;
    file->entry = db_entry_of(location, (uint8_t)what);
    return &file->entry;
}

void db_file_source_start(db_file_source *file, db_store *store) {
    *file = (db_file_source){.source = {.find = find_in_file, .context = file},
                             .resolver = {.store = store}};
}
