// SPDX-License-Identifier: MPL-2.0
// Selectors on their way from a row or a flag into an inventory.
#pragma once

#include "config/selector.h"

bool sheet_parts_any(const config_parts *parts);

// A copy with its bytes in `arena`.
config_selector sheet_selector_copy(const config_selector *selector, base_arena *arena);

// Parses RFC 4776's `what`.
bool sheet_what_parse(const char *text, uint8_t *what, base_origin origin, base_findings *findings);
