// SPDX-License-Identifier: MPL-2.0
// The grammar of language tags.
#pragma once

#include "civic/language.h"

// Whether a valid tag also follows the grammar of RFC 5646 section 2.1.
bool civic_language_is_well_formed(const char *tag);
