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
    if (kea.hasLeaseFile()) {
        EXPECT_EQ(occurrences(readFile("leases.csv"), client.address), 2U)
            << "only the move is written";
    }
    kea.stop();
    awaitNextSecond();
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

TEST_F(Renewal, AClaimOfAnotherJackLeavesNeitherBelieved) {
    import("parent,switch,ROOM\nsite,sw,switch");
    Kea &kea = start(4, keaConfig(4, {{"trusted-relays", {"0.0.0.0/0"}}}));
    for (const auto ask : {&Client4::renew, &Client4::inform}) {
        client = Client4(1, "1", "sw");
        client.lease();
        client.claims = true;
        EXPECT_EQ((client.*ask)().room(), "101");
        client.agent[0].second = "2";
        EXPECT_EQ((client.*ask)().room(), "no room");
        client.claims = false;
        EXPECT_EQ(client.renew().room(), "no room");
        client.claims = true;
        client.agent[0].second = unhex("0101") + "1";
        EXPECT_EQ((client.*ask)().room(), "101");
    }
    EXPECT_EQ(kea.statistic("civic-disputed"), 4);
}

TEST_F(Renewal, TrustedSnoopingMovesTheLease) {
    start(4, keaConfig(4, {{"trusted-relays", {"0.0.0.0/32", "192.0.2.1"}}}));
    client.lease();
    for (const auto &[ask, port] : {std::pair{&Client4::renew, "2"}, {&Client4::inform, "1"}}) {
        client.claims = true;
        client.agent[0].second = port;
        EXPECT_EQ((client.*ask)().room(), string("10") + port);
        client.claims = false;
        EXPECT_EQ(client.renew().room(), string("10") + port);
    }
}

TEST_F(Renewal, ARelayedInformMovesTheLease) {
    start(4);
    client.lease();
    client.agent[0].second = "2";
    EXPECT_EQ(client.informThroughRelay().room(), "102");
    EXPECT_EQ(client.renew().room(), "102");
}

TEST_F(Renewal, AnInformReadsNoOtherLeaseOfItsMac) {
    json config = keaConfig(4);
    config["loggers"][0].update({{"severity", "DEBUG"}, {"debuglevel", 50}});
    const Kea &kea = start(4, config);
    client.lease();
    const size_t before = occurrences(kea.log(), "_GET_HWADDR ");
    ASSERT_GT(before, 0U);
    EXPECT_EQ(client.inform().room(), "101");
    EXPECT_EQ(occurrences(kea.log(), "_GET_HWADDR "), before);
}

TEST_F(Renewal, ANoteDoesNotOutliveAGrantWithoutTheHook) {
    json config = keaConfigWithLeases(4);
    config["subnet4"][2]["pools"] = {{{"pool", "203.0.113.200/32"}}};
    json without = config;
    without["hooks-libraries"].erase(0);
    Kea &kea = start(4, config);
    Client4 last(2, "1", "sw");
    Client4 next(3, "2", "sw");
    last.relay = next.relay = "203.0.113.1";
    client.lease();
    last.lease();
    awaitNextSecond();
    kea.reconfigure(without);
    client.agent[0].second = "2";
    client.rebind();
    expire(kea, last.address);
    next.lease();
    kea.reconfigure(config);
    ASSERT_EQ(next.address, last.address);
    for (const Client4 &moved : {client, next}) {
        EXPECT_EQ(moved.inform().room(), "no room");
        EXPECT_EQ(moved.renew().room(), "no room");
        EXPECT_EQ(moved.renew().room(), "no room");
        EXPECT_EQ(moved.rebind().room(), "102");
        EXPECT_EQ(moved.renew().room(), "102");
    }
}

TEST_F(Renewal, ANoteAsVersion01WroteItCountsAndLasts) {
    Kea &kea = start(4, keaConfigWithLeases(4));
    client.address = "192.0.2.100";
    ASSERT_EQ(kea.command("lease4-add",
                          {{"ip-address", client.address},
                           {"hw-address", "02:00:00:00:00:01"},
                           {"expire", time(nullptr) + 100},
                           {"user-context", {{"civic-port", "c0000201:7377:31"}}}})["result"],
              0);
    EXPECT_EQ(client.inform().room(), "101");
    EXPECT_EQ(client.renew().room(), "101");
    awaitNextSecond();
    EXPECT_EQ(client.renew().room(), "101");
    EXPECT_EQ(client.inform().room(), "101");
}

TEST_F(Renewal, KeepsTheClassesThatOnlyARelayShows) {
    import("class,default,country,ROOM\nannex,,CH,annex\nlate,,CH,late\nfar,,CH,far\nlocal,,CH,"
           "local\n,yes,CH,hq",
           "--replace");
    json config = keaConfig(4);
    const bool is_new = string(KEA_VERSION) >= "3";
    config["client-classes"] = {{{"name", "edge"}, {"test", "relay4[2].hex == 'annex'"}},
                                {{"name", "annex"}, {"test", "member('edge')"}},
                                {{"name", "far"}, {"test", "pkt4.giaddr == 203.0.113.1"}},
                                {{"name", "local"}, {"test", "pkt4.giaddr == 0.0.0.0"}},
                                {{"name", "later"}, {"test", "relay4[1].hex == 'later'"}},
                                {{"name", "late"},
                                 {"test", "relay4[1].hex == 'late'"},
                                 {is_new ? "only-in-additional-list" : "only-if-required", true}}};
    config["subnet4"][0][is_new ? "evaluate-additional-classes" : "require-client-classes"] = {
        "late"};
    Kea &kea = start(4, config);
    std::vector<std::pair<Client4, string>> clients = {{Client4(1, "1", "annex"), "annex"},
                                                       {Client4(2), "far"},
                                                       {Client4(3), "hq"},
                                                       {Client4(4, "late"), "late"},
                                                       {Client4(5, "later"), "hq"}};
    clients[1].first.relay = "203.0.113.1";
    for (auto &[one, room] : clients) {
        EXPECT_EQ(one.lease().room(), room);
        EXPECT_EQ(one.renew().room(), room);
        EXPECT_EQ(one.inform().room(), room);
    }
    import("class,country,ROOM\nlater,CH,afresh");
    kea.command("civic-reload");
    EXPECT_EQ(clients[4].first.renew().room(), "afresh");
}

TEST_F(Renewal, AnInformsAddressCountsOnlyOnItsLink) {
    import("subnet,country,ROOM\n203.0.113.0/24,CH,far\n198.51.100.0/24,CH,link\n192.0.2.0/"
           "24,CH,relayed\n192.0.2.64/26,CH,wing");
    start(4);
    Client4 visitor(2);
    visitor.address = "203.0.113.130";
    EXPECT_EQ(visitor.informThroughRelay().room(), "relayed");
    visitor.relay = "";
    EXPECT_EQ(visitor.informThroughRelay().room(), "link");
    visitor.relay = "192.0.2.1";
    visitor.address = "192.0.2.70";
    EXPECT_EQ(visitor.informThroughRelay().room(), "wing");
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
    expire(kea, client.address);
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
    EXPECT_THAT(lease["user-context"]["civic-note"], testing::EndsWith(" r#c0000201 s=sw p=1"));
    const json theirs = {{"asset", {{"tag", 7}, {"owners", {"lab"}}}}};
    lease["user-context"].update(theirs);
    ASSERT_EQ(kea.command("lease4-update", lease)["result"], 0);
    client.agent[0].second = "2";
    client.rebind();
    EXPECT_EQ(leaseOf(kea)["user-context"]["asset"], theirs["asset"]);
    EXPECT_THAT(leaseOf(kea)["user-context"]["civic-note"],
                testing::EndsWith(" r#c0000201 s=sw p=2"));
    client.agent = {};
    client.rebind();
    EXPECT_EQ(leaseOf(kea)["user-context"], theirs);
}

TEST_F(Renewal, ADamagedNoteCountsAsNone) {
    Kea &kea = start(4, withLeaseCommands());
    client.lease();
    for (const json &note :
         {json("c0000201:7377:3"), json("::31"), json(7), json(string(5000, '1'))}) {
        for (const char *key : {"civic-note", "civic-port"}) {
            json lease = leaseOf(kea);
            lease["user-context"] = {{key, note}};
            ASSERT_EQ(kea.command("lease4-update", lease)["result"], 0);
            EXPECT_EQ(client.renew().room(), "no room");
        }
    }
}

TEST_F(Renewal, ComesFromThePartnerAfterAFailover) {
    Kea partner(lan.addHost(2), 4, asPartner(withLeaseCommands(), "two"), "partner");
    partner.start();
    Kea &primary = start(4, asPartner(withLeaseCommands(), "one"));
    primary.awaitHaState("hot-standby");
    partner.awaitHaState("hot-standby");
    EXPECT_EQ(primary.command("civic-status")["arguments"]["hash"],
              partner.command("civic-status")["arguments"]["hash"]);
    EXPECT_EQ(client.lease().room(), "101");
    primary.stop(SIGKILL);
    partner.awaitHaState("partner-down");
    client.server = "198.51.100.2";
    EXPECT_EQ(client.renew().room(), "101");
    EXPECT_EQ(client.inform().room(), "101");
}
