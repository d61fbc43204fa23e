// SPDX-License-Identifier: MPL-2.0
#include "base/file/json.h"
#include "base/tool/times.h"
#include "cli/logbook.h"
#include "cli/output/jacks.h"
#include "cli/servers.h"
#include "match/responder.h"

#include <errno.h>

static const struct {
    const char *key;
    const char *help;
} gauges[] = {
    {"loaded", "Whether a database is loaded"},
    {"locations", "Locations that are served"},
    {"bindings", "Bindings that are served"},
    {"switches", "Switches that are described"},
    {"invalid", "Locations, bindings and switches that are left out"},
};

static void print_heading(const char *name, const char *type, const char *help) {
    printf("# HELP kea_civic_%s %s.\n# TYPE kea_civic_%s %s\n", name, help, name, type);
}

static void print_label(const char *name, const char *value) {
    printf("%s=\"", name);
    for (const char *c = value; *c; c++) {
        if (strchr("\n\\\"", *c)) {
            putchar('\\');
        }
        putchar(*c == '\n' ? 'n' : *c);
    }
    putchar('"');
}

// `label` is a field of the server's to add, or NULL.
static void print_sample(const char *name, const json_t *server, const char *label,
                         long long value) {
    printf("kea_civic_%s{", name);
    print_label("socket", base_json_text(server, "socket", ""));
    if (label) {
        putchar(',');
        print_label(label, base_json_text(server, label, ""));
    }
    printf("} %lld\n", value);
}

// `group` is the field of a server that holds the value, or NULL for the server itself.
static void print_samples(const char *name, const json_t *servers, const char *group,
                          const char *key) {
    for (size_t i = 0; i < json_array_size(servers); i++) {
        const json_t *server = json_array_get(servers, i);
        const json_t *value = json_object_get(group ? json_object_get(server, group) : server, key);
        if (value) {
            print_sample(name, server, NULL, json_is_true(value) ? 1 : json_integer_value(value));
        }
    }
}

static void print_counter(const json_t *servers, const char *counter) {
    BASE_BUFFER(name, 64);
    BASE_BUFFER(help, 128);
    for (const char *c = counter + strlen("civic-"); *c; c++) {
        base_buffer_byte(&name, (uint8_t)(*c == '-' ? '_' : *c));
    }
    base_buffer_text(&name, "_total");
    base_buffer_printf(&help, "Kea's statistic %s", counter);
    print_heading(base_buffer_string(&name), "counter", base_buffer_string(&help));
    print_samples(base_buffer_string(&name), servers, "counters", counter);
}

static void print_loading(const json_t *servers) {
    print_heading("database_info", "gauge",
                  "The hash of what is served, which HA partners must share");
    for (size_t i = 0; i < json_array_size(servers); i++) {
        if (base_json_text(json_array_get(servers, i), "hash", NULL)) {
            print_sample("database_info", json_array_get(servers, i), "hash", 1);
        }
    }
    print_heading("loaded_timestamp_seconds", "gauge", "When the database was loaded");
    for (size_t i = 0; i < json_array_size(servers); i++) {
        const json_t *server = json_array_get(servers, i);
        int64_t time;
        if (base_time_parse(base_json_text(server, "loaded-at", ""), &time, &(base_findings){0})) {
            print_sample("loaded_timestamp_seconds", server, NULL, time);
        }
    }
}

static void print_logbook(const json_t *summary) {
    int64_t last_pass;
    print_heading("doubts", "gauge", "Open doubts about the inventory");
    for (watch_kind kind = 0; kind < WATCH_KIND_COUNT; kind++) {
        const char *name = watch_kind_names[kind];
        printf("kea_civic_doubts{kind=\"%s\"} %lld\n", name,
               (long long)json_integer_value(
                   json_object_get(json_object_get(summary, "doubts"), name)));
    }
    if (base_time_parse(base_json_text(summary, "last-pass", ""), &last_pass,
                        &(base_findings){0})) {
        print_heading("last_pass_age_seconds", "gauge",
                      "How long ago the logbook was last written");
        printf("kea_civic_last_pass_age_seconds %lld\n",
               (long long)json_integer_value(json_object_get(summary, "age")));
        print_heading("last_pass_timestamp_seconds", "gauge", "When the logbook was last written");
        printf("kea_civic_last_pass_timestamp_seconds %lld\n", (long long)last_pass);
    }
}

// False if there is no file here, as beside a server that is asked from elsewhere.
static bool count_jacks(cli_context *context, db_census *census) {
    if (db_file_state_of(context->database).error == ENOENT) {
        return false;
    }
    base_forwarder forwarder;
    db_store store;
    const bool ok =
        db_store_open(&store, context->database, cli_as_warnings(&forwarder, context->findings)) &&
        db_census_take(census, &store) && db_store_finish(&store);
    db_store_close(&store);
    db_census_free(census);
    return ok;
}

static void print_jacks(const db_census *census) {
    print_heading("jacks", "gauge", "Jacks in the database, by their standing");
    for (db_standing standing = DB_SERVED; standing < DB_STANDING_COUNT; standing++) {
        printf("kea_civic_jacks{standing=\"%s\"} %zu\n", db_standing_names[standing],
               census->counts[standing]);
    }
}

static cli_status run(cli_context *context) {
    json_t *servers = json_array();
    for (const char *const *socket = cli_sockets(context, context->findings); *socket; socket++) {
        json_t *server = cli_server_status(*socket, context->findings);
        json_object_set_new(server, "up", json_boolean(json_object_get(server, "counters")));
        json_object_set_new(server, "failing",
                            json_boolean(base_json_text(server, "last-error", NULL)));
        json_array_append_new(servers, server);
    }
    json_t *logbook = cli_logbook_summary(context);
    db_census census = {0};
    const bool has_census = count_jacks(context, &census);
    if (context->json) {
        cli_messages_json(&context->messages,
                          json_pack("{s:o, s:o, s:o}", "servers", servers, "logbook", logbook,
                                    "jacks", has_census ? cli_json_census(&census) : json_null()));
        return CLI_DONE;
    }
    print_heading("up", "gauge", "Whether the server and its hook answer");
    print_samples("up", servers, NULL, "up");
    print_heading("load_failed", "gauge", "Whether the last attempt to load the database failed");
    print_samples("load_failed", servers, NULL, "failing");
    for (size_t i = 0; i < BASE_COUNT(gauges); i++) {
        print_heading(gauges[i].key, "gauge", gauges[i].help);
        print_samples(gauges[i].key, servers, NULL, gauges[i].key);
    }
    for (size_t i = 0; i < MATCH_COUNTER_COUNT; i++) {
        print_counter(servers, match_counter_names[i]);
    }
    print_loading(servers);
    if (has_census) {
        print_jacks(&census);
    }
    if (json_is_object(logbook)) {
        print_logbook(logbook);
    }
    json_decref(logbook);
    json_decref(servers);
    return CLI_DONE;
}

const cli_command cli_metrics = {
    .name = "metrics",
    .usage = "[--socket PATH]",
    .summary = "Print each server's state and counters for Prometheus",
    .example = "",
    .flags = CLI_BIT(CLI_LOGBOOK) | CLI_BIT(CLI_SOCKET) | CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CLI_SOCKET),
    .run = run,
};
