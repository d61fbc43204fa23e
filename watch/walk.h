// SPDX-License-Identifier: MPL-2.0
// Walk tests: someone has plugged into a jack, and said where they stand.
#pragma once

#include "match/file/source.h"
#include "watch/place.h"

typedef struct {
    const char *switch_name;
    const char *port;
    const char *jack; // As it was served then,
    const char *room; // likewise.
    watch_keys keys;
    int64_t time;
    const char *user;
    const char *claim; // What they said, as it was typed.
    bool has_passed;
} watch_test;

// Takes the place of any earlier test of that jack. `client` is the entry of civic-clients, which
// gives the test's first five fields. Returns the id of the doubt that a failure raises, or 0.
int64_t watch_test_record(db_store *logbook, const json_t *client, const watch_test *test);

// Drops the tests of the jacks whose binding has changed since.
void watch_tests_check(db_store *logbook, match_file_source *file, int64_t now);

// Drops the test of a port, if it has passed.
void watch_test_drop(db_store *logbook, const config_selector *port);

// Hands over each test. It is good for that call only.
void watch_tests_list(db_store *logbook, void (*receive)(void *context, const watch_test *test),
                      void *context);
