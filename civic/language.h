// SPDX-License-Identifier: MPL-2.0
// Language tags (BCP 47): their form and their script subtag.
#pragma once

#include "base/bytes.h"

#include <strings.h>

enum { CIVIC_SCRIPT_LENGTH = 4 };

static inline bool civic_language_same(const char *a, const char *b) {
    return a == b || strcasecmp(a, b) == 0;
}

// Whether `tag` is an xs:language, which is all that RFC 5139 asks, and fits a CAtype.
bool civic_language_is_valid(base_bytes tag);

// Whether a valid tag also follows the grammar of RFC 5646 section 2.1.
bool civic_language_is_well_formed(const char *tag);

// Whether `script` is four letters.
bool civic_language_is_script(base_bytes script);

#define CIVIC_LATIN "Latn"

// Whether four letters name the default script.
static inline bool civic_language_is_latin(base_bytes script) {
    return strncasecmp((const char *)script.data, CIVIC_LATIN, CIVIC_SCRIPT_LENGTH) == 0;
}

// The script subtag within `tag`; empty if it has none.
base_bytes civic_language_script(const char *tag);

// Appends `tag` without its script subtag.
void civic_language_strip_script(base_buffer *out, const char *tag);

// Appends `tag` with `script` in its place. False if a tag of this kind takes no script.
bool civic_language_add_script(base_buffer *out, const char *tag, base_bytes script);
