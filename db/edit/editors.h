// SPDX-License-Identifier: MPL-2.0
// Finds other programs that have the database open in a way that would undo a change.
//
// SQLite in WAL mode goes on writing a file that has been replaced, and leaves a WAL that brings
// its rows into the new one. In the other modes only a write that has begun is lost.
#pragma once

#include <stdbool.h>

// This process must not have the file open itself.
bool db_has_editor(const char *path);
