// SPDX-License-Identifier: MPL-2.0
// Time for deadlines, which setting the date does not move.
#pragma once

#include <stdint.h>
#include <time.h>

static inline int64_t base_clock_milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}
