// SPDX-License-Identifier: MPL-2.0
// What DHCPv6 has of its own: layers of relays, DUIDs, and more kinds of message.
#include "tests/wire/wire.h"

using namespace support;
using Dhcp6 = Wire;

TEST_F(Dhcp6, TheOptionIsInEveryReplyThatConfigures) {
    provision();
    start(6);
    Client6 client(1, "1", "sw");
    for (const int type : {SOLICIT, REQUEST6, RENEW, REBIND, INFORMATION_REQUEST}) {
        EXPECT_EQ(client.send(type).room(), "101") << type;
    }
    EXPECT_EQ(client.send(CONFIRM).room(), "no option");
    EXPECT_EQ(client.send(RELEASE6).room(), "no option");
}

TEST_F(Dhcp6, PortAndSwitchComeFromTheOneLayerNearestTheClient) {
    provision();
    start(6);
    Client6 client(1, "1", "sw");
    client.relays.push_back({"2001:db8:3::1", {{18, "2"}, remoteId6("sw")}});
    EXPECT_EQ(client.lease().room(), "101");
    client.relays[0].options = {{18, "1"}};
    EXPECT_EQ(client.lease().room(), "no room");
    client.relays[0].options = {};
    EXPECT_EQ(client.lease().room(), "102");
}

TEST_F(Dhcp6, ALightweightRelayTakesTheAddressOfTheRelayBehindIt) {
    import("relay,port,country,ROOM\n2001:db8:1::1,7,CH,107\n2001:db8:1::1,uplink,CH,closet");
    start(6, keaConfig(6, {{"trusted-relays", {"2001:db8:1::/64"}}}));
    Client6 client;
    client.relays = {{"::", {{18, "7"}}}, {"2001:db8:1::1", {{18, "uplink"}}}};
    EXPECT_EQ(client.lease().room(), "107");
}

TEST_F(Dhcp6, TheMacComesFromOption79OrALinkLayerDuid) {
    import("mac,country,ROOM\n00:00:5e:00:53:01,CH,relay\n00:00:5e:00:53:02,CH,duid");
    start(6);
    Client6 client;
    for (const auto &[duid, room] : {std::pair{"0003000100005e005302", "duid"},
                                     {"000100011234567800005e005302", "duid"},
                                     {"000200007ed900005e005302", "no option"}}) {
        client.duid = unhex(duid);
        EXPECT_EQ(client.lease().room(), room) << duid;
    }
    client.extra = {{79, unhex("000100005e005301")}};
    EXPECT_EQ(client.lease().room(), "no option");
    client.duid = unhex("0003000100005e005302");
    client.relays[0].options = client.extra;
    EXPECT_EQ(client.lease().room(), "relay");
}

TEST_F(Dhcp6, PrefixDelegationAloneMatchesTheLinkAndNotTheDelegatedPrefix) {
    import("subnet,country,ROOM\n2001:db8:1::/64,CH,link\n2001:db8:8000::/40,CH,delegated");
    json config = keaConfig(6);
    config["subnet6"][0]["pd-pools"] = {
        {{"prefix", "2001:db8:8000::"}, {"prefix-len", 40}, {"delegated-len", 56}}};
    start(6, config);
    Client6 router;
    router.ia = 25;
    const Reply reply = router.lease();
    EXPECT_THAT(reply.option(25), HasSubstr(unhex("20010db88000")));
    EXPECT_EQ(reply.room(), "link");
}

TEST_F(Dhcp6, RapidCommitHasItInTheOnlyReply) {
    provision();
    json config = keaConfig(6);
    config["subnet6"][0]["rapid-commit"] = true;
    start(6, config);
    Client6 client(1, "2", "sw");
    client.extra = {{14, ""}};
    const Reply reply = client.send(SOLICIT);
    EXPECT_EQ(reply.type, REPLY);
    EXPECT_EQ(reply.room(), "102");
}

TEST_F(Dhcp6, AnInformationRequestMatchesKeasSubnetWithAndWithoutARelay) {
    import("subnet,country,ROOM\n2001:db8:1::/64,CH,relayed\n2001:db8:1::/120,CH,a "
           "part\n2001:db8:ff::/48,CH,direct\n2001:db8:3::/64,CH,other");
    start(6);
    Client6 client;
    EXPECT_EQ(client.send(INFORMATION_REQUEST).room(), "relayed");
    client.relays[0].peer = "2001:db8:3::5";
    EXPECT_EQ(client.send(INFORMATION_REQUEST).room(), "relayed");
    client.relays[0].peer = "2001:db8:1::5";
    EXPECT_EQ(client.send(INFORMATION_REQUEST).room(), "a part");
    client.relays = {};
    EXPECT_EQ(client.send(INFORMATION_REQUEST).room(), "direct");
}

TEST_F(Dhcp6, IdentifiersInTheClientsOwnMessageAreIgnored) {
    provision();
    start(6);
    Client6 client;
    client.extra = {{18, "1"}, remoteId6("sw")};
    EXPECT_EQ(client.lease().room(), "no room");
    client.relays = {};
    EXPECT_EQ(client.lease().room(), "no room");
}

TEST_F(Dhcp6, OddIdentifiersDoNoHarm) {
    provision();
    import("parent,switch,port,ROOM\nsite,edgesw,1,text\nsite,00:00:5e:00:53:01,1,mac");
    start(6);
    const std::vector<std::pair<Options, string>> cases = {
        {{{18, ""}, remoteId6("sw")}, "no room"},
        {{{18, "1"}, remoteId6("")}, "no room"},
        {{{18, "1"}, {18, "2"}, remoteId6("sw")}, "no room"},
        {{{18, "1"}, {18, "1"}, remoteId6("sw")}, "101"},
        {{{18, string(300, 'x')}, remoteId6(string(300, 'y')), {79, unhex("0001")}}, "no room"},
        // Without an enterprise number.
        {{{18, "1"}, {37, "edgesw"}}, "text"},
        {{{18, "1"}, {37, "coresw"}}, "no room"},
        {{{18, "1"}, {37, unhex("00005e005301")}}, "mac"},
    };
    for (const auto &[options, room] : cases) {
        Client6 client;
        client.relays[0].options = options;
        const Reply reply = client.lease();
        EXPECT_NE(reply.address, "");
        EXPECT_EQ(reply.room(), room);
    }
}
