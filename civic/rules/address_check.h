// SPDX-License-Identifier: MPL-2.0
// Every check of one whole address beyond the schema: registries, common mistakes and the country's
// profile.
#pragma once

#include "civic/rules/iso3166.h"
#include "civic/rules/profile.h"

// Zeroed, it applies each country's own profile. It keeps what it has read between checks.
typedef struct {
    bool overridden;         // Use `override` for every country,
    civic_profile *override; // which may be NULL for no profile. The checker owns it.
    civic_profile *profiles['Z' - 'A' + 1]['Z' - 'A' + 1];
    bool looked_for['Z' - 'A' + 1]['Z' - 'A' + 1];
    civic_iso3166 iso;
} civic_checker;

// Checks the values that `address` does not inherit, or all of them if it sets the country.
// `complete` says that it is meant to be sent as it is, rather than only to be refined.
void civic_check(civic_checker *checker, civic_address address, bool complete, base_origin origin,
                 base_findings *findings);

// Only the part that `complete` adds: what the profile requires or recommends, and the street.
void civic_check_complete(civic_checker *checker, civic_address address, base_origin origin,
                          base_findings *findings);

// Refuses a postcode that has lost leading zeros, if it stood in a sheet as a bare number.
bool civic_check_zip(civic_address address, base_origin origin, base_findings *findings);

// Warns if the address is too coarse for a port that is bound to it.
void civic_check_for_port(civic_address address, base_origin origin, base_findings *findings);

void civic_checker_free(civic_checker *checker);
