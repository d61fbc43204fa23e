// SPDX-License-Identifier: MPL-2.0
// The one place where rooms and patching are joined, whether they come from the input or from the
// database. docs/reference/sheets.md has the rules.
#pragma once

#include "db/edit/import_job.h"

// Call it once the inventory's ports are labels. Afterwards each of its bindings has its jack's
// room, the ports that jacks have left are unbound, and each jack on no port is among its
// locations. Returns the last binding that is the input's own; later ones only give stored jacks
// their new rooms.
const sheet_binding *db_jacks_join(db_store *store, db_import *import,
                                   const config_switches *switches);
