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

bool endsWith(const std::string &text, const std::string &end) {
    return text.size() >= end.size() &&
           text.compare(text.size() - end.size(), end.size(), end) == 0;
}

// Puts the current counts into the answer of "statistic-get-all", or of any command like it.
void correctAll(isc::hooks::CalloutHandle &handle) {
    ConstElementPtr response;
    handle.getArgument("response", response);
    const auto counts = boost::const_pointer_cast<isc::data::Element>(response->get("arguments"));
    for (const char *name : match_counter_names) {
        if (const ConstElementPtr samples =
                counts ? StatsMgr::instance().get(name)->get(name) : nullptr) {
            counts->set(name, samples);
        }
    }
}

// Kea calls no hook before a command, so one that missed the latest counts is run again.
void refresh(isc::hooks::CalloutHandle &handle) {
    using Handler = ConstElementPtr (*)(const std::string &, const ConstElementPtr &);
    static const std::pair<const char *, Handler> handlers[] = {
        {"statistic-get", StatsMgr::statisticGetHandler},
        {"statistic-reset", StatsMgr::statisticResetHandler},
        {"statistic-reset-all", StatsMgr::statisticResetAllHandler},
        {"statistic-remove", StatsMgr::statisticRemoveHandler},
        {"statistic-remove-all", StatsMgr::statisticRemoveAllHandler},
    };
    std::string name;
    handle.getArgument("name", name);
    if (name.rfind("statistic-", 0) != 0 || !responder || !publishStatistics()) {
        return;
    }
    if (endsWith(name, "-get-all")) {
        correctAll(handle);
    }
    for (const auto &[command, handler] : handlers) {
        if (name == command) {
            ConstElementPtr arguments;
            handle.getArgument("arguments", arguments);
            const ConstElementPtr response = handler(name, arguments);
            // What the first run has removed may be missing in the second.
            if (response->get("result")->intValue() == 0) {
                handle.setArgument("response", response);
            }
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
