// SPDX-License-Identifier: MPL-2.0
// What a client class of Kea's depends on. Kea works classes out for each packet, so one whose test
// reads what a relay adds is wrong for a message that passes no relay.
#pragma once

#include "base/bytes.h"

// Appends the test of the class that Kea's configuration defines under this name. False if it
// defines none.
typedef bool match_class_reader(base_bytes name, base_buffer *test);

// By the class's own test, that of its template, and those of the classes that they name.
typedef struct {
    bool is_defined;
    bool reads_port;  // The options that a relay or switch adds.
    bool reads_relay; // The addresses that the packet came from and to.
    uint32_t test;    // A hash of all those tests; never 0.
} match_class;

match_class match_class_examine(match_class_reader *read, base_bytes name);

static inline bool match_class_depends_on_way(const match_class *examined) {
    return examined->reads_port || examined->reads_relay;
}
