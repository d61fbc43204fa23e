// SPDX-License-Identifier: MPL-2.0
// A date that stands still until the test moves it, so that no test waits for a lease to age. Every
// Kea that starts while it lives goes by it, for leases and notes but not for its timers.
#pragma once

#include "tests/support/process.h"

#include <filesystem>
#include <fstream>

namespace support {

class Clock {
public:
    Clock() {
        writeFile(path_, "");
        advance(0);
        setenv("TEST_CLOCK", path_.c_str(), 1);
    }
    Clock(const Clock &) = delete;
    Clock &operator=(const Clock &) = delete;
    ~Clock() { unsetenv("TEST_CLOCK"); }

    void advance(int64_t seconds) {
        now += seconds;
        std::fstream(path_, std::ios::in | std::ios::out | std::ios::binary)
            .write(reinterpret_cast<const char *>(&now), sizeof now);
    }

    // The words before a command that make it go by the clock, if there is one.
    static string prefix() {
        const string libraries =
            ASAN_PRELOAD +
            string(getenv("TEST_CLOCK") ? " " BUILD_DIR "/tests/libstill_time.so" : "");
        return libraries.empty() ? "" : "env LD_PRELOAD=" + shellWord(libraries) + " ";
    }

    int64_t now = time(nullptr);

private:
    const string path_ = std::filesystem::absolute("clock");
};

} // namespace support
