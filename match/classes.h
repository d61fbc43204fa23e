// SPDX-License-Identifier: MPL-2.0
// What the client classes of one Kea configuration depend on. Kea works classes out for each
// packet, so one that reads what a relay adds is wrong for a message that passes no relay.
#pragma once

#include "base/map.h"

// By the class's own test, that of its template, and those of the classes that they name.
typedef struct {
    bool is_defined;
    bool is_given;    // It has no test, so a reservation or a hook has put the client into it.
    bool reads_port;  // The options that a relay or switch adds.
    bool reads_relay; // The addresses that the packet came from and to.
    bool reads_host;  // The client's reservation, which Kea may find by its port.
    uint32_t test;    // A hash of all those tests; never 0.
} match_class;

// Zeroed, it has no class. Once it is filled, any number of threads may read it.
typedef struct {
    base_map by_name;
} match_classes;

// Examines the next class of the configuration, whose test can name only earlier ones. False
// without memory.
bool match_classes_add(match_classes *classes, base_bytes name, const char *test);

match_class match_classes_find(const match_classes *classes, base_bytes name);

void match_classes_free(match_classes *classes);

static inline bool match_class_depends_on_way(const match_class *examined) {
    return examined->reads_port || examined->reads_relay;
}
