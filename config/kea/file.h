// SPDX-License-Identifier: MPL-2.0
// What Kea's configuration files say that bears on the bindings.
#pragma once

#include "base/map.h"
#include "config/prefix.h"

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

// Adds a file. With `database`, also checks its entry for the hook; see config/kea/hook_check.h.
bool config_kea_read(config_kea *kea, const char *path, const char *database,
                     base_findings *findings);

// Whether a client can be in this class: one of the files', or one that Kea makes itself.
bool config_kea_has_class(const config_kea *kea, base_bytes name);

void config_kea_free(config_kea *kea);
