// SPDX-License-Identifier: MPL-2.0
// Joins an inventory's jacks with the stored ones, so that the sheet of rooms and the sheet of
// patching can each be imported alone.
#pragma once

#include "db/edit/import.h"

// Gives a patched jack that the input does not place its stored room, and a placed one that the
// input does not patch its stored ports. Reports those that are left.
void db_jacks_complete(db_store *store, const db_import *import);

// A jack whose port the input has patched to another.
typedef struct {
    const char *label;
    const sheet_binding *by;
} db_displaced_jack;

// Once all is written: takes each jack that a sheet of patching has moved off its old port, and
// warns of any other that the database still has on a second one. `displaced` is a list of the
// above.
void db_jacks_follow(db_store *store, const db_import *import, const config_switches *switches,
                     const base_buffer *displaced);

// Tells of every jack that is on two ports with two rooms.
void db_jacks_check(db_store *store);
