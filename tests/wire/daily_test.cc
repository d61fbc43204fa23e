// SPDX-License-Identifier: MPL-2.0
// The commands that ask a running Kea: locate, status, unmatched, metrics and identify.
#include "tests/wire/wire.h"

using namespace support;

class Daily : public Wire {
protected:
    Daily() {
        provision();
        import("parent,switch,switch-id,switch-format,port,room,jack\nsite,lib,0000.5e00.5301,"
               "cisco-from-3,Gi1/0/5,Büro,J-5");
    }

    static json located(const string &client, const string &flags = "--socket kea4.socket") {
        return json::parse(civic("locate --json " + client + " " + flags).out);
    }

    static string roomIn(const json &answer) {
        return roomOf(unhex(answer.value("payload", "024348")));
    }

    Client4 client{1, unhex("0004000a0107"), unhex("000600005e005301")};
};

TEST_F(Daily, LocateNamesTheJackOfAClientThatNeverAsked) {
    start(4);
    start(6);
    Client6 six(2, "2", "sw");
    client.asks = six.asks = false;
    client.lease();
    six.lease();
    const string both = "--socket kea6.socket --socket kea4.socket";
    for (const string &key : {client.address, string("0200.0000.0001")}) {
        json answer = located(key, both);
        EXPECT_EQ(roomIn(answer), "Büro");
        EXPECT_EQ(answer["ip"], client.address);
        EXPECT_EQ(answer["mac"], "02:00:00:00:00:01");
        EXPECT_EQ(answer["selector"], "--switch lib --port Gi1/0/5");
        EXPECT_EQ((json{answer["switch"], answer["port"], answer["jack"], answer["basis"]}),
                  (json{"lib", "Gi1/0/5", "J-5", "lease"}));
        EXPECT_TRUE(answer["seen"].is_string());
    }
    EXPECT_EQ(roomIn(located(six.address, both)), "102");
    EXPECT_EQ(roomIn(located("02:00:00:00:00:02", both)), "102");
    EXPECT_THAT(ok("locate --socket kea4.socket " + client.address),
                testing::AllOf(HasSubstr("jack:     J-5"), HasSubstr("Büro")));
    EXPECT_THAT(ok("identify --socket kea4.socket --port Gi1/0/5 --client " + client.address),
                HasSubstr(",,cisco-from-3"));
    EXPECT_TRUE(
        refused(civic("locate --socket kea4.socket " + six.address), {"ask the other one"}));
}

TEST_F(Daily, OneCommandLocatesAListOfClientsAsEachAlone) {
    const Kea &kea = start(4);
    client.lease();
    const json addresses = {"192.0.2.250", client.address, "2001:db8::1", client.address};
    json each;
    for (const json &address : addresses) {
        each.push_back(kea.command("civic-locate", {{"address", address}})["arguments"]);
    }
    EXPECT_EQ(each[1]["jack"], "J-5");
    EXPECT_EQ(kea.command("civic-locate", {{"address", addresses}})["arguments"]["clients"], each);
    EXPECT_EQ(kea.command("civic-locate",
                          {{"mac", json::array({"02:00:00:00:00:01"})}})["arguments"]["clients"],
              json::array({each[1]}));
    for (const json &wrong :
         {json{client.address, "room 5"}, json::array({addresses}), json(65, client.address)}) {
        EXPECT_EQ(kea.command("civic-locate", {{"address", wrong}})["result"], 1) << wrong;
    }
}

TEST_F(Daily, ALeaseThatIsOverNamesNoRoom) {
    Kea &kea = start(4, keaConfigWithLeases(4));
    const auto decline = [&] {
        Socket(false, 67).send(client.server, client.message(4, client.relay, "",
                                                             {{50, addressBytes(client.address)},
                                                              {54, addressBytes(client.server)}}));
    };
    for (const auto &end : std::vector<std::function<void()>>{[&] { expire(kea, client.address); },
                                                              [&] { client.release(); }, decline}) {
        client.lease();
        ASSERT_EQ(roomIn(located(client.address)), "Büro");
        end();
        waitUntil("the lease is over",
                  [&] { return located(client.address)["basis"] == "subnet"; });
        json answer = located(client.address);
        EXPECT_EQ(answer["location"], "site");
        EXPECT_EQ(roomIn(answer), "no room");
        EXPECT_EQ(answer["port"], nullptr);
        EXPECT_TRUE(
            refused(civic("locate --socket kea4.socket 02:00:00:00:00:01"), {"no current lease"}));
    }
}

TEST_F(Daily, LocateGivesWhatWouldBeSent) {
    import("class,country,room\nVENDOR_CLASS_phone,CH,by class");
    start(4, keaConfig(4, {{"trusted-relays", {"192.0.2.1", "203.0.113.1"}}}));
    Client4 phone(2);
    Client4 stranger(3, "1", "sw");
    phone.extra = {{60, "phone"}};
    stranger.relay = "192.0.2.2";
    for (Client4 *one : {&phone, &stranger, &client}) {
        const string sent = hex(one->lease().civic());
        EXPECT_EQ(located(one->address)["payload"], sent);
    }
    awaitNextSecond();
    Client4 moved(1, "2", "sw");
    moved.relay = "203.0.113.1";
    moved.lease();
    json answer = located("02:00:00:00:00:01");
    EXPECT_EQ(roomIn(answer), "102");
    EXPECT_THAT(answer["reason"], HasSubstr("latest of the MAC's 2 leases"));
}

TEST_F(Daily, TheSheetOfUnmatchedPortsNeedsOnlyItsRooms) {
    Kea &kea = start(4);
    std::vector<Client4> clients = {Client4(1, unhex("0004000a0108"), unhex("000600005e005301")),
                                    Client4(2, "=1+1", "@sw"), Client4(3, "eth1"),
                                    Client4(4, "'4.10,\"x\"", "sw"), Client4(5, "5-Jan", "sw")};
    for (const Client4 &one : clients) {
        one.discover();
    }
    Client4(6, "any:*", "sw").discover();
    Client4(7, "misfit", unhex("00005e005301")).discover();
    EXPECT_THAT(ok("unmatched --socket kea4.socket"), HasSubstr("--switch lib --port Gi1/0/6"));
    const Result sheet = civic("unmatched --format csv --socket kea4.socket");
    EXPECT_EQ(occurrences(sheet.err, "is left out"), 2U);
    EXPECT_THAT(sheet.out, HasSubstr("site,'@sw,,,'=1+1,,\n"));
    writeFile("seen.csv", sheet.out);
    sh("sed '2,$s/$/found/' seen.csv | kea-civic import --strict -");
    kea.command("civic-reload");
    for (const Client4 &one : clients) {
        EXPECT_EQ(one.discover().room(), "found");
    }
    clients[2].relay = "203.0.113.1";
    EXPECT_EQ(clients[2].discover().room(), "no room");
    ok("report --output r.html --socket kea4.socket");
    EXPECT_THAT(readFile("r.html"), HasSubstr("--relay 203.0.113.1 --port eth1"));
}

TEST_F(Daily, StatusAndMetricsTellWhatIsServed) {
    Kea &kea = start(4, keaConfig(4, {{"reload-interval", 0}}));
    client.lease();
    const auto server = [] {
        return json::parse(sh("KEA_CIVIC_KEA_DIR=. kea-civic status --json"))["servers"].at(0);
    };
    EXPECT_EQ(server()["current"], true);
    EXPECT_EQ(server()["counters"]["civic-sent"], 2);
    ok("rename site campus");
    EXPECT_EQ(server()["current"], true) << "neither a name nor the history is in the hash";
    ok("set campus city=Bienne");
    EXPECT_TRUE(warned(civic("status --socket kea4.socket"), {"not the file on disk"}));
    const Result metrics = civic("metrics --socket kea4.socket --socket 'a\"b'");
    EXPECT_THAT(metrics.out, HasSubstr("kea_civic_sent_total{socket=\"kea4.socket\"} 2\n"));
    EXPECT_THAT(metrics.out, HasSubstr("kea_civic_up{socket=\"a\\\"b\"} 0\n"));
    writeFile("metrics", metrics.out);
    EXPECT_TRUE(clean(run("! command -v promtool || promtool check metrics <metrics")));
    kea.reconfigure(keaConfig(4, {{"database", "missing.db"}}));
    EXPECT_TRUE(refused(civic("status --socket kea4.socket"), {"nothing is served", "missing.db"}));
}

TEST_F(Daily, EachWayOfNotReachingKeaHasItsRemedy) {
    json config = keaConfig(4);
    config.erase("hooks-libraries");
    Kea &kea = start(4, config);
    const auto expect = [](const string &remedy) {
        for (const string command : {"status", "locate 192.0.2.9"}) {
            EXPECT_TRUE(refused(civic(command + " --socket kea4.socket"),
                                {"kea4.socket: error: ", remedy}));
        }
    };
    expect("add libdhcp_civic.so");
    kill(kea.process->pid, SIGSTOP);
    EXPECT_TRUE(refused(civic("unmatched --socket kea4.socket"), {"Kea hangs"}));
    kea.stop(SIGKILL);
    expect("Kea has stopped");
    sh("rm kea4.socket");
    expect("start Kea");
    EXPECT_TRUE(refused(run("KEA_CIVIC_KEA_DIR=nowhere kea-civic metrics"), {"--socket"}));
}
