// SPDX-License-Identifier: MPL-2.0
#include "cli/servers.h"

#include "base/file/json.h"
#include "build_config.h"
#include "config/kea/control.h"
#include "match/responder.h"

#include <stdlib.h>

const char *const *cli_sockets(cli_context *context, base_findings *findings) {
    static const char *const none[] = {NULL};
    if (context->arguments.values[CLI_SOCKET]) {
        return context->arguments.values[CLI_SOCKET];
    }
    const char *given = getenv("KEA_CIVIC_KEA_DIR");
    const char *folder = given ? given : CIVIC_KEA_CONFIG_DIR;
    base_buffer paths = {0};
    config_kea_find_sockets(&paths, folder, findings);
    const char **list = base_arena_alloc(&context->arena, (paths.length / 2 + 1) * sizeof *list);
    size_t count = 0;
    for (base_bytes rest = base_buffer_bytes(&paths); list && rest.length > 0; list[count] = NULL) {
        list[count++] = base_arena_string(&context->arena, base_bytes_take_until(&rest, '\0'));
    }
    base_buffer_free(&paths);
    return count > 0 ? list : none;
}

base_findings *cli_as_warnings(base_forwarder *forwarder, base_findings *findings) {
    *forwarder = (base_forwarder){.to = findings, .errors = BASE_AS_WARNING};
    return base_forwarder_start(forwarder);
}

config_part cli_client_notation(cli_context *context, const char *client) {
    config_prefix address;
    uint8_t mac[CONFIG_MAC_SIZE + 1];
    if (config_address_parse(client, &address, "", BASE_NOWHERE, &(base_findings){0})) {
        return CONFIG_RELAY;
    }
    if (config_mac_read(base_bytes_of(client), mac)) {
        return CONFIG_MAC;
    }
    base_error(context->findings, BASE_NOWHERE,
               "'%s' is no IP or MAC address; write one such as 192.0.2.57", client);
    return CONFIG_PART_COUNT;
}

json_t *cli_locate_client(cli_context *context, const char *client) {
    const config_part notation = cli_client_notation(context, client);
    if (notation == CONFIG_PART_COUNT) {
        return NULL;
    }
    // A server that does not answer is only an error if no other knows the client.
    const char *const *sockets = cli_sockets(context, context->findings);
    base_forwarder forwarder;
    base_findings *warnings = cli_as_warnings(&forwarder, context->findings);
    json_t *question = json_pack("{s:s}", notation == CONFIG_MAC ? "mac" : "address", client);
    json_t *best = NULL;
    for (const char *const *socket = sockets; *socket; socket++) {
        json_t *answer =
            config_kea_ask(*socket, "civic-locate", question, CLI_PATIENCE_MILLISECONDS,
                           sockets[1] ? warnings : context->findings);
        if (config_kea_knows_better(answer, best)) {
            json_decref(best);
            best = json_incref(answer);
        }
        json_decref(answer);
    }
    json_decref(question);
    if (!best && warnings->errors > 0) {
        base_error(context->findings, BASE_NOWHERE, "no server answers");
    }
    return best;
}

json_t *cli_unmatched_ports(cli_context *context, base_findings *findings) {
    json_t *ports = json_array();
    json_t *seen = json_object();
    for (const char *const *socket = cli_sockets(context, findings); *socket; socket++) {
        json_t *answer =
            config_kea_ask(*socket, "civic-unmatched", NULL, CLI_PATIENCE_MILLISECONDS, findings);
        const json_t *list = json_object_get(answer, "ports");
        const json_int_t forgotten = json_integer_value(json_object_get(answer, "forgotten"));
        for (size_t i = 0; i < json_array_size(list); i++) {
            json_t *port = json_array_get(list, i);
            const char *selector = base_json_text(port, "selector", "");
            if (!json_object_get(seen, selector)) {
                json_object_set(seen, selector, port);
                json_array_append(ports, port);
            }
        }
        if (forgotten > 0) {
            base_warning(
                findings, base_origin_in(*socket, 0),
                "%lld older ports did not fit into the list, and return when they are seen again; "
                "--format switches has every switch",
                (long long)forgotten);
        }
        json_decref(answer);
    }
    json_decref(seen);
    return ports;
}

json_t *cli_server_status(const char *socket, base_findings *findings) {
    json_t *server = json_pack("{s:o}", "socket", cli_json_string(socket));
    json_t *status =
        config_kea_ask(socket, "civic-status", NULL, CLI_PATIENCE_MILLISECONDS, findings);
    json_t *all = status ? config_kea_ask(socket, "statistic-get-all", NULL,
                                          CLI_PATIENCE_MILLISECONDS, findings)
                         : NULL;
    if (all) {
        json_t *counters = json_object();
        for (size_t i = 0; i < MATCH_COUNTER_COUNT; i++) {
            const json_t *latest = json_array_get(json_object_get(all, match_counter_names[i]), 0);
            json_object_set_new(counters, match_counter_names[i],
                                json_integer(json_integer_value(json_array_get(latest, 0))));
        }
        json_object_update(server, status);
        json_object_set_new(server, "counters", counters);
    }
    json_decref(status);
    json_decref(all);
    return server;
}
