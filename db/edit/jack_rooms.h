// SPDX-License-Identifier: MPL-2.0
// The first step of db_jacks_join(): each binding of the input gets its jack's room.
#pragma once

#include "db/edit/joiner.h"

// Call it before any stored row goes, since it reads their rooms.
void db_jacks_give_rooms(db_joiner *j);
