// SPDX-License-Identifier: MPL-2.0
// Brings an inventory into a scratch copy, and checks every address that results.
#pragma once

#include "db/edit/import_job.h"

// Reports all errors to the store's findings; after any, the copy must be thrown away. Returns
// whether the copy differs from before.
bool db_import_run(db_store *store, db_import *import);
