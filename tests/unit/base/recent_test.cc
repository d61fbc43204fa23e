// SPDX-License-Identifier: MPL-2.0
// The bounded table, against a plain list.
#include <algorithm>
#include <gtest/gtest.h>
#include <list>
#include <random>

extern "C" {
#include "base/recent.h"
}

TEST(Recent, KeepsTheLatestValuesInOrderAndCountsTheForgotten) {
    constexpr size_t LIMIT = 5;
    base_recent *table = base_recent_new(LIMIT);
    std::list<int> expected;
    uint64_t forgotten = 0;
    std::mt19937 random(1);
    for (int round = 0; round < 2000; round++) {
        const int number = static_cast<int>(random() % 9);
        const std::string text(number, 'k');
        const base_bytes key = base_bytes_of(text.c_str());
        void *value = base_recent_get(table, key);
        ASSERT_EQ(value != nullptr, std::count(expected.begin(), expected.end(), number) == 1);
        expected.remove(number);
        const auto action = value ? random() % 3 : 0;
        if (action == 0) {
            *static_cast<int *>(base_recent_put(table, key, sizeof number)) = number;
            expected.push_front(number);
        } else if (action == 1) {
            base_recent_make_latest(table, value);
            expected.push_front(number);
        } else {
            base_recent_remove(table, value);
        }
        if (expected.size() > LIMIT) {
            expected.pop_back();
            forgotten++;
        }
        std::list<int> held;
        for (void *at = base_recent_latest(table); at; at = base_recent_before(table, at)) {
            held.push_back(*static_cast<int *>(at));
        }
        ASSERT_EQ(held, expected);
        ASSERT_EQ(base_recent_count(table), expected.size());
    }
    EXPECT_GT(forgotten, 0U);
    EXPECT_EQ(base_recent_forgotten(table), forgotten);
    base_recent_free(table);
}
