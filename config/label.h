// SPDX-License-Identifier: MPL-2.0
// Labels: ports as a switch's own command line spells them.
#pragma once

#include "config/identifier.h"

enum { CONFIG_LABEL_KEY_MAX = CONFIG_IDENTIFIER_MAX };

// How many bytes at the start are a known type of interface, in any length and letter case, with
// the space that may follow it: 2 for "Gi1/0/5", 0 for "A5".
size_t config_label_type_length(base_bytes label);

// Bytes in `storage` that are equal for all spellings of one label of at most CONFIG_IDENTIFIER_MAX
// bytes.
base_bytes config_label_key(base_bytes label, uint8_t storage[CONFIG_LABEL_KEY_MAX]);

bool config_label_same(base_bytes a, base_bytes b);
