// SPDX-License-Identifier: MPL-2.0
// What earlier releases promised: their interface, and their databases.
#include "tests/support/clock.h"
#include "tests/support/workspace.h"
#include "tests/unit/old_formats.h"

#include <nlohmann/json.hpp>

using namespace support;
using Released = Workspace;

#define FIXTURES SOURCE_DIR "/tests/fixtures/"

TEST_F(Released, EveryFlagColumnAndJsonFieldOf010StillWorks) {
    sh("bash " + shellWord(FIXTURES "interface-0.1.0.sh") + " >printed 2>&1");
    EXPECT_EQ(run("grep -vxFf printed " + shellWord(FIXTURES "interface-0.1.0.txt")).out, "");
    EXPECT_GT(occurrences(readFile("printed"), " exits 0\n"), 140U);
}

TEST_F(Released, EveryFlagColumnAndJsonFieldOf020StillWorks) {
    sh("bash " + shellWord(FIXTURES "interface-0.2.0.sh") + " >printed 2>&1");
    // The flat export has gained a last column.
    sh("sed -Ei '/^22 export /s/,(standing|served)$//' printed");
    EXPECT_EQ(run("grep -vxFf printed " + shellWord(FIXTURES "interface-0.2.0.txt")).out, "");
    EXPECT_GT(occurrences(readFile("printed"), " exits 0\n"), 40U);
}

TEST_F(Released, EveryFlagRuleAndJsonFieldOf030And040StillWorks) {
    SKIP_WITHOUT_OLD_FORMATS();
    for (const string release : {"0.3.0", "0.4.0"}) {
        const string recorded = FIXTURES "interface-" + release;
        sh("rm -f *; bash " + shellWord(recorded + ".sh") + " >printed 2>&1");
        EXPECT_EQ(run("grep -vxFf printed " + shellWord(recorded + ".txt")).out, "") << release;
        EXPECT_GT(occurrences(readFile("printed"), " exits 0\n"), 10U);
    }
}

// scripts/demo has made it, with a repair. Two jacks on no port were added.
TEST_F(Released, ADatabaseOfFormat3OpensWholeAndItsRepairStands) {
    sh("install -m 644 " + shellWord(FIXTURES "format-3.db") + " civic.db");
    EXPECT_EQ(ok("export"), readFile(FIXTURES "format-3.csv"));
    const auto jacks = nlohmann::json::parse(civic("check --json").out)["jacks"];
    EXPECT_EQ((nlohmann::json{jacks["served"], jacks["spare"], jacks["unplaced"]}),
              nlohmann::json({3, 1, 1}));
    EXPECT_TRUE(warned(civic("import " + shellWord(FIXTURES "logbook-1.csv")), {"repair"}));
    EXPECT_EQ(roomOf(lookedUp("--switch closet --port port2")), "101");
    EXPECT_THAT(ok("history"),
                testing::AllOf(HasSubstr("doubts 1 --apply"), Not(HasSubstr("outside"))));
}

// It is from the same run, just before that repair.
TEST_F(Released, ALogbookOfFormat2OpensWholeAndItsDoubtIsMended) {
    sh("install -m 600 " + shellWord(FIXTURES "logbook-2.db") + " logbook.db");
    ok("import " + shellWord(FIXTURES "logbook-1.csv"));
    Clock clock;
    clock.advance(std::stoll(sh("sqlite3 logbook.db 'SELECT time FROM state'")) - clock.now);
    EXPECT_THAT(sh(Clock::prefix() + "kea-civic clients --where room=102"),
                HasSubstr("192.0.2.10"));
    sh(Clock::prefix() + "kea-civic doubts 1 --apply");
    EXPECT_EQ(roomOf(lookedUp("--switch closet --port port2")), "101");
}

TEST_F(Released, AnOlderFormatOpensOrNamesTheSqliteThatItNeeds) {
    const Result result = civic("list --db " + shellWord(FIXTURES "format-2.db"));
    EXPECT_TRUE(opensOldFormats() ? clean(result) : refused(result, {"needs SQLite 3.37"}));
}

TEST_F(Released, ADatabaseOfFormat2OpensWholeAndTakesChanges) {
    SKIP_WITHOUT_OLD_FORMATS();
    sh("install -m 644 " + shellWord(FIXTURES "format-2.db") + " civic.db");
    EXPECT_EQ(ok("export"), readFile(FIXTURES "format-2.csv"));
    const auto answer = nlohmann::json::parse(
        ok("lookup --json --switch 0x000600005e005301 --port 0x000400640107"));
    EXPECT_EQ(
        unhex(answer["payload"]),
        payload("CH",
                {{0, "de"}, {3, "Biel"}, {28, "205"}, {0, "fr"}, {3, "Bienne"}, {28, "205"}}));
    EXPECT_EQ(answer["jack"], "J-5");
    EXPECT_EQ(answer["latitude"], 47.1367785);
    EXPECT_EQ(answer["elin"], "41325550100");
    ok("set site postcode=2502");
    EXPECT_THAT(ok("history"),
                testing::AllOf(HasSubstr("import"), HasSubstr("set"), Not(HasSubstr("outside"))));
    EXPECT_TRUE(clean(civic("check")));
}

// scripts/demo has made it: three clients, each of whose cables has just gone to the next port.
TEST_F(Released, ALogbookOfFormat1OpensWholeAndItsDoubtIsMended) {
    SKIP_WITHOUT_OLD_FORMATS();
    sh("install -m 600 " + shellWord(FIXTURES "logbook-1.db") + " logbook.db");
    ok("import " + shellWord(FIXTURES "logbook-1.csv"));
    const auto answer = [](const string &command) {
        return nlohmann::json::parse(
            run(Clock::prefix() + "kea-civic --logbook logbook.db --json " + command).out);
    };
    Clock clock;
    clock.advance(std::stoll(sh("sqlite3 logbook.db 'SELECT time FROM state'")) - clock.now);
    // Two walk tests, of which only the first has a stay that tells its address.
    sh("sqlite3 logbook.db " +
       shellWord("INSERT INTO test SELECT switch, port, jack, room, jack_key + (jack = 'A02'), "
                 "room_key, '', 1, 'root', 'jack=' || jack, NULL FROM place WHERE jack IN ('A01', "
                 "'A02') GROUP BY jack"));
    const string before = readFile("logbook.db");
    EXPECT_EQ(answer("doubts")["doubts"].at(0)["kind"], "repatched");
    EXPECT_EQ(answer("locate 192.0.2.101 --at 2026-12-20T04:44:23Z")["jack"], "A01");
    EXPECT_EQ(answer("clients --where room=102")["clients"].at(0)["ip"], "192.0.2.101");
    EXPECT_EQ(answer("verify")["tests"].size(), 2U);
    civic("report --logbook logbook.db --output r.html");
    EXPECT_THAT(readFile("r.html"), HasSubstr(", 2 tested"));
    EXPECT_EQ(readFile("logbook.db"), before) << "a reader does not migrate the file";
    EXPECT_EQ(answer("doubts 1 --apply")["bindings"]["added"], 3);
    EXPECT_THAT(sh("sqlite3 logbook.db .schema"), Not(HasSubstr("STRICT")));
    EXPECT_EQ(roomOf(lookedUp("--switch closet --port port2")), "101");
}
