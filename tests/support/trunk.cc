// SPDX-License-Identifier: MPL-2.0
#include "tests/support/trunk.h"

#include <netinet/in.h>
#include <sys/socket.h>
#include <unistd.h>

namespace support {

Trunk::Trunk() : fd_(socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0)) {
    const sockaddr_in local{AF_INET, htons(5070), {}, {}};
    if (bind(fd_, reinterpret_cast<const sockaddr *>(&local), sizeof local) != 0) {
        close(fd_);
        throw std::runtime_error("cannot open the trunk's port");
    }
}

Trunk::~Trunk() {
    close(fd_);
}

string Trunk::awaitCall(const string &mark, const std::function<void()> &dial) const {
    string call;
    waitUntil("the call is passed on", [&] {
        char message[16384];
        for (ssize_t length = 0; (length = recv(fd_, message, sizeof message, 0)) > 0;) {
            call.assign(message, length);
            if (contains(call, mark)) {
                return true;
            }
        }
        dial();
        return false;
    });
    return call;
}

} // namespace support
