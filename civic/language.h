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

// Whether `script` is four letters.
bool civic_language_is_script(base_bytes script);

#define CIVIC_LATIN "Latn"

// Whether four letters name the default script.
static inline bool civic_language_is_latin(base_bytes script) {
    return strncasecmp((const char *)script.data, CIVIC_LATIN, CIVIC_SCRIPT_LENGTH) == 0;
}

// How much of `tag` names the language, and so stands before any script; 0 if it can take no
// script.
size_t civic_language_length(const char *tag);

// The script subtag within `tag`; empty if it has none.
base_bytes civic_language_script(const char *tag);

// Appends `tag` without its script subtag.
void civic_language_strip_script(base_buffer *out, const char *tag);
