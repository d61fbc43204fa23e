// SPDX-License-Identifier: MPL-2.0
// Warnings about a child whose own values do not go with those that it inherits.
#pragma once

#include "civic/address.h"

// `parent` is the parent's whole address, and `own` has only the child's own values.
void civic_check_inheritance(civic_address parent, civic_address own, base_origin origin,
                             base_findings *findings);
