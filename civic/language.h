// SPDX-License-Identifier: MPL-2.0
// Language tags (BCP 47): their form, their script subtag, and a reader's preferences among them.
#pragma once

#include "base/bytes.h"

#include <strings.h>

enum { CIVIC_SCRIPT_LENGTH = 4, CIVIC_PREFERENCES_MAX = 32 };

static inline bool civic_language_same(const char *a, const char *b) {
    return a == b || strcasecmp(a, b) == 0;
}

// Whether `tag` is an xs:language, which is all that RFC 5139 asks, and fits a CAtype.
bool civic_language_is_valid(base_bytes tag);

// Whether a valid tag also follows the grammar of RFC 5646 section 2.1.
bool civic_language_is_well_formed(const char *tag);

// Whether `script` is four letters.
bool civic_language_is_script(base_bytes script);

// The script subtag within `tag`; empty if it has none.
base_bytes civic_language_script(const char *tag);

// Appends `tag` without its script subtag.
void civic_language_strip_script(base_buffer *out, const char *tag);

// Appends `tag` with `script` in its place. False if a tag of this kind takes no script.
bool civic_language_add_script(base_buffer *out, const char *tag, base_bytes script);

typedef struct {
    size_t count;
    struct {
        base_bytes range;
        uint32_t thousandths;
    } ranges[CIVIC_PREFERENCES_MAX];
} civic_preferences;

// Reads a list such as "de, en;q=0.5". `text` must outlive the result.
bool civic_preferences_parse(const char *text, civic_preferences *preferences);

// How much the reader wants `tag`: higher is better, 0 is indifferent, below 0 is unwanted.
long civic_preferences_weigh(const civic_preferences *preferences, const char *tag);
