// SPDX-License-Identifier: MPL-2.0
// Messages that go straight to the server, and so have no option 82.
#include "tests/wire/wire.h"

using namespace support;

class Renewal : public Wire {
protected:
    Renewal() { provision(); }

    static json withLeaseCommands() {
        json config = keaConfig(4);
        config["hooks-libraries"].push_back(keaHook("lease_cmds"));
        return config;
    }

    json leaseOf(const Kea &kea) const {
        return kea.command("lease4-get", {{"ip-address", client.address}}).at("arguments");
    }

    Client4 client{1, "1", "sw"};
};

TEST_F(Renewal, AndInformGetThePortsRoom) {
    start(4);
    client.lease();
    EXPECT_EQ(client.renew().room(), "101");
    EXPECT_EQ(client.renew().room(), "101");
    EXPECT_EQ(client.inform().room(), "101");
}

TEST_F(Renewal, SurvivesARestartEvenWithLeaseCaching) {
    json config = keaConfig(4);
    config["lease-database"] = {{"type", "memfile"}, {"name", scratch.path + "/leases.csv"}};
    config["cache-threshold"] = 0.9;
    Kea &kea = start(4, config);
    client.lease();
    EXPECT_EQ(client.renew().room(), "101");
    client.agent[0].second = "2";
    EXPECT_EQ(client.rebind().room(), "102");
    EXPECT_EQ(client.rebind().room(), "102");
    EXPECT_EQ(occurrences(readFile("leases.csv"), client.address), 2U)
        << "only the move is written";
    kea.stop();
    kea.start();
    EXPECT_EQ(client.inform().room(), "102");
    EXPECT_EQ(client.renew().room(), "102");
}

TEST_F(Renewal, WorksForAClientThatFirstAsksInItsInformAndAPortBoundLater) {
    Kea &kea = start(4);
    client.asks = false;
    client.agent[0].second = "3";
    client.lease();
    client.renew();
    setRoom("3", "103");
    kea.command("civic-reload");
    client.asks = true;
    EXPECT_EQ(client.inform().room(), "103");
}

TEST_F(Renewal, BringsTheEditedRoom) {
    Kea &kea = start(4);
    client.lease();
    setRoom("1", "Lab");
    kea.command("civic-reload");
    EXPECT_EQ(client.renew().room(), "Lab");
}

TEST_F(Renewal, ForgetsTheOldRoomAfterAMoveEvenWithKeasOwnStash) {
    json config = keaConfig(4);
    config["store-extended-info"] = true;
    if (string(KEA_VERSION) >= "2.6") {
        config["stash-agent-options"] = true;
    }
    start(4, config);
    client.lease();
    client.agent[0].second = "2";
    client.lease();
    EXPECT_EQ(client.renew().room(), "102");
    client.agent = {};
    EXPECT_EQ(client.rebind().room(), "no room");
    EXPECT_EQ(client.renew().room(), "no room");
    EXPECT_EQ(client.inform().room(), "no room");
}

TEST_F(Renewal, ADiscoverElsewhereDoesNotMoveTheLease) {
    start(4);
    client.lease();
    EXPECT_EQ(Client4(1, "2", "sw").discover().room(), "102");
    EXPECT_EQ(client.renew().room(), "101");
}

TEST_F(Renewal, AClaimOfAnotherPortIsIgnored) {
    start(4);
    client.lease();
    client.agent[0].second = "2";
    client.claims = true;
    EXPECT_EQ(client.renew().room(), "101");
    EXPECT_EQ(client.inform().room(), "101");
    client.claims = false;
    EXPECT_EQ(client.renew().room(), "101");
}

TEST_F(Renewal, AnInformForAnotherClientsLeaseGetsNoRoom) {
    start(4);
    client.lease();
    Client4 other(2);
    other.address = client.address;
    EXPECT_EQ(other.inform().room(), "no room");
    other.extra = {{61, "other"}};
    other.address = "192.0.2.77";
    EXPECT_EQ(other.inform().room(), "no room");
}

TEST_F(Renewal, TheNextHolderOfAnExpiredLeaseDoesNotInheritItsPort) {
    json config = withLeaseCommands();
    config["subnet4"][0]["pools"] = {{{"pool", "192.0.2.100/32"}}};
    Kea &kea = start(4, config);
    client.lease();
    json lease = leaseOf(kea);
    lease["expire"] = time(nullptr) - 10;
    ASSERT_EQ(kea.command("lease4-update", lease)["result"], 0);
    EXPECT_EQ(client.inform().room(), "no room");
    Client4 next(2);
    next.lease();
    ASSERT_EQ(next.address, client.address);
    EXPECT_EQ(next.renew().room(), "no room");
}

TEST_F(Renewal, LeavesOtherDataInTheLeaseIntact) {
    Kea &kea = start(4, withLeaseCommands());
    client.lease();
    json lease = leaseOf(kea);
    EXPECT_EQ(lease["user-context"], (json{{"civic-port", "c0000201:7377:31"}}));
    const json theirs = {{"asset", {{"tag", 7}, {"owners", {"lab"}}}}};
    lease["user-context"].update(theirs);
    ASSERT_EQ(kea.command("lease4-update", lease)["result"], 0);
    client.agent[0].second = "2";
    client.rebind();
    EXPECT_EQ(leaseOf(kea)["user-context"],
              (json{{"asset", theirs["asset"]}, {"civic-port", "c0000201:7377:32"}}));
    client.agent = {};
    client.rebind();
    EXPECT_EQ(leaseOf(kea)["user-context"], theirs);
}

TEST_F(Renewal, ADamagedNoteCountsAsNone) {
    Kea &kea = start(4, withLeaseCommands());
    client.lease();
    for (const json &note :
         {json("c0000201:7377:3"), json("::31"), json(7), json(string(5000, '1'))}) {
        json lease = leaseOf(kea);
        lease["user-context"] = {{"civic-port", note}};
        ASSERT_EQ(kea.command("lease4-update", lease)["result"], 0);
        EXPECT_EQ(client.renew().room(), "no room");
    }
}

TEST_F(Renewal, ComesFromThePartnerAfterAFailover) {
    const auto member = [](const string &name) {
        const json peers = {
            {{"name", "one"}, {"url", "http://198.51.100.1:8001/"}, {"role", "primary"}},
            {{"name", "two"}, {"url", "http://198.51.100.2:8001/"}, {"role", "standby"}}};
        const json threads = {{"enable-multi-threading", true}, {"http-dedicated-listener", true}};
        json config = withLeaseCommands();
        config["hooks-libraries"].push_back(keaHook("ha", {{"high-availability",
                                                            {{{"this-server-name", name},
                                                              {"mode", "hot-standby"},
                                                              {"heartbeat-delay", 200},
                                                              {"max-response-delay", 3000},
                                                              {"max-unacked-clients", 0},
                                                              {"multi-threading", threads},
                                                              {"peers", peers}}}}}));
        return config;
    };
    const auto reaches = [](const Kea &kea, const string &state) {
        waitUntil(
            state, [&] { return kea.command("ha-heartbeat")["arguments"]["state"] == state; }, 60);
    };
    Kea partner(lan.addHost(2), 4, member("two"), "partner");
    partner.start();
    Kea &primary = start(4, member("one"));
    reaches(primary, "hot-standby");
    reaches(partner, "hot-standby");
    EXPECT_EQ(primary.command("civic-status")["arguments"]["hash"],
              partner.command("civic-status")["arguments"]["hash"]);
    EXPECT_EQ(client.lease().room(), "101");
    primary.stop(SIGKILL);
    reaches(partner, "partner-down");
    client.server = "198.51.100.2";
    EXPECT_EQ(client.renew().room(), "101");
    EXPECT_EQ(client.inform().room(), "101");
}
