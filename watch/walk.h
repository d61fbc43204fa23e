// SPDX-License-Identifier: MPL-2.0
// Walk tests: someone has plugged into a jack, and said where they stand.
#pragma once

#include "db/find/where.h"
#include "match/file/source.h"
#include "watch/place.h"

// A port that was named longer ago than this may have been re-patched since.
enum { WATCH_TEST_AGE_MAX = 30 * 60 };

typedef struct {
    const char *switch_name;
    const char *port;
    const char *jack; // As it was served then,
    const char *room; // likewise.
    watch_keys keys;
    match_attachment sent;
    const char *payload;
    int64_t doubt; // That its failure has raised.
    int64_t time;
    const char *user;
    const char *claim;      // What they said, as it was typed.
    const char *conditions; // The same, one to a line.
    bool has_passed;
} watch_test;

// Takes the place of any earlier test of that jack. `client` is the entry of civic-clients, which
// gives the test's fields up to the payload. Returns the id of the doubt that a failure raises, or
// 0.
int64_t watch_test_record(db_store *logbook, const json_t *client, const watch_test *test);

// Drops the tests of the jacks whose binding has changed since.
void watch_tests_check(db_store *logbook, match_file_source *file, int64_t now);

// Whether the test was of a jack with this address and label.
bool watch_test_is_of(const watch_test *test, civic_address address, const char *label);

// What was said, in `arena`. It has no conditions if that is not known.
db_where watch_test_conditions(const watch_test *test, base_arena *arena);

// Hands over each test. It is good for that call only.
void watch_tests_list(db_store *logbook, void (*receive)(void *context, const watch_test *test),
                      void *context);
