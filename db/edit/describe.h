// SPDX-License-Identifier: MPL-2.0
// Brings an inventory's switches into a scratch copy, and lines its ports up with the stored ones.
#pragma once

#include "db/edit/import_job.h"
#include "db/switches.h"

// Writes the inventory's switches, and loads all that there are then; the caller frees them. Ports
// that were bound before their switch was described join the inventory if they need rewriting. The
// inventory's ports are then labels, and their stored bindings have its spelling.
void db_describe(db_store *store, db_import *import, config_switches *switches);
