// SPDX-License-Identifier: MPL-2.0
// Finds a street that holds more than a street, as other systems' exports have it.
#pragma once

#include "civic/address.h"

// For an address that is sent as it is.
void civic_check_street(civic_address address, base_origin origin, base_findings *findings);
