// SPDX-License-Identifier: MPL-2.0
// Many jacks in one notice, which names the first few. Zeroed, it has none.
#pragma once

#include "base/findings.h"

typedef struct {
    size_t count;
    base_origin origin;
    char labels[BASE_MESSAGE_MAX / 2];
} db_tally;

void db_tally_add(db_tally *tally, const char *label, base_origin origin);

// Reports nothing if it has none.
void db_tally_report(const db_tally *tally, const char *words, base_findings *findings);
