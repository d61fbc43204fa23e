// SPDX-License-Identifier: MPL-2.0
// Addresses and positions as JSON. docs/reference/json.md has the fields.
#pragma once

#include "civic/position.h"

#include <jansson.h>

// A list of {"element", "lang", "value"} in wire order.
json_t *civic_json_address(civic_address address);

// Adds a field for each part that there is, and returns `object`.
json_t *civic_json_add_position(json_t *object, const civic_position *position);
