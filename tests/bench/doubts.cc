// SPDX-License-Identifier: MPL-2.0
// What the rules see and mend in simulated months.
#include "tests/bench/bench.h"
#include "tests/simulation/month.h"

#include <numeric>

namespace bench {

namespace {

using namespace simulation;

// The rules were adjusted on the seeds 1 to 6, and last after a look at 101 to 106.
constexpr unsigned FIRST_SEED = 201;
constexpr unsigned SEEDS = 6;
constexpr double JACKS = Site::SWITCHES * Site::PORTS;

simulation::Outcome simulate(const Plan &plan) {
    const Scratch scratch;
    return simulateMonth(plan);
}

void measure(bool has_desk_phones, int64_t lease_time, const string &of) {
    std::vector<double> right;
    std::vector<double> wrong;
    double doubts = 0;
    double applied = 0;
    double false_doubts = 0;
    double quiet_doubts = 0;
    for (unsigned seed = FIRST_SEED; seed < FIRST_SEED + SEEDS; seed++) {
        const auto month = simulate({seed, has_desk_phones, lease_time, false});
        right.push_back(static_cast<double>(month.right));
        wrong.push_back(static_cast<double>(month.wrong));
        doubts += std::accumulate(month.doubts, month.doubts + EVENT_COUNT, 0.0);
        applied += static_cast<double>(month.applied.size());
        false_doubts += static_cast<double>(month.false_doubts.size());
        quiet_doubts += static_cast<double>(
            simulate({seed, has_desk_phones, lease_time, true}).false_doubts.size());
    }
    const auto [fewest_right, most_right] = std::minmax_element(right.begin(), right.end());
    const auto [fewest_wrong, most_wrong] = std::minmax_element(wrong.begin(), wrong.end());
    figure(of + "right, at best", *most_right, "");
    atMost(of + "not right, at worst", JACKS - *fewest_right, JACKS / 3);
    figure(of + "wrong, at best", *fewest_wrong, "");
    atMost(of + "wrong, at worst", *most_wrong, JACKS * 0.02);
    figure(of + "doubts for each event", doubts / SEEDS / EVENT_COUNT, "");
    figure(of + "times that one was open", applied / SEEDS / EVENT_COUNT, "");
    figure(of + "other doubts in such a month", false_doubts / SEEDS, "");
    atMost(of + "in a quiet one, for 1,000 jacks", quiet_doubts / SEEDS * 1000 / JACKS, 5);
}

} // namespace

void doubts(int /* host */) {
    const string folder = std::filesystem::current_path();
    measure(true, 8 * HOUR, "Desk phones, 8 h: ");
    measure(true, 8 * DAY, "Desk phones, 8 d: ");
    measure(false, 8 * HOUR, "Soft phones, 8 h: ");
    measure(false, 8 * DAY, "Soft phones, 8 d: ");
    std::filesystem::current_path(folder);
}

} // namespace bench
