// SPDX-License-Identifier: MPL-2.0
#include "tests/support/network.h"

#include <arpa/inet.h>
#include <fcntl.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <net/if.h>
#include <poll.h>
#include <sched.h>
#include <unistd.h>

namespace support {

namespace {

int currentNamespace() {
    return open("/proc/thread-self/ns/net", O_RDONLY | O_CLOEXEC);
}

int enterNewNamespace() {
    if (unshare(CLONE_NEWNET) != 0) {
        throw std::runtime_error(
            "cannot make a network namespace; use scripts/test, or run as root");
    }
    writeFile("/proc/sys/net/ipv6/conf/default/accept_dad", "0");
    // Link-local addresses are set by hand, so that none has to be waited for.
    writeFile("/proc/sys/net/ipv6/conf/default/addr_gen_mode", "1");
    return currentNamespace();
}

void ip(const string &commands) {
    sh("ip -batch - <<< " + shellWord("link set lo up\n" + commands));
}

} // namespace

Lan::Lan() : outside_(currentNamespace()), inside_(enterNewNamespace()) {
    ip("link add name lan address 02:00:00:00:ff:09 type bridge mcast_snooping 0\n"
       "link set lan up\n"
       "address add 198.51.100.9/24 dev lan\n"
       "address add 198.18.0.1/32 dev lan\n"
       "address add 2001:db8:ff::9/64 dev lan nodad\n"
       "address add fe80::9/64 dev lan nodad\n"
       "route add local 192.0.2.0/24 dev lo\n"
       "route add local 203.0.113.0/24 dev lo\n"
       "route add local 198.18.0.0/15 dev lo");
}

Lan::~Lan() {
    setns(outside_, CLONE_NEWNET);
    hosts_.insert(hosts_.end(), {outside_, inside_});
    for (const int fd : hosts_) {
        close(fd);
    }
}

int Lan::addHost(int number) {
    const string n = std::to_string(number);
    const string peer = "host" + std::to_string(hosts_.size());
    hosts_.push_back(enterNewNamespace());
    ip("link add name eth0 type veth peer name " + peer + " netns /proc/self/fd/" +
       std::to_string(dup2(inside_, 200)) + "\nlink set eth0 up\naddress add fe80::1:" + n +
       "/64 dev eth0 nodad" +
       (number == 0 ? ""
                    : "\naddress add 198.51.100." + n + "/24 dev eth0\naddress add 2001:db8:ff::" +
                          n + "/64 dev eth0 nodad\nroute add default via 198.51.100.9"));
    close(200);
    setns(inside_, CLONE_NEWNET);
    ip("link set " + peer + " master lan up");
    // The kernel reports a new link as running a moment later, and Kea passes over one that is not.
    waitUntil("the bridge is up", [] { return contains(sh("ip link show lan"), "state UP"); });
    setns(hosts_.back(), CLONE_NEWNET);
    waitUntil("the link is up", [] { return contains(sh("ip link show eth0"), "state UP"); });
    setns(inside_, CLONE_NEWNET);
    waitUntil("the port forwards",
              [&] { return contains(sh("bridge link show dev " + peer), "forwarding"); });
    return hosts_.back();
}

Capture::Capture(const string &interface, int protocol)
    : socket_(socket(AF_PACKET, SOCK_DGRAM | SOCK_CLOEXEC, 0)) {
    const int room = 64 << 20;
    if (setsockopt(socket_, SOL_SOCKET, SO_RCVBUFFORCE, &room, sizeof room) != 0) {
        setsockopt(socket_, SOL_SOCKET, SO_RCVBUF, &room, sizeof room);
    }
    sockaddr_ll link{};
    link.sll_family = AF_PACKET;
    link.sll_protocol = htons(protocol);
    link.sll_ifindex = static_cast<int>(if_nametoindex(interface.c_str()));
    if (bind(socket_, reinterpret_cast<sockaddr *>(&link), sizeof link) != 0) {
        throw std::runtime_error("cannot capture");
    }
    reader_ = std::thread([this] {
        for (pollfd ready{socket_, POLLIN, 0}; poll(&ready, 1, 20) > 0 || !stopping_;) {
            char packet[2048];
            sockaddr_ll from{};
            socklen_t size = sizeof from;
            const ssize_t length = recvfrom(socket_, packet, sizeof packet, MSG_DONTWAIT,
                                            reinterpret_cast<sockaddr *>(&from), &size);
            if (length > 0 && from.sll_pkttype != PACKET_OUTGOING &&
                from.sll_protocol != htons(ETH_P_ARP)) {
                packets_.emplace_back(packet, length);
                count++;
            }
        }
    });
}

Capture::~Capture() {
    stop();
    close(socket_);
}

void Capture::stop() {
    stopping_ = true;
    if (reader_.joinable()) {
        reader_.join();
    }
}

std::vector<string> Capture::repliesFrom(int port) {
    stop();
    std::vector<string> payloads;
    for (const string &packet : packets_) {
        const bool is_ipv4 = (packet[0] & 0xf0) == 0x40;
        const size_t udp = is_ipv4 ? 20 : 40;
        if (packet.size() > udp + 8 && packet[is_ipv4 ? 9 : 6] == IPPROTO_UDP &&
            std::stoi(hex(packet.substr(udp, 2)), nullptr, 16) == port) {
            payloads.push_back(packet.substr(udp + 8));
        }
    }
    return payloads;
}

string Capture::last() {
    stop();
    return packets_.at(packets_.size() - 1);
}

void Capture::save(const string &path) {
    stop();
    const auto words = [](const std::vector<uint32_t> &values) {
        return string(reinterpret_cast<const char *>(values.data()), 4 * values.size());
    };
    string file = words({0xa1b2c3d4, 2 | 4 << 16, 0, 0, 65535, 101 /* raw IP */});
    for (const string &packet : packets_) {
        const auto length = static_cast<uint32_t>(packet.size());
        file += words({0, 0, length, length}) + packet;
    }
    writeFile(path, file);
}

} // namespace support
