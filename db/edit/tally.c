// SPDX-License-Identifier: MPL-2.0
#include "db/edit/tally.h"

#include <stdio.h>

enum { NAMED_MAX = 5 };

void db_tally_add(db_tally *tally, const char *label, base_origin origin) {
    if (tally->count == 0) {
        tally->origin = origin;
    }
    if (tally->count < NAMED_MAX) {
        const size_t length = strlen(tally->labels);
        snprintf(tally->labels + length, sizeof tally->labels - length, "%s%.60s",
                 length > 0 ? ", " : "", label);
    }
    tally->count++;
}

void db_tally_report(const db_tally *tally, const char *words, base_findings *findings) {
    if (tally->count > 0) {
        base_notice(findings, tally->origin, "%s, %zu in all: %s%s", words, tally->count,
                    tally->labels, tally->count > NAMED_MAX ? " and more" : "");
    }
}
