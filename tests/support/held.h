// SPDX-License-Identifier: MPL-2.0
// kea-civic-held on a host of the private network, and connections to it.
#pragma once

#include "tests/support/process.h"

#include <memory>

namespace support {

constexpr int HELD_PORT = 8443;

// Writes NAME.pem and NAME.key for both addresses of host 1.
void makeCertificate(const string &name);

// Starts it with its log in held.log, and waits until it listens.
std::unique_ptr<Process> startHeld(int host, const string &flags);

// A locationRequest with this content.
string heldRequest(const string &content = "", const string &attributes = "");

// The same as an HTTP request.
string httpPost(const string &body);

// A TCP connection to host 1 from one of this process's IPv4 addresses.
class Connection {
public:
    explicit Connection(const string &source);
    Connection(const Connection &) = delete;
    Connection &operator=(const Connection &) = delete;
    ~Connection();

    // False once the server has ended it.
    bool send(const string &bytes) const;
    bool isOpen() const;

    // Everything until the server ends it.
    string receive() const;

    int fd;
};

} // namespace support
