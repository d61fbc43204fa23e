// SPDX-License-Identifier: MPL-2.0
// The shapes of each country's postcodes. `country` is an ISO 3166-1 code, or NULL.
#pragma once

#include "base/bytes.h"

// False too for a country that is not in the table.
bool civic_postcode_fits(const char *country, base_bytes value);

// Whether it is a number that does not fit, but would with zeros before it.
bool civic_postcode_lost_zero(const char *country, base_bytes value);
