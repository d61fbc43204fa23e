// SPDX-License-Identifier: MPL-2.0
// The two servers of model_test.cc, with the hook and without, and what must hold of their leases.
#pragma once

#include "tests/wire/model.h"
#include "tests/wire/wire.h"

#include <filesystem>

namespace model {

constexpr int LIFETIME = 100000;

struct Setting {
    int family;
    bool caches;
    unsigned seed;
};

inline void PrintTo(const Setting &setting, std::ostream *out) {
    *out << "DHCPv" << setting.family << (setting.caches ? " with" : " without")
         << " the lease cache, seed " << setting.seed;
}

class Servers : public Wire, public testing::WithParamInterface<Setting> {
protected:
    // Few addresses, so that they pass from one client to the next.
    json configOf(int server, bool has_hook) const {
        json config = keaConfigWithLeases(family_);
        const string number = std::to_string(server);
        config["lease-database"]["name"] = scratch.path + "/leases" + number + ".csv";
        config["valid-lifetime"] = LIFETIME;
        config["expired-leases-processing"] = {{"reclaim-timer-wait-time", 0},
                                               {"flush-reclaimed-timer-wait-time", 0}};
        // The manual asks for no cache while the hook is not loaded.
        if (GetParam().caches && has_hook_) {
            config["cache-threshold"] = 0.9;
        }
        json &subnets = config["subnet" + std::to_string(family_)];
        const bool is_new = string(KEA_VERSION) >= "3";
        for (int link = 0; link < LINKS; link++) {
            json &subnet = subnets[subnetIdOf(family_, link) - 1];
            subnet["pools"] = {{{"pool", poolOf(family_, link)}}};
            subnet["id"] = subnetIdOf(family_, is_renumbered_ ? 1 - link : link);
            subnet[is_new ? "evaluate-additional-classes" : "require-client-classes"] = {"late"};
            for (int port = FIRST_RESERVED_PORT; family_ == 4 && port <= PORTS; port++) {
                subnet["reservations"].push_back(
                    {{"circuit-id", hex(circuitOf(port))},
                     {"client-classes", {"desk" + std::to_string(port)}}});
            }
        }
        const string port = family_ == 4 ? "relay4[1]" : "relay6[0].option[18]";
        // A test never comes back as it was.
        const string annex = port + ".hex == '" + std::to_string(world_.annexPort()) +
                             "' and not (" + port + ".hex == 'test " +
                             std::to_string(world_.test_edition) + "')";
        config["client-classes"] = {
            {{"name", "edge"}, {"test", annex}},
            {{"name", "annex"}, {"test", "member('edge')"}},
            {{"name", "wired"}, {"test", port + ".exists"}},
            {{"name", "outside"}, {"test", "not member('wired')"}},
            {{"name", "late"},
             {"test", port + ".hex == '" + std::to_string(LATE_PORT) + "'"},
             {is_new ? "only-in-additional-list" : "only-if-required", true}}};
        config["client-classes"].push_back(
            {{"name", "rejected"}, {"test", port + ".hex == 'rejected'"}});
        for (const json &link : chainOfClasses(port + ".hex", CHAIN_LENGTH)) {
            config["client-classes"].push_back(link);
        }
        std::filesystem::copy(BUILD_DIR "/tests/libchooser.so", "libchooser.so",
                              std::filesystem::copy_options::skip_existing);
        config["hooks-libraries"].push_back(
            {{"library", scratch.path + "/libchooser.so"},
             {"parameters",
              {{"from", subnets[family_ == 4 ? 3 : 0]["subnet"]}, {"to", subnets[2]["subnet"]}}}});
        if (family_ == 6) {
            config["preferred-lifetime"] = LIFETIME;
            config["interfaces-config"]["interfaces"] = {"eth0/2001:db8:ff::" + number};
        }
        if (!has_hook) {
            config["hooks-libraries"].erase(0);
        }
        return config;
    }

    void importRooms() const {
        string sheet = "name,parent,subnet-id,switch,port,class,country,ROOM\nsite,,,,,,CH,\n";
        for (int link = 0; link < LINKS; link++) {
            const int id = subnetIdOf(family_, is_renumbered_ ? 1 - link : link);
            sheet += ",site," + std::to_string(id) + ",,,,," + hallOf(link) + "\n";
        }
        for (int port = 1; port <= BOUND_PORTS; port++) {
            sheet += ",site,,sw,0x" + hex(circuitOf(port)) + ",,," + world_.roomAt(port) + "\n";
        }
        for (const string name : {"annex", "late", "outside", "desk8", "desk9", "link29"}) {
            sheet += ",site,,,," + name + ",," + name + "\n";
        }
        // What two circuit-ids become when Kea joins them, and the switch behind a lightweight
        // relay.
        import(sheet + ",site,,sw,12,,,joined\n", "--replace");
        import("parent,switch,switch-relay,port,ROOM\nsite,core," + relayOf(6, 0) + ",1,core\n");
    }

    json leaseOf(const Kea &kea, const string &address) const {
        const string command = "lease" + std::to_string(family_) + "-get";
        return kea.command(command, {{"ip-address", address}}).value("arguments", json());
    }

    json locate(const string &key, const string &value) const {
        return kea_->command("civic-locate", {{key, value}}).at("arguments");
    }

    static string roomIn(const json &answer) {
        return answer.contains("payload") ? roomOf(unhex(answer["payload"])) : "nothing";
    }

    // Only a note tells the second interface of a DUID from the first.
    bool isUnclear(const Device &device) const {
        const auto &leases = devices_[1].leases;
        return family_ == 6 && device.number <= 2 &&
               std::any_of(leases.begin(), leases.end(),
                           [](const Lease &lease) { return lease.is_held && !lease.known(); });
    }

    void checkLease(const Device &device, int link) const {
        const string address = device.clients[link][HOOKED].address();
        const json lease = leaseOf(*kea_, address);
        const json bare = leaseOf(*bare_, address);
        const char *owner = family_ == 4 ? "hw-address" : "duid";
        ASSERT_EQ(lease.at(owner), bare.at(owner));
        EXPECT_GE(lease["cltt"], bare["cltt"]);
        EXPECT_EQ(lease["valid-lft"], bare["valid-lft"]);
        const string context = lease.value("user-context", json()).dump(-1, ' ', true);
        EXPECT_THAT(context, Not(HasSubstr("\\"))) << "it is printable ASCII";
        if (has_hook_) {
            const json answer = locate("address", address);
            EXPECT_EQ(roomIn(answer), world_.roomOf(device.leases[link].known(), link)) << lease;
            // A unicast message has no option 79, so without a note the wire takes the DUID's MAC.
            if (device.leases[link].known()) {
                EXPECT_EQ(answer["mac"], device.mac());
            }
        }
    }

    void checkByMac(const Device &device) const {
        const Lease &last = device.leases[device.last_link];
        if (!has_hook_ || !last.is_held || !device.knows_last_link ||
            (family_ == 6 && (!device.is_found_by_mac || isUnclear(device)))) {
            return;
        }
        const string room = roomIn(locate("mac", device.mac()));
        const Lease &other = device.leases[1 - device.last_link];
        const bool may_be_tie =
            device.has_forgotten_order && other.is_held && other.granted == last.granted;
        if (!may_be_tie || room != "nothing") {
            EXPECT_EQ(room, world_.roomOf(last.known(), device.last_link));
        }
    }

    void check() const {
        for (const Device &device : devices_) {
            SCOPED_TRACE("client " + std::to_string(device.number));
            for (int link = 0; link < LINKS; link++) {
                if (device.leases[link].is_held) {
                    checkLease(device, link);
                }
            }
            checkByMac(device);
        }
    }

    const int family_ = GetParam().family;
    Clock clock_;
    World world_;
    std::vector<Device> devices_ = {{family_, 1}, {family_, 2}, {family_, 3}};
    Kea *kea_ = nullptr;
    Kea *bare_ = nullptr;
    bool has_hook_ = true;
    bool is_renumbered_ = false;
};

} // namespace model
