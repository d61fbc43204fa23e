// SPDX-License-Identifier: MPL-2.0
#include "hook/log.h"

#include <log/message_initializer.h>

#include <chrono>

namespace hook {

namespace {

#define CIVIC_DEFINE(id, text) #id, (text),
const char *texts[] = {CIVIC_MESSAGES(CIVIC_DEFINE) nullptr};
const isc::log::MessageInitializer initializer(texts);

constexpr int64_t QUIET_SECONDS = 10;

} // namespace

isc::log::Logger logger("civic-hooks");

bool RateLimit::allows(uint64_t &skipped) {
    const int64_t now = std::chrono::duration_cast<std::chrono::seconds>(
                            std::chrono::steady_clock::now().time_since_epoch())
                            .count();
    int64_t next = next_.load();
    if (now < next || !next_.compare_exchange_strong(next, now + QUIET_SECONDS)) {
        ++skipped_;
        return false;
    }
    skipped = skipped_.exchange(0);
    return true;
}

void logFailure(const char *callout, const char *cause) noexcept {
    static RateLimit limit;
    uint64_t skipped = 0;
    try {
        if (limit.allows(skipped)) {
            LOG_ERROR(logger, CIVIC_CALLOUT_FAILED).arg(callout).arg(cause).arg(skipped);
        }
    } catch (...) {
        // With the log itself failing there is nobody left to tell.
        return;
    }
}

void logFailure(const isc::hooks::CalloutHandle &callout, const char *cause) noexcept {
    guarded("logging", [&] { logFailure(callout.getHookName().c_str(), cause); });
}

} // namespace hook
