// SPDX-License-Identifier: MPL-2.0
// Option 82 as real switches and relays fill it in.
#include "tests/wire/wire.h"

using namespace support;
using Switches = Wire;

TEST_F(Switches, EveryVendorsFormatBindsAsAnOperatorWouldTypeIt) {
    struct Case {
        string vendor, selector, circuit_id;
        std::optional<string> remote_id;
    };
    const std::vector<Case> cases = {
        {"Cisco", "--switch 0000.5e00.5301 --port 1/5", unhex("000400640105"),
         unhex("000600005e005301")},
        {"Cisco string", "--switch sw1 --port Gi1/0/5", unhex("0107") + "Gi1/0/5",
         unhex("0103") + "sw1"},
        {"D-Link", "--switch 00-00-5E-00-53-02 --port 0/17", unhex("0004000f0011"),
         unhex("000600005e005302")},
        {"Comware", "--switch 0000-5e00-5303 --port 0x0004000a1003", unhex("0004000a1003"),
         unhex("000600005e005303")},
        {"Juniper", "--switch 00:00:5e:00:53:04:192.0.2.4 --port 'ge-1/0/1.0:*'", "ge-1/0/1.0:43",
         "00:00:5e:00:53:04:192.0.2.4"},
        {"Juniper sub-port 2", "--switch 00005e005305 --port xe-0/0/14:2", "xe-0/0/14:2",
         "00:00:5e:00:53:05"},
        {"Juniper sub-port 3", "--switch 00005e005305 --port xe-0/0/14:3", "xe-0/0/14:3",
         "00:00:5e:00:53:05"},
        {"Arista", "--relay 192.0.2.1 --port 'Ethernet14:*'", "Ethernet14:Vlan2001", {}},
        {"Arista wrapped",
         "--relay 192.0.2.1 --port 'Ethernet15:*'",
         unhex("000f") + "Ethernet15:2001",
         {}},
        {"TR-101", "--port 'sw1 eth 1/5:*'", "sw1 eth 1/5:100", ""},
        {"MikroTik", "--port 'My Switch eth 0/2'", "My Switch eth 0/2", unhex("020000000001")},
        {"dhcrelay", "--subnet 192.0.2.0/24 --circuit-id eth1", "eth1", {}},
    };
    for (const Case &c : cases) {
        writeFile("a.xml", address("<country>CH</country><ROOM>" + c.vendor + "</ROOM>"));
        ok("import a.xml --name " + shellWord(c.vendor) + " " + c.selector);
    }
    start(4);
    for (const Case &c : cases) {
        Client4 client(1, c.circuit_id, c.remote_id);
        EXPECT_EQ(client.lease().room(), c.vendor);
        EXPECT_EQ(client.renew().room(), c.vendor);
    }
    EXPECT_EQ(Client4(1, "xe-0/0/14:1", "00:00:5e:00:53:05").lease().room(), "no option");
}

TEST_F(Switches, APhoneAndAPcOnOneJackGetOneRoom) {
    import("switch,port,country,ROOM\n00:00:5e:00:53:01,1/5,CH,204");
    start(4);
    const string sw = unhex("000600005e005301");
    Client4 phone(1, unhex("000400c80105"), sw);
    phone.relay = "203.0.113.1";
    EXPECT_EQ(phone.lease().room(), "204");
    EXPECT_EQ(Client4(2, unhex("000400640105"), sw).lease().room(), "204");
    EXPECT_EQ(Client4(3, unhex("000400640106"), sw).lease().room(), "no option");
}

TEST_F(Switches, PortsOfOneNameAreToldApartBySwitchRelayOrSubnet) {
    import("switch,relay,subnet,port,country,ROOM\nsw1,,,Gi1/0/5,CH,one\nsw2,,,Gi1/0/5,CH,two\n"
           ",192.0.2.2,,Gi1/0/5,CH,relay\n,,203.0.113.0/24,Gi1/0/5,CH,subnet");
    start(4);
    EXPECT_EQ(Client4(1, "Gi1/0/5", "sw1").lease().room(), "one");
    EXPECT_EQ(Client4(1, "Gi1/0/5", "sw2").lease().room(), "two");
    EXPECT_EQ(Client4(1, "Gi1/0/5", "sw3").lease().room(), "no option");
    Client4 client(2, "Gi1/0/5");
    client.relay = "192.0.2.2";
    EXPECT_EQ(client.lease().room(), "relay");
    client.relay = "203.0.113.1";
    EXPECT_EQ(client.lease().room(), "subnet");
}

TEST_F(Switches, EmptyShortAndRepeatedIdentifiersDoNoHarm) {
    provision();
    start(4);
    const std::vector<Options> agents = {
        {{1, ""}, {2, ""}},
        {{1, unhex("00")}, {2, unhex("0006")}},
        {{1, unhex("0004")}, {2, "sw"}},
        {{1, "1"}, {1, "2"}, {2, "sw"}},
        {{1, string(250, ':')}},
        {{9, unhex("0000000900")}},
    };
    for (const Options &agent : agents) {
        Client4 client;
        client.agent = agent;
        EXPECT_EQ(client.lease().room(), "no room");
        EXPECT_EQ(client.renew().room(), "no room");
    }
}

TEST_F(Switches, AnUntrustedRelayFallsToTheRanksWithoutPortAndSwitch) {
    provision();
    import("parent,switch,mac,ROOM\nsite,sw,,switch\nsite,,02:00:00:00:00:07,mac");
    Kea &kea4 = start(4, keaConfig(4, {{"trusted-relays", {"192.0.2.0/31", "2001:db8:1::1"}}}));
    start(6, keaConfig(6, {{"trusted-relays", {"192.0.2.0/31", "2001:db8:1::1"}}}));
    EXPECT_EQ(Client4(1, "1", "sw").lease().room(), "101");
    EXPECT_EQ(Client6(1, "1", "sw").lease().room(), "101");
    for (const auto &[number, room] : {std::pair{2, "no room"}, {7, "mac"}}) {
        Client4 four(number, "1", "sw");
        Client6 six(number, "1", "sw");
        four.relay = "192.0.2.2";
        six.relays[0].link = "2001:db8:1::2";
        EXPECT_EQ(four.lease().room(), room);
        EXPECT_EQ(four.renew().room(), room);
        EXPECT_EQ(six.lease().room(), room);
    }
    EXPECT_EQ(kea4.statistic("civic-untrusted"), 6);
}

TEST_F(Switches, SnoopingIsTrustedOnlyAsTheZeroAddress) {
    provision();
    Client4 client(1, "1", "sw");
    client.relay = "";
    for (const auto &[trusted, room] :
         {std::pair{"0.0.0.0/32", "101"}, {"192.0.2.0/24", "no room"}}) {
        Kea &kea = start(4, keaConfig(4, {{"trusted-relays", {trusted}}}));
        EXPECT_EQ(client.lease().room(), room);
        kea.stop();
    }
}

TEST_F(Switches, ARepeatedIdentifierCountsOnlyIfItsCopiesAgree) {
    provision();
    setRoom("12", "112");
    setRoom("11", "111");
    import("parent,switch,port,ROOM\nsite,swx,1,joined");
    start(4);
    const std::vector<std::tuple<Options, Options, string>> cases = {
        {{{1, "1"}, {2, "sw"}}, {{1, "2"}}, "no room"},
        {{}, {{1, "1"}, {1, "2"}, {2, "sw"}}, "no room"},
        {{{1, "1"}, {2, "sw"}}, {{2, "x"}}, "no room"},
        {{{1, "1"}, {2, "sw"}}, {{1, "1"}, {2, "sw"}}, "101"},
        {{{1, "2"}}, {{2, "sw"}}, "102"},
    };
    for (const auto &[first, second, room] : cases) {
        Client4 client;
        client.extra = first.empty() ? Options() : Options{{82, pack(first, 1)}};
        client.agent = second;
        EXPECT_EQ(client.lease().room(), room) << hex(pack(first, 1) + pack(second, 1));
        client.extra = {};
        EXPECT_EQ(client.renew().room(), room);
    }
}
