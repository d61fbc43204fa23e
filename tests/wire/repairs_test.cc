// SPDX-License-Identifier: MPL-2.0
// What comes after a repair: old notes, old sheets, and second thoughts.
#include "tests/wire/watching.h"

using namespace support;

// The phones of the jacks A11 to A13 go one port along, and A13's to the first.
class Repairs : public Watching {
protected:
    void repatch() {
        for (int jack = 1; jack <= 3; jack++) {
            plug(phones[jack - 1], onStack(1, jack % 3 + 1));
        }
        ASSERT_EQ(watch().size(), 1U);
    }

    Result change(const string &arguments) {
        Result result = tool(arguments);
        EXPECT_EQ(result.status, 0) << result.err;
        kea->command("civic-reload");
        return result;
    }

    // For each port of the first member, the last digit of its room, or '-'.
    static string rooms() {
        string digits;
        for (int port = 1; port <= 8; port++) {
            Client4 probe(99);
            probe.agent = onStack(1, port);
            const string room = probe.discover().room();
            digits += room == "no room" ? '-' : room.back();
        }
        return digits;
    }

    void SetUp() override {
        sh("cp a.csv old.csv");
        writeFile("sites.csv", "name,subnet,country,A3,RD,HNO\nelm,192.0.2.0/24,CH,Biel,Elm,1\n");
        kea = &settle();
    }

    const Kea *kea = nullptr;
};

TEST_F(Repairs, APcThatNoticedNothingGetsACoarserAddress) {
    Client4 pc(40);
    plug(pc, onStack(1, 1));
    clock.advance(60);
    repatch();
    EXPECT_EQ(pc.renew().room(), "101");
    change("doubts 1 --apply");
    EXPECT_EQ(pc.renew().room(), "no room");
    EXPECT_EQ(phones[2].renew().room(), "103");
    EXPECT_THAT(ask("locate " + pc.address).out,
                AllOf(HasSubstr("another cable"), HasSubstr("Elm"), Not(HasSubstr("103"))));
    for (int day = 0; day < 5; day++) {
        keepPhonesOn(DAY);
        pc.renew();
        EXPECT_EQ(watch(), json::array());
    }
    EXPECT_EQ(plug(pc, onStack(1, 2)), "101");
    EXPECT_EQ(pc.renew().room(), "101");
}

TEST_F(Repairs, NameEachWitnessByItsMacAndHostName) {
    phones[0].extra = {{12, "phone-101"}};
    repatch();
    const json named = answerOf("doubts 1")["doubts"][0]["witnesses"];
    ASSERT_EQ(named.size(), 3U);
    for (const json &witness : named) {
        EXPECT_EQ(witness["clients"][0]["hostname"],
                  witness["jack"] == "A11" ? json("phone-101") : json());
    }
    EXPECT_THAT(tool("doubts 1").out, AllOf(HasSubstr("    02:00:00:00:00:01 (phone-101), fixed\n"),
                                            HasSubstr("    02:00:00:00:00:02, fixed\n")));
}

TEST_F(Repairs, TakeCiscosLocationOffEachPortThatTheyUnbind) {
    const auto removal = [](const string &port) {
        return "interface " + port + "\n no location civic-location-id\n";
    };
    EXPECT_THAT(ok("export --format cisco --switch stack"), Not(HasSubstr(removal("Gi1/0/7"))));
    repatch();
    change("doubts 1 --apply");
    EXPECT_THAT(ok("export --format cisco --switch stack"),
                AllOf(HasSubstr(removal("Gi1/0/7")), HasSubstr(removal("Gi2/0/8")),
                      Not(HasSubstr(removal("Gi1/0/2"))), Not(HasSubstr(" room 107\n"))));
}

TEST_F(Repairs, StandWhileTheSheetHasTheOldPorts) {
    repatch();
    const string planned = tool("doubts 1 --format csv").out;
    EXPECT_THAT(planned, AllOf(testing::StartsWith(
                                   "parent,jack,where,old-switch,old-port,switch,port,standing\n"),
                               HasSubstr("\nelm,A11,room 101,stack,Gi1/0/1,stack,Gi1/0/2,\n"),
                               HasSubstr("\nelm,A17,room 107,stack,Gi1/0/7,,,unplaced\n")));
    change("doubts 1 --apply");
    EXPECT_EQ(tool("doubts 1 --format csv").out, planned);
    ASSERT_EQ(rooms(), "312456--");

    for (const string flags : {"", "--replace sites.csv --max-removals 9"}) {
        EXPECT_TRUE(warned(change("import old.csv " + flags),
                           {"old.csv:2: warning: this row has jack A11 on its old port",
                            "--port Gi1/0/2", "old.csv:8", "left it unplaced"}));
        EXPECT_EQ(rooms(), "312456--");
        EXPECT_EQ(occurrences(ok("export"), "unplaced"), 10U);
    }
    EXPECT_EQ(tool("import old.csv --strict").status, 1);
    sh("sed -i 's/A11,101/A11,109/' old.csv");
    change("import old.csv");
    EXPECT_EQ(rooms(), "392456--") << "its room is still the sheet's";
    change("import old.csv --force");
    EXPECT_EQ(rooms(), "92345678");
    EXPECT_TRUE(clean(tool("import old.csv")));
}

TEST_F(Repairs, StandForJacksWithoutLabelsAndForNamedRooms) {
    sh("rm civic.db");
    writeFile("switch.csv",
              "switch,switch-id,switch-format\nstack,00:00:5e:00:53:01,cisco-from-3\n");
    import("name,parent,room,switch,port\nr1,elm,101,stack,Gi1/0/1\nr7,elm,107,stack,Gi1/0/7\n"
           ",elm,102,stack,Gi1/0/2\n,elm,103,stack,Gi1/0/3\n,elm,108,stack,Gi1/0/8",
           "sites.csv switch.csv");
    kea->command("civic-reload");
    watch();
    keepPhonesOn(4 * DAY);
    repatch();
    change("doubts 1 --apply");
    const string repaired = ok("export");
    for (const string flags : {"", "--replace sites.csv switch.csv"}) {
        EXPECT_TRUE(warned(change("import a.csv " + flags), {"a.csv:2", "a.csv:3", "a.csv:6"}));
        EXPECT_EQ(rooms(), "312-----");
        EXPECT_EQ(ok("export"), repaired);
    }
}

TEST_F(Repairs, EndWhenTheSheetHasCaughtUpOrSaysAnotherPort) {
    repatch();
    change("doubts 1 --apply");
    const string header = "parent,switch,port,jack,room\n";
    import(header + "elm,stack,Gi1/0/2,A11,101\nelm,stack,Gi1/0/8,A17,107");
    import(header + "elm,stack,Gi1/0/7,A17,107");
    kea->command("civic-reload");
    EXPECT_EQ(rooms(), "3124567-");
    ok("export --output all.csv");
    EXPECT_TRUE(clean(change("import all.csv")));
    writeFile("back.csv", header + "elm,stack,Gi1/0/1,A11,101\n");
    change("import back.csv");
    EXPECT_EQ(rooms(), "3124567-") << "the old sheet may still be around";
    change("import --replace all.csv");
    change("import back.csv");
    EXPECT_EQ(rooms(), "1-24567-");
}

TEST_F(Repairs, ASheetThatKnowsNoPortDoesNotUndoOneThatWasFound) {
    repatch();
    change("doubts 1 --apply");
    ok("export --output corrected.csv");
    change("import --replace corrected.csv");
    Client4 laptop(41);
    plug(laptop, onStack(1, 8));
    EXPECT_EQ(ask("verify " + laptop.address + " room=107 jack=A17").status, 1);
    change("doubts failed-test --apply");
    for (const char *flags : {"--replace", "", "--replace"}) {
        EXPECT_TRUE(warned(change(string("import corrected.csv ") + flags),
                           {"jack A17 on no port", "--port Gi1/0/8, which stands"}));
        EXPECT_EQ(rooms(), "312456-7");
    }
    change("import --replace --force corrected.csv");
    EXPECT_EQ(rooms(), "312456--");
}

TEST_F(Repairs, UnplacedJacksAreTracedWithoutAWarningAndNotMadeSpareWithoutAWord) {
    repatch();
    change("doubts 1 --apply");
    const string header = "parent,switch,port,jack,room\n";
    EXPECT_TRUE(noticed(withSheet("import --dry-run", header + "elm,,,A17,107"),
                        {"unplaced jacks count as spare now", "A17"}));
    EXPECT_TRUE(clean(
        withSheet("import", header + "elm,stack,Gi1/0/8,A17,107\nelm,stack,Gi1/0/7,A18,108")));
}

TEST_F(Repairs, OutlastNewLabelsAndANewColumn) {
    repatch();
    change("doubts 1 --apply");
    sh("sed -i 's/,A1/,MDF-A1/; 1s/$/,floor/; 2,$s/$/,1/' old.csv");
    for (int night = 0; night < 2; night++) {
        change("import --replace sites.csv old.csv");
        EXPECT_EQ(rooms(), "312456--");
    }
    sh("sed -i 's/MDF-A11,101/Z1,109/' old.csv");
    EXPECT_TRUE(warned(change("import old.csv"), {"old.csv:2", "this row now wins"}));
}

TEST_F(Repairs, CoverTheSwitchThatTheCablesWentToAndNameWhatTheyTakeOnTrust) {
    import("parent,switch,switch-format,port,room\nelm,next,text,1-4,900");
    kea->command("civic-reload");
    for (int jack = 1; jack <= 3; jack++) {
        plug(phones[jack - 1], {{1, std::to_string(jack)}, {2, "next"}});
    }
    watch();
    EXPECT_TRUE(
        warned(change("doubts 1 --apply"), {"walk the jacks: jack A14 (room 104); jack A15"}));
    EXPECT_EQ(markOf({{1, "3"}, {2, "next"}}, "103"), '.');
    EXPECT_EQ(markOf({{1, "4"}, {2, "next"}}, "900"), '-');
}

TEST_F(Repairs, FindAJackWhoseOldPortHasAPhoneNow) {
    Client4 dock(40);
    const auto workdays = [&](int count, int port) {
        for (int day = 0; day < count; day++) {
            plug(dock, onStack(1, port));
            keepPhonesOn(DAY);
        }
    };
    workdays(4, 7);
    for (int jack = 4; jack <= 6; jack++) {
        plug(phones[jack - 1], onStack(1, jack + 1));
    }
    watch();
    change("doubts 1 --apply");
    workdays(3, 8);
    change("doubts found --apply");
    EXPECT_EQ(rooms(), "123-4567");
}

TEST_F(Repairs, SpareTheJacksThatAPersonKnowsAbout) {
    plug(phones[3], onStack(2, 1));
    repatch();
    EXPECT_TRUE(refused(tool("doubts 1 --apply --except B7"), {"no jack B7"}));
    change("doubts 1 --apply --only-witnesses --except a14");
    EXPECT_EQ(rooms(), "31245678");
    keepPhonesOn(DAY);
    EXPECT_EQ(watch(), json::array());
}

TEST_F(Repairs, AWitnessThatContradictsOneBringsItsDoubtBack) {
    repatch();
    change("doubts 1 --apply");
    keepPhonesOn(DAY);
    plug(phones[3], onStack(1, 5));
    const json doubts = watch();
    ASSERT_EQ(doubts.size(), 1U);
    EXPECT_EQ(doubts[0]["id"], 1);
    change("doubts 1 --apply");
    EXPECT_EQ(rooms(), "312-46--");
}

TEST_F(Repairs, NeedAPassOfToday) {
    repatch();
    clock.advance(60 * DAY);
    EXPECT_TRUE(refused(tool("doubts 1 --apply"), {"60 days ago", "kea-civic watch"}));
}

TEST_F(Repairs, ChangeNothingIfTheLogbookCannotBeWritten) {
    repatch();
    const string before = readFile("civic.db");
    const Result result = run(
        "mkdir full && unshare -m sh -c " +
        shellWord(
            "mount -t tmpfs -o size=$(stat -c %s logbook.db) none full && cp logbook.db full && " +
            Clock::prefix() + "kea-civic doubts 1 --apply --logbook full/logbook.db"));
    EXPECT_TRUE(refused(result, {"full/logbook.db", "nothing was changed"}));
    EXPECT_EQ(readFile("civic.db"), before);
}

TEST_F(Repairs, ADismissalIsTakenBack) {
    repatch();
    EXPECT_TRUE(refused(tool("doubts 1 --reopen"), {"no dismissed doubt 1"}));
    EXPECT_THAT(tool("doubts 1 --dismiss").out, AllOf(HasSubstr("--reopen"), HasSubstr("undo")));
    EXPECT_EQ(watch(), json::array());
    EXPECT_TRUE(clean(tool("doubts 1 --reopen")));
    EXPECT_EQ(watch().size(), 1U);
    change("doubts 1 --apply");
    EXPECT_EQ(rooms(), "312456--");
}

TEST_F(Repairs, LeaveAWarningOnTheTimeThatWasInDoubt) {
    const string before = timeNow();
    watch();
    clock.advance(60);
    repatch();
    const string during = timeNow();
    EXPECT_TRUE(warned(tool("clients"), {"may be wrong", "doubt 1"}));
    clock.advance(60);
    change("doubts 1 --apply");
    watch();
    EXPECT_TRUE(clean(tool("clients")));
    EXPECT_THAT(tool("clients").out, HasSubstr("HEARD"));
    for (const string &question : {"locate " + phones[0].address, string("clients")}) {
        EXPECT_TRUE(clean(tool(question + " --at " + before)));
        EXPECT_TRUE(warned(tool(question + " --at " + during), {"may be wrong", "doubt 1"}));
    }
}

TEST_F(Repairs, SettingsAreStoredAndAPassThatFailsForgetsNothing) {
    const string then = timeNow();
    watch("--keep 400d --settled 9d");
    clock.advance(100 * DAY);
    EXPECT_EQ(tool("watch --keep 1d --socket none.socket").status, 1);
    EXPECT_EQ(answerOf("clients --at " + then)["clients"].size(), PHONES);
    watch("--keep 400d");
    clock.advance(8 * DAY);
    EXPECT_EQ(watch().size(), 1U) << "the switch has been silent for 108 days";
    EXPECT_EQ(answerOf("clients --at " + then)["clients"].size(), PHONES);
    EXPECT_EQ(sh("sqlite3 logbook.db 'SELECT settled FROM state'"), "777600\n");
}
