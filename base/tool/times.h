// SPDX-License-Identifier: MPL-2.0
// Times and durations as people type them.
#pragma once

#include "base/findings.h"

enum { BASE_MINUTE = 60, BASE_HOUR = 60 * BASE_MINUTE, BASE_DAY = 24 * BASE_HOUR };

// Parses a whole number with s, m, h or d, from one second to ten years. `what` names it in the
// error.
bool base_duration_parse(const char *text, int64_t *seconds, const char *what,
                         base_findings *findings);

// Appends a duration in words, rounded down to a fitting unit: "3 days".
void base_duration_format(base_buffer *out, int64_t seconds);

// Parses RFC 3339, or "2026-12-19 22:40" in the local zone. A local time that the clocks skip or
// repeat is an error.
bool base_time_parse(const char *text, int64_t *time, base_findings *findings);
