// SPDX-License-Identifier: MPL-2.0
// The hook's parameters.
#pragma once

#include "config/prefix.h"

#include <limits.h>

enum { CONFIG_MESSAGE_SIZE_MIN = 576, CONFIG_ETHERNET_MTU = 1500 };

enum { CONFIG_GEO_OPTION_COUNT = 3 };

// The clients in one civic-locate, during which Kea takes no packets.
enum { CONFIG_LOCATE_MAX = 64 };

// Those of DHCPv4, and last that of DHCPv6.
extern const uint16_t config_geo_options[CONFIG_GEO_OPTION_COUNT];

typedef struct {
    char database[PATH_MAX];
    bool always_send;
    bool remembers_ports;
    uint32_t reload_milliseconds; // 0 for never.
    uint32_t default_message_size;
    uint32_t max_message_size;
    bool coordinates[CONFIG_GEO_OPTION_COUNT]; // Whether to answer each of config_geo_options.
    bool trusts_all;
    bool trusts_snooping;           // 0.0.0.0/32 itself is listed.
    base_buffer trusted_relays;     // Of config_prefix,
    base_buffer never_send_subnets; // likewise.
    base_buffer never_send_classes; // Each name ends with a NUL.
} config_parameters;

// A JSON value, as far as parameters need one.
typedef struct config_value {
    enum { CONFIG_OTHER, CONFIG_BOOLEAN, CONFIG_NUMBER, CONFIG_STRING, CONFIG_LIST } type;
    double number; // 1 or 0 for a boolean.
    const char *string;
    const struct config_value *items;
    size_t count;
} config_value;

void config_parameters_default(config_parameters *parameters);

// Reports an unknown name, a wrong type or a value out of range, each with the parameter's name.
bool config_parameters_set(config_parameters *parameters, const char *name,
                           const config_value *value, base_findings *findings);

// Whether port and switch identifiers from this relay are believed.
bool config_parameters_trust(const config_parameters *parameters, const config_prefix *relay);

// Tests of the lists above.
bool config_prefixes_cover(const base_buffer *prefixes, const config_prefix *inner);
bool config_names_include(const base_buffer *names, base_bytes name);

void config_parameters_free(config_parameters *parameters);
