// SPDX-License-Identifier: MPL-2.0
// Jacks by their standing, as the commands show them.
#pragma once

#include "db/find/standing.h"

#include <jansson.h>

// An object with the count of each standing.
json_t *cli_json_census(const db_census *census);

// Prints the same as one line.
void cli_print_census(const db_census *census);

// The selector of a binding, in `out`; NULL for a jack that is on no port.
const char *cli_spell_selector(base_buffer *out, const db_binding *binding);
