// SPDX-License-Identifier: MPL-2.0
// A column and a value, as a command takes them: "room=204", or "street[de]=Erlenweg".
#pragma once

#include "sheet/column.h"

typedef struct {
    const char *text; // All of it, as it was typed.
    sheet_column column;
    const char *lang;  // NULL for none.
    const char *value; // As from base_text_clean(); "" for none.
} sheet_assignment;

// Parses each of `texts` into an array in `arena`. NULL after reporting what is wrong.
const sheet_assignment *sheet_assignments_parse(const char *const texts[], size_t count,
                                                base_arena *arena, base_findings *findings);
