// SPDX-License-Identifier: MPL-2.0
// Each kind of doubt against a real Kea, and its repair.
#include "tests/wire/watching.h"

using namespace support;

class Doubts : public Watching {
protected:
    // The one doubt that the next pass raises. Returns its id.
    string expectOne(const string &kind, size_t clients, const Strings &evidence) {
        const json doubts = watch();
        EXPECT_EQ(doubts.size(), 1U) << doubts;
        const json &doubt = doubts.at(0);
        EXPECT_EQ(doubt["kind"], kind) << doubt;
        EXPECT_EQ(doubt["switch"], "stack");
        EXPECT_EQ(doubt["clients"], clients);
        for (const string &words : evidence) {
            EXPECT_THAT(doubt["message"].get<string>(), HasSubstr(words));
        }
        EXPECT_EQ(tool("doubts").status, kind == "silent" ? 0 : 1);
        return doubt["id"].dump();
    }

    Result apply(const Kea &kea, const string &id) {
        Result result = tool("doubts " + id + " --apply");
        EXPECT_EQ(result.status, 0) << result.err;
        kea.command("civic-reload");
        return result;
    }

    void expectMended() {
        for (uint32_t i = 0; i < PHONES; i++) {
            EXPECT_EQ(phones[i].renew().room(), "10" + std::to_string(i + 1));
        }
        clock.advance(600);
        EXPECT_EQ(watch(), json::array());
    }

    void movePhones(const std::function<Options(int port)> &to) {
        for (uint32_t i = 0; i < PHONES; i++) {
            plug(phones[i], to(static_cast<int>(i) + 1));
        }
    }

    static string roomOn(const Options &agent) {
        Client4 client(99);
        client.agent = agent;
        return client.discover().room();
    }
};

TEST_F(Doubts, TheReportHasThemFirstAndCountsWhatWasHeardAndTested) {
    settle();
    Client4 laptop(50);
    plug(laptop, onStack(2, 8));
    EXPECT_EQ(ask("verify " + laptop.address + " room=208").status, 0);
    watch();
    ask("report --output r.html");
    EXPECT_THAT(readFile("r.html"),
                HasSubstr("All</th><td>16</td><td>16</td><td>0</td><td>0</td><td>0</td><td>0</td>"
                          "<td>7</td><td>1</td><td>0</td>"));
    movePhones([](int port) { return onStack(2, port); });
    watch();
    ask("report --output r.html");
    const string page = readFile("r.html");
    EXPECT_LT(page.find("Doubt 1, repatched"), page.find("<h2>Buildings"));
    EXPECT_THAT(page, HasSubstr("<td>13</td><td>1</td><td data-state=\"in doubt\">16</td>"));
}

TEST_F(Doubts, TheReportKnowsOfWalkTestsWithoutAPass) {
    start(4, longLeases(4));
    plug(phones.emplace_back(1), onStack(1, 1));
    plug(phones.emplace_back(2), onStack(1, 2));
    ask("verify " + phones[0].address + " room=101");
    ask("verify " + phones[1].address + " room=999");
    ask("report --output r.html");
    EXPECT_THAT(readFile("r.html"),
                AllOf(HasSubstr("Doubt 1, failed-test"),
                      HasSubstr("<td>?</td><td>1</td><td data-state=\"in doubt\">1</td>")));
    ok("set --switch stack --port Gi1/0/1 room=555");
    ask("report --output r.html");
    EXPECT_THAT(readFile("r.html"), HasSubstr("<td>?</td><td>0</td>"));
}

TEST_F(Doubts, ARepatchIsRaisedMendedAndTakenBack) {
    const Kea &kea = settle();
    movePhones([](int port) { return onStack(1, 8 - port); });
    const string since = timeNow();
    const string id =
        expectOne("repatched", 5,
                  {"jack A11 (room 101) was on stack port Gi1/0/1", "as jack A17 (room 107)"});
    EXPECT_EQ(answerOf("doubts")["doubts"][0]["since"], since);
    clock.advance(5 * DAY);
    EXPECT_EQ(expectOne("repatched", 5, {}), id) << "it outlasts their settling on the new ports";

    const string before = ok("export");
    EXPECT_THAT(tool("doubts " + id + " --apply --dry-run").out,
                HasSubstr("add binding --switch stack --port Gi1/0/7"));
    EXPECT_EQ(ok("export"), before);
    EXPECT_TRUE(
        warned(apply(kea, id), {"become unplaced", "jack A17 (room 107); jack A18 (room 108)"}));
    EXPECT_EQ(tool("doubts").status, 0);
    EXPECT_EQ(roomOn(onStack(1, 1)), "no room");
    EXPECT_THAT(ok("lookup --switch stack --port Gi1/0/7"), HasSubstr("A11"));
    EXPECT_THAT(ok("history"), HasSubstr("doubts " + id + " --apply"));
    expectMended();

    ok("undo");
    kea.command("civic-reload");
    EXPECT_EQ(ok("export"), before);
    clock.advance(60);
    EXPECT_EQ(expectOne("repatched", 5, {}), id);
}

TEST_F(Doubts, SwappedMembersAreOneDoubtThatEndsWhenTheyAreSwappedBack) {
    const Kea &kea = settle();
    movePhones([](int port) { return onStack(2, port); });
    expectOne("repatched", PHONES, {"Gi2/0/1"});
    clock.advance(5 * DAY);
    watch();
    movePhones([](int port) { return onStack(1, port); });
    EXPECT_EQ(watch(), json::array());
    keepPhonesOn(4 * DAY);
    movePhones([](int port) { return onStack(2, port); });
    apply(kea, expectOne("repatched", PHONES, {}));
    expectMended();
}

TEST_F(Doubts, CablesToTwoOtherSwitchesAreOneDoubt) {
    import("switch,switch-format\nleft,text");
    const Kea &kea = settle();
    movePhones([](int port) {
        return Options{{1, std::to_string(port)}, {2, port % 2 ? "left" : "right"}};
    });
    apply(kea, expectOne("repatched", PHONES, {"left", "right"}));
    expectMended();
}

TEST_F(Doubts, ASwitchWithANewMacKeepsAllItsJacks) {
    const Kea &kea = settle();
    movePhones([](int port) { return onStack(1, port - 2, "00005e005302"); });
    apply(kea, expectOne("replaced", PHONES, {"the unknown switch 00:00:5e:00:53:02"}));
    expectMended();
    EXPECT_EQ(roomOn(onStack(2, 8 - 2, "00005e005302")), "208");
    EXPECT_EQ(roomOn(onStack(2, 8)), "no room") << "the old switch may turn up anywhere";
}

TEST_F(Doubts, AModelThatCountsFromOneGetsItsFormat) {
    const Kea &kea = settle();
    movePhones([](int port) { return onStack(1, port - 2); });
    apply(kea, expectOne("replaced", PHONES, {"named in another way"}));
    EXPECT_THAT(ok("export"), HasSubstr("cisco-from-1"));
    expectMended();
}

TEST_F(Doubts, ARowOfCablesMovedAlongIsNoNewModel) {
    const Kea &kea = settle();
    for (int port = 3; port <= 6; port++) {
        plug(phones[port - 1], onStack(1, port - 2));
    }
    apply(kea, expectOne("repatched", 4, {}));
    EXPECT_THAT(ok("export"), HasSubstr("cisco-from-3"));
    EXPECT_EQ(roomOn(onStack(1, 1)), "103");
}

TEST_F(Doubts, AnotherMakeKeepsOnlyTheJacksWithAWitness) {
    const Kea &kea = settle();
    const auto juniper = [](int port, const string &vlan) {
        return Options{{1, "ge-0/0/" + std::to_string(port + 10) + ".0:" + vlan}, {2, "ex"}};
    };
    movePhones([&](int port) { return juniper(port, "voice"); });
    EXPECT_TRUE(warned(apply(kea, expectOne("replaced", PHONES, {"unknown switch ex"})),
                       {"jack A28 (room 208)"}));
    expectMended();
    EXPECT_EQ(roomOn(juniper(1, "data")), "101");
    EXPECT_EQ(roomOn(juniper(8, "voice")), "no room");
    EXPECT_THAT(civic("check").out, HasSubstr("6 served, 0 coarse, 0 dead, 0 spare, 10 unplaced"));
}

TEST_F(Doubts, AnotherMakeThatSendsTheSwitchsNameIsAReplacement) {
    const Kea &kea = settle();
    movePhones([](int port) {
        return Options{{1, "ge-0/0/" + std::to_string(port + 10) + ".0:voice"}, {2, "stack"}};
    });
    apply(kea, expectOne("replaced", PHONES, {"unknown switch"}));
    expectMended();
}

// The cables of ports 1 to 3 are swapped with those of 4 to 6, whose phones notice only later.
class LateWitnesses : public Doubts, public testing::WithParamInterface<int64_t> {
protected:
    const Kea &mendFirstHalf() {
        const Kea &kea = settle();
        for (int port = 1; port <= 3; port++) {
            plug(phones[port - 1], onStack(1, port + 3));
        }
        apply(kea, expectOne("repatched", 3, {}));
        EXPECT_EQ(watch(), json::array());
        return kea;
    }

    string raiseSecondHalf() {
        clock.advance(GetParam());
        for (int port = 4; port <= 6; port++) {
            phones[port - 1].renew();
        }
        EXPECT_EQ(watch(), json::array());
        for (int port = 4; port <= 6; port++) {
            EXPECT_EQ(plug(phones[port - 1], onStack(1, port - 3)), "no room");
        }
        const json doubts = watch();
        EXPECT_EQ(doubts.size(), 1U) << doubts;
        EXPECT_THAT(doubts.at(0)["message"].get<string>(), HasSubstr("jack A14 (room 104) was on"));
        return doubts.at(0)["id"].dump();
    }
};

TEST_P(LateWitnesses, GetBackTheJacksThatTheFirstRepairTookAway) {
    const Kea &kea = mendFirstHalf();
    apply(kea, raiseSecondHalf());
    expectMended();
    EXPECT_THAT(ok("lookup --switch stack --port Gi1/0/1"),
                AllOf(HasSubstr("A14"), HasSubstr("nameless, in elm")));
    EXPECT_THAT(civic("check").out, HasSubstr("6 served, 0 coarse, 0 dead, 0 spare, 10 unplaced"));
    ok("set elm RD=Ulme");
    EXPECT_THAT(ok("lookup --switch stack --port Gi1/0/1"), HasSubstr("Ulme"));
}

TEST_P(LateWitnesses, DoNotBringBackAStreetThatWasCorrectedSince) {
    const Kea &kea = mendFirstHalf();
    ok("set elm RD=Ulme");
    kea.command("civic-reload");
    apply(kea, raiseSecondHalf());
    EXPECT_THAT(ok("lookup --switch stack --port Gi1/0/1"),
                AllOf(HasSubstr("A14"), HasSubstr("Ulme")));
}

TEST_P(LateWitnesses, TakeTheirJacksFromWhereTheInventoryHasThemNow) {
    const Kea &kea = mendFirstHalf();
    import("parent,switch,port,jack,room,note\nelm,stack,Gi2/0/9,A14,104,by the door");
    apply(kea, raiseSecondHalf());
    expectMended();
    EXPECT_THAT(ok("export"), AllOf(testing::ContainsRegex("Gi1/0/1,[^\n]*by the door"),
                                    Not(HasSubstr("Gi2/0/9"))));
}

INSTANTIATE_TEST_SUITE_P(Waits, LateWitnesses, testing::Values(600, 86400, 5 * 86400));

TEST_F(Doubts, ARepairThatWouldChangeNothingIsRefused) {
    settle();
    movePhones([](int port) { return onStack(2, port); });
    const string id = expectOne("repatched", PHONES, {});
    import("name,subnet,country,A3,RD,HNO\nash,192.0.2.0/24,CH,Biel,Ash,3", "--replace");
    EXPECT_TRUE(refused(tool("doubts " + id + " --apply"), {"nothing to apply"}));
    EXPECT_TRUE(warned(tool("doubts || true"), {"has changed since the last pass"}));
}

TEST_F(Doubts, OneListsItsWitnessesAndLocateNamesIt) {
    settle();
    EXPECT_TRUE(clean(ask("locate " + phones[0].address)));
    movePhones([](int port) { return onStack(2, port); });
    const string id = expectOne("repatched", PHONES, {});
    EXPECT_THAT(tool("doubts " + id).out,
                HasSubstr("\n  jack A16 (room 106): stack Gi1/0/6 -> stack Gi2/0/6\n    "
                          "02:00:00:00:00:06, fixed\n"));
    const json witnesses = answerOf("doubts " + id)["doubts"][0]["witnesses"];
    ASSERT_EQ(witnesses.size(), PHONES);
    EXPECT_EQ(witnesses[0]["jack"], "A11");
    EXPECT_EQ(witnesses[0]["clients"][0]["mac"], "02:00:00:00:00:01");
    EXPECT_EQ(witnesses[0]["to"]["port"], "Gi2/0/1");

    EXPECT_TRUE(warned(ask("locate " + phones[0].address), {"may be wrong", "doubt " + id}));
    EXPECT_EQ(json::parse(ask("locate --json " + phones[0].address).out)["doubt"].dump(), id);
}

TEST_F(Doubts, WitnessesThatContradictEachOtherAreNamedAndPlaceNothing) {
    settle();
    movePhones([](int) { return onStack(2, 1); });
    const string id = expectOne("repatched", PHONES, {});
    EXPECT_TRUE(warned(tool("doubts " + id + " --apply"),
                       {"02:00:00:00:00:01 shows jack A11 (room 101) on stack Gi2/0/1, but 02:"}));
    EXPECT_THAT(civic("check").out, HasSubstr("0 served"));
}

TEST_F(Doubts, AnOfficeThatMovesIsDismissedForGood) {
    settle();
    for (int port = 1; port <= 3; port++) {
        plug(phones[port - 1], onStack(2, port));
    }
    EXPECT_TRUE(clean(tool("doubts " + expectOne("repatched", 3, {}) + " --dismiss")));
    plug(phones[3], onStack(2, 4));
    for (const int64_t wait : {int64_t{60}, 4 * DAY, 20 * DAY}) {
        clock.advance(wait);
        EXPECT_EQ(watch("--keep 10d"), json::array());
    }
}

TEST_F(Doubts, TwoDesksAndClientsThatHaveNotSettledRaiseNothing) {
    settle();
    std::vector<Client4> laptops = {Client4(11), Client4(12), Client4(13), Client4(14)};
    for (int i = 0; i < 4; i++) {
        plug(laptops[i], onStack(1, i + 1));
    }
    watch();
    clock.advance(2 * DAY);
    watch();
    for (int i = 0; i < 4; i++) {
        plug(laptops[i], onStack(2, i + 1));
    }
    plug(phones[0], onStack(2, 1));
    plug(phones[1], onStack(2, 2));
    EXPECT_EQ(watch(), json::array());
}

TEST_F(Doubts, ARepatchInBothFamiliesThatIsEnteredLaterDoesNotLast) {
    const Kea &kea6 = start(6, longLeases(6));
    sockets += " --socket kea6.socket";
    import("parent,switch,port,room\nelm,sw,1,1\nelm,sw,2,2\nelm,sw,3,3");
    kea6.command("civic-reload");
    const auto leaseAll = [this](int shift) {
        for (uint32_t i = 0; i < 3; i++) {
            const string port = std::to_string((i + shift) % 3 + 1);
            phones.emplace_back(20 + i, port, "sw").lease();
            Client6(20 + i, port, "sw").lease();
        }
    };
    const Kea &kea4 = start(4, longLeases(4));
    leaseAll(0);
    plug(phones.emplace_back(1), onStack(1, 1));
    watch();
    keepPhonesOn(4 * DAY);
    leaseAll(1);
    const json doubts = watch();
    ASSERT_EQ(doubts.size(), 1U) << doubts;
    EXPECT_EQ(doubts[0]["clients"], 3);
    import("parent,switch,port,room\nelm,sw,2,1\nelm,sw,3,2\nelm,sw,1,3");
    kea4.command("civic-reload");
    kea6.command("civic-reload");
    EXPECT_EQ(watch(), json::array());
}

TEST_F(Doubts, ASwitchInAnotherBuildingIsRaisedByItsSubnet) {
    settle();
    for (uint32_t i = 0; i < 3; i++) {
        EXPECT_EQ(watch(), json::array());
        Client4 client(30 + i);
        client.relay = "203.0.113.1";
        plug(client, onStack(2, static_cast<int>(i) + 1));
    }
    const string id = expectOne("other-building", 3, {"given Elm 1, Biel", "bound to Oak 2, Biel"});
    EXPECT_THAT(tool("doubts " + id + " --apply --dry-run").out, HasSubstr("16 removed"));
    tool("doubts " + id + " --dismiss");
    clock.advance(DAY);
    EXPECT_EQ(watch("--keep 1h"), json::array());
    clock.advance(DAY);
    EXPECT_EQ(watch("--keep 1h"), json::array());
}

TEST_F(Doubts, ACrowdIsThereAtOnceAndNotOneAfterAnother) {
    settle();
    for (uint32_t i = 0; i < 18; i++) {
        Client4 client(30 + i);
        plug(client, onStack(2, i < 9 ? 1 : 2));
        clock.advance(i < 9 ? 3600 : 1);
    }
    const string id = expectOne("crowded", 9, {"port Gi2/0/2", "room 202"});
    EXPECT_TRUE(refused(tool("doubts " + id + " --apply"), {"cannot be applied"}));
}

TEST_F(Doubts, ASwitchWithoutClientsIsSilent) {
    start(4, longLeases(4));
    watch();
    clock.advance(3 * DAY - 1);
    EXPECT_EQ(watch(), json::array());
    clock.advance(1);
    expectOne("silent", 0, {"no client for 3 days"});
    plug(phones.emplace_back(1), onStack(1, 1));
    EXPECT_EQ(watch(), json::array());
}

TEST_F(Doubts, AWalkTestIsKeptUntilItsJackChangesOrIsInDoubt) {
    const Kea &kea = settle();
    EXPECT_TRUE(refused(ask("verify " + phones[0].address + " room=101"),
                        {"4 days ago", "plug it in again"}));
    movePhones([](int port) { return onStack(1, port); });
    EXPECT_THAT(ask("verify " + phones[0].address + " room=0101 jack=a11 parent=elm").out,
                HasSubstr("passed"));
    EXPECT_TRUE(clean(ask("verify 02:00:00:00:00:06 room=106")));
    EXPECT_TRUE(clean(ask("verify " + phones[4].address + " room=105")));
    EXPECT_TRUE(refused(ask("verify " + phones[3].address + " room=140"),
                        {"given jack A14 (room 104), and not room=140"}));
    EXPECT_TRUE(refused(ask("verify 192.0.2.9 room=1"), {"no lease that names a port"}));
    expectOne("failed-test", 1, {"found room=140"});
    EXPECT_EQ(answerOf("verify")["tests"].size(), 4U);

    ok("set --switch stack --port Gi1/0/4-5 room=140");
    kea.command("civic-reload");
    EXPECT_EQ(watch(), json::array());
    EXPECT_EQ(answerOf("verify")["tests"].size(), 2U);
    clock.advance(60);
    for (int port = 1; port <= 3; port++) {
        plug(phones[port - 1], onStack(2, port));
    }
    watch();
    const json tests = answerOf("verify")["tests"];
    ASSERT_EQ(tests.size(), 1U);
    EXPECT_EQ(tests[0]["jack"], "A16");
    EXPECT_EQ(tests[0]["claim"], "room=106");
}

TEST_F(Doubts, AWalkTestMustNameTheRoomOrJackAndSaysWhatDiffers) {
    import("parent,switch,port,floor,LOC\nelm,stack,Gi2/0/9,1,Gym\nelm,stack,Gi2/0/10,1,");
    ok("set --switch stack --port Gi2/0/10 jack=A30");
    settle();
    plug(phones[0], onStack(1, 1));
    const string first = "verify " + phones[0].address;
    EXPECT_TRUE(refused(ask(first + " parent=elm"), {"say which room or jack"}));
    EXPECT_TRUE(refused(ask(first + " room=101 jack=11"), {"(room 101), and not jack=11;"}));
    EXPECT_TRUE(clean(ask(first + " room=101 jack=A11")));
    plug(phones[0], onStack(2, 9));
    EXPECT_TRUE(clean(ask(first + " room=gym")));
    plug(phones[0], onStack(2, 10));
    EXPECT_TRUE(refused(ask(first + " floor=1"), {"say which room or jack"}));
    EXPECT_TRUE(refused(ask(first + " jack=A30"), {"is given no room"}));
    EXPECT_EQ(watch(), json::array());
}

TEST_F(Doubts, AreCountedByStatusAndMetricsWhichStillSucceed) {
    const Kea &kea = settle();
    movePhones([](int port) { return onStack(2, port); });
    watch();
    clock.advance(90);
    const Result status = ask("status --json");
    EXPECT_EQ(status.status, 0);
    EXPECT_EQ(json::parse(status.out)["logbook"]["doubts"]["repatched"], 1);
    EXPECT_THAT(ask("status").out,
                HasSubstr("90 seconds ago\n  doubts:    1 repatched, 0 replaced"));
    const string metrics = ask("metrics").out;
    const string hash = kea.command("civic-status")["arguments"]["hash"];
    for (const string &line :
         Strings{"kea_civic_doubts{kind=\"repatched\"} 1\n", "kea_civic_last_pass_age_seconds 90\n",
                 "kea_civic_database_info{socket=\"kea4.socket\",hash=\"" + hash + "\"} 1\n",
                 "kea_civic_loaded_timestamp_seconds{socket=\"kea4.socket\"} "}) {
        EXPECT_THAT(metrics, HasSubstr(line));
    }
    writeFile("metrics", metrics);
    EXPECT_TRUE(clean(run("! command -v promtool || promtool check metrics <metrics")));
    writeFile("logbook.db", "damaged");
    EXPECT_TRUE(warned(ask("status"), {"logbook.db"}));
}

TEST_F(Doubts, RaiseTheAlertsOfTheShippedRules) {
    if (run("command -v promtool").status != 0) {
        GTEST_SKIP() << "promtool is not installed";
    }
    const Result result = run("promtool test rules " SOURCE_DIR "/tests/fixtures/alerts.yml");
    EXPECT_EQ(result.status, 0) << result.out << result.err;
}

TEST_F(Doubts, AWalkTestEndsWhenItsJackGoesToTheOtherSideOfTown) {
    ok("set elm PRD=N");
    const Kea &kea = start(4, longLeases(4));
    plug(phones.emplace_back(1), onStack(1, 1));
    EXPECT_TRUE(clean(ask("verify " + phones[0].address + " room=101")));
    ok("set elm PRD=S");
    kea.command("civic-reload");
    watch();
    EXPECT_EQ(answerOf("verify")["tests"], json::array());
}
