// SPDX-License-Identifier: MPL-2.0
// Port, switch and client identifiers: as operators type them, and as switches send them.
#pragma once

#include "base/findings.h"

enum { CONFIG_IDENTIFIER_MAX = 255, CONFIG_MAC_SIZE = 6, CONFIG_READINGS_MAX = 4 };

typedef enum { CONFIG_PORT_ID, CONFIG_SWITCH_ID, CONFIG_MAC_ID } config_identifier_kind;

// Reads a MAC: six groups of two digits, three of four, two of six or one of twelve. Between colons
// a leading zero may be missing, as dhclient prints it.
bool config_mac_read(base_bytes text, uint8_t mac[CONFIG_MAC_SIZE + 1]);

// Appends the bytes that `text` stands for: hex after "0x"; else a MAC in any usual spelling,
// except for a port; else the text itself, except for a client. `what` names it in the error.
bool config_identifier_parse(base_buffer *out, config_identifier_kind kind, const char *text,
                             const char *what, base_origin origin, base_findings *findings);

// Appends the one spelling of these bytes. It is printable ASCII and parses back to them.
void config_identifier_format(base_buffer *out, config_identifier_kind kind, base_bytes bytes);

// The identifiers that some bytes from a packet match, in the order in which they are tried. The
// views point into those bytes and into the struct, so it must not be copied.
typedef struct {
    base_bytes readings[CONFIG_READINGS_MAX];
    size_t count;
    size_t plainest; // The one to show an operator. Only a wildcard can follow it.
    uint8_t mac[CONFIG_MAC_SIZE + 1];
    uint8_t jack[sizeof "255/255"];
    uint8_t wildcard[CONFIG_IDENTIFIER_MAX + 2];
} config_readings;

static inline base_bytes config_readings_plainest(const config_readings *readings) {
    return readings->count > 0 ? readings->readings[readings->plainest] : base_bytes_of("");
}

// Empty and overlong identifiers have no readings.
void config_identifier_read(config_readings *readings, config_identifier_kind kind,
                            base_bytes sent);
