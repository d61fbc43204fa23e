// SPDX-License-Identifier: MPL-2.0
// The main job: who gets the option, and what is in it.
#include "tests/wire/wire.h"

using namespace support;
using Serving = Wire;

TEST_F(Serving, BothFamiliesCarryTheSameBytesByPortAndBySubnet) {
    provision();
    start(4);
    start(6);
    const string room = payload("CH", {{3, "Biel"}, {28, "101"}});
    Client4 four(1, "1", "sw");
    EXPECT_EQ(four.discover().civic(), room);
    EXPECT_EQ(four.lease().civic(), room);
    EXPECT_EQ(Client6(1, "1", "sw").lease().civic(), room);
    EXPECT_EQ(Client4(2, "9", "sw").lease().civic(), payload("CH", {{3, "Biel"}}));
    EXPECT_EQ(Client6(2, "9", "sw").lease().civic(), payload("CH", {{3, "Biel"}}));
}

TEST_F(Serving, OnlyAClientThatAsksGetsItUnlessAlwaysSend) {
    provision();
    Client4 four(1, "1", "sw");
    Client6 six(1, "1", "sw");
    four.asks = six.asks = false;
    for (const bool always : {false, true}) {
        Kea &kea4 = start(4, keaConfig(4, {{"always-send", always}}));
        Kea &kea6 = start(6, keaConfig(6, {{"always-send", always}}));
        EXPECT_EQ(four.lease().room(), always ? "101" : "no option");
        EXPECT_EQ(six.lease().room(), always ? "101" : "no option");
        kea4.stop();
        kea6.stop();
    }
}

TEST_F(Serving, ANakHasNoAddress) {
    provision();
    start(4, keaConfig(4, {{"always-send", true}}));
    Client4 client(1, "1", "sw");
    const Reply reply = client.request(Client4(2).lease().address);
    EXPECT_EQ(reply.type, NAK);
    EXPECT_EQ(reply.room(), "no option");
}

TEST_F(Serving, AMatchReplacesKeasOwnOptionWhichOtherwiseStays) {
    import("switch,port,country,ROOM\nsw,1,CH,101");
    const string fallback = payload("CH", {{28, "static"}});
    for (const int family : {4, 6}) {
        json config = keaConfig(family);
        config["option-data"] = {{{"code", family == 4 ? 99 : 36},
                                  {"csv-format", false},
                                  {"data", hex(fallback)},
                                  {"always-send", true}}};
        start(family, config);
    }
    for (const bool asks : {true, false}) {
        Client4 four(1, "1", "sw");
        Client6 six(1, "1", "sw");
        four.asks = six.asks = asks;
        EXPECT_EQ(four.lease().civic(), payload("CH", {{28, "101"}}));
        EXPECT_EQ(six.lease().civic(), payload("CH", {{28, "101"}}));
    }
    EXPECT_EQ(Client4(2, "2", "sw").lease().civic(), fallback);
    EXPECT_EQ(Client6(2, "2", "sw").lease().civic(), fallback);
}

TEST_F(Serving, ClientsOnTheServersOwnLinkMatchItsSubnet) {
    import("subnet,subnet-id,country,ROOM\n198.51.100.0/24,,CH,by "
           "prefix\n,1,CH,elsewhere\n2001:db8:ff::/64,,CH,by prefix");
    Kea &kea4 = start(4);
    Kea &kea6 = start(6);
    Client4 four;
    Client6 six;
    four.relay = "";
    six.relays = {};
    EXPECT_EQ(four.lease().room(), "by prefix");
    EXPECT_EQ(six.lease().room(), "by prefix");
    import("subnet-id,country,ROOM\n2,CH,by id");
    kea4.command("civic-reload");
    kea6.command("civic-reload");
    EXPECT_EQ(four.lease().room(), "by id");
    EXPECT_EQ(six.lease().room(), "by id");
}

TEST_F(Serving, InASharedNetworkTheSubnetOfTheLeaseCounts) {
    import("subnet-id,country,ROOM\n1,CH,first\n3,CH,sibling");
    for (const int family : {4, 6}) {
        const string key = "subnet" + std::to_string(family);
        json config = keaConfig(family);
        config[key][0]["pools"] = {
            {{"pool", family == 4 ? "192.0.2.100/32" : "2001:db8:1::100/128"}}};
        config["shared-networks"] = {{{"name", "floor"}, {key, {config[key][0], config[key][2]}}}};
        config.erase(key);
        start(family, config);
    }
    EXPECT_EQ(Client4(1).lease().room(), "first");
    EXPECT_EQ(Client6(1).lease().room(), "first");
    Client4 second(2);
    EXPECT_EQ(second.discover().room(), "sibling");
    EXPECT_EQ(second.lease().room(), "sibling");
    EXPECT_THAT(second.address, HasSubstr("203.0.113."));
    EXPECT_EQ(second.renew().room(), "sibling");
    EXPECT_EQ(second.informThroughRelay().room(), "sibling");
    EXPECT_EQ(Client6(2).lease().room(), "sibling");
}

TEST_F(Serving, EachRankWinsWhenThoseAboveItAreGone) {
    import("subnet,subnet-id,switch,port,mac,class,default,what,country,ROOM\n"
           ",,sw,1,,,,,CH,port\n,,,,02:00:00:00:00:01,,,,CH,mac\n,,sw,,,,,1,CH,switch\n,,,,,phones,"
           ",,CH,class\n"
           ",1,,,,,,,CH,subnet-id\n192.0.2.0/24,,,,,,,,CH,subnet\n,,,,,,yes,0,CH,default");
    json config = keaConfig(4);
    config["client-classes"] = {{{"name", "phones"}, {"test", "option[60].text == 'phone'"}}};
    Kea &kea = start(4, config);
    Client4 client(1, "1", "sw");
    client.extra = {{60, "phone"}};
    const std::vector<std::tuple<string, int, string>> ranks = {
        {"port", 2, "--switch sw --port 1"}, {"mac", 2, "--mac 0200.0000.0001"},
        {"switch", 1, "--switch sw"},        {"class", 2, "--class phones"},
        {"subnet-id", 2, "--subnet-id 1"},   {"subnet", 2, "--subnet 192.0.2.0/24"},
        {"default", 0, "--default"}};
    for (const auto &[room, what, selector] : ranks) {
        EXPECT_EQ(client.lease().civic(), payload("CH", {{28, room}}, what));
        ok("unbind " + selector);
        kea.command("civic-reload");
    }
    EXPECT_EQ(client.lease().room(), "no option");
}

TEST_F(Serving, ItWorksWithThreadsOffToo) {
    provision();
    json config = keaConfig(4);
    config["multi-threading"]["enable-multi-threading"] = false;
    Kea &kea = start(4, config);
    Client4 client(1, "1", "sw");
    EXPECT_EQ(client.lease().room(), "101");
    EXPECT_EQ(client.renew().room(), "101");
    EXPECT_EQ(kea.statistic("civic-sent"), 3);
}

TEST_F(Serving, ThePublicSamplesAndTheRfcExamplesArriveInBothFamilies) {
    SKIP_WITHOUT_PUBLIC_FILES();
    writeFile("rfc.xml", excerpt("rfc5139.txt", "5.  Example", "<civicAddress", "</civicAddress>"));
    writeFile("draft.xml", excerpt("draft-ietf-geopriv-revised-civic-lo-00.txt", "5. Example",
                                   "<civicAddress", "</civicAddress>"));
    Strings files = {"rfc.xml", "draft.xml"};
    for (const Strings &row : readTable(SOURCE_DIR "/tests/fixtures/public-samples.tsv")) {
        if (row[1] == "valid") {
            files.push_back(publicFile("samples/public/" + row[0]));
        }
    }
    ASSERT_GT(files.size(), 10U);
    for (const string &file : files) {
        ok("import --port " + shellWord(file) + " " + shellWord(file));
    }
    start(4);
    start(6);
    for (const string &file : files) {
        const string sent = Client4(1, file).lease().civic();
        EXPECT_EQ(sent, unhex(ok("encode " + shellWord(file)))) << file;
        EXPECT_EQ(Client6(1, file).lease().civic(), sent) << file;
    }
    EXPECT_EQ(Client4(1, "draft.xml").lease().room(), "Westerns and Classics");
    const Reply airport = Client4(1, publicFile("samples/public/09-ng911lib-airport.xml")).lease();
    EXPECT_EQ(hex(airport.civic()), readTable(SOURCE_DIR "/tests/fixtures/vectors.tsv").back()[1]);
    EXPECT_EQ(airport.pieces(99), 2U);
}

TEST_F(Serving, TheExampleConfigurationsLoadAndServe) {
    ok("import " + shellWord(EXAMPLES_DIR));
    for (const int family : {4, 6}) {
        const string name = std::to_string(family);
        json config =
            json::parse(readFile(EXAMPLES_DIR "/kea-dhcp" + name + ".conf"), nullptr, true, true)
                .at("Dhcp" + name);
        const json ours = keaConfig(family);
        config["hooks-libraries"][0]["library"] = ours["hooks-libraries"][0]["library"];
        config["hooks-libraries"][0]["parameters"]["database"] = "civic.db";
        config["lease-database"]["persist"] = false;
        if (family == 6) {
            config["server-id"] = ours["server-id"];
        }
        start(family, config);
    }
    EXPECT_EQ(Client4(1, "Gi1/0/5", "lib-sw4").lease().room(), "104");
    EXPECT_EQ(Client6(1, "Gi1/0/5", "lib-sw4").lease().room(), "104");
}

TEST_F(Serving, ABadParameterFailsTheLoadByName) {
    const std::vector<std::pair<json, string>> cases = {
        {{{"databse", "x"}}, "'databse' is unknown; the nearest is 'database'"},
        {{{"database", 1}}, "'database' must be"},
        {{{"always-send", "true"}}, "'always-send' must be"},
        {{{"reload-interval", -1}}, "'reload-interval' must be"},
        {{{"reload-interval", "1"}}, "'reload-interval' must be"},
        {{{"default-message-size", 575}}, "'default-message-size' must be"},
        {{{"default-message-size", 1000.5}}, "'default-message-size' must be"},
        {{{"trusted-relays", "192.0.2.0/24"}}, "'trusted-relays' must be"},
        {{{"trusted-relays", {"192.0.2.0/33"}}}, "'trusted-relays': '192.0.2.0/33' is no prefix"},
    };
    for (const auto &[parameters, message] : cases) {
        Kea kea(host, 4, keaConfig(4, parameters));
        kea.launch();
        EXPECT_NE(kea.stop(0), 0);
        EXPECT_THAT(kea.log(), HasSubstr(message));
    }
}

TEST_F(Serving, TheLibraryExportsOnlyKeasEntryPointsAndLinksNoReader) {
    const string library = shellWord(BUILD_DIR "/hook/libdhcp_civic.so");
    EXPECT_EQ(
        sh("nm -D --defined-only -j " + library + " | LC_ALL=C sort | xargs"),
        "command_processed load multi_threading_compatible pkt4_send pkt6_send unload version\n");
    const string dynamic = sh("readelf -d " + library);
    EXPECT_THAT(dynamic, HasSubstr("libsqlite3"));
    EXPECT_THAT(dynamic, Not(testing::ContainsRegex("libxml|libcsv|libjansson|libpcre")));
}
