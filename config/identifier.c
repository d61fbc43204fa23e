// SPDX-License-Identifier: MPL-2.0
#include "config/identifier.h"

#include "base/text.h"

#include <ctype.h>

bool config_mac_read(base_bytes text, uint8_t mac[CONFIG_MAC_SIZE + 1]) {
    if (text.length < sizeof "0:0:0:0:0:0" - 1 || text.length > sizeof "00:00:00:00:00:00" - 1 ||
        !isxdigit(text.data[text.length - 1])) {
        return false;
    }
    size_t width = 0;
    while (width < text.length && isxdigit(text.data[width])) {
        width++;
    }
    const uint8_t separator = width < text.length ? text.data[width] : '-';
    width = width == 1 ? 2 : width;
    if (width == 0 || separator == '\0' || !strchr(":-. ", separator)) {
        return false;
    }
    base_buffer bytes = base_buffer_over(mac, CONFIG_MAC_SIZE + 1);
    while (text.length > 0) {
        base_bytes group = base_bytes_take_until(&text, separator);
        const uint8_t padded[] = {'0', group.data[0]};
        if (group.length == 1 && separator == ':') {
            group = base_bytes_at(padded, 2);
        }
        if (group.length != width || !base_buffer_unhex(&bytes, group)) {
            return false;
        }
    }
    return !bytes.failed && bytes.length == CONFIG_MAC_SIZE;
}

static bool is_hex_form(base_bytes text) {
    return text.length >= 2 && text.data[0] == '0' && (text.data[1] | 0x20) == 'x';
}

bool config_identifier_parse(base_buffer *out, config_identifier_kind kind, const char *text,
                             const char *what, base_origin origin, base_findings *findings) {
    const base_bytes typed = base_bytes_trim(base_bytes_of(text));
    const size_t start = out->length;
    uint8_t mac[CONFIG_MAC_SIZE + 1];
    if (is_hex_form(typed)) {
        if (typed.length == 2 || !base_buffer_unhex(out, base_bytes_after(typed, 2))) {
            return base_error(findings, origin,
                              "%s '%s' starts with 0x but is not hex; write two hex digits a byte",
                              what, text);
        }
    } else if (kind != CONFIG_PORT_ID && config_mac_read(typed, mac)) {
        base_buffer_put(out, base_bytes_at(mac, CONFIG_MAC_SIZE));
    } else if (kind == CONFIG_MAC_ID) {
        return base_error(findings, origin,
                          "%s '%s' is no MAC address; write one such as 00:00:5e:00:53:01", what,
                          text);
    } else if (base_text_is_printable(typed) && base_text_valid_length(typed) == typed.length) {
        base_buffer_put(out, typed);
    } else {
        return base_error(
            findings, origin,
            "%s '%s' is empty or not printable; write text, or its bytes in hex after 0x", what,
            text);
    }
    return (!out->failed && out->length - start <= CONFIG_IDENTIFIER_MAX) ||
           base_error(findings, origin,
                      "%s is longer than the %d bytes that DHCP can carry; check the value", what,
                      CONFIG_IDENTIFIER_MAX);
}

static bool can_be_typed(config_identifier_kind kind, base_bytes bytes) {
    uint8_t mac[CONFIG_MAC_SIZE + 1];
    return kind != CONFIG_MAC_ID && base_text_is_printable(bytes) && base_text_is_ascii(bytes) &&
           base_bytes_trim(bytes).length == bytes.length && !is_hex_form(bytes) &&
           (kind == CONFIG_PORT_ID || !config_mac_read(bytes, mac));
}

void config_identifier_format(base_buffer *out, config_identifier_kind kind, base_bytes bytes) {
    if (can_be_typed(kind, bytes)) {
        base_buffer_put(out, bytes);
    } else if (kind != CONFIG_PORT_ID && bytes.length == CONFIG_MAC_SIZE) {
        for (size_t i = 0; i < bytes.length; i++) {
            if (i > 0) {
                base_buffer_byte(out, ':');
            }
            base_buffer_hex(out, base_bytes_at(&bytes.data[i], 1));
        }
    } else {
        base_buffer_text(out, "0x");
        base_buffer_hex(out, bytes);
    }
}

static void add_plain(config_readings *r, base_bytes reading) {
    r->plainest = r->count;
    r->readings[r->count++] = reading;
}

static size_t put_decimal(uint8_t *to, uint8_t number) {
    size_t length = 0;
    for (unsigned unit = 100; unit > 0; unit /= 10) {
        if (number >= unit || unit == 1) {
            to[length++] = (uint8_t)('0' + number / unit % 10);
        }
    }
    return length;
}

static void add_jack(config_readings *r, uint8_t module, uint8_t port) {
    size_t length = put_decimal(r->jack, module);
    r->jack[length++] = '/';
    length += put_decimal(r->jack + length, port);
    add_plain(r, base_bytes_at(r->jack, length));
}

static void add_wildcard(config_readings *r, base_bytes text) {
    const uint8_t *colon = memrchr(text.data, ':', text.length);
    if (colon) {
        const size_t length = (size_t)(colon - text.data) + 1;
        memcpy(r->wildcard, text.data, length);
        r->wildcard[length] = '*';
        r->readings[r->count++] = base_bytes_at(r->wildcard, length + 1);
    }
}

void config_identifier_read(config_readings *readings, config_identifier_kind kind,
                            base_bytes sent) {
    readings->count = 0;
    readings->plainest = 0;
    if (sent.length == 0 || sent.length > CONFIG_IDENTIFIER_MAX) {
        return;
    }
    add_plain(readings, sent);
    // Cisco's layout, which others share: a type, the length of the rest, and the rest.
    const bool wrapped = sent.length > 2 && sent.data[0] <= 1 && sent.data[1] == sent.length - 2;
    const base_bytes inner = wrapped ? base_bytes_after(sent, 2) : sent;
    if (base_text_is_printable(inner)) {
        if (wrapped) {
            add_plain(readings, inner);
        }
        if (kind == CONFIG_SWITCH_ID && config_mac_read(inner, readings->mac)) {
            add_plain(readings, base_bytes_at(readings->mac, CONFIG_MAC_SIZE));
        }
        add_wildcard(readings, inner);
    } else if (wrapped && sent.data[0] == 0) {
        if (kind == CONFIG_SWITCH_ID && inner.length == CONFIG_MAC_SIZE) {
            add_plain(readings, inner);
        } else if (kind == CONFIG_PORT_ID && inner.length == 4) {
            add_jack(readings, inner.data[2], inner.data[3]);
        }
    }
}
