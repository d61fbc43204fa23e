// SPDX-License-Identifier: MPL-2.0
// Working out, from what a switch has sent, how to describe it.
#pragma once

#include "config/switches.h"

typedef struct {
    const char *text; // A built-in format's name, or a notation.
    const config_format *format;
} config_candidate;

// The built-in formats, compiled into `arena`. The list ends with a NULL text, and is NULL without
// memory. The default format fits any text, so it comes last.
const config_candidate *config_candidates(base_arena *arena);

// Whether the format reads these identifiers as the port that an operator calls `label`.
bool config_format_gives(const config_format *format, base_bytes circuit_id, base_bytes remote_id,
                         base_bytes label);

// Whether a described switch can have a port of this label's type: no Juniper has a Gi1/0/5.
bool config_switch_has_type_of(const config_switch *device, base_bytes label);

// Appends why some pattern of the switch's own format can never give its port, and returns whether
// so.
bool config_switch_explain_fault(base_buffer *out, const config_switch *device);

// Appends a remote-id as a sheet's switch-id has it, and returns all of `out`.
const char *config_switch_id_spell(base_buffer *out, base_bytes remote_id);
