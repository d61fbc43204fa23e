// SPDX-License-Identifier: MPL-2.0
#include "watch/sent.h"

#include "base/file/json.h"

static base_bytes identifier_of(base_bytes text, base_arena *arena) {
    BASE_BUFFER(bytes, CONFIG_IDENTIFIER_MAX);
    if (!base_buffer_unhex(&bytes, base_bytes_after(text, strlen("0x"))) || bytes.failed) {
        return base_bytes_of("");
    }
    const char *kept = base_arena_string(arena, base_buffer_bytes(&bytes));
    return base_bytes_at(kept, arena->failed ? 0 : bytes.length);
}

static config_prefix relay_of(const char *text) {
    config_prefix relay;
    return config_address_parse(text, &relay, "", BASE_NOWHERE, &(base_findings){0})
               ? relay
               : (config_prefix){0};
}

static base_bytes identifier_in(const json_t *sent, const char *key, base_arena *arena) {
    return identifier_of(base_bytes_of(base_json_text(sent, key, "")), arena);
}

match_attachment watch_sent_of(const json_t *sent, base_arena *arena) {
    return (match_attachment){.relay = relay_of(base_json_text(sent, "relay", "")),
                              .relay_is_behind =
                                  json_is_true(json_object_get(sent, "relay-is-behind")),
                              .port = identifier_in(sent, "port", arena),
                              .switch_id = identifier_in(sent, "switch", arena),
                              .whole_switch_id = identifier_in(sent, "whole-switch", arena)};
}

const char *watch_sent_spell(base_buffer *out, const match_attachment *sent) {
    const base_bytes identifiers[] = {sent->switch_id, sent->port, sent->whole_switch_id};
    if (sent->relay.size > 0) {
        config_address_format(out, &sent->relay);
    } else {
        base_buffer_byte(out, '-');
    }
    for (size_t i = 0; i < BASE_COUNT(identifiers); i++) {
        base_buffer_text(out, identifiers[i].length > 0 ? " 0x" : " -");
        base_buffer_hex(out, identifiers[i]);
    }
    base_buffer_text(out, sent->relay_is_behind ? " behind" : "");
    return base_buffer_string(out);
}

match_attachment watch_sent_read(base_bytes text, base_arena *arena) {
    match_attachment sent = {
        .relay = relay_of(base_arena_string(arena, base_bytes_take_until(&text, ' ')))};
    sent.switch_id = identifier_of(base_bytes_take_until(&text, ' '), arena);
    sent.port = identifier_of(base_bytes_take_until(&text, ' '), arena);
    sent.whole_switch_id = identifier_of(base_bytes_take_until(&text, ' '), arena);
    sent.relay_is_behind = text.length > 0;
    return sent;
}
