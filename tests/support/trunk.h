// SPDX-License-Identifier: MPL-2.0
// Where a call server passes its calls on to: UDP port 5070 of this process. It never answers, so
// earlier calls keep coming again.
#pragma once

#include "tests/support/process.h"

namespace support {

class Trunk {
public:
    Trunk();
    Trunk(const Trunk &) = delete;
    Trunk &operator=(const Trunk &) = delete;
    ~Trunk();

    // Runs `dial` until a message with `mark` has arrived, and returns that.
    string awaitCall(const string &mark, const std::function<void()> &dial) const;

private:
    int fd_;
};

} // namespace support
