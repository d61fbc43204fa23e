// SPDX-License-Identifier: MPL-2.0
// What the rules see and miss in simulated months.
#include "tests/bench/bench.h"
#include "tests/simulation/month.h"

#include <numeric>

namespace bench {

void doubts(int /* host */) {
    using namespace simulation;
    const string folder = std::filesystem::current_path();
    unsigned seed = 0;
    for (const auto &[percent, hours] : std::vector<std::pair<int, int64_t>>{
             {10, 8}, {30, 8}, {50, 8}, {70, 8}, {90, 8}, {50, 24}, {50, 7 * 24}}) {
        const Scratch scratch;
        const auto outcome = simulateMonth({++seed, percent / 100.0, hours * HOUR, 4});
        const string of = std::to_string(percent) + "%, " + std::to_string(hours) + " h: ";
        figure(of + "hits", std::accumulate(outcome.hits, outcome.hits + EVENT_COUNT, 0.0), "");
        for (size_t event = 0; event < EVENT_COUNT; event++) {
            if (outcome.misses[event] > 0) {
                figure(of + "misses of " + EVENT_NAMES[event],
                       static_cast<double>(outcome.misses[event]), "");
            }
        }
        figure(of + "false alarms", static_cast<double>(outcome.false_alarms.size()), "");
        figure(of + "phones mended, of " + std::to_string(outcome.phones),
               static_cast<double>(outcome.phones_right), "");
        atMost(of + "faults of repairs", static_cast<double>(outcome.faults.size()), 0);
        for (const auto &lines : {outcome.faults, outcome.false_alarms}) {
            for (size_t i = 0; i < lines.size() && i < 3; i++) {
                fprintf(stderr, "%s\n", lines[i].c_str());
            }
        }
    }
    std::filesystem::current_path(folder);
}

} // namespace bench
