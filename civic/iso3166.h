// SPDX-License-Identifier: MPL-2.0
// Countries and their subdivisions, from the iso-codes package.
#pragma once

#include "civic/findings.h"
#include "civic/map.h"

// Zeroed, it is ready; each list is read when it is first needed.
typedef struct {
    civic_map codes;
    bool tried[2];
    bool loaded[2];
} civic_iso3166;

// Whether ISO 3166-1 has this code. True, after one warning, if the list is not installed.
bool civic_iso3166_has_country(civic_iso3166 *iso, const char *country, civic_findings *findings);

// The code that people usually mean by one that ISO 3166-1 lacks, or NULL.
const char *civic_iso3166_meant(const char *country);

// Whether `value` is, in any letter case, the code or name of one of the country's subdivisions.
// True if the country has none, or if the list is not installed.
bool civic_iso3166_has_subdivision(civic_iso3166 *iso, const char *country, const char *value,
                                   civic_findings *findings);

void civic_iso3166_free(civic_iso3166 *iso);
