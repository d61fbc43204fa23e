// SPDX-License-Identifier: MPL-2.0
// A seeded month at the district, watched four times a day.
//
// Every day has what must raise nothing: laptops at shared desks, guests with a new MAC each day,
// PCs behind phones, Wi-Fi clients that roam, phones in both families, and single phones that move.
// Some days have a power cut, a failover, a restart, renumbered rooms, or a re-patch that is
// entered ahead.
#pragma once

#include "tests/simulation/district.h"

namespace simulation {

enum Event {
    REPATCH,
    STACK_SWAP,
    COUNTS_FROM_ONE,
    OTHER_SCHOOL,
    OTHER_MAKE,
    TWO_SWITCHES,
    OFFICE_MOVE,
    EVENT_COUNT
};

inline const char *const EVENT_NAMES[EVENT_COUNT] = {"a closet patched anew",
                                                     "two stack members swapped",
                                                     "a model that counts from 1",
                                                     "a switch at another school",
                                                     "another make",
                                                     "cables to two other switches",
                                                     "an office that moves"};

struct Plan {
    unsigned seed = 1;
    double share = 0.5; // Of the jacks that have a phone.
    int64_t lease_time = 8 * HOUR;
    size_t events_of_each = 0;
};

struct Outcome {
    size_t hits[EVENT_COUNT] = {}; // Raised by the next pass, as one doubt of the right kind.
    size_t misses[EVENT_COUNT] = {};
    std::vector<string>
        false_alarms;           // Every other doubt, but for a switch that really has no phone.
    size_t phones = 0;          // On the jacks that were changed and mended,
    size_t phones_right = 0;    // and those of them that got their room back.
    std::vector<string> faults; // What a repair or its undoing must never do.
};

// Works in the current folder, which must be empty.
Outcome simulateMonth(const Plan &plan);

} // namespace simulation
