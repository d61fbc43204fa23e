// SPDX-License-Identifier: MPL-2.0
// Countries and their subdivisions, from the iso-codes package.
#pragma once

#include "base/findings.h"
#include "base/map.h"

// Zeroed, it is ready; each list is read when it is first needed.
typedef struct {
    base_map codes;
    base_buffer subdivisions; // The text of their list.
    bool tried[2];
    bool loaded[2];
} civic_iso3166;

// Whether ISO 3166-1 has this code. True, after one warning, if the list is not installed.
bool civic_iso3166_has_country(civic_iso3166 *iso, const char *country, base_findings *findings);

// The code of the country with this English name or three-letter code, in any letter case; or NULL.
const char *civic_iso3166_country_named(civic_iso3166 *iso, base_bytes name,
                                        base_findings *findings);

// The code that people usually mean by one that ISO 3166-1 lacks, or NULL.
const char *civic_iso3166_meant(const char *country);

// Whether `value` is the code or name of one of the country's subdivisions, but for letter case and
// accents. True if the country has none, or if the list is not installed.
bool civic_iso3166_has_subdivision(civic_iso3166 *iso, const char *country, const char *value,
                                   base_findings *findings);

void civic_iso3166_free(civic_iso3166 *iso);
