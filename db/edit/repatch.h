// SPDX-License-Identifier: MPL-2.0
// Follows new patching, once an import has written all its rows.
#pragma once

#include "db/edit/import.h"

// A jack whose port the input has patched to another.
typedef struct {
    const char *label;
    const sheet_binding *by;
} db_displaced_jack;

// Takes each jack that a sheet of patching has moved off its old ports, and names the jacks that
// the input and the database still disagree about. `displaced` is a list of the above.
void db_repatch(db_store *store, const db_import *import, const config_switches *switches,
                const base_buffer *displaced);
