// SPDX-License-Identifier: MPL-2.0
// A site as it is really wired, with its clients and their leases. It stands in for Kea: the
// answers come from the hook's own index of civic.db.
#pragma once

#include "tests/support/clock.h"

#include <map>
#include <nlohmann/json.hpp>
#include <vector>

extern "C" {
#include "match/index.h"
#include "watch/pass.h"
}

namespace simulation {

using namespace support;

constexpr int64_t HOUR = 3600;
constexpr int64_t DAY = 24 * HOUR;

struct Switch {
    string remote_id;
    bool is_juniper = false; // Else it is a Cisco.
};

struct Port {
    size_t device = 0;
    size_t number = 0;
};

struct Jack {
    size_t building = 0;
    string label;
    string room;
    Port port; // Where its cable goes.
};

struct Client {
    size_t jack = 0;
    bool is_on = false;

    // Its lease.
    int64_t granted = 0;
    int64_t seen = 0;
    size_t building = 0;
    string remote_id;
    string circuit_id;
};

class Site {
public:
    static constexpr size_t BUILDINGS = 3;
    static constexpr size_t SWITCHES = 9;
    static constexpr size_t PORTS = 48;

    explicit Site(int64_t lease_time);
    Site(const Site &) = delete;
    Site &operator=(const Site &) = delete;
    ~Site();

    // Runs the tool by the site's clock, and has the server load what it has changed.
    Result tool(const string &arguments);

    // The client asks through the relay, as when its link comes up.
    void plugIn(Client &client, size_t jack);

    // Moves the clock, and lets the clients that are on renew, which passes no relay.
    void advanceTo(int64_t time);

    // Returns the open doubts.
    nlohmann::json pass();

    // The room that is served on a jack's real port; "" for none.
    string servedAt(const Jack &jack) const;

    Clock clock;
    std::vector<Switch> switches;
    std::vector<Jack> jacks;
    std::vector<Client> clients;

private:
    static json_t *describe(void *self, const watch_server *server, json_t *addresses);
    json_t *entryOf(size_t number, bool is_brief, int64_t &place) const;
    string circuitIdOf(const Port &port) const;
    string addressOf(size_t number) const;

    int64_t lease_time_;
    match_index *index_ = nullptr;
    std::map<string, size_t> by_address_;
};

} // namespace simulation
