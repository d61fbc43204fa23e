// SPDX-License-Identifier: MPL-2.0
// Described switches against a real Kea, in the bytes that their vendors document.
#include "tests/wire/wire.h"

using namespace support;

namespace {

const string DESCRIBED = "parent,switch,port,room,switch-id,switch-relay,switch-format\n";

class Inventory : public Wire {
protected:
    void SetUp() override { provision(); }

    static string room(const string &circuit_id, const std::optional<string> &remote_id,
                       const string &relay = "192.0.2.1") {
        Client4 client(1, circuit_id, remote_id);
        client.relay = relay;
        return client.discover().room();
    }

    static json unmatched(const Kea &kea) {
        return kea.command("civic-unmatched")["arguments"]["ports"];
    }
};

// `sent` is "CIRCUIT-ID/REMOTE-ID" in hex, with "-" for none.
Options identifiers(const string &sent, int circuit_code, int remote_code) {
    Options options;
    const size_t slash = sent.find('/');
    for (const auto &[code, digits] :
         {std::pair{circuit_code, sent.substr(0, slash)}, {remote_code, sent.substr(slash + 1)}}) {
        if (digits != "-") {
            options.emplace_back(code, unhex(digits));
        }
    }
    return options;
}

} // namespace

TEST_F(Inventory, EveryBuiltInFormatGivesItsRoomOnBothVlansAndNotNextDoor) {
    Kea &kea4 = start(4);
    Kea &kea6 = start(6);
    uint32_t number = 0;
    for (const Strings &row : readTable(SOURCE_DIR "/tests/fixtures/switches.tsv")) {
        const string relay = row[1] == "4" ? "192.0.2.1" : "2001:db8:1::1";
        sh("rm -f civic.db");
        import("name,subnet,country,switch,port,room,switch-id,switch-relay,switch-format\n"
               "site,0.0.0.0/0,CH,,,,,,\nsite,::/0,,,,,,,\n,,CH,access," +
                   row[3] + ",204," + (row[2] == "(by relay)" ? "," + relay : row[2] + ",") + "," +
                   row[0],
               "--strict");
        (row[1] == "4" ? kea4 : kea6).command("civic-reload");
        for (const auto &[sent, expected] :
             {std::pair{row[4], "204"}, {row[5], "204"}, {row[6], "no room"}}) {
            SCOPED_TRACE(row[0] + " " + sent);
            Client4 four(++number);
            Client6 six(number);
            four.agent = identifiers(sent, 1, 2);
            six.relays = {{relay, identifiers(sent, 18, 37)}};
            EXPECT_EQ((row[1] == "4" ? four.lease() : six.lease()).room(), expected);
            EXPECT_EQ((row[1] == "4" ? four.renew() : six.send(RENEW)).room(), expected);
        }
    }
    EXPECT_EQ(number, 75U);
    EXPECT_EQ(kea4.statistic("civic-misfits") + kea6.statistic("civic-misfits"), 0);
}

TEST_F(Inventory, OwnPatternsAndBytesThatLookLikeText) {
    import(DESCRIBED + "site,a,Ethernet1/0/5,a,,,Vlan{vlan}+{port}\n"
                       "site,b,1/5,b,,,{port} {vlan}\n"
                       "site,c,1/58,c,,,{host}{vlan:2}{module:1}{port:1} => {module}/{port}\n"
                       "site,d,47/58,d,,,vlan-slot-port\n"
                       "site,e,2/42,e,,,vlan-slot-port");
    start(4);
    for (const uint32_t vlan : {2, 10, 32, 47, 58, 258, 0xa3a, 4094}) {
        EXPECT_EQ(room("Vlan" + std::to_string(vlan) + "+Ethernet1/0/5", "a"), "a");
        EXPECT_EQ(room("1/5 " + std::to_string(vlan), "b"), "b");
        EXPECT_EQ(room("edge:1" + bigEndian(vlan, 2) + "\x01:", "c"), "c");
        EXPECT_EQ(room(bigEndian(vlan, 2) + "/:", "d"), "d");
        EXPECT_EQ(room(bigEndian(vlan, 2) + "\x02*", "e"), "e");
    }
    EXPECT_EQ(room("Vlan10+Ethernet1/0/50", "a"), "no room");
    EXPECT_EQ(room("2/5 10", "b"), "no room");
    EXPECT_EQ(room("edge" + bigEndian(10, 2) + "\x02:", "c"), "no room");
}

TEST_F(Inventory, ARelayNeverClaimsAnotherSwitchsPacket) {
    import(DESCRIBED + "site,core,Ethernet5,core,,192.0.2.1,arista\nsite,core,*,whole,,,\n"
                       "site,edge,Ethernet5,edge,,,arista");
    start(4);
    EXPECT_EQ(room("Ethernet5:Vlan10", {}), "core");
    EXPECT_EQ(room("Ethernet6:Vlan10", {}), "whole");
    EXPECT_EQ(room("Ethernet5:Vlan10", "edge"), "edge");
    EXPECT_EQ(room("Ethernet5:Vlan10", "stranger"), "no room");
    EXPECT_EQ(room("Ethernet5:Vlan10", "00:00:5e:00:53:07"), "no room");
    EXPECT_EQ(room("Ethernet5:Vlan10", {}, "192.0.2.2"), "no room");
    EXPECT_EQ(Client4().discover().room(), "no room");
}

TEST_F(Inventory, OneBindingCoversAllSsidsOfAnAccessPoint) {
    import(DESCRIBED +
           "site,wlc,0000.5e00.5310,hall,,192.0.2.1,access-point\nsite,wlc,*,campus,,,\n"
           "site,ap-lab,*,lab,00:00:5e:00:53:20,,access-point");
    start(4);
    for (const string sent : {"00:00:5e:00:53:10", "00:00:5e:00:53:10:guest",
                              "00-00-5E-00-53-10;Staff:5G;s", "00005e005310:ab"}) {
        Client4 in_remote_id;
        in_remote_id.agent = {{2, sent}};
        EXPECT_EQ(in_remote_id.lease().room(), "hall") << sent;
        EXPECT_EQ(in_remote_id.renew().room(), "hall") << sent;
        EXPECT_EQ(room(sent, {}), "hall") << sent;
        EXPECT_EQ(room(unhex("00000001"), sent), "hall") << sent;
    }
    EXPECT_EQ(room("00:00:5e:00:53:11:guest", {}), "campus");
    EXPECT_EQ(room("swp5", "00:00:5e:00:53:01"), "no room");
    EXPECT_EQ(room("00:00:5e:00:53:20:guest", {}, "203.0.113.1"), "lab");
    EXPECT_EQ(room("0", "00:00:5e:00:53:20:guest"), "lab");
}

TEST_F(Inventory, BytesThatDoNotFitAreCountedLoggedAndListed) {
    import(DESCRIBED + "site,lib,Gi1/0/5,204,0000.5e00.5301,,cisco-from-3");
    Kea &kea = start(4);
    const string id = unhex("000600005e005301");
    for (int i = 0; i < 3; i++) {
        EXPECT_EQ(room("Gi1/0/5", id), "no room");
    }
    room(unhex("0004000a0108"), id);
    room(unhex("000400140108"), id);
    EXPECT_EQ(kea.statistic("civic-misfits"), 3);
    const string log = kea.log();
    EXPECT_THAT(log, HasSubstr("switch lib sent the port 0x4769312f302f35, which does not fit"));
    EXPECT_EQ(occurrences(log, "CIVIC_PORT_MISFIT"), 1U);
    const json ports = unmatched(kea);
    ASSERT_EQ(ports.size(), 2U);
    EXPECT_EQ(ports[0]["selector"], "--switch lib --port Gi1/0/6");
    EXPECT_EQ(ports[0]["count"], 2);
    EXPECT_EQ(ports[0]["misfit"], false);
    EXPECT_EQ(ports[1]["misfit"], true);
    EXPECT_EQ(kea.command("civic-lookup",
                          {{"switch", "lib"}, {"port", "gi1/0/5"}})["arguments"]["selector"],
              "--switch lib --port Gi1/0/5");
}

TEST_F(Inventory, UnmatchedOffersOnlyWildcardsThatCoverOneJack) {
    Kea &kea = start(4);
    for (const auto &[sent, offered] :
         std::vector<std::pair<string, string>>{{"sw1:Ethernet5", ""},
                                                {"00:00:5e:00:53:10", ""},
                                                {"xe-0/0/14:2", ""},
                                                {"1:5", ""},
                                                {"sw1:Vlan10", ""},
                                                {"ge-0/0/1.0:voice", "ge-0/0/1.0:*"},
                                                {"Ethernet5:Vlan10", "Ethernet5:*"},
                                                {"sw1 eth 1/5:10", "sw1 eth 1/5:*"}}) {
        room(sent, "other");
        EXPECT_EQ(unmatched(kea)[0].value("port-on-any-vlan", ""), offered) << sent;
    }
    Client4 client;
    client.agent = {{2, "lonely"}};
    client.discover();
    EXPECT_EQ(unmatched(kea)[0]["selector"], "--switch lonely");
    ok("bind site --switch lonely");
    kea.command("civic-reload");
    client.discover();
    EXPECT_THAT(unmatched(kea).dump(), Not(HasSubstr("lonely")));
}

TEST_F(Inventory, TheExampleGivesEveryJackItsRoom) {
    ok("import --strict " EXAMPLES_DIR "/switches.csv " EXAMPLES_DIR "/inventory.csv");
    start(4);
    const string lib1 = unhex("000600005e005301");
    for (uint32_t port = 1; port <= 24; port++) {
        EXPECT_EQ(room(unhex("0004006401") + bigEndian(port + 2, 1), lib1), "100");
    }
    EXPECT_EQ(room(unhex("00040064011b"), lib1), "107");
    EXPECT_EQ(room(unhex("00040064011c"), lib1), "no room");
    EXPECT_EQ(room(unhex("000400640210"), lib1), "204");
    EXPECT_EQ(room(unhex("000400640220"), lib1), "210");
    EXPECT_EQ(room(unhex("000400640221"), lib1), "210");
    EXPECT_EQ(room(unhex("0011"), unhex("00005e005302")), "301");
    EXPECT_EQ(room("ge-0/0/7.0:200", "gym-sw1"), "Office");
    EXPECT_EQ(room("Ethernet14:Vlan200", {}, "203.0.113.1"), "Court");
}

TEST_F(Inventory, ACampusOfThreeThousandJacks) {
    struct Jack {
        string circuit_id, remote_id, room;
    };
    std::vector<Jack> jacks;
    string sheet = DESCRIBED;
    for (uint32_t n = 0; n < 3000; n++) {
        const uint32_t device = n / 96;
        const uint32_t module = n / 48 % 2 + 1;
        const uint32_t port = n % 48 + 1;
        const string mac = unhex("00005e0053") + bigEndian(device, 1);
        const string numbers = std::to_string(module) + "/0/" + std::to_string(port);
        const bool is_cisco = device % 2 == 0;
        sheet += "site,edge" + std::to_string(device) + (is_cisco ? ",Gi" : ",ge-") + numbers +
                 ",r" + std::to_string(n) + "," + hex(mac) +
                 (is_cisco ? ",,cisco-from-3\n" : ",,juniper\n");
        jacks.push_back({is_cisco ? unhex("0004") + bigEndian(n + 1, 2) + bigEndian(module, 1) +
                                        bigEndian(port + 2, 1)
                                  : "ge-" + numbers + ".0:" + std::to_string(n + 1),
                         is_cisco ? unhex("0006") + mac : mac, "r" + std::to_string(n)});
    }
    import(sheet, "--strict");
    start(4);
    for (const Jack &jack : jacks) {
        ASSERT_EQ(room(jack.circuit_id, jack.remote_id), jack.room);
    }
}
