// SPDX-License-Identifier: MPL-2.0
// The world of model_test.cc: two links, a few ports and clients, and what a server that follows
// docs/reference/matching.md knows about each lease.
#pragma once

#include "tests/support/dhcp.h"

#include <array>

namespace model {

using namespace support;

constexpr int LINKS = 2;

// The first ports are bound. The others have at most a class.
constexpr int BOUND_PORTS = 3;
constexpr int LATE_PORT = 6;
constexpr int CHAIN_PORT = 7;
constexpr int FIRST_RESERVED_PORT = 8; // By circuit-id, which only DHCPv4 has.
constexpr int PORTS = 9;
constexpr int CHAIN_LENGTH = 30;
constexpr int ODD_PORT = 0;

// Each client talks to a server with the hook, and its double to one without.
enum Side { HOOKED, BARE };

// In DHCPv6 the first link is the server's own, since Kea takes a unicast message to be from there.
inline int subnetIdOf(int family, int link) {
    if (link == 1) {
        return 3;
    }
    return family == 4 ? 1 : 2;
}

// The second link's relay is in another subnet, which a hook replaces with the link's.
inline string relayOf(int family, int link) {
    const char *relays[][LINKS] = {{"192.0.2.1", "198.18.0.1"},
                                   {"2001:db8:ff::8", "2001:db8:1::1"}};
    return relays[family == 4 ? 0 : 1][link];
}

inline string poolOf(int family, int link) {
    const char *starts[][LINKS] = {{"192.0.2.10", "203.0.113.20"},
                                   {"2001:db8:ff::1:", "2001:db8:3::1:"}};
    const string start = starts[family == 4 ? 0 : 1][link];
    return start + "1 - " + start + "3";
}

inline string hallOf(int link) {
    return "hall " + std::to_string(link);
}

// One port has Cisco's binary form.
inline string circuitOf(int port) {
    if (port == CHAIN_PORT) {
        return "link " + std::to_string(CHAIN_LENGTH - 1);
    }
    return port == BOUND_PORTS ? unhex("0004000a01ff") : std::to_string(port);
}

// What a message has shown to the server.
struct Sighting {
    int port;
    int test_edition = 0; // Of the class "annex" then.
    bool is_disputed = false;
    bool has_reservation = false; // A direct grant for which Kea finds none ends it.
};

struct World {
    int annexPort() const { return BOUND_PORTS + 1 + test_edition % 2; }

    string roomAt(int port) const {
        return std::to_string(port) + "-" + std::to_string(room_edition);
    }

    string roomOf(const std::optional<Sighting> &seen, int link) const {
        if (!seen || seen->is_disputed || seen->port == ODD_PORT) {
            return hallOf(link);
        }
        if (seen->port <= BOUND_PORTS) {
            return roomAt(seen->port);
        }
        if (seen->port == annexPort() && seen->test_edition == test_edition) {
            return "annex";
        }
        if (seen->has_reservation) {
            return "desk" + std::to_string(seen->port);
        }
        if (seen->port == CHAIN_PORT) {
            return "link" + std::to_string(CHAIN_LENGTH - 1);
        }
        return seen->port == LATE_PORT ? "late" : hallOf(link);
    }

    int room_edition = 0;
    int test_edition = 0;
};

struct Lease {
    std::optional<Sighting> known() const { return waiting ? waiting : stored; }

    bool is_held = false;
    int64_t granted = 0;
    std::optional<Sighting> stored;
    std::optional<Sighting> waiting; // In the server's memory.
};

// The same messages in both families, on one link and to one server.
struct Client {
    Reply discover() { return family == 4 ? four.discover() : Client6(six).send(SOLICIT); }
    Reply lease() { return family == 4 ? four.lease() : six.lease(); }
    Reply rebind() { return family == 4 ? four.rebind() : six.send(REBIND); }
    Reply renewByRelay() { return family == 4 ? four.request(four.address) : six.send(RENEW); }
    Reply renew() { return family == 4 ? four.renew() : six.unicast(RENEW); }
    Reply inform() { return four.inform(); }
    Reply confirm() { return family == 4 ? four.informThroughRelay() : six.send(CONFIRM); }

    Reply informByRelay() {
        return family == 4 ? four.informThroughRelay() : six.send(INFORMATION_REQUEST);
    }

    Reply informAndRenewAtOnce() {
        return family == 4 ? four.informAndRenewAtOnce() : six.confirmAndRenewAtOnce();
    }

    void rebindWithoutWaiting() const {
        if (family == 4) {
            Socket(false, 67).send(four.server, four.message(REQUEST, four.relay, four.address,
                                                             {{82, pack(four.agent, 1)}}));
        } else {
            Socket(true, 547).send(six.server, six.message(REBIND));
        }
    }

    void release() {
        if (family == 4) {
            four.release();
        } else {
            six.send(RELEASE6);
        }
    }

    void plugInto(int port, int link) {
        four.relay = relayOf(4, link);
        four.agent = {{1, circuitOf(port)}, {2, "sw"}};
        six.relays = {{relayOf(6, link), {{18, circuitOf(port)}, remoteId6("sw")}}};
        six.relays[0].options.insert(six.relays[0].options.end(), link_layer.begin(),
                                     link_layer.end());
    }

    // Two circuit-ids, or a lightweight relay that is not described before a switch that is.
    void isOdd() {
        four.agent = {{1, "1"}, {1, "2"}, {2, "sw"}};
        six.relays = {{"::", link_layer}, {six.relays.back().link, {{18, "uplink"}}}};
        six.relays[0].options.emplace_back(18, "1");
    }

    string address() const { return family == 4 ? four.address : six.address; }

    int family = 4;
    Client4 four;
    Client6 six;
    Options link_layer; // Option 79.
};

// In DHCPv6 the first two are interfaces of one host, whose DUID has the first one's MAC.
struct Device {
    Device(int family, uint32_t number) : number(number), is_found_by_mac(number != 2) {
        each([&](Client &client) {
            client.family = family;
            client.four = Client4(number);
            client.six = Client6(number);
            if (number == 2) {
                client.six.duid = Client6(1).duid;
                client.six.iaid = 2;
                client.link_layer = {{79, unhex("0001020000000002")}};
            }
        });
        plugInto(1);
    }

    template <typename Action>
    void each(Action act) {
        for (auto &sides : clients) {
            std::for_each(sides.begin(), sides.end(), act);
        }
    }

    void plugInto(int new_port) {
        port = new_port;
        for (Client &client : clients[link]) {
            client.plugInto(port, link);
        }
    }

    // The one without the hook is on host 3.
    void talkTo(int host) {
        for (int on = 0; on < LINKS; on++) {
            for (const Side side : {HOOKED, BARE}) {
                Client &client = clients[on][side];
                const string ending = std::to_string(side == HOOKED ? host : 3);
                client.four.server = "198.51.100." + ending;
                client.six.server = "2001:db8:ff::" + ending;
                client.plugInto(port, on);
                // It learns the server's DUID, and shows nothing to the lease.
                if (client.family == 6) {
                    client.six.send(SOLICIT);
                }
            }
        }
    }

    void granted(const std::optional<Sighting> &sighting, int64_t time) {
        lease() = {true, time, sighting, {}};
        used();
        is_last_link_stored = true;
    }

    // By a message for which Kea does not lock the lease.
    void shown(const std::optional<Sighting> &sighting) {
        lease().waiting = sighting;
        is_last_link_stored &= last_link == link;
        used();
    }

    void used() {
        last_link = link;
        knows_last_link = true;
        has_forgotten_order = false;
    }

    // What was only in the server's memory.
    void forget() {
        for (Lease &one : leases) {
            one.waiting.reset();
        }
        knows_last_link &= is_last_link_stored;
        has_forgotten_order = true;
    }

    Client &clientOf(Side side) { return clients[link][side]; }
    Lease &lease() { return leases[link]; }
    std::optional<Sighting> known() const { return leases[link].known(); }
    string address() const { return clients[link][HOOKED].address(); }
    string mac() const { return "02:00:00:00:00:0" + std::to_string(number); }

    uint32_t number;
    bool is_found_by_mac; // In DHCPv6.
    int link = 0;
    int port = 1;
    std::array<std::array<Client, 2>, LINKS> clients;
    std::array<Lease, LINKS> leases;
    int last_link = 0;
    bool knows_last_link = false;
    bool is_last_link_stored = false;
    bool has_forgotten_order = false; // Of two grants in one second.
};

} // namespace model
