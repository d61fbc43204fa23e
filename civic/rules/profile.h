// SPDX-License-Identifier: MPL-2.0
// Country profiles (RFC 5774): which elements an address uses, and what they hold. The format of
// the file is in docs/reference/profiles.md.
#pragma once

#include "civic/address.h"

enum { CIVIC_PROFILE_SIZE_MAX = 256 * 1024 };

typedef struct civic_profile civic_profile;

// Parses a profile; NULL after reporting what is wrong. `name` stands for it in findings.
civic_profile *civic_profile_parse(base_bytes content, const char *name, base_findings *findings);

// Reads a profile from a file; NULL after reporting what is wrong.
civic_profile *civic_profile_load(const char *path, base_findings *findings);

// The profile of a country: XX.profile in $KEA_CIVIC_PROFILES, else in the system's folder for
// them, else the built-in one. NULL if there is none, or after reporting a bad one.
civic_profile *civic_profile_for(const char *country, base_findings *findings);

// Whether the profile has values or a pattern for the element.
bool civic_profile_constrains(const civic_profile *profile, civic_element_id id);

// Checks one value of `address`.
void civic_profile_check_field(civic_profile *profile, const civic_field *field,
                               civic_address address, base_origin origin, base_findings *findings);

// Checks that the address has what the profile requires and recommends.
void civic_profile_check_complete(const civic_profile *profile, civic_address address,
                                  base_origin origin, base_findings *findings);

void civic_profile_free(civic_profile *profile);
