// SPDX-License-Identifier: MPL-2.0
// The rates and the sandbox of kea-civic-held.
#include "tests/support/workspace.h"

#include <fcntl.h>
#include <memory>
#include <sys/socket.h>
#include <sys/un.h>
#include <sys/wait.h>

extern "C" {
#include "held/server/rate.h"
#include "held/server/sandbox.h"
}

using namespace support;
using HeldLimits = Workspace;

TEST_F(HeldLimits, ARateHoldsForEachAddressAndForAllAndRecovers) {
    const auto rate = std::make_unique<held_rate>();
    rate->limits = {10, 100};
    const auto granted = [&](uint32_t first, uint32_t addresses, int64_t milliseconds) {
        int count = 0;
        for (uint32_t i = 0; i < 1000; i++) {
            const string bytes = bigEndian(first + i % addresses, 4);
            const config_prefix address = config_prefix_of(base_bytes_at(bytes.data(), 4));
            count += held_rate_take(rate.get(), &address, milliseconds);
        }
        return count;
    };
    EXPECT_EQ(granted(1, 1, 1000), 50);
    EXPECT_EQ(granted(2, 1000, 1000), 450);
    EXPECT_EQ(granted(1, 1, 2000), 10);
}

TEST_F(HeldLimits, TheSandboxKeepsEvenRootFromSocketsFilesAndOtherProcesses) {
    const sockaddr_un address = {AF_UNIX, "kea.socket"};
    const auto *place = reinterpret_cast<const sockaddr *>(&address);
    const int listener = socket(AF_UNIX, SOCK_STREAM, 0);
    ASSERT_EQ(bind(listener, place, sizeof address) + listen(listener, 5), 0);
    for (const bool confined : {false, true}) {
        const pid_t test = getpid();
        const pid_t child = fork();
        if (child == 0) {
            const int spare = socket(AF_UNIX, SOCK_STREAM, 0);
            _exit(confined && !held_sandbox_close()
                      ? 99
                      : (socket(AF_UNIX, SOCK_STREAM, 0) >= 0) +
                            (connect(spare, place, sizeof address) == 0) +
                            (open(".", O_RDONLY) >= 0) + (kill(test, 0) == 0));
        }
        int status = 0;
        waitpid(child, &status, 0);
        EXPECT_EQ(status, W_EXITCODE(confined ? 0 : 4, 0));
    }
    close(listener);
}
