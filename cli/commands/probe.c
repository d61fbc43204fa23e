// SPDX-License-Identifier: MPL-2.0
#include "base/tool/list.h"
#include "civic/hex/decode.h"
#include "cli/output/display.h"
#include "cli/output/table.h"
#include "probe/causes.h"
#include "probe/perfdhcp.h"
#include "probe/run.h"

// It is locally administered, so no device was made with it.
#define MADE_UP_MAC "02:00:5e:00:53:99"

enum { LISTED_MAX = 100 };

static bool read_sender(cli_context *context, const config_prefix *server, probe_sender *sender) {
    const char *from = cli_option(context, CLI_FROM);
    const char *mac = cli_option(context, CLI_CLIENT);
    base_findings *findings = context->findings;
    if (!config_mac_read(base_bytes_of(mac ? mac : MADE_UP_MAC), sender->mac)) {
        return base_error(findings, BASE_NOWHERE,
                          "--client takes a made-up MAC here, such as " MADE_UP_MAC);
    }
    if (!from) {
        return probe_find_source(server, &sender->relay, findings);
    }
    return config_address_parse(from, &sender->relay, "--from", BASE_NOWHERE, findings) &&
           ((sender->relay.size == server->size && !config_prefix_is_zero(&sender->relay)) ||
            base_error(
                findings, BASE_NOWHERE,
                "--from %s cannot be a relay of that server; give an address of the same family",
                from));
}

// Empty for none.
static const char *summarise(base_buffer *out, base_bytes payload) {
    base_arena arena = {0};
    civic_draft draft;
    uint8_t what;
    if (payload.length > 0 &&
        civic_payload_decode(payload, &what, &draft, &arena, BASE_NOWHERE, &(base_findings){0})) {
        cli_summarise_address(out, civic_draft_address(&draft));
    } else {
        base_buffer_hex(out, payload);
    }
    base_arena_free(&arena);
    return base_buffer_string(out);
}

static const char *spell_selector(base_buffer *out, const probe_port *port) {
    config_selector_format(out, &port->selector);
    return base_buffer_string(out);
}

static void print_text(cli_context *context, const probe_ports *ports, const probe_counts *counts) {
    cli_table table = {.width = 4};
    for (probe_result result = PROBE_WRONG; result < PROBE_RESULT_COUNT; result++) {
        size_t listed = 0;
        BASE_LIST_EACH (const probe_port, port, &ports->all) {
            if (port->result != result || listed == LISTED_MAX) {
                continue;
            }
            BASE_BUFFER(selector, CONFIG_SELECTOR_TEXT_MAX);
            BASE_BUFFER(reason, 3 * CIVIC_PAYLOAD_MAX);
            base_buffer_printf(&reason, "%s%s", probe_port_reason(port),
                               port->received.length > 0 ? ": " : "");
            cli_table_add(&table, (const char *const[]){probe_result_names[result], port->jack,
                                                        spell_selector(&selector, port),
                                                        summarise(&reason, port->received)});
            listed++;
        }
    }
    cli_table_finish(&table, context->findings);
    const size_t *n = counts->results;
    const bool is_cut = n[PROBE_WRONG] > LISTED_MAX || n[PROBE_UNANSWERED] > LISTED_MAX ||
                        n[PROBE_UNTRIED] > LISTED_MAX;
    printf("%zu right, %zu wrong, %zu unanswered, %zu untried%s\n", n[PROBE_RIGHT], n[PROBE_WRONG],
           n[PROBE_UNANSWERED], n[PROBE_UNTRIED], is_cut ? "; --json lists them all" : "");
}

static json_t *port_as_json(const probe_port *port, const probe_counts *counts) {
    BASE_BUFFER(selector, CONFIG_SELECTOR_TEXT_MAX);
    json_t *entry = json_pack("{s:s, s:o, s:s, s:s}", "selector", spell_selector(&selector, port),
                              "jack", cli_json_string(port->jack[0] ? port->jack : NULL), "result",
                              probe_result_names[port->result], "reason", probe_port_reason(port));
    for (config_part part = CONFIG_SWITCH; part <= CONFIG_PORT; part++) {
        BASE_BUFFER(text, CONFIG_VALUE_TEXT_MAX);
        base_bytes value;
        if (config_selector_part(&port->selector, part, &value)) {
            config_part_format(&text, part, value);
            json_object_set_new(entry, config_part_names[part],
                                json_string(base_buffer_string(&text)));
        }
    }
    if (port->result == PROBE_WRONG) {
        json_object_set_new(entry, "cause", json_string(probe_cause(port->fault, counts)));
        json_object_set_new(entry, "expected", cli_json_hex(port->expected));
        json_object_set_new(entry, "received", cli_json_hex(port->received));
    }
    return entry;
}

static void print_json(cli_context *context, const probe_ports *ports, const probe_counts *counts) {
    json_t *result = json_object();
    json_t *list = json_array();
    for (probe_result kind = 0; kind < PROBE_RESULT_COUNT; kind++) {
        json_object_set_new(result, probe_result_names[kind],
                            json_integer((json_int_t)counts->results[kind]));
    }
    BASE_LIST_EACH (const probe_port, port, &ports->all) {
        if (port->result != PROBE_RIGHT) {
            json_array_append_new(list, port_as_json(port, counts));
        }
    }
    json_object_set_new(result, "ports", list);
    cli_messages_json(&context->messages, result);
}

static void probe(cli_context *context, const config_prefix *server, probe_sender *sender,
                  probe_ports *ports) {
    probe_link link;
    if (probe_link_open(&link, server, sender, context->findings) &&
        probe_run(ports, &link, sender, cli_progress, context->findings)) {
        const probe_counts counts = probe_count(ports);
        cli_progress_clear();
        if (!context->json) {
            print_text(context, ports, &counts);
            fflush(stdout);
        }
        probe_report(&counts, &link, sender, context->findings);
        if (context->json) {
            print_json(context, ports, &counts);
        }
    }
    probe_link_close(&link);
}

static void print_perfdhcp(cli_context *context, const config_prefix *server,
                           const probe_sender *sender, const probe_ports *ports) {
    const size_t count = BASE_LIST_COUNT(&ports->all, probe_port);
    const probe_port *port = BASE_LIST_ITEMS(&ports->all, probe_port);
    if (count != 1 || !port) {
        base_error(context->findings, BASE_NOWHERE,
                   "perfdhcp sends one port, and %zu are chosen; give --switch and --port as "
                   "'kea-civic list' shows them",
                   count);
    } else if (port->obstacle) {
        base_error(context->findings, BASE_NOWHERE, "the port cannot be sent: %s", port->obstacle);
    } else {
        // The command may be for another host than this one.
        config_prefix source = sender->relay;
        if (!probe_is_own_address(&source)) {
            probe_find_source(server, &source, &(base_findings){0});
        }
        if (probe_is_own_address(server)) {
            base_notice(context->findings, BASE_NOWHERE,
                        "perfdhcp needs the relay's port, so it cannot run on Kea's own host; make "
                        "the command on another");
        } else if (server->size == CONFIG_IPV4_SIZE && !probe_is_own_address(&sender->relay)) {
            base_notice(context->findings, BASE_NOWHERE,
                        "this host does not have the address of --from; run the command on the one "
                        "that has");
        }
        BASE_BUFFER(line, 4 * PROBE_MESSAGE_MAX);
        probe_put_perfdhcp(&line, server, sender, &source, port->ids);
        puts(base_buffer_string(&line));
    }
}

static cli_status run(cli_context *context) {
    const bool only_prints = cli_option(context, CLI_PERFDHCP) != NULL;
    if (only_prints && context->json) {
        return cli_misuse(context, "give --perfdhcp or --json, not both");
    }
    config_prefix server;
    probe_sender sender = {0};
    db_where where;
    if (!probe_server_parse(context->operands[0], &server, context->findings) ||
        !cli_where_with(context, CLI_SELECTOR, &where) || !read_sender(context, &server, &sender)) {
        return CLI_FAILED;
    }
    probe_ports ports;
    const bool is_loaded =
        probe_ports_load(&ports, context->database, where, &sender.relay, context->findings);
    if (is_loaded && only_prints) {
        print_perfdhcp(context, &server, &sender, &ports);
    } else if (is_loaded) {
        probe(context, &server, &sender, &ports);
    }
    probe_ports_free(&ports);
    return CLI_DONE;
}

const cli_command cli_probe = {
    .name = "probe",
    .usage = "SERVER [--from IP] [--where COLUMN=VALUE]... [SELECTOR] [--perfdhcp]",
    .summary = "Pose as a relay, and check that a running Kea gives each port its address",
    .example = "198.51.100.1 --from 192.0.2.9",
    .flags = CLI_BIT(CONFIG_SUBNET) | CLI_BIT(CONFIG_SUBNET_ID) | CLI_BIT(CONFIG_RELAY) |
             CLI_BIT(CONFIG_SWITCH) | CLI_BIT(CONFIG_PORT) | CLI_BIT(CLI_FROM) |
             CLI_BIT(CLI_WHERE) | CLI_BIT(CLI_CLIENT) | CLI_BIT(CLI_PERFDHCP) | CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CLI_WHERE),
    .fewest_operands = 1,
    .most_operands = 1,
    .run = run,
};
