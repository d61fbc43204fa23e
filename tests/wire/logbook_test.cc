// SPDX-License-Identifier: MPL-2.0
// Who was where: civic-clients, and a logbook that must stay true unattended.
#include "tests/wire/watching.h"

#include <filesystem>
#include <set>

using namespace support;

class Logbook : public Watching {
protected:
    // The room, or why there is none.
    string roomAt(const string &client, const string &time) const {
        const json answer = answerOf("locate " + client + " --at " + time);
        return answer["match"] == true ? roomOf(unhex(answer["payload"]))
                                       : answer["reason"].get<string>();
    }

    static string stays() {
        return sh("sqlite3 logbook.db 'SELECT client, serial, since, until, place FROM stay'");
    }

    Strings addressesOf(const string &flags) const {
        Strings addresses;
        const json answer = answerOf("clients " + flags);
        for (const json &client : answer.at("clients")) {
            addresses.push_back(client["ip"]);
        }
        return addresses;
    }
};

TEST_F(Logbook, CivicClientsGivesEachCurrentLeaseOnceInPages) {
    for (const int family : {4, 6}) {
        const Kea &kea = start(family, longLeases(family));
        std::set<string> leased;
        for (uint32_t i = 1; i <= 130; i++) {
            const string port = std::to_string(i);
            leased.insert(family == 4 ? Client4(i, port, "sw").lease().address
                                      : Client6(i, port, "sw").lease().address);
        }
        expire(kea, *leased.begin());
        leased.erase(leased.begin());
        for (const int limit : {1, 13, 1000}) {
            std::multiset<string> listed;
            for (json question = {{"limit", limit}, {"brief", true}};
                 !question.value("from", json("")).is_null();) {
                const json page = kea.command("civic-clients", question).at("arguments");
                for (const json &client : page["clients"]) {
                    listed.insert(client[0].get<string>());
                }
                question["from"] = page["next"];
            }
            EXPECT_THAT(listed, testing::ElementsAreArray(leased));
        }
        const json full = kea.command(
            "civic-clients",
            {{"addresses", {*leased.begin(), "192.0.2.9", "::9"}}})["arguments"]["clients"];
        ASSERT_EQ(full.size(), 1U);
        const json located =
            kea.command("civic-locate", {{"address", *leased.begin()}})["arguments"];
        for (const char *field : {"ip", "mac", "switch", "port", "payload", "sent", "seen"}) {
            EXPECT_EQ(full[0][field], located[field]) << field;
        }
        for (const json &bad :
             {json{{"limit", 0}}, json{{"limit", 1001}}, json{{"from", "x"}}, json{{"form", "::"}},
              json{{"from", family == 4 ? "::" : "0.0.0.0"}}, json{{"addresses", {1}}}}) {
            EXPECT_EQ(kea.command("civic-clients", bad)["result"], 1) << bad;
        }
    }
}

TEST_F(Logbook, TellsWhatWasServedThenAndWhenNobodyWatched) {
    const Kea &kea = settle();
    const string address = phones[0].address;
    const string first = timeNow();
    clock.advance(60);
    plug(phones[0], onStack(2, 1));
    const string second = timeNow();
    clock.advance(60);
    watch();
    clock.advance(60);
    ok("set --where room=201 room=999");
    kea.command("civic-reload");
    const string third = timeNow();
    watch();
    clock.advance(3600);
    const string unwatched = timeNow();
    clock.advance(3600);
    phones[0].release();
    waitUntil("the lease is gone", [&] { return contains(ask("watch").out, "clients: 5"); });

    EXPECT_EQ(roomAt(address, first), "101");
    EXPECT_EQ(roomAt("0200.0000.0001", second), "201");
    EXPECT_EQ(roomAt(address, third), "999");
    EXPECT_THAT(roomAt(address, unwatched), HasSubstr("nobody watched at " + unwatched +
                                                      "; the last pass before it was at " + third));
    EXPECT_THAT(roomAt(address, timeNow()),
                HasSubstr("no server that was watched had a current lease"));
    EXPECT_THAT(roomAt("2001:db8::1", first), HasSubstr("nobody watched"));
    EXPECT_THAT(tool("locate " + address + " --at " + first).out,
                testing::AllOf(HasSubstr("A11"), HasSubstr("the logbook")));
    EXPECT_TRUE(refused(tool("clients --at " + unwatched), {"nobody watched"}));
    EXPECT_EQ(addressesOf("--where room=201 --at " + second), Strings{address});
    EXPECT_EQ(addressesOf("--where room=201"), Strings{});
}

TEST_F(Logbook, ClientsAreChosenAsBindingsAre) {
    settle();
    const Strings third = {phones[2].address};
    for (const string flags :
         {"--where room=103 --where parent=elm", "--where jack=a13", "--mac 02-00-00-00-00-03",
          "--switch 00:00:5e:00:53:01 --port GigabitEthernet1/0/3"}) {
        EXPECT_EQ(addressesOf(flags), third) << flags;
    }
    EXPECT_EQ(addressesOf("--switch stack --port Gi1/0/2-4 --relay 192.0.2.1 --subnet 192.0.2.0/24")
                  .size(),
              3U);
    for (const string flags :
         {"--where parent=oak", "--subnet 203.0.113.0/24", "--relay 192.0.2.2", "--switch other"}) {
        EXPECT_EQ(addressesOf(flags), Strings{}) << flags;
    }
    EXPECT_THAT(
        tool("clients --where room=103").out,
        testing::ContainsRegex("02:00:00:00:00:03 +stack +Gi1/0/3 +A13 .* room 103, Elm 1, Biel"));
    clock.advance(DAY);
    EXPECT_TRUE(warned(tool("clients"), {"the last pass was 24 hours ago"}));
}

TEST_F(Logbook, GrowsWithMovesOnlyIsPrivateAndForgets) {
    Kea &kea = settle();
    const string before = stays();
    for (int round = 0; round < 3; round++) {
        clock.advance(600);
        phones[0].renew();
        phones[1].agent[0].second[3]++; // Another VLAN.
        phones[1].rebind();
        watch();
    }
    kea.stop();
    kea.start();
    watch();
    EXPECT_EQ(stays(), before);
    EXPECT_EQ(sh("stat -c %a logbook.db"), "600\n");

    const string then = timeNow();
    phones[0].release();
    waitUntil("the lease is gone", [&] { return contains(ask("watch").out, "clients: 5"); });
    clock.advance(DAY + 1);
    watch("--keep 1d");
    EXPECT_THAT(readFile("logbook.db"), Not(HasSubstr("02:00:00:00:00:01")));
    EXPECT_THAT(roomAt(phones[1].address, then), HasSubstr("nobody watched"));
}

TEST_F(Logbook, AnOlderLeaseElsewhereIsNoMoveEvenIfTheClockStepsBack) {
    settle();
    Client4 away = phones[0];
    away.relay = "203.0.113.1";
    plug(away, onStack(2, 1));
    watch();
    EXPECT_EQ(addressesOf("--mac 02:00:00:00:00:01"), Strings{away.address});
    const string before = stays();
    clock.advance(-600);
    watch();
    clock.advance(-5 * DAY);
    away.renew();
    EXPECT_TRUE(refused(ask("watch"), {"the clock is earlier than the last pass"}));
    clock.advance(5 * DAY + 660);
    watch();
    EXPECT_EQ(stays(), before);

    away.release();
    waitUntil("the lease is gone", [&] { return contains(ask("watch").out, "clients: 5"); });
    EXPECT_EQ(addressesOf("--mac 02:00:00:00:00:01"), Strings{});
    clock.advance(60);
    phones[0].rebind();
    watch();
    EXPECT_EQ(addressesOf("--mac 02:00:00:00:00:01"), Strings{phones[0].address});
}

TEST_F(Logbook, AKeaThatIsDownEndsNoStayAndIsNotWatched) {
    Kea &kea = settle();
    const string before = stays();
    kea.stop();
    const string down = timeNow();
    EXPECT_TRUE(refused(ask("watch"), {"no answer from Kea"}));
    clock.advance(60);
    kea.start();
    watch();
    EXPECT_EQ(stays(), before);
    EXPECT_THAT(roomAt(phones[0].address, down), HasSubstr("nobody watched"));
    EXPECT_EQ(roomAt(phones[0].address, timeNow()), "101");
}

TEST_F(Logbook, FollowsAnHaPairThroughItsFailover) {
    json second = longLeases(4);
    second["lease-database"]["persist"] = false;
    Kea &standby = add(lan.addHost(2), 4, asPartner(second, "two"), "partner");
    standby.start();
    Kea &primary = start(4, asPartner(longLeases(4), "one"));
    primary.awaitHaState("hot-standby");
    standby.awaitHaState("hot-standby");
    sockets += " --socket partner4.socket";
    Client4 phone(1);
    plug(phone, onStack(1, 1));
    watch();
    // Only the primary knows of this move.
    clock.advance(60);
    phone.agent = onStack(1, 2);
    phone.informThroughRelay();
    watch();
    const string before = stays();
    EXPECT_EQ(occurrences(before, "\n"), 2U);
    primary.stop();
    clock.advance(60);
    EXPECT_TRUE(refused(ask("watch"), {"kea4.socket"}));
    EXPECT_EQ(stays(), before);
    EXPECT_EQ(roomAt(phone.address, timeNow()), "102");
}

TEST_F(Logbook, AKilledPassAFullDiskAndTwoWatchersLoseNothing) {
    settle();
    const string before = stays();
    for (uint32_t i = 10; i < 110; i++) {
        Client4(i, std::to_string(i), "sw").lease();
    }
    const string watch_command = Clock::prefix() + "kea-civic watch" + sockets;
    for (const int nth : {1, 8, 20}) {
        EXPECT_EQ(run("strace -o /dev/null -e trace=pwrite64 -e inject=pwrite64:signal=KILL:when=" +
                      std::to_string(nth) + " " + watch_command)
                      .status,
                  128 + SIGKILL);
        EXPECT_EQ(addressesOf("").size(), PHONES);
    }
    const string kibibytes = std::to_string(std::filesystem::file_size("logbook.db") / 1024);
    EXPECT_TRUE(refused(run("ulimit -f " + kibibytes + "; " + watch_command),
                        {"cannot use the logbook", "free space"}));
    EXPECT_EQ(addressesOf("").size(), PHONES);
    EXPECT_EQ(stays(), before);
    sh(watch_command + " & first=$!; " + watch_command + " && wait $first");
    EXPECT_EQ(occurrences(stays(), "\n"), PHONES + 100);
}

TEST_F(Logbook, TheLoopOutlastsKeaAndPrintsEachDoubtOnce) {
    Kea &kea = settle();
    kea.stop();
    Process watcher(Clock::prefix() + "kea-civic watch --every 1s" + sockets, "watch.log");
    waitUntil("it misses Kea",
              [] { return contains(readFile("watch.log"), "no answer from Kea"); });
    kea.start();
    for (int port = 1; port <= 3; port++) {
        plug(phones[port - 1], onStack(2, port));
    }
    waitUntil("the doubt", [] { return contains(readFile("watch.log"), "doubt 1, repatched"); });
    Client4(9, "1", "sw").lease();
    waitUntil("another pass", [&] { return addressesOf("--switch sw").size() == 1; });
    EXPECT_EQ(watcher.stop(), 128 + SIGTERM);
    EXPECT_EQ(occurrences(readFile("watch.log"), "repatched"), 1U);
}

TEST_F(Logbook, AnotherFileIsRefusedAndLeftAlone) {
    start(4);
    const string database = readFile("civic.db");
    EXPECT_TRUE(refused(ask("watch --logbook civic.db"), {"not a kea-civic logbook"}));
    EXPECT_EQ(readFile("civic.db"), database);
    EXPECT_TRUE(refused(tool("doubts"), {"cannot open the logbook", "kea-civic watch"}));
    watch();
    sh("sqlite3 logbook.db 'PRAGMA user_version = 99'");
    EXPECT_TRUE(refused(ask("watch"), {"newer version"}));
    for (const string wrong : {"watch --every 0s", "watch --keep 90", "doubts x", "doubts --apply",
                               "doubts 1 --apply --dismiss", "verify 192.0.2.1"}) {
        EXPECT_EQ(tool(wrong).status, 2) << wrong;
    }
}

TEST_F(Logbook, UnknownSwitchesAreListedBeyondTheLimitOfPorts) {
    const Kea &kea = start(4);
    for (uint32_t i = 0; i < 4400; i++) {
        Client4 client(i + 1, "ge-0/0/" + std::to_string(i % 40) + ".0:voice",
                       "ex" + std::to_string(i / 40));
        client.relay = "198.18.0.1";
        i < 400 ? client.lease() : client.discover();
    }
    Client4 client(9000);
    plug(client, onStack(1, 1));
    plug(client, onStack(1, 1, "00005e005302"));
    EXPECT_GT(kea.command("civic-unmatched")["arguments"]["forgotten"], 0);
    const Result sheet = ask("unmatched --format switches");
    EXPECT_TRUE(clean(sheet));
    EXPECT_EQ(occurrences(sheet.out, ",juniper"), 110U);
    EXPECT_THAT(sheet.out,
                HasSubstr(",cisco-from-1 or cisco-from-3 or slot-port or cisco-fixed-from-1"));
    EXPECT_EQ(occurrences(sheet.out, "\n"), 112U);
    EXPECT_TRUE(refused(withSheet("import", sheet.out), {"cisco-from-1 or"}));
    import(sh("grep -v cisco a.csv"));
    kea.command("civic-reload");
    EXPECT_EQ(json::parse(ask("unmatched --format switches --json").out)["switches"].size(), 1U);
}
