// SPDX-License-Identifier: MPL-2.0
// The subnets in a configuration file of Kea's.
#pragma once

#include "config/prefix.h"

typedef struct {
    config_prefix prefix;
    uint32_t id; // 0 if the file leaves it to Kea.
    const char *file;
} config_kea_subnet;

// Appends a config_kea_subnet for each subnet, those of shared networks included. The file may have
// Kea's comments, trailing commas and <?include "file"?>.
bool config_kea_read(const char *path, base_buffer *subnets, base_findings *findings);
