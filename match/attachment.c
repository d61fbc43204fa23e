// SPDX-License-Identifier: MPL-2.0
#include "match/attachment.h"

#include <ctype.h>

enum { ENTERPRISE_SIZE = 4, HARDWARE_TYPE_SIZE = 2 };

// Some relays leave the enterprise number out. Text is surely none; other bytes may be either.
void match_attachment_set_remote_id6(match_attachment *attachment, base_bytes option) {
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
        match_attachment_set_remote_id6(&attachment, layers[i].remote_id);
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
