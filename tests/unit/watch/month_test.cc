// SPDX-License-Identifier: MPL-2.0
// A simulated month at a site. The benchmark has more of them.
#include "tests/simulation/month.h"
#include "tests/support/workspace.h"

using namespace simulation;
using AMonth = Workspace;

TEST_F(AMonth, ThatIsQuietRaisesNothing) {
    const Outcome outcome = simulateMonth({2, false, 8 * DAY, true});
    EXPECT_THAT(outcome.false_doubts, testing::IsEmpty());
    EXPECT_EQ(outcome.right, 432U);
}

TEST_F(AMonth, WithoutDeskPhonesRaisesEachEventOnceAndLeavesFewWrongRooms) {
    const Outcome outcome = simulateMonth({5, false, 8 * HOUR, false});
    EXPECT_THAT(outcome.doubts, testing::Each(1U));
    EXPECT_GE(outcome.moved, 320U);
    EXPECT_LE(outcome.wrong, 432 * 2 / 100U);
    EXPECT_GE(outcome.right, 432 * 2 / 3U);
}
