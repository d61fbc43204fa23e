// SPDX-License-Identifier: MPL-2.0
// Time: for deadlines, which setting the date does not move, and for people.
#pragma once

#include <stdint.h>
#include <time.h>

enum { BASE_CLOCK_TEXT_SIZE = sizeof "2000-01-01T00:00:00Z" };

static inline int64_t base_clock_milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

// The same time for the functions that wait on CLOCK_MONOTONIC.
static inline struct timespec base_clock_timespec(int64_t milliseconds) {
    const struct timespec time = {milliseconds / 1000, milliseconds % 1000 * 1000000};
    return time;
}

// In UTC, as RFC 3339 has it; empty after the year 9999. Returns `text`.
static inline const char *base_clock_format(char text[BASE_CLOCK_TEXT_SIZE], time_t time) {
    struct tm parts;
    if (!gmtime_r(&time, &parts) ||
        strftime(text, BASE_CLOCK_TEXT_SIZE, "%Y-%m-%dT%H:%M:%SZ", &parts) == 0) {
        text[0] = '\0';
    }
    return text;
}
