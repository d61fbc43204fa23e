// SPDX-License-Identifier: MPL-2.0
// Some weeks at a site, with people who come and go, and an operator who settles each doubt.
// docs/reference/performance.md describes them.
#pragma once

#include "tests/simulation/site.h"

namespace simulation {

struct Plan {
    unsigned seed = 0;
    bool has_desk_phones = false;
    int64_t lease_time = 0;
    bool is_quiet = false; // No cable is moved.
    int days_before = 21;  // That the logbook has seen before the month begins.
};

constexpr size_t EVENT_COUNT = 7;

struct Outcome {
    // Of the jacks: moved, and two weeks after the last change.
    size_t moved = 0;
    size_t right = 0;
    size_t wrong = 0;
    size_t coarse = 0;
    size_t doubts[EVENT_COUNT] = {}; // Urgent ones, for each event.
    std::vector<string> applied;     // Those, each time that they were open.
    std::vector<string> false_doubts;
};

// It works in the current folder.
Outcome simulateMonth(const Plan &plan);

} // namespace simulation
