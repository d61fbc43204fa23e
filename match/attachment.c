// SPDX-License-Identifier: MPL-2.0
#include "match/attachment.h"

#include <ctype.h>

enum { ENTERPRISE_SIZE = 4, HARDWARE_TYPE_SIZE = 2 };

// RFC 2131 section 3, and RFC 3046.
enum { OPTIONS_START = 240, PAD = 0, END = 255, AGENT = 82, CIRCUIT_ID = 1, REMOTE_ID = 2 };

// Appends the content of each option 82, and returns their number.
static size_t join_agent_options(base_buffer *out, base_bytes message) {
    base_bytes options = base_bytes_after(message, OPTIONS_START);
    size_t count = 0;
    while (options.length > 0 && options.data[0] != END) {
        uint8_t code;
        base_bytes value;
        if (options.data[0] == PAD) {
            options = base_bytes_after(options, 1);
        } else if (!base_bytes_take_tlv(&options, &code, &value)) {
            break;
        } else if (code == AGENT) {
            base_buffer_put(out, value);
            count++;
        }
    }
    return count;
}

typedef struct {
    size_t count;
    base_bytes value; // Empty if the copies differ.
} copies;

static void add_copy(copies *c, base_bytes value) {
    c->value = c->count == 0 || base_bytes_equal(c->value, value) ? value : base_bytes_of("");
    c->count++;
}

static base_bytes one_copy(base_bytes joined, const copies *c) {
    return base_bytes_at(joined.data,
                         base_bytes_start_with(joined, c->value) ? c->value.length : 0);
}

void match_attachment_undo_joins(match_attachment *attachment, base_bytes message) {
    BASE_BUFFER(agent, 4 * UINT8_MAX);
    const size_t option_count = join_agent_options(&agent, message);
    base_bytes rest = agent.failed ? base_bytes_of("") : base_buffer_bytes(&agent);
    copies ports = {0};
    copies switches = {0};
    uint8_t code;
    base_bytes value;
    while (base_bytes_take_tlv(&rest, &code, &value)) {
        if (code == CIRCUIT_ID || code == REMOTE_ID) {
            add_copy(code == CIRCUIT_ID ? &ports : &switches, value);
        }
    }
    // Otherwise Kea's values stand, which an earlier hook may have changed.
    if (option_count > 1 || ports.count > 1 || switches.count > 1) {
        attachment->port = one_copy(attachment->port, &ports);
        attachment->switch_id = one_copy(attachment->switch_id, &switches);
    }
}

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
        attachment.relay_is_behind = true;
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
