// SPDX-License-Identifier: MPL-2.0
// The one way in which SQL is run.
#include <gtest/gtest.h>

extern "C" {
#include "db/edit/scratch.h"
}

TEST(Store, KnowsAnyNumberOfQueriesByTheirTextAndNotItsAddress) {
    base_findings findings{};
    db_store store;
    ASSERT_TRUE(db_scratch_open_trial(&store, nullptr, &findings));
    char text[32];
    for (int round = 0; round < 1000; round++) {
        snprintf(text, sizeof text, "SELECT %d", round % 500);
        ASSERT_EQ(db_store_number(&store, db_store_query(&store, text, nullptr, 0)), round % 500);
    }
    EXPECT_EQ(store.statements.count, 501U) << "and the one that asks for the format";
    EXPECT_TRUE(db_store_finish(&store));
    db_store_close(&store);
}
