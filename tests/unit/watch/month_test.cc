// SPDX-License-Identifier: MPL-2.0
// A simulated month at a school district.
#include "tests/simulation/month.h"
#include "tests/support/workspace.h"

using namespace simulation;
using AMonth = Workspace;

TEST_F(AMonth, ThatIsQuietRaisesNothing) {
    EXPECT_THAT(simulateMonth({1, 0.3, 8 * HOUR, 0}).false_alarms, testing::IsEmpty());
}

TEST_F(AMonth, RaisesEachEventOnceAndMendsItsJacks) {
    const Outcome outcome = simulateMonth({2, 0.4, 8 * HOUR, 1});
    EXPECT_THAT(outcome.hits, testing::Each(1U));
    EXPECT_THAT(outcome.false_alarms, testing::IsEmpty());
    EXPECT_THAT(outcome.faults, testing::IsEmpty());
    EXPECT_GT(outcome.phones_right, 50U);
}
