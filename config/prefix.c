// SPDX-License-Identifier: MPL-2.0
#include "config/prefix.h"

#include <arpa/inet.h>

config_prefix config_prefix_of(base_bytes address) {
    config_prefix prefix = {0};
    if (address.length == CONFIG_IPV4_SIZE || address.length == CONFIG_IPV6_SIZE) {
        prefix.size = (uint8_t)address.length;
        prefix.bits = (uint8_t)(8 * address.length);
        memcpy(prefix.bytes, address.data, address.length);
    }
    return prefix;
}

static bool read_address(base_bytes text, config_prefix *address) {
    BASE_BUFFER(copy, INET6_ADDRSTRLEN);
    base_buffer_put(&copy, text);
    const char *string = base_buffer_string(&copy);
    const bool is_ipv6 = strchr(string, ':') != NULL;
    uint8_t bytes[CONFIG_IPV6_SIZE];
    if (inet_pton(is_ipv6 ? AF_INET6 : AF_INET, string, bytes) != 1) {
        return false;
    }
    *address =
        config_prefix_of(base_bytes_at(bytes, is_ipv6 ? CONFIG_IPV6_SIZE : CONFIG_IPV4_SIZE));
    return true;
}

bool config_address_parse(const char *text, config_prefix *address, const char *what,
                          base_origin origin, base_findings *findings) {
    return read_address(base_bytes_of(text), address) ||
           base_error(findings, origin,
                      "%s '%s' is no IP address; write one such as 192.0.2.1 or 2001:db8::1", what,
                      text);
}

bool config_prefix_parse(const char *text, config_prefix *prefix, const char *what,
                         base_origin origin, base_findings *findings) {
    base_bytes length = base_bytes_of(text);
    config_prefix address;
    uint32_t bits;
    if (!read_address(base_bytes_take_until(&length, '/'), &address) ||
        !base_bytes_number(length, address.bits, &bits)) {
        return base_error(findings, origin,
                          "%s '%s' is no prefix; write an address and a length, such as "
                          "192.0.2.0/24 or 2001:db8::/64",
                          what, text);
    }
    *prefix = config_prefix_shorten(&address, bits);
    if (memcmp(prefix->bytes, address.bytes, address.size) == 0) {
        return true;
    }
    BASE_BUFFER(meant, CONFIG_PREFIX_TEXT_MAX);
    config_prefix_format(&meant, prefix);
    return base_error(findings, origin,
                      "%s '%s' has host bits set after its prefix; did you mean %s?", what, text,
                      base_buffer_string(&meant));
}

void config_address_format(base_buffer *out, const config_prefix *address) {
    char text[INET6_ADDRSTRLEN] = "";
    inet_ntop(address->size == CONFIG_IPV6_SIZE ? AF_INET6 : AF_INET, address->bytes, text,
              sizeof text);
    base_buffer_text(out, text);
}

void config_prefix_format(base_buffer *out, const config_prefix *prefix) {
    config_address_format(out, prefix);
    base_buffer_printf(out, "/%u", prefix->bits);
}

config_prefix config_prefix_shorten(const config_prefix *prefix, unsigned bits) {
    config_prefix shorter = {.size = prefix->size, .bits = (uint8_t)bits};
    memcpy(shorter.bytes, prefix->bytes, bits / 8);
    if (bits % 8 > 0) {
        shorter.bytes[bits / 8] = prefix->bytes[bits / 8] & (uint8_t)(0xff00U >> bits % 8);
    }
    return shorter;
}

bool config_prefix_contains(const config_prefix *outer, const config_prefix *inner) {
    if (outer->size == 0 || outer->size != inner->size || outer->bits > inner->bits) {
        return false;
    }
    const config_prefix shorter = config_prefix_shorten(inner, outer->bits);
    return memcmp(shorter.bytes, outer->bytes, outer->size) == 0;
}

bool config_prefix_is_zero(const config_prefix *prefix) {
    static const uint8_t zero[CONFIG_IPV6_SIZE];
    return memcmp(prefix->bytes, zero, prefix->size) == 0;
}

config_prefix config_prefix_from_key(base_bytes key) {
    config_prefix prefix = {0};
    memcpy(&prefix, key.data, key.length < sizeof prefix ? key.length : sizeof prefix);
    return prefix;
}
