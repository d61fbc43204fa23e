// SPDX-License-Identifier: MPL-2.0
// kea-civic probe, against a real Kea of either family.
#include "tests/wire/wire.h"

using namespace support;

class Probe : public Wire, public testing::WithParamInterface<int> {
protected:
    Probe() {
        import("name,parent,subnet,switch,switch-id,switch-format,port,jack,country,A3,ROOM\n"
               "site,,0.0.0.0/0,,,,,,CH,Biel,\n"
               "site,,::/0,,,,,,,,\n"
               ",,,sw,00:00:5e:00:53:01,cisco-from-3,,,,,\n"
               ",site,,sw,,,Gi1/0/1,A01,,,101\n"
               ",site,,sw,,,Gi1/0/2,A02,,,102\n"
               ",site,,raw,,,eth0:*,A03,,,103\n");
    }

    static string server() { return GetParam() == 4 ? "198.51.100.1" : "2001:db8:ff::1"; }
    static string from() { return GetParam() == 4 ? "192.0.2.1" : "2001:db8:1::1"; }

    static Result probe(const string &flags = "") {
        return civic("probe " + server() + " --from " + from() + " " + flags);
    }

    static string counts(const Result &result) {
        return result.out.substr(result.out.rfind('\n', result.out.size() - 2) + 1);
    }

    Kea &serve(const json &parameters = json::object()) {
        return start(GetParam(), keaConfigWithLeases(GetParam(), parameters));
    }

    // It runs on the server's host.
    Result probeFromThere() const {
        Process tool("kea-civic probe " + server(), "probe.log", host);
        return {tool.stop(0), "", readFile("probe.log")};
    }
};

INSTANTIATE_TEST_SUITE_P(Families, Probe, testing::Values(4, 6), testing::PrintToStringParamName());

TEST_P(Probe, ProvesEveryPortAndChangesNoLease) {
    Kea &kea = serve();
    const string family = std::to_string(GetParam());
    EXPECT_TRUE(clean(probe()));
    const json result = json::parse(probe("--json").out);
    EXPECT_EQ((json{result["right"], result["wrong"], result["unanswered"], result["untried"],
                    result["ports"]}),
              json::parse("[3, 0, 0, 0, []]"));
    EXPECT_EQ(kea.statistic("civic-matched-port"), 6);
    EXPECT_EQ(kea.statistic("pkt" + family + "-received"),
              kea.statistic(GetParam() == 4 ? "pkt4-discover-received" : "pkt6-solicit-received"));
    EXPECT_EQ(kea.command("lease" + family + "-get-all")["arguments"]["leases"], json::array());
    EXPECT_EQ(occurrences(readFile("leases" + family + ".csv"), "\n"), 1U);
    EXPECT_EQ(counts(probe("--switch sw")), "2 right, 0 wrong, 0 unanswered, 0 untried\n");
    EXPECT_EQ(counts(probe("--switch sw --port Gi1/0/1-9 --where room=102")),
              "1 right, 0 wrong, 0 unanswered, 0 untried\n");
    EXPECT_TRUE(refused(probe("--where room=999"), {"no port was tried"}));
}

TEST_P(Probe, SendsWhatTheSwitchWould) {
    serve();
    Capture capture;
    EXPECT_TRUE(clean(probe("--switch sw --port Gi1/0/2")));
    // Kea echoes them. The bytes are those of Cisco's guides, on VLAN 1.
    const string answer = hex(capture.repliesFrom(GetParam() == 4 ? 67 : 547).at(0));
    EXPECT_THAT(answer, HasSubstr(GetParam() == 4 ? "521201060004000101040208000600005e005301"
                                                  : "00120006000400010104"));
}

TEST_P(Probe, TheDistrictIsRightInEveryPort) {
    ok("import --replace --mapping " EXAMPLES_DIR "/district.mapping " SHEETS_DIR
       "/district/district.xlsx");
    json config = keaConfig(GetParam());
    config["loggers"][0]["severity"] = "WARN";
    start(GetParam(), config);
    EXPECT_EQ(counts(probe()), "6000 right, 0 wrong, 0 unanswered, 0 untried\n");
}

TEST_P(Probe, NoticesAServerWithAnOlderFile) {
    sh("cp civic.db older.db");
    serve({{"database", scratch.path + "/older.db"}});
    import("parent,switch,port,jack,room\nsite,sw,Gi1/0/2,A02,202\nsite,sw,Gi1/0/3,A04,204");
    const Result result = probe();
    EXPECT_TRUE(refused(result, {"1 port got another address. Most likely the server has an older",
                                 "1 port got the address for a client without a port. Most likely "
                                 "the server has an older"}));
    EXPECT_THAT(result.out, testing::ContainsRegex("wrong +A02 .*room 102"));
    const json port = json::parse(probe("--json --where jack=A02").out).at("ports").at(0);
    EXPECT_EQ(port["received"], hex(payload("CH", {{3, "Biel"}, {28, "102"}})));
    EXPECT_EQ(port["expected"], hex(payload("CH", {{3, "Biel"}, {28, "202"}})));
}

TEST_P(Probe, NoticesNoHookAnUntrustedRelayAndNeverSend) {
    json config = keaConfig(GetParam());
    config.erase("hooks-libraries");
    Kea &kea = start(GetParam(), config);
    EXPECT_TRUE(refused(probe(), {"3 ports got no address. Most likely the hook is not loaded"}));
    kea.reconfigure(keaConfig(GetParam(), {{"trusted-relays", {"203.0.113.1/32"}}}));
    EXPECT_TRUE(
        refused(probe(), {"3 ports", "Most likely --from is not in the hook's trusted-relays"}));
    kea.reconfigure(
        keaConfig(GetParam(), {{"never-send-subnets", {"192.0.2.0/24", "2001:db8:1::/64"}}}));
    EXPECT_TRUE(refused(probe(), {"3 ports got no address", "never-send withholds"}));
}

TEST_P(Probe, AnAnswerThatProvesLessSaysSo) {
    ok("bind site --switch sw --port Gi1/0/9");
    serve({{"trusted-relays", {"203.0.113.1/32"}}});
    EXPECT_TRUE(refused(probe(), {"Most likely --from is not in the hook's trusted-relays",
                                  "for 1 right port, a client without a port gets the same"}));
    if (GetParam() == 6) {
        EXPECT_THAT(civic("probe " + server() + " --from 2001:db8:7::1").err,
                    HasSubstr("warning: Kea offered no address"));
    } else {
        EXPECT_TRUE(noticed(
            civic("probe " + server() + " --from 198.51.100.77 --where room=101 --perfdhcp"),
            {"does not have the address"}));
    }
}

TEST_P(Probe, NoticesAnAddressThatIsShedOrLeftOutAndJoinsALongOne) {
    const string text(240, 'x');
    import("parent,switch,port,lang,room,LOC,NAM,LMK\nsite,sw,Gi1/0/1,de,101,,,\nsite,sw,Gi1/0/"
           "1,fr,101," +
           text + "," + text + "," + text + "\nsite,sw,Gi1/0/2,,102," + text + "," + text + "," +
           text);
    Kea &kea = serve({{"max-message-size", 576}});
    EXPECT_TRUE(refused(probe(), {"1 port got only a part of the address", "were shed",
                                  "1 port got no address", "for its size"}));
    kea.reconfigure(keaConfig(GetParam(), {{"default-message-size", 1500}}));
    EXPECT_TRUE(clean(probe()));
}

TEST_P(Probe, SaysWhatKeaNeedsWhenNothingAnswers) {
    ok("import --mapping " EXAMPLES_DIR "/district.mapping " SHEETS_DIR "/district/district.xlsx");
    json config = keaConfig(GetParam());
    // DHCPv6 answers without a subnet too, but not without listening.
    if (GetParam() == 4) {
        config["subnet4"].erase(0);
    } else {
        config["interfaces-config"]["interfaces"] = {"eth0"};
    }
    Kea &kea = start(GetParam(), config);
    const Result result = probe();
    EXPECT_TRUE(refused(result, {"Kea needs a subnet for --from " + from()}));
    EXPECT_THAT(counts(result), HasSubstr("0 right, 0 wrong, 6003 unanswered"));
    EXPECT_LE(kea.statistic("pkt" + std::to_string(GetParam()) + "-received"), 4 * 32);
}

TEST_P(Probe, APortThatCannotBeSentIsUntriedWithItsReason) {
    import("parent,switch,switch-relay,switch-format,port,subnet-id,room\n,near," + from() +
           ",zyxel,,,\n,far,203.0.113.1,text,,,\n"
           "site,near,,,5,,105\nsite,far,,,5,,205\nsite,,,,9,1,209\nsite,SW,,,7,,207");
    import("parent,switch,switch-id,switch-format,port,room\nsite,ap,00:00:5e:00:53:10,access-"
           "point,*,300");
    serve();
    const Result result = probe();
    EXPECT_EQ(result.status, 0) << result.err;
    EXPECT_EQ(counts(result), "5 right, 0 wrong, 0 unanswered, 3 untried\n");
    EXPECT_THAT(result.out,
                testing::AllOf(HasSubstr("only by a relay address, which is not --from"),
                               HasSubstr("subnet's id"), HasSubstr("it is dead")));
    EXPECT_EQ(counts(probe("--port '*'")), "1 right, 0 wrong, 0 unanswered, 0 untried\n");
    EXPECT_TRUE(refused(probe("--switch far"), {"no port was tried"}));
}

TEST_P(Probe, GoesOnWithoutTheRelaysPortAndSaysWhatThatNeeds) {
    serve();
    const Result result = run(
        "setpriv --bounding-set=-net_bind_service --inh-caps=-net_bind_service kea-civic probe " +
        server() + " --from " + from());
    EXPECT_TRUE(noticed(result, {"cannot open the relay's port", "CAP_NET_BIND_SERVICE"}));
    EXPECT_EQ(counts(result), "3 right, 0 wrong, 0 unanswered, 0 untried\n");
}

TEST_P(Probe, WorksOnKeasOwnHostOrSaysWhyNot) {
    json config = keaConfig(GetParam());
    Kea &kea = start(GetParam(), config);
    if (GetParam() == 4) {
        EXPECT_TRUE(refused(probeFromThere(), {"Kea's own host", "dhcp-socket-type"}));
        config["interfaces-config"]["dhcp-socket-type"] = "udp";
        kea.reconfigure(config);
    }
    EXPECT_EQ(probeFromThere().err, "3 right, 0 wrong, 0 unanswered, 0 untried\n");
}

TEST_P(Probe, ThePrintedPerfdhcpCommandRaisesThePortsCounter) {
    Kea &kea = serve();
    EXPECT_TRUE(
        refused(probe("--switch sw --perfdhcp"), {"perfdhcp sends one port, and 2 are chosen"}));
    const string command = ok("probe " + server() + (GetParam() == 4 ? " --from 198.18.0.1" : "") +
                              " --switch sw --port Gi1/0/2 --perfdhcp");
    EXPECT_EQ(kea.statistic("civic-asked"), 0);
    Process load("bash -c " + shellWord("TMPDIR=$PWD; " + command), "perfdhcp.log");
    waitUntil("the counter rises",
              [&] { return kea.statistic("civic-matched-port") >= 20 || !load.running(); });
    EXPECT_GE(kea.statistic("civic-matched-port"), 20) << command << readFile("perfdhcp.log");
    EXPECT_EQ(kea.statistic("civic-matched-subnet"), 0);
}

TEST_P(Probe, RefusesAServerOrRelayThatCannotBeOne) {
    for (const char *many : {"255.255.255.255", "224.0.0.1", "ff05::1:3", "::"}) {
        EXPECT_TRUE(refused(civic(string("probe ") + many), {"not the address of one server"}));
    }
    EXPECT_TRUE(refused(
        civic("probe " + server() + " --from " + (GetParam() == 4 ? "2001:db8::1" : "192.0.2.1")),
        {"same family"}));
    EXPECT_TRUE(refused(civic("probe 198.51.100.1 --from 198.51.100.77"),
                        {"give --from an address of this host"}));
}
