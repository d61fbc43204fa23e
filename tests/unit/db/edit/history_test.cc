// SPDX-License-Identifier: MPL-2.0
// set, rename, and the history of all changes.
#include "tests/support/workspace.h"

#include <nlohmann/json.hpp>

using namespace support;
using nlohmann::json;

class History : public Workspace {
protected:
    History() {
        import("name,parent,port,lang,country,city,street,room\nhq,,,de,CH,Biel,Weg,\nhq,,,fr,CH,"
               "Bienne,Chemin,\n"
               "lab,hq,1,,,,,204\n,hq,2,,,,,205");
    }

    static json entries(const string &name = "") {
        return json::parse(ok("history --json " + name))["entries"];
    }
};

TEST_F(History, SetChangesSingleValuesAndLeavesTheRest) {
    EXPECT_THAT(ok("set hq zip=2502 'street[fr]=Ruelle' --dry-run"),
                HasSubstr("RD[fr] 'Chemin' -> 'Ruelle'"));
    EXPECT_EQ(entries().size(), 1U);
    EXPECT_TRUE(clean(civic("set hq zip=2502 'street[fr]=Ruelle'")));
    EXPECT_TRUE(clean(civic("set --port 2 room= floor=3 jack=J-2")));
    EXPECT_EQ(lookedUp("--port 2"), payload("CH", {{0, "de"},
                                                   {3, "Biel"},
                                                   {24, "2502"},
                                                   {27, "3"},
                                                   {34, "Weg"},
                                                   {0, "fr"},
                                                   {3, "Bienne"},
                                                   {24, "2502"},
                                                   {27, "3"},
                                                   {34, "Ruelle"}}));
    EXPECT_THAT(ok("list --text J-2"), HasSubstr("--port 2"));
    const string before = ok("export");
    for (const auto &[arguments, message] : {std::pair{"hq street=One", "differs by language"},
                                             {"hq country=", "ISO 3166"},
                                             {"hq parent=lab", "own ancestor"},
                                             {"hq rooom=1", "nearest column"},
                                             {"nowhere room=1", "no location 'nowhere'"},
                                             {"--port 1 room=9", "others may share"},
                                             {"lab room=N/A --strict", "placeholder"}}) {
        EXPECT_TRUE(refused(civic(string("set ") + arguments), {message})) << arguments;
    }
    EXPECT_EQ(ok("export"), before);
}

TEST_F(History, RenameKeepsChildrenBindingsAndThePast) {
    const string sent = lookedUp("--port 2");
    ok("set hq zip=2502; kea-civic undo");
    EXPECT_TRUE(refused(civic("rename hq lab"), {"already"}));
    EXPECT_THAT(ok("rename hq main --dry-run"), HasSubstr("name 'hq' -> 'main'"));
    ok("rename hq main");
    EXPECT_EQ(lookedUp("--port 2"), sent);
    const json past = entries("main");
    ASSERT_EQ(past.size(), 4U);
    EXPECT_EQ(past[1]["command"], "undo");
    EXPECT_EQ(past[1]["changes"][0]["old"], "2502");
    EXPECT_EQ(past[2]["changes"][0]["new"], "2502");
}

TEST_F(History, TellsWhoRanWhatOnWhichFiles) {
    sh("printf 'parent,port,room\\nhq,2,206\\n' >'b c.csv'; SUDO_USER=desk kea-civic import 'b "
       "c.csv'");
    ok("bind lab --default; kea-civic unbind --port 1; kea-civic bind lab --default");
    const json all = entries();
    ASSERT_EQ(all.size(), 4U) << "a command that changes nothing has no entry";
    EXPECT_EQ(all[2]["user"], sh("printf 'desk as %s' \"$(id -un)\""));
    EXPECT_EQ(all[2]["command"], "import 'b c.csv'");
    EXPECT_EQ(all[2]["files"], json::array({scratch.path + "/b c.csv"}));
    EXPECT_EQ(all[2]["summary"], "1 location changed");
    EXPECT_THAT(ok("history hq"), HasSubstr("change location --port 2: ROOM '205' -> '206'"));
    EXPECT_THAT(ok("history lab"), HasSubstr("remove binding --port 1: lab"));
    EXPECT_TRUE(refused(civic("history nowhere"), {"no location"}));
}

TEST_F(History, ShowsAnEditOutsideTheToolButNotACopy) {
    sh("sqlite3 civic.db VACUUM");
    EXPECT_EQ(entries().size(), 1U);
    sh("sqlite3 civic.db \"UPDATE element SET value = '1' WHERE value = '204'\"");
    EXPECT_EQ(entries()[0]["outside"], true);
    ok("bind lab --default");
    const json all = entries();
    ASSERT_EQ(all.size(), 3U);
    EXPECT_EQ(all[0]["outside"], false);
    EXPECT_EQ(all[1]["outside"], true);
}

TEST_F(History, IsBounded) {
    sh("sqlite3 civic.db \"WITH RECURSIVE n(i) AS (SELECT 2 UNION ALL SELECT i + 1 FROM n WHERE i "
       "< 1000) INSERT INTO history SELECT i, time, user, command, files, summary, is_whole, "
       "digest FROM history, n\"");
    for (int round = 0; round < 7; round++) {
        sh("(echo port,country,room; seq -f 'p%g,CH," + std::to_string(round) +
           "' 11000) | kea-civic import -");
    }
    EXPECT_EQ(
        sh("sqlite3 civic.db 'SELECT count(*) FROM history; SELECT count(*) FROM history_change'"),
        "1000\n50000\n");
    EXPECT_THAT(ok("history lab"), HasSubstr("not every value is kept"));
}

TEST_F(History, OfAJackOutlivesANewSpellingThatBindGivesItsPort) {
    import("name,switch,switch-format,port,country,room\nlab,sw1,cisco-from-1,Gi1/0/1,CH,1\n"
           "other,sw1,,Gi1/0/11,CH,11");
    ok("set --switch sw1 --port Gi1/0/1 jack=A05");
    ok("bind lab --switch sw1 --port GigabitEthernet1/0/1-2");
    for (int round = 0; round < 2; round++) {
        for (const string port : {"Gi1/0/1", "'gig 1/0/1'"}) {
            EXPECT_THAT(ok("history --switch sw1 --port " + port),
                        testing::AllOf(HasSubstr("port 'Gi1/0/1' -> 'GigabitEthernet1/0/1'"),
                                       HasSubstr("jack nothing -> 'A05'"), Not(HasSubstr("1/0/11")),
                                       Not(HasSubstr("1/0/2:"))));
        }
        if (round == 0) {
            EXPECT_THAT(ok("undo"),
                        HasSubstr("took back #4 (bind lab --switch sw1 --port "
                                  "GigabitEthernet1/0/1-2): 1 binding added, 1 binding changed\n"));
        }
    }
}

TEST_F(History, ASecondUndoSaysWhatItHasMadeAgain) {
    import("name,port,country\nlab,71,CH");
    ok("set lab room=7");
    ok("undo");
    EXPECT_THAT(ok("undo"),
                HasSubstr("took back #4, the undo of #3 (set lab 'room=7'): 1 location changed\n"));
}

TEST_F(History, EveryChangeCanBeTriedAndGivesJson) {
    import("name,port,country\nlab,71,CH\nspare,,CH");
    for (const auto &[command, change] :
         {std::pair{"bind lab --port 72", "add binding --port 72: lab\n"},
          {"unbind --port 71", "remove binding --port 71: lab\n"},
          {"remove spare", "remove location spare: country=CH\n"}}) {
        const string before = readFile("civic.db");
        EXPECT_THAT(ok(command + string(" --dry-run")), HasSubstr(change));
        EXPECT_THAT(ok(command + string(" --dry-run --json")), HasSubstr("\"changes\""));
        EXPECT_EQ(readFile("civic.db"), before);
        EXPECT_THAT(ok(command + string(" --json")), HasSubstr("\"ok\": true"));
        EXPECT_NE(readFile("civic.db"), before);
    }
    EXPECT_EQ(ok("bind lab --port 73"), "");
    EXPECT_THAT(civic("unbind --port 9 --json").out, HasSubstr("\"ok\": false"));
}
