// SPDX-License-Identifier: MPL-2.0
#include "match/attachment.h"

#include <ctype.h>

enum { ENTERPRISE_SIZE = 4, HARDWARE_TYPE_SIZE = 2 };

// Kea joins repeated sub-options, which can give more than any binding holds.
static base_bytes usable(base_bytes identifier) {
    return identifier.length <= CONFIG_IDENTIFIER_MAX ? identifier : base_bytes_of("");
}

void match_attachment_write_note(base_buffer *out, const match_attachment *attachment) {
    const base_bytes switch_id = usable(attachment->switch_id);
    const base_bytes port = usable(attachment->port);
    if (switch_id.length + port.length > 0) {
        base_buffer_hex(out, base_bytes_at(attachment->relay.bytes, CONFIG_IPV4_SIZE));
        base_buffer_byte(out, ':');
        base_buffer_hex(out, switch_id);
        base_buffer_byte(out, ':');
        base_buffer_hex(out, port);
    }
}

match_attachment match_attachment_read_note(base_bytes note, base_buffer *storage) {
    size_t lengths[3];
    const size_t start = storage->length;
    for (size_t i = 0; i < BASE_COUNT(lengths); i++) {
        const base_bytes digits = base_bytes_take_until(&note, ':');
        lengths[i] = digits.length / 2;
        if (!base_buffer_unhex(storage, digits) || storage->failed) {
            return (match_attachment){0};
        }
    }
    if (lengths[0] != CONFIG_IPV4_SIZE || note.length > 0) {
        return (match_attachment){0};
    }
    const uint8_t *bytes = storage->data + start;
    return (match_attachment){
        .relay = config_prefix_of(base_bytes_at(bytes, lengths[0])),
        .switch_id = base_bytes_at(bytes + lengths[0], lengths[1]),
        .port = base_bytes_at(bytes + lengths[0] + lengths[1], lengths[2]),
    };
}

// Some relays leave the enterprise number out. Text is surely none; other bytes may be either.
static void set_switch(match_attachment *attachment, base_bytes option) {
    bool is_text = option.length >= ENTERPRISE_SIZE;
    for (size_t i = 0; is_text && i < ENTERPRISE_SIZE; i++) {
        is_text = isprint(option.data[i]);
    }
    attachment->switch_id = is_text ? option : base_bytes_after(option, ENTERPRISE_SIZE);
    if (!is_text && attachment->switch_id.length > 0) {
        attachment->whole_switch_id = option;
    }
}

match_attachment match_attachment_from_layers(const match_relay_layer layers[], size_t count) {
    match_attachment attachment = {0};
    size_t i = 0;
    for (; i < count && attachment.port.length + attachment.switch_id.length == 0; i++) {
        attachment.port = layers[i].interface_id;
        attachment.relay = layers[i].link_address;
        set_switch(&attachment, layers[i].remote_id);
    }
    // A lightweight relay (RFC 6221) has no address; the relay behind it speaks for its link.
    for (; i < count && config_prefix_is_zero(&attachment.relay); i++) {
        attachment.relay = layers[i].link_address;
    }
    return attachment;
}

base_bytes match_attachment_mac6(base_bytes link_layer_option, base_bytes duid) {
    // RFC 8415 section 11: the type, the hardware type, and in a DUID-LLT a time.
    static const uint8_t with_time[] = {0, 1};
    static const uint8_t without_time[] = {0, 3};
    if (link_layer_option.length > HARDWARE_TYPE_SIZE) {
        return base_bytes_after(link_layer_option, HARDWARE_TYPE_SIZE);
    }
    if (base_bytes_start_with(duid, base_bytes_at(with_time, 2))) {
        return base_bytes_after(duid, 2 + HARDWARE_TYPE_SIZE + 4);
    }
    return base_bytes_after(duid, base_bytes_start_with(duid, base_bytes_at(without_time, 2))
                                      ? 2 + HARDWARE_TYPE_SIZE
                                      : SIZE_MAX);
}
