// SPDX-License-Identifier: MPL-2.0
// What an operator sees: control commands, counters and the log.
#include "tests/wire/wire.h"

#include <regex>

using namespace support;
using Commands = Wire;

TEST_F(Commands, StatusHashesWhatIsServedAndNotHowTheFileWasMade) {
    provision();
    Kea &kea = start(4);
    const json status = kea.command("civic-status")["arguments"];
    EXPECT_EQ(status["database"], scratch.path + "/civic.db");
    EXPECT_EQ(status["locations"], 3);
    EXPECT_EQ(status["bindings"], 4);
    EXPECT_THAT(status["loaded-at"].get<string>(), testing::MatchesRegex("20[0-9-]{8}T[0-9:]{8}Z"));
    setRoom("1", "other");
    EXPECT_NE(kea.command("civic-reload")["arguments"]["hash"], status["hash"]);
    ok("unbind --switch sw --port 1");
    setRoom("1", "101");
    EXPECT_EQ(kea.command("civic-reload")["arguments"]["hash"], status["hash"]);
}

TEST_F(Commands, LookupGivesTheAnswerAndReasonOfTheTool) {
    provision();
    import("parent,class,ROOM\nsite,phones,lobby");
    Kea &kea = start(4);
    const std::vector<std::pair<json, string>> questions = {
        {{{"switch", "0x01027377"}, {"port", 1}}, "--switch 0x01027377 --port 1"},
        {{{"address", "2001:db8::1"}, {"subnet-id", 1}}, "--address 2001:db8::1 --subnet-id 1"},
        {{{"class", {"a", "phones"}}}, "--class a --class phones"},
        {{{"circuit-id", "9"}}, "--circuit-id 9"},
    };
    for (const auto &[arguments, flags] : questions) {
        const json answer = kea.command("civic-lookup", arguments);
        const json expected = json::parse(civic("lookup --json " + flags).out);
        EXPECT_EQ(answer["result"], expected["match"] == true ? 0 : 3);
        EXPECT_EQ(answer["arguments"].size(), expected["match"] == true ? 8U : 2U);
        for (const auto &[key, value] : answer["arguments"].items()) {
            EXPECT_EQ(value, expected[key]) << key;
        }
    }
    for (const json &bad : {json{{"port", "0xHELLO"}}, json{{"prot", "1"}}, json{{"mac", true}}}) {
        EXPECT_EQ(kea.command("civic-lookup", bad)["result"], 1) << bad;
    }
}

TEST_F(Commands, UnmatchedPortsPasteIntoBindAndThenLeaveTheList) {
    provision();
    import("name,parent,ROOM\nfound,site,found");
    Kea &kea = start(4);
    std::vector<Client4> clients = {Client4(1, unhex("000400640105"), unhex("000600005e005301")),
                                    Client4(2, "it's $(a) \"b\":43"),
                                    Client4(3, unhex("ff001b"), "sw"), Client4(4, "snooped")};
    clients[3].relay = "";
    for (Client4 &client : clients) {
        client.asks = false;
        client.lease();
    }
    Client4(5, unhex("000400c80105"), unhex("000600005e005301")).discover();
    Client4(6, "1", "sw").lease();
    const json ports = kea.command("civic-unmatched")["arguments"]["ports"];
    ASSERT_EQ(ports.size(), 4U) << ports;
    EXPECT_EQ(ports[0]["selector"], "--switch 00:00:5e:00:53:01 --port 1/5");
    EXPECT_EQ(ports[0]["count"], 3);
    EXPECT_EQ(ports[0]["first-seen-as"]["port"], "0x000400640105");
    EXPECT_EQ(ports[1]["selector"], "--subnet-id 2 --port snooped");
    EXPECT_EQ(ports[2]["port"], "0xff001b");
    EXPECT_FALSE(ports[3].contains("port-on-any-vlan"));
    for (const json &port : ports) {
        EXPECT_TRUE(port["last-seen"].is_string());
        ok("bind found " + port["selector"].get<string>());
    }
    kea.command("civic-reload");
    EXPECT_EQ(kea.command("civic-unmatched")["arguments"]["ports"], json::array());
    for (Client4 &client : clients) {
        client.asks = true;
        EXPECT_EQ(client.lease().room(), "found");
    }
}

TEST_F(Commands, TheListOfUnmatchedPortsIsBounded) {
    provision();
    json config = keaConfig(4);
    config["loggers"][0]["severity"] = "WARN";
    Kea &kea = start(4, config);
    for (uint32_t port = 0; port < 4100; port++) {
        Client4(port + 1, "p" + std::to_string(port), "sw").discover();
    }
    const json list = kea.command("civic-unmatched")["arguments"];
    EXPECT_EQ(list["ports"].size(), 4096U);
    EXPECT_EQ(list["forgotten"], 4);
    EXPECT_EQ(list["ports"].back()["port"], "p4");
}

TEST_F(Commands, CountersAreCurrentWheneverTheyAreRead) {
    import("switch,port,subnet,country\nsw,1,,CH\n,,192.0.2.0/24,CH");
    Kea &kea = start(4);
    EXPECT_EQ(kea.statistic("civic-sent"), 0);
    Client4(1, "1", "sw").lease();
    Client4(2).discover();
    Client4 elsewhere(3);
    elsewhere.relay = "203.0.113.1";
    elsewhere.discover();
    elsewhere.asks = false;
    elsewhere.discover();
    EXPECT_EQ(
        kea.command("statistic-get", {{"name", "civic-asked"}})["arguments"]["civic-asked"][0][0],
        4);
    EXPECT_EQ(kea.statistic("civic-sent"), 3);
    EXPECT_EQ(kea.statistic("civic-matched-port"), 2);
    EXPECT_EQ(kea.statistic("civic-matched-subnet"), 1);
    EXPECT_EQ(kea.statistic("civic-unmatched"), 1);
    Client4(2).discover();
    kea.command("statistic-reset-all");
    EXPECT_EQ(kea.statistic("civic-sent"), 0);
}

TEST_F(Commands, AddressesAreLoggedAtDebugLevelOnlyAndBytesAreEscaped) {
    import("switch,port,country,ROOM\nsw,0x0a1b5b,CH,Secret");
    for (const bool debug : {false, true}) {
        json config = keaConfig(4);
        config["loggers"].push_back(config["loggers"][0]);
        config["loggers"][1].update({{"name", "kea-dhcp4.civic-hooks"},
                                     {"severity", debug ? "DEBUG" : "INFO"},
                                     {"debuglevel", 40}});
        Kea &kea = start(4, config);
        Client4(1, "\n\x1b[", "sw").lease();
        kea.stop();
        EXPECT_EQ(contains(kea.log(), hex("Secret")), debug);
        EXPECT_EQ(contains(kea.log(), "rank 1, --switch sw --port 0x0a1b5b"), debug);
        EXPECT_THAT(kea.log(), Not(testing::ContainsRegex("Secret|\x1b")));
    }
}

TEST_F(Commands, TheManualExplainsEveryLogIdAndCounter) {
    Kea &kea = start(4);
    const string manual = readFile(SOURCE_DIR "/docs/reference/hook.md");
    const string names = readFile(SOURCE_DIR "/hook/log.h") +
                         kea.command("statistic-get-all").dump() +
                         kea.command("list-commands").dump();
    const std::regex name(R"re((?:X\(|")(CIVIC_[A-Z_]+|civic-[a-z-]+))re");
    size_t count = 0;
    for (std::sregex_iterator i(names.begin(), names.end(), name), end; i != end; ++i, count++) {
        EXPECT_TRUE(contains(manual, "`" + (*i)[1].str() + "`")) << (*i)[1];
    }
    EXPECT_GE(count, 27U);
}

TEST_F(Commands, WrongArgumentsAreRefusedWithTheirRemedy) {
    provision();
    const Kea &kea = start(4);
    const std::vector<std::tuple<string, json, string>> cases = {
        {"civic-status", {{"verbose", true}}, "takes no arguments"},
        {"civic-lookup", json::array({"a"}), "must be a map"},
        {"civic-lookup", {{"default", "x"}}, "is not known of a client"},
        {"civic-lookup", {{"class", Strings(300, "c")}}, "give only the bound ones"},
        {"civic-locate", {{"address", "192.0.2.1"}, {"mac", "02:00:00:00:00:01"}}, "give either"},
    };
    for (const auto &[command, arguments, remedy] : cases) {
        const json answer = kea.command(command, arguments);
        EXPECT_EQ(answer["result"], 1) << arguments;
        EXPECT_THAT(answer["text"].get<string>(), HasSubstr(remedy));
    }
}
