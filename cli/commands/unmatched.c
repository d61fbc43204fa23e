// SPDX-License-Identifier: MPL-2.0
#include "base/file/json.h"
#include "cli/output/file.h"
#include "cli/servers.h"
#include "cli/unknown_switches.h"
#include "sheet/port_list.h"

// Whether a row with this port would bind it and no other.
static bool binds_itself(cli_context *context, const json_t *port) {
    const base_bytes label = base_bytes_of(base_json_text(port, "port", ""));
    const char *format = base_json_text(port, "switch-format", NULL);
    if (!format) {
        return label.length < 2 || strcmp((const char *)label.data + label.length - 2, ":*") != 0;
    }
    base_arena arena = {0};
    const config_switch device = {
        .format = config_format_compile(format, &arena, BASE_NOWHERE, context->findings)};
    const bool binds = device.format && !json_is_true(json_object_get(port, "misfit")) &&
                       sheet_port_list_is_single(&device, label);
    base_arena_free(&arena);
    return binds;
}

typedef struct {
    cli_context *context;
    const json_t *ports;
} sheet;

static bool write_sheet(sheet_sink sink, void *state) {
    static const char *const headers[] = {"parent", "switch", "relay", "subnet-id",
                                          "port",   "floor",  "room"};
    const sheet *s = state;
    sheet_cell cells[BASE_COUNT(headers)] = {0};
    for (size_t i = 0; i < BASE_COUNT(headers); i++) {
        cells[i].text = base_bytes_of(headers[i]);
    }
    bool ok = sink.put_row(sink.context, cells, BASE_COUNT(cells));
    for (size_t row = 0; ok && row < json_array_size(s->ports); row++) {
        const json_t *port = json_array_get(s->ports, row);
        if (!binds_itself(s->context, port)) {
            base_warning(s->context->findings, BASE_NOWHERE,
                         "%s is left out, since a row would not bind just that port; see what the "
                         "switch sends with 'kea-civic identify'",
                         base_json_text(port, "selector", ""));
            continue;
        }
        for (size_t i = 0; i < BASE_COUNT(headers); i++) {
            cells[i].text =
                base_bytes_of(base_json_text(port, i == 0 ? "location" : headers[i], ""));
        }
        ok = sink.put_row(sink.context, cells, BASE_COUNT(cells));
    }
    return ok;
}

static void print_table(const json_t *ports) {
    int width = (int)strlen("SELECTOR");
    for (size_t i = 0; i < json_array_size(ports); i++) {
        const int length =
            (int)strnlen(base_json_text(json_array_get(ports, i), "selector", ""), 64);
        width = length > width ? length : width;
    }
    printf("%-*s  %-20s  %7s  %s\n", width, "SELECTOR", "LAST SEEN", "REPLIES", "AS SENT");
    for (size_t i = 0; i < json_array_size(ports); i++) {
        const json_t *port = json_array_get(ports, i);
        const json_t *sent = json_object_get(port, "first-seen-as");
        printf("%-*s  %-20s  %7lld  %s %s%s\n", width, base_json_text(port, "selector", ""),
               base_json_text(port, "last-seen", ""),
               (long long)json_integer_value(json_object_get(port, "count")),
               base_json_text(sent, "port", "-"), base_json_text(sent, "switch", "-"),
               json_is_true(json_object_get(port, "misfit"))
                   ? "  (does not fit the switch's format)"
                   : "");
    }
}

static cli_status list_switches(cli_context *context) {
    json_t *switches = cli_unknown_switches(context);
    if (context->json) {
        cli_messages_json(&context->messages, json_pack("{s:O}", "switches", switches));
    } else if (context->findings->errors == 0 || json_array_size(switches) > 0) {
        cli_print_unknown_switches(context, switches);
    }
    json_decref(switches);
    return CLI_DONE;
}

static cli_status run(cli_context *context) {
    const char *format = cli_option(context, CLI_FORMAT);
    if (base_string_same(format, "switches")) {
        return list_switches(context);
    }
    if (format && (context->json || strcmp(format, "csv") != 0)) {
        return cli_misuse(context,
                          "--format takes csv or switches, and csv does not go with --json");
    }
    json_t *ports = cli_unmatched_ports(context, context->findings);
    if (context->json) {
        cli_messages_json(&context->messages, json_pack("{s:O}", "ports", ports));
    } else if (context->findings->errors == 0 || json_array_size(ports) > 0) {
        if (format) {
            cli_save_sheet(NULL, CLI_CSV, write_sheet, &(sheet){context, ports}, context->findings);
        } else {
            print_table(ports);
        }
    }
    json_decref(ports);
    return CLI_DONE;
}

const cli_command cli_unmatched = {
    .name = "unmatched",
    .usage = "[--format csv|switches] [--socket PATH]",
    .summary = "List the ports and switches that Kea has seen, but the inventory lacks",
    .example = "--format csv",
    .flags = CLI_BIT(CLI_FORMAT) | CLI_BIT(CLI_SOCKET) | CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CLI_SOCKET),
    .run = run,
};
