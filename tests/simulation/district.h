// SPDX-License-Identifier: MPL-2.0
// The district of tests/fixtures/sheets/district/ as it is really wired, with its clients and their
// leases. It stands in for Kea: the answers come from the hook's own index of civic.db.
#pragma once

#include "tests/support/clock.h"

#include <map>
#include <nlohmann/json.hpp>
#include <random>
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
    string name;
    string remote_id;
    string format;
    size_t site = 0;
};

struct Port {
    size_t device = 0;
    string circuit_id;
};

struct Jack {
    size_t site = 0;
    string label;
    string floor;
    string room;
    Port port;   // Where its cable goes,
    Port listed; // and where the operator's sheet has it.
};

enum class Role { PHONE, PC, LAPTOP, GUEST, WIRELESS, GONE };

struct Client {
    Role role = Role::PHONE;
    size_t jack = 0; // For a wireless client, its access point.
    bool is_ipv6 = false;
    uint32_t host = 0;
    bool has_moved = false;

    bool is_on = false;
    int64_t granted = 0;
    int64_t seen = 0;
    size_t site = 0; // These three are as its lease has them.
    string remote_id;
    string circuit_id;
};

class District {
public:
    explicit District(int64_t lease_time);
    District(const District &) = delete;
    District &operator=(const District &) = delete;
    ~District();

    // Runs the tool by the district's clock, and has the servers load what it has changed.
    string tool(const string &arguments);

    // Imports the sheet as the operator has it.
    void import();

    Client &addClient(Role role, size_t jack);

    // The client asks through the relay, as when its link comes up.
    void plugIn(Client &client, int64_t time);

    // What is served on a jack's real port: "site jack floor room", or "" for no room.
    string servedAt(const Jack &jack) const;
    static string truthOf(const Jack &jack);

    // Moves the clock, lets the clients renew, and makes a pass. Returns the open doubts.
    nlohmann::json passAt(int64_t time);

    static constexpr size_t ACCESS_POINTS = 120;

    Clock clock;
    std::vector<Switch> switches;
    std::vector<Jack> jacks;
    std::vector<Client> clients;
    size_t site_count = 0;
    bool is_up[2] = {true, true}; // The partners of each family.

private:
    static json_t *describe(void *self, const watch_server *server, json_t *addresses);
    json_t *entryOf(size_t number, bool is_brief, int64_t &place) const;
    string addressOf(size_t number) const;
    string keyOf(size_t number) const;

    int64_t lease_time_;
    match_index *index_ = nullptr;
    std::map<string, size_t> by_address_;
};

} // namespace simulation
