// SPDX-License-Identifier: MPL-2.0
#include "tests/support/dhcp.h"

#include <arpa/inet.h>
#include <net/if.h>
#include <poll.h>
#include <stdexcept>
#include <unistd.h>

namespace support {

namespace {

constexpr double PATIENCE = 30;

uint32_t numberIn(const string &bytes) {
    uint32_t value = 0;
    for (const unsigned char byte : bytes) {
        value = value << 8 | byte;
    }
    return value;
}

Options unpack(const string &bytes, size_t width) {
    Options options;
    for (size_t at = 0; at < bytes.size() && !(width == 1 && bytes[at] == '\xff');) {
        const size_t length = numberIn(bytes.substr(at + width, width));
        if (at + 2 * width + length > bytes.size()) {
            throw std::runtime_error("a value is cut short in " + hex(bytes));
        }
        options.emplace_back(numberIn(bytes.substr(at, width)),
                             bytes.substr(at + 2 * width, length));
        at += 2 * width + length;
    }
    return options;
}

string first(const Options &options, int code) {
    for (const auto &option : options) {
        if (option.first == code) {
            return option.second;
        }
    }
    return "";
}

string addressText(const string &bytes) {
    char text[INET6_ADDRSTRLEN] = "";
    inet_ntop(bytes.size() == 4 ? AF_INET : AF_INET6, bytes.data(), text, sizeof text);
    return text;
}

string macOf(uint32_t number) {
    return unhex("0200") + bigEndian(number, 4);
}

Reply awaitReply(const Socket &socket, uint32_t transaction) {
    while (const auto reply = socket.receive(PATIENCE)) {
        if (reply->transaction == transaction) {
            return *reply;
        }
    }
    throw std::runtime_error("the server does not answer");
}

} // namespace

string bigEndian(uint32_t value, int bytes) {
    string result;
    while (bytes-- > 0) {
        result += static_cast<char>(value >> 8 * bytes);
    }
    return result;
}

string pack(const Options &options, int width) {
    string bytes;
    for (const auto &[code, value] : options) {
        bytes += bigEndian(code, width) + bigEndian(value.size(), width) + value;
    }
    return bytes;
}

string addressBytes(const string &text) {
    const bool is_ipv6 = contains(text, ":");
    string bytes(is_ipv6 ? 16 : 4, '\0');
    inet_pton(is_ipv6 ? AF_INET6 : AF_INET, text.c_str(), bytes.data());
    return bytes;
}

string payload(const string &country, const Options &elements, int what) {
    return bigEndian(what, 1) + country + pack(elements, 1);
}

string element(const string &payload, int catype) {
    return first(unpack(payload.substr(3), 1), catype);
}

string roomOf(const string &payload) {
    const string room = element(payload, 28);
    return room.empty() ? "no room" : room;
}

Reply Reply::parse4(const string &message) {
    Reply reply;
    reply.options = unpack(message.substr(240), 1);
    reply.type = static_cast<int>(numberIn(reply.option(53)));
    reply.transaction = numberIn(message.substr(4, 4));
    reply.address = numberIn(message.substr(16, 4)) != 0 ? addressText(message.substr(16, 4)) : "";
    reply.size = 28 + message.size();
    return reply;
}

Reply Reply::parse6(const string &message) {
    string inner = message;
    while (inner.at(0) == 13) {
        inner = first(unpack(inner.substr(34), 2), 9);
    }
    Reply reply;
    reply.is_ipv6 = true;
    reply.type = static_cast<unsigned char>(inner[0]);
    reply.transaction = numberIn(inner.substr(1, 3));
    reply.options = unpack(inner.substr(4), 2);
    reply.size = 48 + message.size();
    const string lease = reply.pieces(3) > 0 ? first(unpack(reply.option(3).substr(12), 2), 5) : "";
    reply.address = lease.empty() ? "" : addressText(lease.substr(0, 16));
    return reply;
}

string Reply::option(int code) const {
    string joined;
    for (const auto &option : options) {
        joined += option.first == code ? option.second : "";
    }
    return joined;
}

size_t Reply::pieces(int code) const {
    size_t count = 0;
    for (const auto &option : options) {
        count += option.first == code;
    }
    return count;
}

Socket::Socket(bool is_ipv6, int port)
    : is_ipv6_(is_ipv6), fd_(socket(is_ipv6 ? AF_INET6 : AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0)) {
    const int yes = 1;
    // The family and the port stand at the same place in both kinds of socket address.
    sockaddr_in6 local{};
    local.sin6_family = is_ipv6 ? AF_INET6 : AF_INET;
    local.sin6_port = htons(port);
    if (setsockopt(fd_, SOL_SOCKET, SO_BINDTODEVICE, "lan", 4) != 0 ||
        setsockopt(fd_, SOL_SOCKET, SO_BROADCAST, &yes, sizeof yes) != 0 ||
        bind(fd_, reinterpret_cast<sockaddr *>(&local), sizeof local) != 0) {
        close(fd_);
        throw std::runtime_error("cannot open a socket on the private network");
    }
}

Socket::~Socket() {
    close(fd_);
}

void Socket::send(const string &to, const string &message) const {
    sockaddr_in to4{AF_INET, htons(67), {}, {}};
    sockaddr_in6 to6{AF_INET6, htons(547), 0, {}, 0};
    inet_pton(AF_INET, to.c_str(), &to4.sin_addr);
    inet_pton(AF_INET6, to.c_str(), &to6.sin6_addr);
    if (sendto(fd_, message.data(), message.size(), 0,
               is_ipv6_ ? reinterpret_cast<sockaddr *>(&to6) : reinterpret_cast<sockaddr *>(&to4),
               is_ipv6_ ? sizeof to6 : sizeof to4) < 0) {
        throw std::runtime_error("cannot send to " + to);
    }
}

std::optional<Reply> Socket::receive(double seconds) const {
    pollfd ready{fd_, POLLIN, 0};
    if (poll(&ready, 1, static_cast<int>(seconds * 1000)) <= 0) {
        return {};
    }
    string message(16384, '\0');
    message.resize(recv(fd_, message.data(), message.size(), 0));
    return is_ipv6_ ? Reply::parse6(message) : Reply::parse4(message);
}

Client4::Client4(uint32_t number, std::optional<string> port, std::optional<string> switch_id)
    : number(number) {
    if (port) {
        agent.emplace_back(1, *port);
    }
    if (switch_id) {
        agent.emplace_back(2, *switch_id);
    }
}

string Client4::message(int type, const string &giaddr, const string &ciaddr,
                        const Options &more) const {
    Options options = {{53, bigEndian(type, 1)},
                       {55, !requested.empty() ? requested : unhex(asks ? "010363" : "0103")}};
    options.insert(options.end(), extra.begin(), extra.end());
    options.insert(options.end(), more.begin(), more.end());
    return unhex("010106") + bigEndian(giaddr.empty() ? 0 : 1, 1) + bigEndian(number, 4) +
           unhex("00008000") + addressBytes(ciaddr) + string(8, '\0') + addressBytes(giaddr) +
           macOf(number) + string(202, '\0') + unhex("63825363") + pack(options, 1) + "\xff";
}

Reply Client4::exchange(int type, bool direct, const string &ciaddr, const Options &more) const {
    Options options = more;
    if (!agent.empty() && (!direct || claims)) {
        options.emplace_back(82, pack(agent, 1));
    }
    const bool relayed = !direct && !relay.empty();
    // The answer to an INFORM goes straight to the client's address.
    const Socket socket(false, relayed && type != INFORM ? 67 : 68);
    socket.send(direct || relayed ? server : "255.255.255.255",
                message(type, relayed ? relay : "", ciaddr, options));
    return awaitReply(socket, number);
}

Reply Client4::discover() const {
    return exchange(DISCOVER, false, "");
}

Reply Client4::request(const string &wanted) {
    Reply reply =
        exchange(REQUEST, false, "", {{50, addressBytes(wanted)}, {54, addressBytes(server)}});
    address = reply.address;
    return reply;
}

Reply Client4::lease() {
    Reply reply = request(discover().address);
    if (reply.type != ACK || address.empty()) {
        throw std::runtime_error("the client got no lease");
    }
    return reply;
}

Reply Client4::rebind() const {
    return exchange(REQUEST, false, address);
}

Reply Client4::informThroughRelay() const {
    return exchange(INFORM, false, address);
}

void Client4::release() const {
    Socket(false, 68).send(server, message(RELEASE, "", address, {{54, addressBytes(server)}}));
}

Reply Client4::renew() const {
    return exchange(REQUEST, true, address);
}

Reply Client4::inform() const {
    return exchange(INFORM, true, address);
}

Reply Client4::informAndRenewAtOnce() const {
    const Socket socket(false, 68);
    socket.send(server, message(INFORM, relay, address, {{82, pack(agent, 1)}}));
    socket.send(server, message(REQUEST, "", address, {}));
    const Reply first = awaitReply(socket, number);
    const Reply second = awaitReply(socket, number);
    return first.address.empty() ? second : first;
}

std::pair<int, string> remoteId6(const string &id) {
    return {37, bigEndian(32473, 4) + id};
}

Client6::Client6(uint32_t number, const std::optional<string> &port,
                 const std::optional<string> &switch_id)
    : number(number), duid(unhex("00030001") + macOf(number)), relays(1) {
    if (port) {
        relays[0].options.emplace_back(18, *port);
    }
    if (switch_id) {
        relays[0].options.push_back(remoteId6(*switch_id));
    }
}

string Client6::message(int type) const {
    Options options = {{1, duid}, {6, unhex(asks ? "00170024" : "0017")}, {8, unhex("0000")}};
    if (type == REQUEST6 || type == RENEW || type == RELEASE6) {
        options.emplace_back(2, server_id_);
    }
    if (type != INFORMATION_REQUEST) {
        options.emplace_back(ia, type == SOLICIT ? bigEndian(iaid, 4) + string(8, '\0') : granted_);
    }
    options.insert(options.end(), extra.begin(), extra.end());
    return relayed6(bigEndian(type, 1) + bigEndian(number, 3) + pack(options, 2), relays);
}

string relayed6(string bytes, const std::vector<Relay6> &relays) {
    for (size_t hops = 0; hops < relays.size(); hops++) {
        const Relay6 &relay = relays[hops];
        bytes = bigEndian(12, 1) + bigEndian(hops, 1) + addressBytes(relay.link) +
                addressBytes(relay.peer) + pack(relay.options, 2) + pack({{9, bytes}}, 2);
    }
    return bytes;
}

void Client6::learn(const Reply &reply) {
    server_id_ = reply.option(2);
    address = reply.address.empty() ? address : reply.address;
    granted_ = reply.pieces(ia) > 0 ? reply.option(ia) : granted_;
}

Reply Client6::send(int type) {
    const Socket socket(true, relays.empty() ? 546 : 547);
    socket.send(relays.empty() ? "ff02::1:2" : server, message(type));
    Reply reply = awaitReply(socket, number);
    learn(reply);
    return reply;
}

Reply Client6::unicast(int type) const {
    Client6 direct = *this;
    direct.relays.clear();
    const Socket socket(true, 546);
    socket.send(server, direct.message(type));
    return awaitReply(socket, number);
}

Reply Client6::confirmAndRenewAtOnce() const {
    const Socket relay(true, 547);
    relay.send(server, message(CONFIRM));
    Reply reply = unicast(RENEW);
    awaitReply(relay, number);
    return reply;
}

Reply Client6::lease() {
    send(SOLICIT);
    return send(REQUEST6);
}

} // namespace support
