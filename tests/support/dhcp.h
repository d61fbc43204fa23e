// SPDX-License-Identifier: MPL-2.0
// DHCP clients and relays, and civic payloads, built byte by byte from the RFCs. They share no code
// with the product or with Kea.
#pragma once

#include "tests/support/process.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace support {

using Options = std::vector<std::pair<int, string>>;

string bigEndian(uint32_t value, int bytes);
string addressBytes(const string &text);

// Types and lengths are one byte wide in DHCPv4 and in a payload, and two in DHCPv6.
string pack(const Options &options, int width);

// A payload of RFC 4776: `what`, the country, and CAtypes with their values.
string payload(const string &country, const Options &elements, int what = 2);

// The first value of a CAtype in a payload, or "".
string element(const string &payload, int catype);

// The ROOM of a payload; "no room" if it has none.
string roomOf(const string &payload);

enum Type4 { DISCOVER = 1, OFFER, REQUEST, ACK = 5, NAK, RELEASE, INFORM };
enum Type6 {
    SOLICIT = 1,
    ADVERTISE,
    REQUEST6,
    CONFIRM,
    RENEW,
    REBIND,
    REPLY,
    RELEASE6,
    INFORMATION_REQUEST = 11
};

struct Reply {
    static Reply parse4(const string &message);
    static Reply parse6(const string &message);

    // All pieces of an option, joined.
    string option(int code) const;
    size_t pieces(int code) const;

    // Option 99 or 36; "" if there is none.
    string civic() const { return option(is_ipv6 ? 36 : 99); }

    // Its ROOM; "no room", or "no option".
    string room() const { return civic().empty() ? "no option" : roomOf(civic()); }

    bool is_ipv6 = false;
    int type = 0;
    uint32_t transaction = 0;
    string address;  // yiaddr, or the first in an IA_NA; "" for none.
    Options options; // Of the client's message.
    size_t size = 0; // Of the IP datagram.
};

// A UDP socket on the private network.
class Socket {
public:
    Socket(bool is_ipv6, int port);
    Socket(const Socket &) = delete;
    Socket &operator=(const Socket &) = delete;
    ~Socket();

    void send(const string &to, const string &message) const;
    std::optional<Reply> receive(double seconds) const;

private:
    bool is_ipv6_;
    int fd_;
};

struct Client4 {
    explicit Client4(uint32_t number = 1, std::optional<string> port = {},
                     std::optional<string> switch_id = {});

    string message(int type, const string &giaddr, const string &ciaddr, const Options &more) const;

    // Through the relay, or by broadcast if `relay` is empty.
    Reply discover() const;
    Reply request(const string &wanted);
    Reply lease();
    Reply rebind() const;
    Reply informThroughRelay() const;

    // Gets no answer.
    void release() const;

    // Straight to the server. Option 82 is sent only if `claims` is set.
    Reply renew() const;
    Reply inform() const;

    // A relayed INFORM and a direct REQUEST, without waiting between them. Returns the latter's
    // reply.
    Reply informAndRenewAtOnce() const;

    uint32_t number;
    Options agent; // The sub-options of option 82.
    string relay = "192.0.2.1";
    string server = "198.51.100.1";
    string address; // Once leased.
    bool asks = true;
    string requested; // Option 55, if it is to be another than `asks` gives.
    bool claims = false;
    Options extra;

private:
    Reply exchange(int type, bool direct, const string &ciaddr, const Options &more = {}) const;
};

struct Relay6 {
    string link = "2001:db8:1::1";
    Options options;
    string peer = "fe80::99";
};

// Option 37 with an enterprise number.
std::pair<int, string> remoteId6(const string &id);

// A message inside these relays' layers, the one nearest the client first.
string relayed6(string bytes, const std::vector<Relay6> &relays);

struct Client6 {
    explicit Client6(uint32_t number = 1, const std::optional<string> &port = {},
                     const std::optional<string> &switch_id = {});

    string message(int type) const;

    // Later messages carry the server's id and the IA from the last reply.
    Reply send(int type);

    // Straight to the server, past the relays.
    Reply unicast(int type) const;

    // A relayed Confirm and a unicast Renew, without waiting between them. Returns the latter's
    // reply.
    Reply confirmAndRenewAtOnce() const;

    void learn(const Reply &reply);
    Reply lease();

    uint32_t number;
    string duid;
    string server = "2001:db8:ff::1";
    string address;             // Once leased.
    std::vector<Relay6> relays; // The one nearest the client first; none for a client on the link.
    uint32_t iaid = 1;
    int ia = 3; // IA_NA, or 25 for IA_PD.
    bool asks = true;
    Options extra;

private:
    string server_id_;
    string granted_;
};

} // namespace support
