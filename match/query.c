// SPDX-License-Identifier: MPL-2.0
#include "match/query.h"

bool match_query_set(match_query *query, const char *name, const char *text,
                     base_findings *findings) {
    match_client *client = &query->client;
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
    if (part == CONFIG_CLASS && client->class_count == MATCH_QUERY_CLASSES_MAX) {
        return base_error(findings, BASE_NOWHERE,
                          "there are more than %d classes; give only the bound ones",
                          MATCH_QUERY_CLASSES_MAX);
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
        client->attachment.switch_is_typed = strncasecmp(text, "0x", 2) != 0;
        break;
    case CONFIG_PORT:
        client->attachment.port = value;
        client->attachment.port_is_typed =
            base_bytes_equal(value, base_bytes_trim(base_bytes_of(text)));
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

void match_query_free(match_query *query) {
    base_arena_free(&query->arena);
}
