// SPDX-License-Identifier: MPL-2.0
// A reader's preferences among languages, and the one rendition that they make of several.
#pragma once

#include "civic/address.h"

enum { CIVIC_PREFERENCES_MAX = 32 };

typedef struct {
    size_t count;
    struct {
        base_bytes range;
        uint32_t thousandths;
    } ranges[CIVIC_PREFERENCES_MAX];
} civic_preferences;

// Reads a list such as "de, en;q=0.5". `text` must outlive the result.
bool civic_preferences_parse(const char *text, civic_preferences *preferences);

// Fills `result` with each element in its most wanted language (RFC 5139 section 3.5.2).
void civic_draft_prefer(civic_draft *result, civic_address address,
                        const civic_preferences *preferences);
