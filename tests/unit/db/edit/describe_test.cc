// SPDX-License-Identifier: MPL-2.0
// Described switches in the tool: sheets, labels, changes, and what is pointed out.
#include "tests/support/workspace.h"
#include "tests/unit/old_formats.h"

#include <nlohmann/json.hpp>

using namespace support;
using nlohmann::json;

namespace {

const string SWITCHES = "switch,switch-id,switch-relay,switch-format\n";
const string LIBRARY_JACKS = "parent,switch,port,room\n";
const string CISCO = "--switch 0x000600005e005301 --port 0x0004000a";

class Described : public Workspace {
protected:
    void SetUp() override { import("name,country,city,subnet\nsite,CH,Biel,0.0.0.0/0"); }

    static void sql(const string &statement) { sh("sqlite3 civic.db " + shellWord(statement)); }

    static void describe() {
        import(SWITCHES + "sw1,0000.5e00.5301,,cisco-from-3\nsw2,,,procurve");
    }

    static string room(const string &flags) {
        return roomOf(lookedUp("--address 192.0.2.9 " + flags));
    }
};

} // namespace

TEST_F(Described, RangesListsAndTheStarStandForTheirPorts) {
    describe();
    import(LIBRARY_JACKS + "site,sw1,Gi1/0/1-4,a\nsite,sw1,\"gi1/0/6, Gi1/0/8 - Gi1/0/9,12\",b\n"
                           "site,sw1,*,rest\nsite,sw2,17-18,c",
           "--strict");
    for (const auto &[bytes, expected] : {std::pair{"0103", "a"},
                                          {"0106", "a"},
                                          {"0107", "rest"},
                                          {"0108", "b"},
                                          {"010b", "b"},
                                          {"010e", "b"},
                                          {"0203", "rest"}}) {
        EXPECT_EQ(room(CISCO + bytes), expected) << bytes;
    }
    EXPECT_EQ(room("--switch sw1 --port GigabitEthernet1/0/12"), "b");
    EXPECT_EQ(room("--switch sw2 --port 17"), "c");
    EXPECT_EQ(room("--switch sw2 --port 0x0012"), "c");
    EXPECT_EQ(room("--switch sw2 --port 0x3137"), "no room");
    EXPECT_TRUE(clean(civic("check")));
}

TEST_F(Described, WhatCannotBeMeantIsAnError) {
    describe();
    for (const auto &[sheet, message] : std::vector<std::pair<string, string>>{
             {LIBRARY_JACKS + "site,sw1,Gi1/1/1,a",
              "cannot give the port Gi1/1/1; write a label such as Gi1/0/5"},
             {LIBRARY_JACKS + "site,sw1,Gi1/0/*,a", "cannot give"},
             {LIBRARY_JACKS + "site,sw1,Gi1/0/9-2,a", "does not count up"},
             {LIBRARY_JACKS + "site,sw1,Gi1/0/1-Gi2/0/4,a", "within one module"},
             {LIBRARY_JACKS + "site,sw2,1-4000000000,a", "limit of 1024 ports"},
             {LIBRARY_JACKS + "site,sw1,Gi1/0/1,a\nsite,sw1,Te1/0/1,a", "send the same bytes"},
             {LIBRARY_JACKS + "site,sw1,Gi1/0/1-4,a\nsite,sw1,gi1/0/2,b", "bound twice"},
             {SWITCHES + "sw3,0x000600005e005301,,", "is also that of sw1"},
             {SWITCHES + "sw3,sw2,,", "is also that of sw2"},
             {SWITCHES + "a,192.0.2.11,,\nb,0xc000020b,,", "is also that of"},
             {SWITCHES + "a,,192.0.2.1,\nb,,192.0.2.1,", "switch-relay 192.0.2.1 is also"},
             {SWITCHES + "a,,0.0.0.0,", "only snoops"},
             {SWITCHES + "a,,,cisco", "cisco-from-1 or"},
             {SWITCHES + "a,,,moxa\na,,,zyxel", "has the format 'moxa' at a.csv:2"},
             {SWITCHES + ",,,moxa", "does not say which"},
         }) {
        EXPECT_TRUE(refused(withSheet("import", sheet), {"a.csv:", message})) << sheet;
    }
    EXPECT_THAT(import(LIBRARY_JACKS + "site,sw2,1-1024,a"), HasSubstr("bindings: 1024 added"));
    import(LIBRARY_JACKS + "site,sw1,Gi1/0/1,a");
    EXPECT_TRUE(refused(withSheet("import", LIBRARY_JACKS + "site,sw1,Fa1/0/1,b"), {"same bytes"}));
    EXPECT_TRUE(refused(withSheet("import", SWITCHES + "sw1,,,procurve"),
                        {"cannot give the port Gi1/0/1"}));
}

TEST_F(Described, ANameThatLooksLikeARangeStaysOnePort) {
    import("parent,switch,port,room,switch-format\nsite,sw,LIB-2-14,a,text\nsite,sw,swp01-03,b,");
    EXPECT_EQ(room("--switch sw --port LIB-2-14"), "a");
    EXPECT_EQ(room("--switch sw --port LIB-3"), "no room");
    EXPECT_EQ(room("--switch sw --port swp2"), "b");
}

TEST_F(Described, ReplacingASwitchIsOneCell) {
    describe();
    import(LIBRARY_JACKS + "site,sw1,Gi1/0/5,204");
    EXPECT_THAT(
        import("switch,switch-id\nsw1,00:00:5e:00:53:09", "--dry-run"),
        HasSubstr(
            "change switch sw1: switch-id '00:00:5e:00:53:01' -> '00:00:5e:00:53:09'\ndry run"));
    EXPECT_THAT(import("switch,switch-id\nsw1,00:00:5e:00:53:09"),
                HasSubstr("switches: 0 added, 1 changed"));
    EXPECT_EQ(room(CISCO + "0107"), "no room");
    EXPECT_EQ(room("--switch 00:00:5e:00:53:09 --port 0x0004000a0107"), "204");
}

TEST_F(Described, TheJacksMayComeBeforeTheirSwitch) {
    EXPECT_TRUE(
        warned(withSheet("import", LIBRARY_JACKS +
                                       "site,sw1,Gi1/0/1-4,a\nsite,sw1,*,rest\nsite,sw1,Gi1/0/5,b"),
               {"is a range", "is a wildcard"}));
    describe();
    EXPECT_EQ(room(CISCO + "0104"), "a");
    EXPECT_EQ(room(CISCO + "0107"), "b");
    EXPECT_EQ(room(CISCO + "0108"), "rest");
    EXPECT_EQ(ok("check"), "jacks: 6 served, 0 coarse, 0 dead, 0 spare, 0 unplaced\nlocations: 7, "
                           "bindings: 7, errors: 0, warnings: 0\n");
}

TEST_F(Described, AnotherSpellingIsTheSameBinding) {
    describe();
    import(LIBRARY_JACKS + "site,sw1,Gi1/0/5,204");
    import(LIBRARY_JACKS + "site,sw1,GigabitEthernet1/0/5,205");
    EXPECT_EQ(json::parse(ok("list --json --switch sw1")).size(), 1U);
    EXPECT_EQ(room(CISCO + "0107"), "205");
    EXPECT_TRUE(refused(civic("bind site --switch sw1 --port gi1/0/4-5"), {"already bound"}));
    ok("bind site --switch sw1 --port gi1/0/3-4");
    EXPECT_TRUE(refused(civic("remove --switch sw1"), {"3 in all"}));
    ok("unbind --switch sw1 --port Gi1/0/3-5");
    ok("remove --switch sw1");
    EXPECT_THAT(ok("export"), Not(HasSubstr("sw1")));
}

TEST_F(Described, JacksAndNotesAreKeptShownAndSearchedButNotSent) {
    describe();
    import("name,parent,switch,port,room,jack,note\nr,site,sw1,GigabitEthernet2/0/"
           "14,204,LIB-14,\"=wall, left\"");
    for (const char *filter : {"--text lib-14", "--text WALL", "--text gi2/0/14", "--port Gi2/0/14",
                               "--switch 00:00:5e:00:53:01"}) {
        EXPECT_EQ(json::parse(ok(string("list --json ") + filter)).at(0)["jack"], "LIB-14")
            << filter;
    }
    EXPECT_THAT(ok("show r"), HasSubstr("note:   =wall, left"));
    EXPECT_THAT(ok("export"), HasSubstr("'=wall"));
    EXPECT_EQ(lookedUp(CISCO + "0210"), payload("CH", {{3, "Biel"}, {28, "204"}}));
    import("name,switch,port\nr,sw1,Gi2/0/14");
    EXPECT_THAT(ok("list"), HasSubstr("[jack LIB-14]  (=wall, left)"));
    EXPECT_THAT(import("name,switch,port,note\nr,sw1,Gi2/0/14,", "--dry-run"),
                HasSubstr("note '=wall, left' -> nothing"));
}

TEST_F(Described, AnExportImportsAsTheSame) {
    describe();
    import(SWITCHES + "sw3,one,192.0.2.1,\"{port},{vlan}\"\nsw3,192.0.2.11,2001:db8::1,\nsw4,,,");
    import(LIBRARY_JACKS + "site,sw1,Gi1/0/1-4,a\nsite,sw1,*,rest\nsite,sw3,x,b");
    const string sheet = ok("export");
    EXPECT_THAT(import(sheet, "--strict --replace"),
                HasSubstr("switches: 0 added, 0 changed, 0 removed, 4 unchanged"));
    import(sheet, "--db other.db");
    EXPECT_EQ(ok("export --db other.db"), sheet);
    EXPECT_TRUE(warned(withSheet("import --replace", "switch,port,country\nsw1,Gi1/0/1,CH"),
                       {"removes the description"}));
}

TEST_F(Described, BindingsThatReachOneJackWithTwoAnswersArePointedOut) {
    const string raw = "site,00:00:5e:00:53:01,";
    import(LIBRARY_JACKS + raw + "1/7,old\n" + raw + "1/8,204\n" + raw + "1/9,raw", "--strict");
    describe();
    EXPECT_TRUE(clean(withSheet("import", LIBRARY_JACKS + "site,sw1,Gi1/0/6,204")));
    EXPECT_TRUE(
        warned(withSheet("import", LIBRARY_JACKS + "site,sw1,Gi1/0/5,new"),
               {"a.csv:2: ", "--port 1/7 reaches the same jack as --switch sw1 --port Gi1/0/5"}));
    EXPECT_TRUE(warned(civic("check"), {"reaches the same jack"}));
    EXPECT_EQ(room(CISCO + "0107"), "new");
    EXPECT_EQ(room(CISCO + "0109"), "raw");
    EXPECT_TRUE(clean(withSheet("import", LIBRARY_JACKS + "site,sw2,1,unrelated")));
    EXPECT_TRUE(warned(withSheet("import", LIBRARY_JACKS + raw + "Gi1/0/9,x"),
                       {"probably meant as --switch sw1"}));
    EXPECT_TRUE(
        warned(withSheet("import", LIBRARY_JACKS + "site,SW1,Gi1/0/9,x"), {"another letter case"}));

    import(LIBRARY_JACKS + "site,ex,ge-0/0/7.0:100,204");
    EXPECT_TRUE(warned(withSheet("import", LIBRARY_JACKS + "site,ex,ge-0/0/7.0:*,310"),
                       {"depending on the VLAN"}));
    EXPECT_TRUE(warned(
        withSheet("import", LIBRARY_JACKS + "site,u,Gi2/0/14,1\nsite,u,GigabitEthernet2/0/14,2"),
        {"another spelling"}));
}

TEST_F(Described, PortsThatSwitchesReallySendDrawNoWarning) {
    EXPECT_TRUE(clean(withSheet(
        "import --strict",
        LIBRARY_JACKS +
            "site,a,10-1005,1\nsite,a,1-5,2\nsite,a,eth0-10,3\nsite,a,vlan10-ethernet1/1/5,4\n"
            "site,a,Gi1/0/5-100,5\nsite,a,\"Gi1/0/5,10\",6\nsite,a,Gi1/0/7,7\n"
            "site,a,GigabitEthernet1/0/7,7\nsite,a,sw:Ethernet5,8\nsite,a,sw:*,")));
}

TEST_F(Described, AnEditThatMakesAPortAmbiguousServesNeitherRoom) {
    describe();
    import(LIBRARY_JACKS + "site,sw1,Gi1/0/5,a\nsite,sw1,Gi1/0/6,b\nsite,sw2,1,c");
    sql("UPDATE binding SET port = 'gi1/0/5' WHERE port = 'Gi1/0/6'");
    EXPECT_EQ(room(CISCO + "0107"), "no room");
    EXPECT_TRUE(warned(civic("check"), {"neither is served"}));
    sql("UPDATE switch SET format = '{' WHERE name = 'sw2'");
    EXPECT_EQ(room("--switch sw2 --port 1"), "no room");
    EXPECT_TRUE(refused(civic("check"), {"switch sw2: ", "no pattern"}));
}

TEST_F(Described, FormatOneIsMigratedWholeAndOnlyByAChange) {
    SKIP_WITHOUT_OLD_FORMATS();
    const string released = readFile(SOURCE_DIR "/tests/fixtures/format-1.db");
    writeFile("old.db", released);
    const string sheet = readFile(SOURCE_DIR "/tests/fixtures/format-1.csv");
    import(sheet, "--db old.db");
    EXPECT_EQ(readFile("old.db"), released);
    import(SWITCHES + "new,,,moxa", "--db old.db");
    EXPECT_EQ(readFile("old.db").substr(60, 4), bigEndian(3, 4));
    ok("remove --switch new --db old.db");
    EXPECT_EQ(ok("export --db old.db"), sheet);
}

TEST_F(Described, IdentifyNamesTheFormatOfEverySample) {
    for (const Strings &row : readTable(SOURCE_DIR "/tests/fixtures/switches.tsv")) {
        const string circuit = row[4].substr(0, row[4].find('/'));
        const string remote = row[4].substr(circuit.size() + 1).substr(row[1] == "6" ? 8 : 0);
        const json result = json::parse(ok("identify --json --switch sw --relay 192.0.2.1 --port " +
                                           row[3] + (circuit == "-" ? " -" : " 0x" + circuit) +
                                           (remote == "-" ? "" : " 0x" + remote)));
        EXPECT_EQ(result["row"],
                  "sw," + (row[2] == "(by relay)" ? ",192.0.2.1" : row[2] + ",") + "," + row[0]);
    }
    EXPECT_THAT(ok("identify --port Gi1/0/5 00:04:00:0a:01:07 00:06:00:00:5e:00:53:01"),
                HasSubstr("\nNAME,00:00:5e:00:53:01,,cisco-from-3\n"));
    const Result none = civic("identify --port Gi1/0/9 0x0004000a0141");
    EXPECT_TRUE(refused(none, {"no built-in format"}));
    EXPECT_THAT(none.out, HasSubstr("   1  65\n"));
    EXPECT_THAT(none.out, HasSubstr("cisco-from-3 would read it as Gi1/0/63"));
}

TEST_F(Described, TheSampleSlipsWarn) {
    const string slips = SHEETS_DIR "/slips/";
    ok("import " + slips + "site.csv " + slips + "one-vlan.csv");
    EXPECT_TRUE(warned(civic("import " + slips + "any-vlan.csv"), {"overrides"}));
    EXPECT_TRUE(warned(civic("import " + slips + "labels-without-a-format.csv"),
                       {"csv:2: warning", "csv:4: warning", "csv:5: warning", "csv:6: warning"}));
}
