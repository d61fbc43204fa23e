// SPDX-License-Identifier: MPL-2.0
// The hook's messages in Kea's log. docs/reference/hook.md explains each.
#pragma once

#include "hook/kea_versions.h"

#include <log/macros.h>

#include <atomic>
#include <string>

// A table rather than a .mes file, because Debian's Kea 2.2 has no message compiler.
#define CIVIC_MESSAGES(X)                                                                          \
    X(CIVIC_LOADED, "kea-civic %1 is loaded")                                                      \
    X(CIVIC_LOAD_FAILED, "kea-civic cannot be loaded: %1")                                         \
    X(CIVIC_DATABASE_LOADED, "serving %1")                                                         \
    X(CIVIC_DATABASE_FAILED, "the last good addresses, if any, stay in use: %1")                   \
    X(CIVIC_LOCATION_INVALID, "left out, so its clients fall to the next rank: %1")                \
    X(CIVIC_ANSWER, "%1: %2; payload: %3")                                                         \
    X(CIVIC_OPTION_SHED,                                                                           \
      "%1: the address takes %2 bytes and the reply has room for %3, so %4 were left out "         \
      "(%5 more such replies since the last message)")                                             \
    X(CIVIC_OPTION_OMITTED,                                                                        \
      "%1: the address takes %2 bytes and the reply has room for %3, so it has no address "        \
      "(%4 more such replies since the last message)")                                             \
    X(CIVIC_PORT_MISFIT,                                                                           \
      "%1: switch %2 sent the port %3, which does not fit its format '%4', so no label is known "  \
      "(%5 more such packets since the last message)")                                             \
    X(CIVIC_CALLOUT_FAILED,                                                                        \
      "%1 failed, and Kea goes on without it: %2 (%3 more failures since the last message)")

namespace hook {

#define CIVIC_DECLARE(id, text) inline constexpr isc::log::MessageID id = #id;
CIVIC_MESSAGES(CIVIC_DECLARE)
#undef CIVIC_DECLARE

extern isc::log::Logger logger;

constexpr int ANSWER_DEBUG_LEVEL = 40;

// Lets one message through every ten seconds, and counts the others.
class RateLimit {
public:
    // If this one may be logged, sets `skipped` to the number that were not since the last.
    bool allows(uint64_t &skipped);

private:
    std::atomic<int64_t> next_{0};
    std::atomic<uint64_t> skipped_{0};
};

void logFailure(const char *callout, const char *cause) noexcept;
void logFailure(const isc::hooks::CalloutHandle &callout, const char *cause) noexcept;

// Runs the body of a callout. Whatever it throws, Kea carries on with the packet.
template <typename Callout, typename Body>
int guarded(const Callout &callout, Body body) noexcept {
    try {
        body();
    } catch (const std::exception &error) {
        logFailure(callout, error.what());
    } catch (...) {
        logFailure(callout, "unknown exception");
    }
    return 0;
}

} // namespace hook
