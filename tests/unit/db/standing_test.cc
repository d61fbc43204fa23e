// SPDX-License-Identifier: MPL-2.0
// Every jack has a standing, and is counted by it.
#include "tests/support/workspace.h"
#include "tests/unit/old_formats.h"

#include <nlohmann/json.hpp>

using namespace support;
using nlohmann::json;

class Standing : public Workspace {
protected:
    static Result sample(const string &name, const string &flags = "") {
        return civic("import " + flags + " " SHEETS_DIR "/jacks/" + name + ".csv");
    }

    static json counts(int served, int coarse, int dead, int spare, int unplaced) {
        return {{"served", served},
                {"coarse", coarse},
                {"dead", dead},
                {"spare", spare},
                {"unplaced", unplaced}};
    }

    static json counted() { return json::parse(civic("check --json").out).at("jacks"); }

    static string room(const string &device, const string &port) {
        return roomOf(lookedUp("--switch " + device + " --port " + port));
    }

    static void importOneOfEach() {
        sample("base");
        import("parent,jack,switch,port,floor,room,standing\nMT,A1,sw1,Gi1/0/"
               "1,1,101,\nMT,A2,sw1,Gi1/0/2,1,,\n"
               "MT,A3,sw01,Gi1/0/3,1,103,\nMT,A4,,,1,104,\nMT,A5,,,1,105,unplaced\n");
    }
};

TEST_F(Standing, ASpareJackNeverGivesALiveOneAnotherRoom) {
    sample("base");
    sample("sw2");
    sample("closet1");
    EXPECT_TRUE(refused(sample("closet3"),
                        {"closet3.csv:3", "jack A05 is on --switch sw1", "another room"}));
    EXPECT_TRUE(refused(sample("closet3", SHEETS_DIR "/jacks/closet1.csv"), {"A05"}));
    EXPECT_EQ(room("sw1", "Gi1/0/5"), "105");
}

TEST_F(Standing, ARoomsNameIsNoRoom) {
    sample("base");
    EXPECT_EQ(sample("blank-room").status, 0);
    EXPECT_EQ(counted(), counts(2, 1, 0, 0, 0));
    EXPECT_THAT(ok("check"), testing::ContainsRegex("coarse +A02 +--switch sw1 --port Gi1/0/2"));
}

TEST_F(Standing, ASwitchThatIsNearlyADescribedOneIsNamed) {
    sample("base");
    EXPECT_TRUE(warned(sample("switch-typo"), {"switch-typo.csv:3", "'sw01'", "'sw1'"}));
    EXPECT_EQ(counted(), counts(1, 0, 1, 0, 0));
    EXPECT_TRUE(clean(withSheet("import", "parent,switch,port,room\nMT,sw10,1,7")));
}

TEST_F(Standing, EveryCommandCountsTheSame) {
    importOneOfEach();
    const json each = counts(1, 1, 1, 1, 1);
    EXPECT_EQ(counted(), each);
    EXPECT_EQ(json::parse(civic("check --json").out)["not-served"].size(), 4U);
    EXPECT_TRUE(refused(civic("check --strict"), {"without a port, 1 in all"}));
    EXPECT_EQ(json::parse(ok("report --json --output r.html"))["jacks"], each);
    EXPECT_THAT(
        readFile("r.html"),
        testing::AllOf(HasSubstr("5 jacks, 1 with a room, 1 coarse, 1 dead, 1 spare, 1 unplaced"),
                       HasSubstr("<b>unplaced:</b> A5")));
    EXPECT_EQ(json::parse(civic("metrics --json --socket none").out)["jacks"], each);
    EXPECT_THAT(civic("metrics --socket none").out,
                HasSubstr("kea_civic_jacks{standing=\"spare\"} 1\n"));
    EXPECT_EQ(sh("kea-civic export --flat | awk -F, '{ print $3, $NF }'"),
              "jack standing\nA3 dead\nA1 served\nA2 coarse\nA4 spare\nA5 unplaced\n");
}

TEST_F(Standing, ChoosesJacksAndCannotBeSet) {
    importOneOfEach();
    EXPECT_EQ(sh("kea-civic export --flat --where standing=coarse | cut -d, -f3"), "jack\nA2\n");
    EXPECT_THAT(ok("export --where standing=spare"),
                testing::AllOf(HasSubstr("A4"), Not(HasSubstr("A1"))));
    EXPECT_EQ(json::parse(ok("list --json --where standing=unplaced")).at(0)["jack"], "A5");
    EXPECT_TRUE(refused(civic("list --where standing=lost"), {"names no standing"}));
    EXPECT_TRUE(refused(civic("set --where jack=A4 standing=served"), {"cannot be set"}));
    EXPECT_THAT(ok("set --dry-run --where jack=A4 note=bent"), HasSubstr("bent"));
    ok("set --where standing=spare room=114");
    import("parent,jack,switch,port\nMT,A4,sw1,Gi1/0/4");
    EXPECT_EQ(room("sw1", "Gi1/0/4"), "114");
    EXPECT_TRUE(refused(civic("remove --where jack=A4"), {"unbind its port"}));
    ok("remove --where standing=unplaced");
    EXPECT_EQ(counted(), counts(2, 1, 1, 0, 0));
}

TEST_F(Standing, AnExportImportsBackToTheSameContent) {
    importOneOfEach();
    const string exported = ok("export");
    const string file = readFile("civic.db");
    for (const string flags : {"", "--replace"}) {
        import(exported, flags);
        EXPECT_TRUE(readFile("civic.db") == file) << flags;
    }
    sh("rm civic.db");
    import(exported);
    EXPECT_EQ(ok("export"), exported);
}

TEST_F(Standing, AnImportCountsTheJacksThatItLeavesOnItsSwitches) {
    sample("base");
    sample("sw2");
    import("parent,switch,port,room\nMT,sw1,Gi1/0/1-5,1\nMT,sw2,Gi1/0/1-9,2");
    const string sheet = "parent,switch,port,room\nMT,sw1,GigabitEthernet1/0/1,1\nMT,sw1,Gi1/0/6,1";
    EXPECT_EQ(json::parse(import(sheet, "--json --dry-run"))["unmentioned"], 4);
    EXPECT_THAT(import(sheet, "--strict"), HasSubstr("4 more jacks of these switches"));
}

TEST_F(Standing, StrictFailsOnEveryWarning) {
    ok("import " SHEETS_DIR "/workbooks/tabs.xlsx");
    const string before = ok("export");
    EXPECT_TRUE(refused(civic("import --replace --strict " SHEETS_DIR "/workbooks/hidden-tab.xlsx"),
                        {"the tab is hidden"}));
    EXPECT_EQ(ok("export"), before);
}

TEST_F(Standing, AJackThatMovesToAnotherStreetOrStateIsNamed) {
    const string header = "switch,port,country,state,city,PRD,street,number,room\nsw,1,US,";
    import(header + "NY,Albany,N,Main,100,1");
    EXPECT_TRUE(warned(withSheet("import", header + "NY,Albany,S,Main,100,1"),
                       {"from 100 N Main, Albany, NY, US to 100 S Main, Albany, NY, US"}));
    EXPECT_TRUE(
        warned(withSheet("import", header + "GA,Albany,S,Main,100,1"), {"another building"}));
}

TEST_F(Standing, TheReportHasEachBuildingsAddressOnceAndInItsOrder) {
    import("name,country,city,street,number,zip\nus,US,Salem,Oak "
           "Way,12,97301\nch,CH,Biel,Erlenweg,7,2502");
    import("parent,switch,port,room\nus,sw,1,101\nus,sw,2,102\nch,sw,3,103");
    ok("report --output r.html");
    const string page = readFile("r.html");
    EXPECT_THAT(page, testing::AllOf(HasSubstr("12 Oak Way, Salem, US"),
                                     HasSubstr("Erlenweg 7, Biel, CH")));
    EXPECT_EQ(occurrences(page, "97301"), 1U);
}

TEST_F(Standing, AnOlderFileLosesItsStrictTables) {
    SKIP_WITHOUT_OLD_FORMATS();
    for (const string format : {"1", "2"}) {
        sh("install -m 644 " SOURCE_DIR "/tests/fixtures/format-" + format + ".db civic.db");
        const json before = counted();
        import("name,country,city\nanother,CH,Biel");
        EXPECT_EQ(counted(), before);
        EXPECT_EQ(sh("sqlite3 civic.db 'PRAGMA user_version' 'PRAGMA integrity_check'"), "3\nok\n");
        EXPECT_THAT(sh("sqlite3 civic.db .schema"), Not(HasSubstr("STRICT")));
        ok("remove another");
        EXPECT_EQ(ok("export"), readFile(SOURCE_DIR "/tests/fixtures/format-" + format + ".csv"));
    }
}

TEST_F(Standing, TextWhereANumberBelongsIsNotReadAsZero) {
    for (const string edit : {"position SET latitude", "binding SET what", "location SET parent"}) {
        sh("rm -f civic.db");
        import("subnet,country,city,latitude,longitude\n192.0.2.0/24,CH,Biel,47,7");
        sh("sqlite3 civic.db \"UPDATE " + edit + " = 'x'\"");
        EXPECT_EQ(civic("lookup --address 192.0.2.1").status, 1) << edit;
    }
}

TEST_F(Standing, AnUndoBringsBackAnOlderFileAsItWas) {
    SKIP_WITHOUT_OLD_FORMATS();
    sh("install -m 644 " SOURCE_DIR "/tests/fixtures/format-2.db civic.db");
    import("name,country,city\nanother,CH,Biel");
    ok("undo");
    EXPECT_EQ(readFile("civic.db"), readFile(SOURCE_DIR "/tests/fixtures/format-2.db"));
}

class TwoRooms : public Workspace {
protected:
    TwoRooms() {
        import("name,country,city\nmt,CH,Biel");
        import("switch,switch-format\nsw,text");
        attempt("parent,jack,room\nmt,A01,101\nmt,A02,102");
    }

    static Result attempt(const string &sheet) {
        writeFile("a.csv", sheet + "\n");
        return civic("import a.csv");
    }

    const string patching = "parent,jack,switch,port\n";
};

TEST_F(TwoRooms, OneJackOnTwoPortsOrTwoOnOneIsAWarning) {
    EXPECT_TRUE(
        warned(attempt(patching + "mt,A01,sw,1\nmt,A01,sw,2"), {"a.csv:3: warning", "A01"}));
    EXPECT_TRUE(
        warned(attempt(patching + "mt,A02,sw,3\nmt,A03,sw,3"), {"a.csv:3: warning", "A02"}));
}

TEST_F(TwoRooms, ASpareJackDoesNotLoseItsRoomWithoutAWord) {
    import(patching + "mt,A01,sw,1");
    EXPECT_TRUE(refused(civic("set --where jack=A01 jack=A02"), {"A02 on no port"}));
    EXPECT_TRUE(warned(attempt("parent,jack,switch,port,room\nmt,A02,sw,2,"), {"loses its room"}));
}

TEST_F(TwoRooms, ANoteReachesALiveJackAndARoomThatCannotIsAWarning) {
    import(patching + "mt,A01,sw,1");
    import("parent,jack,note\nmt,A01,by the door");
    EXPECT_THAT(ok("export --where room=101"), HasSubstr("by the door"));
    import("name,parent,jack,switch,port,room\nlab,mt,A05,sw,5,Lab");
    EXPECT_TRUE(warned(attempt("parent,jack,room\nmt,A05,301"), {"named location"}));
}
