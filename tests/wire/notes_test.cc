// SPDX-License-Identifier: MPL-2.0
// What a lease's note must never cost, and cases of it that the model does not reach.
#include "tests/wire/wire.h"

using namespace support;

class Notes : public Wire {
protected:
    Notes() { provision(); }

    static json located(const Kea &kea, const string &key, const string &value) {
        return kea.command("civic-locate", {{key, value}}).at("arguments");
    }

    static string roomAt(const Kea &kea, const string &address) {
        return roomOf(unhex(located(kea, "address", address).at("payload")));
    }

    static json leaseOf(const Kea &kea, const string &address) {
        const string command = contains(address, ":") ? "lease6-get" : "lease4-get";
        return kea.command(command, {{"ip-address", address}}).at("arguments");
    }

    Clock clock;
};

TEST_F(Notes, AnInformBesideARenewalNeverRollsTheLeaseBack) {
    Kea &kea = start(4, keaConfigWithLeases(4));
    Client4 client(1, "1", "sw");
    client.lease();
    for (int round = 0; round < 1500; round++) {
        clock.advance(1);
        client.agent[0].second = std::to_string(2 - round % 2);
        client.informAndRenewAtOnce();
        ASSERT_EQ(leaseOf(kea, client.address)["cltt"], clock.now) << round;
        ASSERT_EQ(roomAt(kea, client.address), "10" + client.agent[0].second) << round;
    }
}

TEST_F(Notes, ALeaseInARemovedSubnetIsNotSentToThePartner) {
    json config = keaConfigWithLeases(6);
    config["cache-threshold"] = 0.9;
    Client6 client(1, "1", "sw");
    client.relays[0].link = "2001:db8:3::1";
    Kea &primary = start(6, config);
    client.lease();
    config["subnet6"].erase(2);
    json second = config;
    second["interfaces-config"]["interfaces"] = {"eth0"};
    second["lease-database"]["persist"] = false;
    Kea &standby = add(lan.addHost(2), 6, asPartner(second, "two"), "partner");
    standby.start();
    // The order of the hooks does not matter.
    config = asPartner(config, "one");
    std::swap(config["hooks-libraries"].front(), config["hooks-libraries"].back());
    primary.reconfigure(config);
    primary.awaitHaState("hot-standby");
    standby.awaitHaState("hot-standby");

    client.relays[0].link = "2001:db8:1::1";
    client.lease();
    client.relays[0].options[0].second = "2";
    clock.advance(1);
    EXPECT_EQ(client.send(RENEW).room(), "102");
    EXPECT_EQ(roomAt(standby, client.address), "102");
}

TEST_F(Notes, AMessageMovesOnlyTheLeasesOfItsInterface) {
    json config = keaConfig(6);
    config["cache-threshold"] = 0.9;
    const Kea &kea = start(6, config);
    Client6 first(1, "1", "sw");
    Client6 second = first;
    second.iaid = 2;
    first.lease();
    second.lease();
    second.relays[0].options[0].second = "2";
    second.send(INFORMATION_REQUEST);
    EXPECT_EQ(roomAt(kea, first.address), "101") << "nothing tells which interface asks";
    for (const int type : {CONFIRM, RENEW}) {
        second.send(type);
        EXPECT_EQ(roomAt(kea, first.address), "101");
        EXPECT_EQ(roomAt(kea, second.address), "102");
    }
}

TEST_F(Notes, LocateGivesTheMacThatTheWireUsedOrNone) {
    import("mac,country,ROOM\n00:00:5e:00:53:01,CH,by relay\n02:00:00:00:00:01,CH,by duid\n"
           "00:00:5e:00:53:99,CH,switch");
    const Kea &kea = start(6);
    Client6 client(1);
    client.relays = {{"2001:db8:ff::8", {{79, unhex("000100005e005301")}}}};
    EXPECT_EQ(client.lease().room(), "by relay");
    if (TAKES_UNICAST6) {
        EXPECT_EQ(client.unicast(RENEW).room(), "by relay");
    }
    EXPECT_EQ(roomAt(kea, client.address), "by relay");
    EXPECT_EQ(located(kea, "address", client.address)["mac"], "00:00:5e:00:53:01");
    EXPECT_EQ(located(kea, "mac", "02:00:00:00:00:01")["match"], false);

    Client6 other(2, "9", unhex("00005e005399"));
    other.duid = unhex("0004") + string(16, 'u');
    EXPECT_EQ(other.lease().room(), "no room");
    EXPECT_EQ(roomAt(kea, other.address), "no room");
    EXPECT_EQ(located(kea, "address", other.address)["mac"], nullptr);
}

TEST_F(Notes, ALateClassCostsNoFurtherWrite) {
    import("class,country,ROOM\nlater,CH,later");
    json config = keaConfigWithLeases(4);
    const bool is_new = string(KEA_VERSION) >= "3";
    const string only_late = is_new ? "only-in-additional-list" : "only-if-required";
    config["cache-threshold"] = 0.9;
    config["client-classes"] = {
        {{"name", "late"}, {"test", "relay4[1].hex == '9'"}, {only_late, true}},
        {{"name", "later"}, {"test", "member('late')"}, {only_late, true}}};
    config["subnet4"][0]["pools"][0]
          [is_new ? "evaluate-additional-classes" : "require-client-classes"] = {"late", "later"};
    const Kea &kea = start(4, config);
    Client4 client(1, "9");
    client.lease();
    const int64_t granted = clock.now;
    for (const auto ask : {&Client4::rebind, &Client4::renew, &Client4::rebind, &Client4::inform}) {
        clock.advance(1);
        EXPECT_EQ((client.*ask)().room(), "later");
    }
    EXPECT_EQ(leaseOf(kea, client.address)["cltt"], granted);
    EXPECT_EQ(occurrences(readFile("leases4.csv"), client.address), kea.hasLeaseFile() ? 1U : 0U);
}

// Version 0.2.0 wrote these for grants at this time.
TEST_F(Notes, OfVersion02KeepTheirRooms) {
    constexpr int64_t GRANTED = 1800000000;
    import("class,country,ROOM\nannex,CH,annex");
    clock.advance(GRANTED + 100 - clock.now);
    json config = keaConfigWithLeases(4);
    config["client-classes"] = {{{"name", "annex"}, {"test", "relay4[2].hex == 'annex'"}}};
    const Kea &kea = start(4, config);
    const std::vector<std::pair<string, string>> notes = {
        {R"({"civic-grant":"24fa1cd8:3c","civic-port":"c0000201:7377:31"})", "101"},
        {R"({"civic-classes":["annex"],"civic-grant":"4c9a54a5","civic-port":"c0000201:616e6e6578:31"})",
         "annex"},
        {R"({"civic-grant":"de8210f8:00:disputed","civic-port":"c0000201:7377:31"})", "no room"},
    };
    for (uint32_t number = 1; number <= notes.size(); number++) {
        const auto &[context, room] = notes[number - 1];
        Client4 client(number);
        client.address = "192.0.2.10" + std::to_string(number);
        ASSERT_EQ(
            kea.command("lease4-add", {{"ip-address", client.address},
                                       {"hw-address", "02:00:00:00:00:0" + std::to_string(number)},
                                       {"valid-lft", 7200},
                                       {"expire", GRANTED + 7200},
                                       {"user-context", json::parse(context)}})["result"],
            0);
        EXPECT_EQ(roomAt(kea, client.address), room);
        EXPECT_EQ(client.renew().room(), room);
        EXPECT_EQ(client.inform().room(), room);
        EXPECT_EQ(leaseOf(kea, client.address)["user-context"].size(), 1U) << "the old keys go";
    }
}

TEST_F(Notes, GiveWayToOtherDataThatFillsTheLease) {
    const Kea &kea = start(4, keaConfigWithLeases(4));
    Client4 client(1, "1", "sw");
    client.lease();
    json lease = leaseOf(kea, client.address);
    const json theirs = {{"asset", string(8160, 'x')}};
    lease["user-context"] = theirs;
    ASSERT_EQ(kea.command("lease4-update", lease)["result"], 0);
    EXPECT_EQ(client.rebind().room(), "101");
    EXPECT_EQ(leaseOf(kea, client.address)["user-context"], theirs);
}

TEST_F(Notes, AreNeitherWrittenNorBelievedWithoutRememberPorts) {
    for (const int family : {4, 6}) {
        Kea &kea = start(family, keaConfigWithLeases(family));
        Client4 four(1, "1", "sw");
        Client6 six(1, "1", "sw");
        const auto lease = [&] { return family == 4 ? four.lease() : six.lease(); };
        const string noted = lease().address;
        kea.reconfigure(keaConfigWithLeases(family, {{"remember-ports", false}}));
        EXPECT_EQ(roomAt(kea, noted), "no room");
        EXPECT_THAT(located(kea, "address", noted)["reason"], HasSubstr("remember-ports is false"));
        if (family == 4) {
            EXPECT_EQ(four.renew().room(), "no room");
        }
        four = Client4(2, "2", "sw");
        six = Client6(2, "2", "sw");
        const Reply reply = lease();
        EXPECT_EQ(reply.room(), "102");
        EXPECT_FALSE(leaseOf(kea, reply.address).contains("user-context"));
    }
}

TEST_F(Notes, TheManualsWayToTurnTheCacheOffWorks) {
    ASSERT_THAT(readFile(SOURCE_DIR "/docs/reference/matching.md"),
                HasSubstr("`\"cache-max-age\": 0`"));
    json config = keaConfigWithLeases(4);
    config["cache-threshold"] = 0.9;
    config["cache-max-age"] = 0;
    const Kea &kea = start(4, config);
    Client4 client(1, "1", "sw");
    client.lease();
    clock.advance(1);
    client.rebind();
    EXPECT_EQ(leaseOf(kea, client.address)["cltt"], clock.now);
}

TEST_F(Notes, TheManualsWayForInfiniteLeasesWorks) {
    ASSERT_THAT(readFile(SOURCE_DIR "/docs/reference/matching.md"),
                HasSubstr("finite `valid-lifetime`"));
    json config = keaConfigWithLeases(4);
    config["valid-lifetime"] = UINT32_MAX;
    Kea &kea = start(4, config);
    Client4 client(1, "1", "sw");
    client.lease();
    json without = config;
    without["hooks-libraries"].erase(0);
    without.update({{"cache-max-age", 0}, {"valid-lifetime", 86400}});
    kea.reconfigure(without);
    clock.advance(1);
    client.agent[0].second = "2";
    client.rebind();
    kea.reconfigure(config);
    EXPECT_EQ(roomAt(kea, client.address), "no room");
}

TEST_F(Notes, ARegisteredAddressHasTheRoomOfItsPort) {
    if (string(KEA_VERSION) < "3") {
        GTEST_SKIP() << "this Kea registers no addresses";
    }
    const Kea &kea = start(6);
    constexpr int ADDR_REG_INFORM = 36;
    const string address = "2001:db8:1::abcd";
    Client6 client(1, "1", "sw");
    // Kea 3.0.3 compares the address with the relay's link-address, and RFC 9686 with its peer's.
    client.relays[0].link = client.relays[0].peer = address;
    const string lease = addressBytes(address) + bigEndian(3600, 4) + bigEndian(7200, 4);
    for (const string port : {"1", "2"}) {
        client.relays[0].options[0].second = port;
        const Socket relay(true, 547);
        relay.send(client.server, relayed6(bigEndian(ADDR_REG_INFORM, 1) + bigEndian(1, 3) +
                                               pack({{1, client.duid}, {5, lease}}, 2),
                                           client.relays));
        ASSERT_EQ(relay.receive(10).value().type, ADDR_REG_INFORM + 1);
        EXPECT_EQ(roomAt(kea, address), "10" + port);
        EXPECT_EQ(located(kea, "mac", "02:00:00:00:00:01")["ip"], address);
        EXPECT_EQ(kea.command("civic-clients")["arguments"]["clients"][0]["port"], port);
    }
}

TEST_F(Notes, ALeaseWhoseSubnetIdIsGoneIsInTheSubnetThatHoldsIt) {
    import("subnet-id,country,ROOM\n7,CH,lower\n8,CH,upper\n9,CH,wide");
    json config = keaConfigWithLeases(4);
    Kea &kea = start(4, config);
    const Strings addresses = {"192.0.2.5", "192.0.2.100", "192.0.2.200", "198.18.7.7",
                               "203.0.113.9"};
    for (size_t i = 0; i < addresses.size(); i++) {
        kea.command("lease4-add", {{"ip-address", addresses[i]},
                                   {"hw-address", "02:00:00:00:00:0" + std::to_string(i)}});
    }
    config["sanity-checks"] = {{"lease-checks", "none"}};
    config["subnet4"] = {{{"id", 7}, {"subnet", "192.0.2.0/26"}},
                         {{"id", 8}, {"subnet", "192.0.2.128/25"}},
                         {{"id", 9}, {"subnet", "198.18.0.0/16"}}};
    kea.reconfigure(config);
    Strings rooms;
    const json page = kea.command("civic-clients");
    for (const json &client : page["arguments"]["clients"]) {
        rooms.push_back(roomOf(unhex(client["payload"])));
    }
    EXPECT_EQ(rooms, (Strings{"lower", "no room", "upper", "wide", "no room"}));
}

TEST_F(Notes, ALateClassWhoseTestFailsOrIsMissingCostsNoLease) {
    import("class,country,ROOM\nbroken,CH,broken");
    json config = keaConfig(4);
    const bool is_new = string(KEA_VERSION) >= "3";
    config["client-classes"] = {{{"name", "broken"},
                                 {"test", "addrtotext(relay4[1].hex) == ''"},
                                 {is_new ? "only-in-additional-list" : "only-if-required", true}}};
    config["subnet4"][0][is_new ? "evaluate-additional-classes" : "require-client-classes"] = {
        "undefined", "broken"};
    start(4, config);
    Client4 client(1, "9");
    EXPECT_EQ(client.lease().room(), "no room");
    EXPECT_EQ(client.renew().room(), "no room");
}
