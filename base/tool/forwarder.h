// SPDX-License-Identifier: MPL-2.0
// Passes findings on, with words before each that say what it is about.
#pragma once

#include "base/findings.h"

typedef enum { BASE_AS_IT_IS, BASE_AS_ERROR, BASE_AS_WARNING, BASE_DROPPED } base_treatment;

// Set `to`. The rest may be zero.
typedef struct {
    base_findings *to;
    base_treatment errors;
    base_treatment warnings;
    base_origin origin; // For a finding that names no file.
    // Appends the words. It is called only if there is a finding.
    void (*introduce)(base_buffer *out, const void *subject, bool is_error);
    const void *subject;
    base_findings findings;
} base_forwarder;

// Returns the findings to report to, which count from zero and last as long as the forwarder.
base_findings *base_forwarder_start(base_forwarder *forwarder);

// An `introduce` for a subject that is the words themselves.
void base_introduce_with_text(base_buffer *out, const void *text, bool is_error);
