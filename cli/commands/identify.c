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

enum { SAMPLES_MAX = 16 };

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

static bool fits_all(const config_format *format, const sample samples[], size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!config_format_gives(format, samples[i].circuit_id, samples[i].remote_id,
                                 base_bytes_of(samples[i].label))) {
            return false;
        }
    }
    return true;
}

// Adds the formats that give every label to `fitting`, and what the others make of the last jack to
// `others`. Returns the layout of the first that fits.
static const config_layout *try_formats(cli_context *context, const sample samples[], size_t count,
                                        json_t *fitting, json_t *others) {
    const config_layout *first = NULL;
    const sample *s = &samples[count - 1];
    for (const config_builtin_format *known = config_builtin_formats; known->name; known++) {
        const config_format *format =
            config_format_compile(known->name, &context->arena, BASE_NOWHERE, context->findings);
        config_label label;
        const config_layout *layout =
            config_format_read(format, s->circuit_id, s->remote_id, &label);
        if (fits_all(format, samples, count)) {
            // A port that is a MAC is an access point, even though `text` reads it too.
            const bool is_best = !first || (format->gives_mac && !first->gives_mac);
            json_array_insert_new(fitting, is_best ? 0 : json_array_size(fitting),
                                  json_string(known->name));
            first = is_best ? layout : first;
        } else if (layout) {
            BASE_BUFFER(text, 4 * CONFIG_IDENTIFIER_MAX);
            base_text_escape(&text, config_label_bytes(&label));
            json_object_set_new(others, known->name, json_string(base_buffer_string(&text)));
        }
    }
    return first;
}

// Whether two numbers of the layout differ in some jack, and not only by a high byte that is 0.
static bool are_told_apart(const config_layout *layout, size_t a, size_t b, const sample samples[],
                           size_t count) {
    for (size_t i = 0; i < count; i++) {
        config_piece_value values[CONFIG_PIECES_MAX];
        if (!config_pattern_fit(&layout->identifier, samples[i].circuit_id, values) ||
            (values[a].number & UINT8_MAX) != (values[b].number & UINT8_MAX)) {
            return true;
        }
    }
    return false;
}

// Bytes without a fixed start could be in any order. If the port's number is also the VLAN's,
// nothing shows which is which.
static bool is_settled(const config_layout *layout, const sample samples[], size_t count) {
    const config_pattern *pattern = &layout->identifier;
    if (pattern->pieces[0].kind == CONFIG_PIECE_LITERAL && pattern->pieces[0].width > 1) {
        return true;
    }
    for (size_t a = 0; a < pattern->count; a++) {
        for (size_t b = 0; b < a; b++) {
            if (pattern->pieces[a].kind == CONFIG_PIECE_BINARY &&
                pattern->pieces[b].kind == CONFIG_PIECE_BINARY &&
                !are_told_apart(layout, a, b, samples, count)) {
                return false;
            }
        }
    }
    return true;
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
                static const char *const notations[] = {"  %02x", " %3d", "   %c"};
                const uint8_t byte = bytes.data[i];
                printf(notations[line], line < 2 || (byte < 0x80 && isprint(byte)) ? byte : '.');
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

static bool share_remote_id(const sample samples[], size_t count) {
    for (size_t i = 1; i < count; i++) {
        if (!base_bytes_equal(samples[i].remote_id, samples[0].remote_id)) {
            return false;
        }
    }
    return true;
}

static void identify(cli_context *context, sample samples[], size_t count) {
    json_t *formats = json_array();
    json_t *others = json_object();
    const sample *s = &samples[count - 1];
    const config_layout *layout = try_formats(context, samples, count, formats, others);
    if (!layout) {
        json_object_clear(others);
        for (size_t i = 0; i < count; i++) {
            samples[i].circuit_id = as_bare_hex(context, samples[i].circuit_id);
            samples[i].remote_id = as_bare_hex(context, samples[i].remote_id);
        }
        layout = try_formats(context, samples, count, formats, others);
    }
    const bool needs_more = layout && !is_settled(layout, samples, count);
    BASE_BUFFER(id, CONFIG_VALUE_TEXT_MAX);
    BASE_BUFFER(row, 4 * CONFIG_SELECTOR_TEXT_MAX);
    const char *name = cli_option(context, CONFIG_SWITCH);
    // A controller's remote-id is that of one access point.
    const bool has_own_id = layout && !layout->in_remote_id && !layout->gives_mac;
    const bool is_mixed = has_own_id && !share_remote_id(samples, count);
    if (is_mixed) {
        base_error(context->findings, BASE_NOWHERE,
                   "these jacks sent different remote-ids; give the jacks of one switch at a time");
        layout = NULL;
        json_array_clear(formats);
    } else if (needs_more) {
        base_error(context->findings, BASE_NOWHERE,
                   "%s would fit, but two of its numbers are equal here, so it cannot be told "
                   "which is the port; give a second jack on another port too, with a further "
                   "--port and its bytes or --client",
                   json_string_value(json_array_get(formats, 0)));
        layout = NULL;
        json_array_clear(formats);
    } else if (layout) {
        const char *relay = s->relay ? s->relay : "RELAY";
        put_cell(&row, name ? name : "NAME", ",");
        put_cell(&row, has_own_id ? config_switch_id_spell(&id, s->remote_id) : "", ",");
        put_cell(&row, id.length > 0 ? "" : relay, ",");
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
    } else if (!needs_more && !is_mixed) {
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

static size_t count_values(const char *const *values) {
    size_t count = 0;
    while (values && values[count]) {
        count++;
    }
    return count;
}

static cli_status run(cli_context *context) {
    const char *const *labels = context->arguments.values[CONFIG_PORT];
    const char *const *clients = context->arguments.values[CLI_CLIENT];
    const size_t count = count_values(labels);
    if (count == 0 || count > SAMPLES_MAX) {
        return cli_misuse(context,
                          "give the true label of each jack with --port, for up to 16 jacks");
    }
    const size_t each = context->operand_count / count;
    if (clients ? count_values(clients) != count || context->operand_count > 0
                : each < 1 || each > 2 || context->operand_count != each * count) {
        return cli_misuse(context,
                          "for each --port, give the identifiers that the jack sent, or --client");
    }
    sample samples[SAMPLES_MAX];
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        const char *const *given = &context->operands[i * each];
        samples[i] = (sample){.label = labels[i], .relay = cli_option(context, CONFIG_RELAY)};
        if (clients) {
            ok = read_lease(context, &samples[i], clients[i]);
        } else {
            ok = read_sample(context, &samples[i], given[0], each == 2 ? given[1] : "-");
        }
    }
    if (ok) {
        identify(context, samples, count);
    }
    return CLI_DONE;
}

const cli_command cli_identify = {
    .name = "identify",
    .usage =
        "[--switch NAME] [--relay IP] (--port LABEL --client IP|MAC | CIRCUIT-ID [REMOTE-ID])...",
    .summary = "Find a switch's format from what some known jacks sent",
    .example = "--port Gi1/0/5 0x0004000a0107 0x000600005e005301",
    .flags = CLI_BIT(CONFIG_PORT) | CLI_BIT(CONFIG_SWITCH) | CLI_BIT(CONFIG_RELAY) |
             CLI_BIT(CLI_CLIENT) | CLI_BIT(CLI_SOCKET) | CLI_BIT(CLI_JSON),
    .repeatable = CLI_BIT(CLI_SOCKET) | CLI_BIT(CONFIG_PORT) | CLI_BIT(CLI_CLIENT),
    .most_operands = SIZE_MAX,
    .run = run,
};
