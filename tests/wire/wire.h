// SPDX-License-Identifier: MPL-2.0
// The fixture of the tests on the wire: a private network, a database, and Kea when it is wanted.
#pragma once

#include "tests/support/clock.h"
#include "tests/support/kea.h"
#include "tests/support/network.h"
#include "tests/support/workspace.h"

namespace support {

class Wire : public Workspace {
protected:
    // A building on every subnet, and the rooms 101 and 102 on the ports 1 and 2 of the switch
    // "sw".
    static void provision() {
        import("name,parent,subnet,switch,port,country,A3,ROOM\n"
               "site,,0.0.0.0/0,,,CH,Biel,\n"
               "site,,::/0,,,,,\n"
               ",site,,sw,1,,,101\n"
               ",site,,sw,2,,,102\n");
    }

    static void setRoom(const string &port, const string &room) {
        import("parent,switch,port,ROOM\nsite,sw," + port + "," + room);
    }

    // A lease's time counts in whole seconds.
    static void awaitNextSecond() {
        const time_t start = time(nullptr);
        waitUntil("the next second", [&] { return time(nullptr) > start; });
    }

    // Needs lease_cmds.
    static void expire(const Kea &kea, const string &address) {
        const string commands = contains(address, ":") ? "lease6-" : "lease4-";
        json lease = kea.command(commands + "get", {{"ip-address", address}}).at("arguments");
        lease["expire"] = time(nullptr) - 10;
        ASSERT_EQ(kea.command(commands + "update", lease)["result"], 0);
    }

    // A server that is not started yet.
    Kea &add(int on_host, int family, const json &config, const string &name = "kea") {
        return *servers_.emplace_back(std::make_unique<Kea>(on_host, family, config, name));
    }

    Kea &start(int family, const json &config) {
        Kea &kea = add(host, family, config);
        kea.start();
        return kea;
    }

    Kea &start(int family) { return start(family, keaConfig(family)); }

    // Every server must also end well: with a sanitizer, that is the check for leaks.
    void TearDown() override {
        for (const auto &server : servers_) {
            if (server->process && server->process->running()) {
                EXPECT_EQ(server->stop(), 0) << server->log();
            }
            EXPECT_THAT(server->log(), Not(HasSubstr("CIVIC_CALLOUT_FAILED")));
            EXPECT_THAT(server->log(), Not(HasSubstr("Sanitizer")));
        }
    }

    Lan lan;
    int host = lan.addHost(1);

private:
    std::vector<std::unique_ptr<Kea>> servers_;
};

} // namespace support
