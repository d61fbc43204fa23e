// SPDX-License-Identifier: MPL-2.0
// A source that asks the file's own index, so that one lookup does not read the whole file.
#pragma once

#include "match/index.h"

typedef struct {
    match_source source;
    db_resolver resolver;
    match_entry entry;
    const db_location *location; // Of the last entry found.
} cli_file_source;

// Invalid locations are passed over, as in the hook, with a warning. Free `resolver` afterwards.
void cli_file_source_start(cli_file_source *file, db_store *store);
