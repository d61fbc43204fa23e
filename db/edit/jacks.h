// SPDX-License-Identifier: MPL-2.0
// Joins an inventory's jacks with the stored ones, so that the sheet of rooms and the sheet of
// patching can each be imported alone.
#pragma once

#include "db/edit/import.h"

// Gives a patched jack that the input does not place its stored room, and a placed one that the
// input does not patch its stored ports. Reports those that are left.
void db_jacks_complete(db_store *store, const db_import *import);

// Once all is written: warns of each jack that the input has on one port, and the database still on
// another. With a NULL inventory, tells of every jack that is on two ports with two rooms.
void db_jacks_check(db_store *store, const sheet_inventory *inventory);
