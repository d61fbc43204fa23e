// SPDX-License-Identifier: MPL-2.0
#include "watch/sent.h"

#include "base/file/json.h"

const char *watch_sent_spell(base_buffer *out, const json_t *sent) {
    if (json_is_object(sent)) {
        base_buffer_printf(out, "%s %s %s %s%s", base_json_text(sent, "relay", "-"),
                           base_json_text(sent, "switch", "-"), base_json_text(sent, "port", "-"),
                           base_json_text(sent, "whole-switch", "-"),
                           json_is_true(json_object_get(sent, "relay-is-behind")) ? " behind" : "");
    }
    return base_buffer_string(out);
}

static base_bytes take_identifier(base_bytes *text, base_arena *arena) {
    BASE_BUFFER(bytes, CONFIG_IDENTIFIER_MAX);
    const base_bytes digits = base_bytes_after(base_bytes_take_until(text, ' '), strlen("0x"));
    if (!base_buffer_unhex(&bytes, digits) || bytes.failed) {
        return base_bytes_of("");
    }
    const char *kept = base_arena_string(arena, base_buffer_bytes(&bytes));
    return base_bytes_at(kept, arena->failed ? 0 : bytes.length);
}

match_attachment watch_sent_read(const char *text, base_arena *arena) {
    match_attachment attachment = {0};
    base_bytes rest = base_bytes_of(text);
    config_prefix relay;
    if (config_address_parse(base_arena_string(arena, base_bytes_take_until(&rest, ' ')), &relay,
                             "", BASE_NOWHERE, &(base_findings){0})) {
        attachment.relay = relay;
    }
    attachment.switch_id = take_identifier(&rest, arena);
    attachment.port = take_identifier(&rest, arena);
    attachment.whole_switch_id = take_identifier(&rest, arena);
    attachment.relay_is_behind = rest.length > 0;
    return attachment;
}
