// SPDX-License-Identifier: MPL-2.0
// A private network. This process moves onto a bridge in a namespace of its own, where it plays
// every relay and client; each server has another namespace on that bridge.
//
//   198.51.100.0/24, 2001:db8:ff::/64   the link: servers from .1, this process at .9
//   192.0.2.0/24, 203.0.113.0/24        behind relays, all addresses held by this process
//   198.18.0.0/15                       the same, for load
#pragma once

#include "tests/support/process.h"

#include <atomic>
#include <thread>
#include <vector>

namespace support {

class Lan {
public:
    Lan();
    Lan(const Lan &) = delete;
    Lan &operator=(const Lan &) = delete;
    ~Lan();

    // Adds a host whose eth0 has this number as the end of its addresses, or no addresses for 0.
    // Returns its namespace.
    int addHost(int number);

private:
    int outside_;
    int inside_;
    std::vector<int> hosts_;
};

// Records the IP packets that reach the bridge from the hosts, or one protocol on an interface.
class Capture {
public:
    explicit Capture(const string &interface = "lan", int protocol = 3 /* all */);
    Capture(const Capture &) = delete;
    Capture &operator=(const Capture &) = delete;
    ~Capture();

    // Stops, and returns the UDP payloads from this port.
    std::vector<string> repliesFrom(int port);

    // Stops, and returns the last packet.
    string last();

    // Stops, and writes everything as a pcap file.
    void save(const string &path);

    std::atomic<size_t> count{0};

private:
    void stop();

    int socket_;
    std::atomic<bool> stopping_{false};
    std::vector<string> packets_;
    std::thread reader_;
};

} // namespace support
