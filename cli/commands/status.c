// SPDX-License-Identifier: MPL-2.0
#include "base/file/json.h"
#include "base/tool/times.h"
#include "cli/logbook.h"
#include "cli/servers.h"
#include "match/responder.h"

// True or false; null if this user cannot read the file.
static json_t *is_current(const json_t *server) {
    base_findings quiet = {0};
    match_index *index =
        match_index_load(base_json_text(server, "database", ""), NULL, NULL, &quiet);
    BASE_BUFFER(hash, 16);
    if (!index) {
        return base_json_text(server, "last-error", NULL) ? json_false() : json_null();
    }
    base_buffer_printf(&hash, MATCH_HASH_FORMAT, index->summary.hash);
    match_index_free(index);
    return json_boolean(strcmp(base_buffer_string(&hash), base_json_text(server, "hash", "")) == 0);
}

static long long number(const json_t *object, const char *key) {
    return json_integer_value(json_object_get(object, key));
}

static void judge(const json_t *server, base_findings *findings) {
    const base_origin origin = base_origin_in(base_json_text(server, "socket", NULL), 0);
    const char *error = base_json_text(server, "last-error", NULL);
    if (number(server, "bindings") == 0) {
        base_error(findings, origin, "nothing is served: %s",
                   error ? error : "the database has no binding; import some");
    } else if (error || json_is_false(json_object_get(server, "current"))) {
        base_warning(findings, origin, "what is served is not the file on disk: %s",
                     error ? error : "it has not been loaded yet; wait, or send civic-reload");
    }
}

static const char *verdict_on(const json_t *current) {
    if (json_is_null(current)) {
        return "not compared with the file";
    }
    return json_is_true(current) ? "the file on disk" : "not the file on disk";
}

static void print_server(const json_t *server) {
    const json_t *current = json_object_get(server, "current");
    printf("%s: DHCPv%lld, kea-civic %s\n  database:  %s\n", base_json_text(server, "socket", ""),
           number(server, "family"), base_json_text(server, "version", "?"),
           base_json_text(server, "database", "?"));
    if (json_is_true(json_object_get(server, "loaded"))) {
        printf("  loaded:    %s, hash %s, %s\n  serving:   %lld locations, %lld bindings, %lld "
               "switches; %lld invalid\n",
               base_json_text(server, "loaded-at", "?"), base_json_text(server, "hash", "?"),
               verdict_on(current), number(server, "locations"), number(server, "bindings"),
               number(server, "switches"), number(server, "invalid"));
    }
    for (size_t i = 0; i < MATCH_COUNTER_COUNT; i++) {
        printf("  %-22s %lld\n", match_counter_names[i],
               number(json_object_get(server, "counters"), match_counter_names[i]));
    }
}

static void print_logbook(const char *path, const json_t *summary) {
    BASE_BUFFER(age, 64);
    base_duration_format(&age, number(summary, "age"));
    printf("%s: the logbook\n", path);
    if (base_json_text(summary, "last-pass", NULL)) {
        printf("  last pass: %s, %s ago\n", base_json_text(summary, "last-pass", ""),
               base_buffer_string(&age));
    }
    fputs("  doubts:   ", stdout);
    for (watch_kind kind = 0; kind < WATCH_KIND_COUNT; kind++) {
        printf(" %lld %s%s", number(json_object_get(summary, "doubts"), watch_kind_names[kind]),
               watch_kind_names[kind], kind + 1 < WATCH_KIND_COUNT ? "," : "\n");
    }
}

static cli_status run(cli_context *context) {
    json_t *servers = json_array();
    for (const char *const *socket = cli_sockets(context, context->findings); *socket; socket++) {
        json_t *server = cli_server_status(*socket, context->findings);
        if (json_object_get(server, "counters")) {
            json_object_set_new(server, "current", is_current(server));
            if (!context->json) {
                print_server(server);
            }
            judge(server, context->findings);
        }
        json_array_append_new(servers, server);
    }
    json_t *logbook = cli_logbook_summary(context);
    if (context->json) {
        cli_messages_json(&context->messages,
                          json_pack("{s:O, s:O}", "servers", servers, "logbook", logbook));
    } else if (json_is_object(logbook)) {
        print_logbook(context->logbook, logbook);
    }
    json_decref(logbook);
    json_decref(servers);
    return CLI_DONE;
}

const cli_command cli_status_command = {
    .name = "status",
    .usage = "[--socket PATH]",
    .summary = "Show what each server has loaded and sent; fail if one serves nothing",
    .example = "",
    .flags = CLI_BIT(CLI_LOGBOOK) | CLI_BIT(CLI_SOCKET) | CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CLI_SOCKET),
    .run = run,
};
