// SPDX-License-Identifier: MPL-2.0
// A source that asks the file's own index, so that one lookup does not read the whole file.
#pragma once

#include "match/index.h"

typedef struct {
    match_source source;
    db_resolver resolver;
    config_switches switches;
    base_arena arena;
    const db_location *location; // Of the last entry found.
} match_file_source;

// What is invalid is passed over, as in the hook, with a warning.
void match_file_source_start(match_file_source *file, db_store *store);

void match_file_source_free(match_file_source *file);
