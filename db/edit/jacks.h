// SPDX-License-Identifier: MPL-2.0
// Joins an inventory's jacks with the stored ones, so that the sheet of rooms and the sheet of
// patching can each be imported alone.
#pragma once

#include "db/edit/import.h"

// Gives each patched jack that the input does not place its stored room, and names those that are
// left.
void db_jacks_complete_patching(db_store *store, const db_import *import);

// Gives each placed jack that the input does not patch its stored ports, and names those that are
// left. The input's ports must have been read as labels.
void db_jacks_complete_rooms(db_store *store, const db_import *import);
