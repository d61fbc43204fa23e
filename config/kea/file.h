// SPDX-License-Identifier: MPL-2.0
// What Kea's configuration files say that bears on the bindings.
#pragma once

#include "base/map.h"
#include "config/prefix.h"

#include <jansson.h>

typedef struct {
    config_prefix prefix;
    uint32_t id; // 0 if the file leaves it to Kea.
    const char *file;
} config_kea_subnet;

// Zeroed, it knows of no file.
typedef struct {
    base_buffer subnets;   // Of config_kea_subnet, those of shared networks included.
    base_map classes;      // The names that are defined, or given by a reservation.
    bool has_more_classes; // A database of Kea's may hold others.
} config_kea;

// Receives the value of Dhcp4 or Dhcp6, once it has been added.
typedef void config_kea_visitor(void *context, const config_kea *kea, const json_t *server);

// Adds a file.
bool config_kea_read(config_kea *kea, const char *path, config_kea_visitor *visit, void *context,
                     base_findings *findings);

// Whether a client can be in this class: one of the files', or one that Kea makes itself.
bool config_kea_has_class(const config_kea *kea, base_bytes name);

void config_kea_free(config_kea *kea);
