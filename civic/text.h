// SPDX-License-Identifier: MPL-2.0
// Unicode text: the one form in which values are kept, and a safe form for messages.
#pragma once

#include "civic/arena.h"

// Returns `raw` with white space collapsed as in xs:token, and in NFC. If it is not UTF-8 or has a
// control character, returns NULL and points `*problem` at a phrase that says so.
const char *civic_text_clean(civic_bytes raw, civic_arena *arena, const char **problem);

// How many bytes at the start are valid UTF-8.
size_t civic_text_valid_length(civic_bytes text);

bool civic_text_is_ascii(civic_bytes text);

// Appends `text` with control characters and stray bytes as \xNN.
void civic_text_escape(civic_buffer *out, civic_bytes text);

// Appends `text` in lower case, for comparing.
void civic_text_fold(civic_buffer *out, civic_bytes text);

// Whether `name` is an XML name without a colon.
bool civic_text_is_xml_name(civic_bytes name);

// The number of edits (a swap of neighbours is one) between two words, ignoring ASCII case.
size_t civic_text_distance(const char *a, const char *b);
