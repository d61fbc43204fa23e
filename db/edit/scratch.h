// SPDX-License-Identifier: MPL-2.0
// Stores to write to. The published file is never one of them.
#pragma once

#include "db/store.h"

// Older formats had STRICT tables, which SQLite 3.34 cannot open. The word changes nothing in how
// rows are stored, so this script takes it out of the schema's text.
#define DB_DROP_STRICT                                                                             \
    "PRAGMA writable_schema = ON;"                                                                 \
    "UPDATE sqlite_master SET sql = replace(replace(sql, ') STRICT, ', ') '), ') STRICT', ')') "   \
    "WHERE type = 'table';"                                                                        \
    "PRAGMA writable_schema = OFF;"

// Opens a scratch copy, or ":memory:", for writing, and gives an empty one the schema.
bool db_scratch_open(db_store *store, const char *scratch, const char *path,
                     base_findings *findings);

// Opens a copy in memory of the file at `path`; an empty database if that is NULL or missing.
bool db_scratch_open_trial(db_store *store, const char *path, base_findings *findings);

// Copies all of `original` into an empty store, and finishes it.
bool db_scratch_copy(db_store *store, db_store *original);
