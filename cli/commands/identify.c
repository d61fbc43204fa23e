// SPDX-License-Identifier: MPL-2.0
#include "base/file/json.h"
#include "base/text.h"
#include "cli/servers.h"
#include "config/identify/formats.h"
#include "sheet/cell.h"
#include "sheet/csv.h"

#include <ctype.h>

// What one known jack sent.
typedef struct {
    const char *label;
    base_bytes circuit_id;
    base_bytes remote_id;
    const char *relay; // NULL if it is not known.
} sample;

// "-" stands for none. A MAC stays text, since controllers send it so.
static bool read_identifier(cli_context *context, const char *text, const char *what,
                            base_bytes *value) {
    BASE_BUFFER(bytes, CONFIG_IDENTIFIER_MAX);
    if (text[0] && strcmp(text, "-") != 0 &&
        !config_identifier_parse(&bytes, CONFIG_PORT_ID, text, what, BASE_NOWHERE,
                                 context->findings)) {
        return false;
    }
    *value =
        base_bytes_at(base_arena_string(&context->arena, base_buffer_bytes(&bytes)), bytes.length);
    return !context->arena.failed || base_out_of_memory(context->findings);
}

// The bytes that hex without 0x stands for, with colons as Kea logs it or without; else `given`.
static base_bytes as_bare_hex(cli_context *context, base_bytes given) {
    BASE_BUFFER(bytes, CONFIG_IDENTIFIER_MAX);
    bool is_hex = given.length >= 4;
    for (base_bytes rest = given; is_hex && rest.length > 0;) {
        is_hex = base_buffer_unhex(&bytes, base_bytes_take_until(&rest, ':'));
    }
    const void *kept = is_hex ? base_arena_copy(&context->arena, bytes.data, bytes.length) : NULL;
    return kept ? base_bytes_at(kept, bytes.length) : given;
}

static void put_cell(base_buffer *row, const char *text, const char *end) {
    BASE_BUFFER(cell, CONFIG_VALUE_TEXT_MAX + 1);
    base_buffer_text(&cell, sheet_cell_needs_guard(base_bytes_of(text)) ? "'" : "");
    base_buffer_text(&cell, text);
    sheet_csv_put(row, base_buffer_bytes(&cell));
    base_buffer_text(row, end);
}

// Adds the formats that give the label to `fitting`, and the labels that others give to `others`.
// Returns the layout of the first that fits.
static const config_layout *try_formats(cli_context *context, const sample *s, json_t *fitting,
                                        json_t *others) {
    const config_layout *first = NULL;
    for (const config_builtin_format *known = config_builtin_formats; known->name; known++) {
        const config_format *format =
            config_format_compile(known->name, &context->arena, BASE_NOWHERE, context->findings);
        config_label label;
        const config_layout *layout =
            config_format_read(format, s->circuit_id, s->remote_id, &label);
        if (config_format_gives(format, s->circuit_id, s->remote_id, base_bytes_of(s->label))) {
            json_array_append_new(fitting, json_string(known->name));
            first = first ? first : layout;
        } else if (layout) {
            BASE_BUFFER(text, 4 * CONFIG_IDENTIFIER_MAX);
            base_text_escape(&text, config_label_bytes(&label));
            json_object_set_new(others, known->name, json_string(base_buffer_string(&text)));
        }
    }
    return first;
}

static void print_bytes(const char *name, base_bytes bytes) {
    enum { PER_LINE = 16 };
    printf("%s, %zu bytes:\n", name, bytes.length);
    for (; bytes.length > 0; bytes = base_bytes_after(bytes, PER_LINE)) {
        const size_t count = bytes.length < PER_LINE ? bytes.length : PER_LINE;
        static const char *const heads[] = {"hex", "decimal", "text"};
        for (size_t line = 0; line < BASE_COUNT(heads); line++) {
            printf("  %-8s", heads[line]);
            for (size_t i = 0; i < count; i++) {
                const uint8_t byte = bytes.data[i];
                printf(line == 0   ? "  %02x"
                       : line == 1 ? " %3d"
                                   : "   %c",
                       line < 2 || (byte < 0x80 && isprint(byte)) ? byte : '.');
            }
            putchar('\n');
        }
    }
}

static void print_help_for_pattern(const sample *s, json_t *others) {
    print_bytes("circuit-id", s->circuit_id);
    if (s->remote_id.length > 0) {
        print_bytes("remote-id", s->remote_id);
    }
    const char *name;
    json_t *label;
    json_object_foreach (others, name, label) {
        printf("%s would read it as %s\n", name, json_string_value(label));
    }
    puts("A pattern has the fixed text as it is, fixed bytes as {0x0004}, text as {port}, and a\n"
         "binary number as {vlan:2}. After => comes the label. For example:\n"
         "  Vlan{vlan}+{port}\n"
         "  {0x0004}{vlan:2}{module:1}{port:1} => Gi{module}/0/{port-2}");
}

static void print_row(const sample *s, const json_t *formats, const char *row, bool needs_relay) {
    for (size_t i = 0; i < json_array_size(formats); i++) {
        printf("%s reads these bytes as %s\n", json_string_value(json_array_get(formats, i)),
               s->label);
    }
    if (json_array_size(formats) > 1) {
        puts("A second jack, on another module and VLAN, may tell them apart.");
    }
    printf(
        "The row for the sheet of switches%s:\n\nswitch,switch-id,switch-relay,switch-format\n%s\n",
        needs_relay ? ", with the relay's address for RELAY" : "", row);
}

static void identify(cli_context *context, sample *s) {
    json_t *formats = json_array();
    json_t *others = json_object();
    const config_layout *layout = try_formats(context, s, formats, others);
    if (!layout) {
        json_object_clear(others);
        s->circuit_id = as_bare_hex(context, s->circuit_id);
        s->remote_id = as_bare_hex(context, s->remote_id);
        layout = try_formats(context, s, formats, others);
    }
    BASE_BUFFER(id, CONFIG_VALUE_TEXT_MAX);
    BASE_BUFFER(row, 4 * CONFIG_SELECTOR_TEXT_MAX);
    const char *name = cli_option(context, CONFIG_SWITCH);
    if (layout) {
        put_cell(&row, name ? name : "NAME", ",");
        put_cell(&row, layout->in_remote_id ? "" : config_switch_id_spell(&id, s->remote_id), ",");
        put_cell(&row, id.length > 0 ? "" : s->relay ? s->relay : "RELAY", ",");
        put_cell(&row, json_string_value(json_array_get(formats, 0)), "");
    } else {
        base_error(
            context->findings, BASE_NOWHERE,
            "no built-in format reads these bytes as %s; check the label, or write a pattern",
            s->label);
    }
    if (context->json) {
        cli_messages_json(&context->messages,
                          json_pack("{s:O, s:O, s:s?, s:o}", "formats", formats, "other-readings",
                                    others, "switch-id",
                                    id.length > 0 ? base_buffer_string(&id) : NULL, "row",
                                    cli_json_string(layout ? base_buffer_string(&row) : NULL)));
    } else if (layout) {
        print_row(s, formats, base_buffer_string(&row), id.length == 0 && !s->relay);
    } else {
        print_help_for_pattern(s, others);
    }
    json_decref(formats);
    json_decref(others);
}

static bool read_sample(cli_context *context, sample *s, const char *circuit_id,
                        const char *remote_id) {
    return read_identifier(context, circuit_id, "the circuit-id", &s->circuit_id) &&
           read_identifier(context, remote_id, "the remote-id", &s->remote_id);
}

static bool read_lease(cli_context *context, sample *s, const char *client) {
    json_t *answer = cli_locate_client(context, client);
    const json_t *sent = json_object_get(answer, "sent");
    if (answer && !sent) {
        base_error(context->findings, BASE_NOWHERE,
                   "%s has no lease that names a port; turn on option 82 on its switch, and plug "
                   "it in again",
                   client);
    }
    s->relay = s->relay ? s->relay
                        : base_arena_string(&context->arena,
                                            base_bytes_of(base_json_text(sent, "relay", "RELAY")));
    const bool ok = sent && read_sample(context, s, base_json_text(sent, "port", "-"),
                                        base_json_text(sent, "switch", "-"));
    json_decref(answer);
    return ok;
}

static cli_status run(cli_context *context) {
    sample s = {.label = cli_option(context, CONFIG_PORT),
                .relay = cli_option(context, CONFIG_RELAY)};
    if (!s.label) {
        return cli_misuse(context, "give the jack's true label with --port");
    }
    const char *client = cli_option(context, CLI_CLIENT);
    if (client ? context->operand_count > 0 : context->operand_count == 0) {
        return cli_misuse(context, "give the identifiers that the jack sent, or --client");
    }
    if (client ? read_lease(context, &s, client)
               : read_sample(context, &s, context->operands[0],
                             context->operand_count > 1 ? context->operands[1] : "-")) {
        identify(context, &s);
    }
    return CLI_DONE;
}

const cli_command cli_identify = {
    .name = "identify",
    .usage = "--port LABEL [--switch NAME] [--relay IP] --client IP|MAC | CIRCUIT-ID [REMOTE-ID]",
    .summary = "Find a switch's format from what one known jack sent",
    .example = "--port Gi1/0/5 0x0004000a0107 0x000600005e005301",
    .flags = CLI_BIT(CONFIG_PORT) | CLI_BIT(CONFIG_SWITCH) | CLI_BIT(CONFIG_RELAY) |
             CLI_BIT(CLI_CLIENT) | CLI_BIT(CLI_SOCKET) | CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CLI_SOCKET),
    .most_operands = 2,
    .run = run,
};
