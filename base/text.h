// SPDX-License-Identifier: MPL-2.0
// Unicode text: the one form in which values are kept, and a safe form for messages.
#pragma once

#include "base/arena.h"

#include <strings.h>

// Returns `raw` with white space collapsed as in xs:token, and in NFC. If it is not UTF-8 or has a
// control character, returns NULL and points `*problem` at a phrase that says so.
const char *base_text_clean(base_bytes raw, base_arena *arena, const char **problem);

// How many bytes at the start are valid UTF-8.
size_t base_text_valid_length(base_bytes text);

bool base_text_is_ascii(base_bytes text);

// Whether there is some text, and no ASCII control character in it.
bool base_text_is_printable(base_bytes text);

// Whether it starts with `word`, in any ASCII case.
static inline bool base_text_starts_with(base_bytes text, const char *word) {
    return text.length >= strlen(word) &&
           strncasecmp((const char *)text.data, word, strlen(word)) == 0;
}

// Appends `text` with control characters and stray bytes as \xNN.
void base_text_escape(base_buffer *out, base_bytes text);

// Appends `text` in lower case, for comparing.
void base_text_fold(base_buffer *out, base_bytes text);

// Whether `name` is an XML name without a colon.
bool base_text_is_xml_name(base_bytes name);

// The number of edits (a swap of neighbours is one) between two words, ignoring ASCII case.
size_t base_text_distance(const char *a, const char *b);

// Of two names, the one with the lesser distance from `typed`; `best` on a tie, unless it is NULL.
static inline const char *base_text_nearer(const char *typed, const char *best, const char *other) {
    return !best || base_text_distance(typed, other) < base_text_distance(typed, best) ? other
                                                                                       : best;
}
