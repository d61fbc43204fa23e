// SPDX-License-Identifier: MPL-2.0
// From a payload back to its address.
#pragma once

#include "civic/payload.h"

// Reads a payload in any element order. Unknown CAtypes are warnings.
bool civic_payload_decode(base_bytes payload, uint8_t *what, civic_draft *draft, base_arena *arena,
                          base_origin origin, base_findings *findings);
