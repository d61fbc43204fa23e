// SPDX-License-Identifier: MPL-2.0
// The packaged Kea, on a host of the private network, with its files in the current folder.
#pragma once

#include "tests/support/process.h"

#include <memory>
#include <nlohmann/json.hpp>

namespace support {

using nlohmann::json;

// The inside of a configuration for the subnets of network.h, with threads on and the hook loaded.
// The ids are 1 and 3 for the relayed subnets, 2 for the link, and 4 for load.
json keaConfig(int family, const json &parameters = json::object());

// The entry for one of Kea's own hooks, such as "ha".
json keaHook(const string &name, const json &parameters = json::object());

// The same with lease_cmds, leases in a file, and no lease cache.
json keaConfigWithLeases(int family, const json &parameters = json::object());

// Adds the HA hook for a hot-standby pair on the hosts 1 and 2, named "one" and "two".
json asPartner(json config, const string &name);

// An else-if chain: a client whose `value` is "link N" is in the class "linkN", unless it is in an
// earlier one.
json chainOfClasses(const string &value, int length);

// perfdhcp through a relay on the port "1" of the switch "sw", asking for the option.
string perfdhcp(int family, const string &flags);

// Kea 3.2 drops every DHCPv6 message that is neither relayed nor multicast (RFC 9915).
const bool TAKES_UNICAST6 = string(KEA_VERSION) < "3.1";

class Kea {
public:
    Kea(int host, int family, json config, string name = "kea");

    // Gives it an empty database of sql.h, whatever `config` says. With a back end in the variable
    // KEA_CIVIC_LEASES, every Kea has one.
    void keepLeasesIn(const string &backend);
    bool hasLeaseFile() const { return sql_leases_.is_null(); }

    // Starts it, under `wrapper` if that is given, and waits until it serves.
    void start(const string &wrapper = "");

    // Starts it without waiting.
    void launch(const string &wrapper = "");

    int stop(int signal = SIGTERM);

    void writeConfig() const;
    json command(const string &name, const json &arguments = nullptr) const;
    void awaitHaState(const string &state) const;

    // Gives the running server another configuration, which must be accepted.
    void reconfigure(const json &next);

    int64_t statistic(const string &name) const;
    string log() const;

    json config;
    std::unique_ptr<Process> process;

private:
    string path(const string &ending) const;
    json wholeConfig() const;

    int host_;
    string family_;
    string name_;
    json sql_leases_;
};

} // namespace support
