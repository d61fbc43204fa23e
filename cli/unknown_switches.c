// SPDX-License-Identifier: MPL-2.0
#include "cli/unknown_switches.h"

#include "base/file/json.h"
#include "cli/output/file.h"
#include "cli/servers.h"
#include "config/identify/formats.h"
#include "match/ranks.h"
#include "watch/census.h"
#include "watch/sent.h"

typedef struct {
    const config_candidate *candidates;
    json_t *switches; // By id. Each has its "formats" and its "ports" as the keys of objects.
    base_arena scratch;
} survey;

static json_t *switch_of(survey *s, const char *column, const char *id) {
    json_t *device = json_object_get(s->switches, id);
    if (device) {
        return device;
    }
    json_t *formats = json_object();
    for (const config_candidate *c = s->candidates; c->text; c++) {
        json_object_set_new(formats, c->text, json_true());
    }
    json_object_set_new(s->switches, id,
                        json_pack("{s:s, s:{}, s:o}", column, id, "ports", "formats", formats));
    return json_object_get(s->switches, id);
}

// A wireless controller sends its access point's MAC, and its SSID, where others send their own id.
static bool has_access_point_as_id(const survey *s, const match_attachment *sent) {
    config_label label;
    for (const config_candidate *c = s->candidates; c->text && sent->port.length == 0; c++) {
        if (c->format->gives_mac && !c->format->is_binary &&
            config_format_read(c->format, sent->port, sent->switch_id, &label)) {
            return true;
        }
    }
    return false;
}

static void add_port(survey *s, const json_t *sent_fields, const char *port) {
    BASE_BUFFER(id, CONFIG_VALUE_TEXT_MAX);
    base_arena_reset(&s->scratch);
    const match_attachment sent = watch_sent_of(sent_fields, &s->scratch);
    const bool has_id = sent.switch_id.length > 0 && !has_access_point_as_id(s, &sent);
    if (has_id) {
        config_switch_id_spell(&id, sent.switch_id);
    } else if (sent.relay.size > 0 && !config_prefix_is_zero(&sent.relay)) {
        config_address_format(&id, &sent.relay);
    } else {
        return;
    }
    json_t *device = switch_of(s, has_id ? CONFIG_SWITCH_ID_NAME : CONFIG_SWITCH_RELAY_NAME,
                               base_buffer_string(&id));
    json_object_set_new(json_object_get(device, "ports"), port, json_true());
    for (const config_candidate *c = s->candidates; c->text; c++) {
        config_label label;
        if (!config_format_read(c->format, sent.port, has_id ? base_bytes_of("") : sent.switch_id,
                                &label)) {
            json_object_del(json_object_get(device, "formats"), c->text);
        }
    }
}

static void add_client(void *context, const json_t *client) {
    const bool is_known = json_is_true(json_object_get(client, "described")) ||
                          json_integer_value(json_object_get(client, "rank")) == MATCH_RANK_PORT;
    // Without either name, its relay is not trusted or it named no port.
    if (!is_known &&
        (base_json_text(client, "port", NULL) || base_json_text(client, "switch", NULL))) {
        add_port(context, json_object_get(client, "sent"), base_json_text(client, "port", ""));
    }
}

// Two formats fit any text, or any six bytes. They come last, and count only if no other does.
static json_t *list_formats(json_t *fitting) {
    json_t *list = json_array();
    if (json_object_get(fitting, "text")) {
        json_object_del(fitting, "access-point-bytes");
    }
    const char *name;
    json_t *unused;
    json_object_foreach (fitting, name, unused) {
        const bool fits_anything =
            strcmp(name, "text") == 0 || strcmp(name, "access-point-bytes") == 0;
        if (!fits_anything || json_array_size(list) == 0) {
            json_array_append_new(list, json_string(name));
        }
    }
    return list;
}

json_t *cli_unknown_switches(cli_context *context) {
    survey s = {.candidates = config_candidates(&context->arena)};
    json_t *list = json_array();
    if (!s.candidates) {
        base_out_of_memory(context->findings);
        return list;
    }
    s.switches = json_object();
    base_forwarder without_limit = {.to = context->findings, .warnings = BASE_DROPPED};
    json_t *ports = cli_unmatched_ports(context, base_forwarder_start(&without_limit));
    for (size_t i = 0; i < json_array_size(ports); i++) {
        const json_t *port = json_array_get(ports, i);
        if (!json_object_get(port, "switch-format")) {
            add_port(&s, json_object_get(port, "first-seen-as"), base_json_text(port, "port", ""));
        }
    }
    // A server that is down has been reported.
    base_findings *findings =
        context->findings->errors > 0 ? &(base_findings){0} : context->findings;
    for (const char *const *socket = cli_sockets(context, findings); *socket; socket++) {
        watch_list_clients(*socket, WATCH_IN_FULL, add_client, &s, findings);
    }
    const char *id;
    json_t *device;
    json_object_foreach (s.switches, id, device) {
        json_object_set_new(
            device, "ports",
            json_integer((json_int_t)json_object_size(json_object_get(device, "ports"))));
        json_object_set_new(device, "formats", list_formats(json_object_get(device, "formats")));
        json_array_append(list, device);
    }
    json_decref(ports);
    json_decref(s.switches);
    base_arena_free(&s.scratch);
    return list;
}

static bool put_row(sheet_sink sink, const char *name, const char *id, const char *relay,
                    const char *format) {
    const sheet_cell cells[] = {{.text = base_bytes_of(name)},
                                {.text = base_bytes_of(id)},
                                {.text = base_bytes_of(relay)},
                                {.text = base_bytes_of(format)}};
    return sink.put_row(sink.context, cells, BASE_COUNT(cells));
}

static bool write_sheet(sheet_sink sink, void *switches) {
    bool ok =
        put_row(sink, "switch", CONFIG_SWITCH_ID_NAME, CONFIG_SWITCH_RELAY_NAME, "switch-format");
    for (size_t i = 0; ok && i < json_array_size(switches); i++) {
        const json_t *device = json_array_get(switches, i);
        const json_t *formats = json_object_get(device, "formats");
        const char *id = base_json_text(device, CONFIG_SWITCH_ID_NAME, "");
        const char *relay = base_json_text(device, CONFIG_SWITCH_RELAY_NAME, "");
        BASE_BUFFER(choice, BASE_MESSAGE_MAX);
        for (size_t k = 0; k < json_array_size(formats); k++) {
            base_buffer_printf(&choice, "%s%s", k > 0 ? " or " : "",
                               json_string_value(json_array_get(formats, k)));
        }
        ok = put_row(sink, id[0] ? id : relay, id, relay,
                     choice.length > 0 ? base_buffer_string(&choice) : "none fits");
    }
    return ok;
}

void cli_print_unknown_switches(cli_context *context, const json_t *switches) {
    cli_save_sheet(NULL, CLI_CSV, write_sheet, (void *)switches, context->findings);
}
