// SPDX-License-Identifier: MPL-2.0
// IPv4 and IPv6 prefixes. An address is a prefix of full length.
#pragma once

#include "base/findings.h"

enum {
    CONFIG_IPV4_SIZE = 4,
    CONFIG_IPV6_SIZE = 16,
    CONFIG_PREFIX_BITS_MAX = 128,
    CONFIG_PREFIX_TEXT_MAX = 64
};

typedef struct {
    uint8_t size; // Of the address in bytes; 0 for none.
    uint8_t bits;
    uint8_t bytes[CONFIG_IPV6_SIZE];
} config_prefix;

// The address with these 4 or 16 bytes.
config_prefix config_prefix_of(base_bytes address);

// Parses an address. `what` names it in the error.
bool config_address_parse(const char *text, config_prefix *address, const char *what,
                          base_origin origin, base_findings *findings);

// Parses "address/length", which must have no host bits set.
bool config_prefix_parse(const char *text, config_prefix *prefix, const char *what,
                         base_origin origin, base_findings *findings);

void config_address_format(base_buffer *out, const config_prefix *address);
void config_prefix_format(base_buffer *out, const config_prefix *prefix);

// The first `bits` bits of a prefix that has at least as many.
config_prefix config_prefix_shorten(const config_prefix *prefix, unsigned bits);

bool config_prefix_contains(const config_prefix *outer, const config_prefix *inner);
bool config_prefix_is_zero(const config_prefix *prefix);

// A view of the prefix that is equal for equal prefixes, and the way back.
static inline base_bytes config_prefix_key(const config_prefix *prefix) {
    return base_bytes_at(prefix, offsetof(config_prefix, bytes) + prefix->size);
}
config_prefix config_prefix_from_key(base_bytes key);
