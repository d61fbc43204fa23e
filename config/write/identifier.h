// SPDX-License-Identifier: MPL-2.0
// A switch's format run backwards: from the label of a port to the bytes that are sent for it.
#pragma once

#include "config/format.h"

// What a format may have beside the label. Any other field gets its least value.
typedef struct {
    uint32_t vlan;
    base_bytes host;
} config_surroundings;

// Appends the identifier that one layout gives. False if it has none for this label.
bool config_layout_write(base_buffer *out, const config_layout *layout, base_bytes label,
                         config_surroundings around);

// Writes to the empty buffer `out` bytes that the whole format reads back as this label, and
// returns their layout; or NULL. One for the circuit-id is preferred.
const config_layout *config_format_write(base_buffer *out, const config_format *format,
                                         base_bytes label, config_surroundings around);
