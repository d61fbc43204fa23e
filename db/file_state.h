// SPDX-License-Identifier: MPL-2.0
// What can be told about a database file from outside, without opening it for SQL.
#pragma once

#include "base/bytes.h"

#include <sys/stat.h>

typedef struct {
    int error; // Why it could not be looked at, or 0.
    struct stat status;
    bool being_edited; // It has a live journal or WAL, so the file alone is not the truth.
} db_file_state;

db_file_state db_file_state_of(const char *path);

// Whether nothing has happened to the file, its permissions included.
bool db_file_state_same(const db_file_state *a, const db_file_state *b);

// Whether both are of one file, and nobody has written to it in between.
bool db_file_same_content(const struct stat *a, const struct stat *b);
