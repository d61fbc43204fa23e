// SPDX-License-Identifier: MPL-2.0
// A described switch's locations as its own LLDP-MED settings.
#pragma once

#include "cli/lldp/fit.h"
#include "db/store.h"

// Appends the settings. What the dialect cannot carry is reported; a port that would lose too much,
// or become one place with another, is an error and left out.
void cli_lldp_write(base_buffer *out, const cli_lldp_choices *choices, db_store *store,
                    base_bytes switch_name);
