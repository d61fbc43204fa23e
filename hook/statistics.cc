// SPDX-License-Identifier: MPL-2.0
#include "hook/statistics.h"

#include "hook/core.h"
#include "hook/log.h"

#include <stats/stats_mgr.h>

#include <array>
#include <mutex>

using isc::data::ConstElementPtr;
using isc::stats::StatsMgr;

namespace hook {

namespace {

std::mutex publishing;
std::array<uint64_t, MATCH_COUNTER_COUNT> published;

// Kea calls no hook before a command, so one that missed the latest counts is run again.
void refresh(isc::hooks::CalloutHandle &handle) {
    using Handler = ConstElementPtr (*)(const std::string &, const ConstElementPtr &);
    static const std::pair<const char *, Handler> handlers[] = {
        {"statistic-get", StatsMgr::statisticGetHandler},
        {"statistic-get-all", StatsMgr::statisticGetAllHandler},
        {"statistic-reset", StatsMgr::statisticResetHandler},
        {"statistic-reset-all", StatsMgr::statisticResetAllHandler},
    };
    std::string name;
    handle.getArgument("name", name);
    for (const auto &[command, handler] : handlers) {
        if (name == command && responder && publishStatistics()) {
            ConstElementPtr arguments;
            handle.getArgument("arguments", arguments);
            handle.setArgument("response", handler(name, arguments));
        }
    }
}

} // namespace

void startStatistics() {
    published.fill(0);
    for (const char *name : match_counter_names) {
        if (!StatsMgr::instance().getObservation(name)) {
            StatsMgr::instance().setValue(name, int64_t{0});
        }
    }
}

bool publishStatistics() {
    const std::lock_guard<std::mutex> lock(publishing);
    std::array<uint64_t, MATCH_COUNTER_COUNT> totals{};
    match_responder_counters(responder, totals.data());
    for (size_t i = 0; i < totals.size(); i++) {
        if (totals[i] != published[i]) {
            StatsMgr::instance().addValue(match_counter_names[i],
                                          static_cast<int64_t>(totals[i] - published[i]));
        }
    }
    return std::exchange(published, totals) != totals;
}

} // namespace hook

extern "C" int command_processed(isc::hooks::CalloutHandle &handle) {
    return hook::guarded("command_processed", [&] { hook::refresh(handle); });
}
