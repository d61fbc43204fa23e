// SPDX-License-Identifier: MPL-2.0
#include "db/attachment.h"

#include <ctype.h>

enum { ENTERPRISE_SIZE = 4, HARDWARE_TYPE_SIZE = 2 };

// Kea joins repeated sub-options, which can give more than any binding holds.
static civic_bytes usable(civic_bytes identifier) {
    return identifier.length <= CONFIG_IDENTIFIER_MAX ? identifier : civic_bytes_of("");
}

void db_attachment_write_note(civic_buffer *out, const db_attachment *attachment) {
    const civic_bytes switch_id = usable(attachment->switch_id);
    const civic_bytes port = usable(attachment->port);
    if (switch_id.length + port.length > 0) {
        civic_buffer_hex(out, civic_bytes_at(attachment->relay.bytes, CONFIG_IPV4_SIZE));
        civic_buffer_byte(out, ':');
        civic_buffer_hex(out, switch_id);
        civic_buffer_byte(out, ':');
        civic_buffer_hex(out, port);
    }
}

db_attachment db_attachment_read_note(civic_bytes note, civic_buffer *storage) {
    size_t lengths[3];
    const size_t start = storage->length;
    for (size_t i = 0; i < CIVIC_COUNT(lengths); i++) {
        const civic_bytes digits = civic_bytes_take_until(&note, ':');
        lengths[i] = digits.length / 2;
        if (!civic_buffer_unhex(storage, digits) || storage->failed) {
            return (db_attachment){0};
        }
    }
    if (lengths[0] != CONFIG_IPV4_SIZE || note.length > 0) {
        return (db_attachment){0};
    }
    const uint8_t *bytes = storage->data + start;
    return (db_attachment){
        .relay = config_prefix_of(civic_bytes_at(bytes, lengths[0])),
        .switch_id = civic_bytes_at(bytes + lengths[0], lengths[1]),
        .port = civic_bytes_at(bytes + lengths[0] + lengths[1], lengths[2]),
    };
}

// Some relays leave the enterprise number out. Text is surely none; other bytes may be either.
static void set_switch(db_attachment *attachment, civic_bytes option) {
    bool is_text = option.length >= ENTERPRISE_SIZE;
    for (size_t i = 0; is_text && i < ENTERPRISE_SIZE; i++) {
        is_text = isprint(option.data[i]);
    }
    attachment->switch_id = is_text ? option : civic_bytes_after(option, ENTERPRISE_SIZE);
    if (!is_text && attachment->switch_id.length > 0) {
        attachment->whole_switch_id = option;
    }
}

db_attachment db_attachment_from_layers(const db_relay_layer layers[], size_t count) {
    db_attachment attachment = {0};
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

civic_bytes db_attachment_mac6(civic_bytes link_layer_option, civic_bytes duid) {
    // RFC 8415 section 11: the type, the hardware type, and in a DUID-LLT a time.
    static const uint8_t with_time[] = {0, 1};
    static const uint8_t without_time[] = {0, 3};
    if (link_layer_option.length > HARDWARE_TYPE_SIZE) {
        return civic_bytes_after(link_layer_option, HARDWARE_TYPE_SIZE);
    }
    if (civic_bytes_start_with(duid, civic_bytes_at(with_time, 2))) {
        return civic_bytes_after(duid, 2 + HARDWARE_TYPE_SIZE + 4);
    }
    return civic_bytes_after(duid, civic_bytes_start_with(duid, civic_bytes_at(without_time, 2))
                                       ? 2 + HARDWARE_TYPE_SIZE
                                       : SIZE_MAX);
}
