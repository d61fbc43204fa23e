// SPDX-License-Identifier: MPL-2.0
// Cabling workbooks: the jack as a key, and the rules that read them as they are kept.
#include "tests/support/workbook.h"
#include "tests/unit/houses.h"

#include <nlohmann/json.hpp>
#include <sstream>

extern "C" {
#include "match/index.h"
}

using namespace support;

class Cabling : public Workspace {
protected:
    Cabling() { import(HOUSES); }

    static string room(const string &port, const string &device = "sw") {
        return roomOf(lookedUp("--switch " + device + " --port " + port));
    }

    static Result importWith(const string &mapping, const string &sheet) {
        writeFile("m", mapping);
        return withSheet("import --mapping m", sheet);
    }
};

TEST_F(Cabling, TheDistrictImportsWithTheExampleMapping) {
    const Result result = civic("import --replace --mapping " EXAMPLES_DIR
                                "/district.mapping " SHEETS_DIR "/district/district.xlsx");
    ASSERT_TRUE(clean(result));
    base_findings findings{};
    match_index *index = match_index_load("civic.db", nullptr, nullptr, &findings);
    sh("tr -d '\\r' <" SHEETS_DIR "/district/truth.csv | sed 's/$/,./' | tr , '\\t' >truth.tsv");
    const std::vector<Strings> truth = readTable("truth.tsv");
    for (const Strings &row : truth) {
        const string ids[] = {unhex(row[0].substr(2)), unhex(row[1].substr(2))};
        match_client client{};
        client.attachment.switch_id = base_bytes_at(ids[0].data(), ids[0].size());
        client.attachment.port = base_bytes_at(ids[1].data(), ids[1].size());
        match_result match;
        ASSERT_TRUE(match_by_port(&match, &index->source, &client)) << row[3];
        BASE_BUFFER(bytes, 1024);
        match_payload(&bytes, &match);
        const string served(base_buffer_string(&bytes), bytes.length);
        ASSERT_EQ((Strings{match.entry->name, match.entry->jack, element(served, 27),
                           element(served, 28)}),
                  Strings(row.begin() + 2, row.begin() + 6));
    }
    EXPECT_EQ(truth.size(), 6000U);
    EXPECT_EQ(index->summary.bindings, 6012U);
    match_index_free(index);
}

TEST_F(Cabling, TheManualsWorkbookImports) {
    EXPECT_TRUE(clean(civic("import --strict --mapping " EXAMPLES_DIR
                            "/district.mapping " SOURCE_DIR "/docs/district.xlsx")));
    EXPECT_EQ(room("0x000400140104", "00:00:5e:00:53:11"), "102");
}

TEST_F(Cabling, ATabWithOnlyOneColumnToReadIsNamed) {
    writeWorkbook("a.xlsx", {{"Jacks", textRows("parent,port,room\nnorth,1,7")},
                             {"Hosts", textRows("switch,Rack\nsw,4")}});
    EXPECT_TRUE(warned(civic("import --ignore-column Rack a.xlsx"), {"[Hosts]: ", "not read"}));
}

TEST_F(Cabling, UnknownColumnsGiveAMappingThatCanBeUsed) {
    const Result result = civic("import " SHEETS_DIR "/district/district.xlsx");
    EXPECT_TRUE(refused(result, {"unknown columns"}));
    EXPECT_THAT(
        result.out,
        testing::AllOf(
            HasSubstr("ignore-column 'Base MAC'  # such as 001b.5400.0080\n"),
            HasSubstr("when 'Switch, Port, Closet, Panel, Panel Port, VLAN, Description'")));
    EXPECT_EQ(occurrences(result.out, "\nwhen "), 5U);
    const string sheet = "parent,port,room,\"It's, odd\"\nnorth,1,7,\"a\nb\"\n";
    EXPECT_TRUE(clean(importWith(withSheet("import", sheet).out, sheet)));
}

TEST_F(Cabling, AJackIsItsParentsOwnAndEachSheetCanComeAlone) {
    writeFile("rooms.csv", "parent,jack,lang,room\nnorth,A1,de,Eins\nnorth,A1,fr,Un\nsouth,A1,,"
                           "S1\nsouth,A2,,S2\nsouth,A3,,S3\n");
    writeFile(
        "ports.csv",
        "parent,jack,switch,port\nnorth,a1,sw,1\nsouth,A1,sw,2\nsouth,A2,sw,3\nsouth,A9,sw,9\n");
    EXPECT_TRUE(warned(civic("import ports.csv rooms.csv"),
                       {"ports.csv:5: warning: no row places jack A9 of south", "rooms.csv:6",
                        "spare, 1 in all: A3"}));
    EXPECT_EQ(room("1") + room("2") + room("3") + room("9"), "EinsS1S2no room");
    import("parent,jack,room\nsouth,A1,S10");
    EXPECT_EQ(room("2"), "S10");
    import("parent,jack,switch,port\nsouth,A1,sw,3\nsouth,A2,sw,2");
    EXPECT_EQ(room("2") + room("3"), "S2S10");

    writeFile("ports.csv", "jack,switch,port\nA3,sw,4\n");
    ok("import ports.csv rooms.csv");
    EXPECT_EQ(room("4"), "S3");
    writeFile("ports.csv", "jack,switch,port\nA1,sw,4\nZ,sw,5\n");
    EXPECT_TRUE(refused(civic("import ports.csv rooms.csv"),
                        {"several parents have a jack A1", "no row places jack Z"}));
    EXPECT_TRUE(refused(withSheet("import", "parent,jack,room\nnorth,B,1\nnorth,b,2"),
                        {"a.csv:3", "'jack B of north' is also defined"}));
}

TEST_F(Cabling, AJackThatIsLeftOnItsOldPortIsNamed) {
    import("parent,switch,port,jack,room\nnorth,sw,5,A05,105\nsouth,sw,6,A05,106");
    const string moved = "parent,switch,port,jack,room\nnorth,sw,7,A05,107";
    EXPECT_TRUE(refused(withSheet("import --strict", moved),
                        {"jack A05 is on --switch sw --port 7, and also on --switch sw --port 5 "
                         "with another room"}));
    import(moved);
    EXPECT_TRUE(warned(civic("check"), {"jack A05"}));
}

TEST_F(Cabling, RulesForSomeRowsOutrankTheOthersAndSkippedRowsAreCounted) {
    const Result result = importWith("column Place=room\nset parent=north\nwhen Kind=hall\nwhen "
                                     "Kind=out*, port=3\ncolumn Place=LOC\n"
                                     "when Kind=\nskip\nwhen file=a\nset floor=4\n",
                                     "switch,port,Place,Kind\nsw,1,101,office\nsw,2,Lobby,HALL\nsw,"
                                     "3,Yard,outdoors\nsw,4,Shed,outdoors\nsw,5,x,\n");
    EXPECT_THAT(result.out, HasSubstr("rows: 1 skipped")) << result.err;
    EXPECT_EQ(room("1") + room("2") + room("3") + room("4"), "101no roomno roomShed");
    EXPECT_EQ(element(lookedUp("--switch sw --port 2"), 22) +
                  element(lookedUp("--switch sw --port 2"), 27),
              "Lobby4");
    EXPECT_TRUE(refused(importWith("skip Room\n", JACKS), {"m:1", "takes no value"}));
}

TEST_F(Cabling, TheNewExportsGiveTheirRightResults) {
    const string exports = SHEETS_DIR "/exports/";
    const string flags = "import --split 'Description={}' --split 'Description=Rm {room}' "
                         "--skip-empty room --set parent=north ";
    EXPECT_EQ(nlohmann::json::parse(ok(flags + exports + "descriptions.csv --json"))["skipped"], 2);
    EXPECT_EQ(room("Gi1/0/1", "sw1"), "101");
    ok("import --column private_ip=subnet " + exports + "subnet-list.csv");
    EXPECT_EQ(lookedUp("--address 192.0.2.1"), lookedUp("--address 198.51.100.1"));
    writeFile("m", "empty NULL\nempty NoObject\ncolumn parent__name=parent\nsplit "
                   "physical_address={number} {street}\\n{city}, {state} {zip}\n"
                   "--ignore-column display --ignore-column description --ignore-column facility "
                   "--ignore-column status__name\n"
                   "when location_type__name=Building\nset country=US\nwhen "
                   "location_type__name=Room\njoin room={name}\ncolumn name=name\n");
    ok("import --mapping m " + exports + "nautobot.csv");
    EXPECT_THAT(ok("show 'Room 101'"),
                testing::AllOf(HasSubstr("Alder Street"), HasSubstr("East")));
}

TEST_F(Cabling, FoldedNamesReachTheDescribedSwitch) {
    import("switch,switch-format\nSW1,text");
    const string sheet = JACKS + "north,sw1.net.example.org,1,1,101\nnorth,Other.Example.org,1,1,"
                                 "102\nnorth,192.0.2.1,1,1,103\n";
    EXPECT_TRUE(refused(withSheet("import --strict", sheet),
                        {"'sw1.net.example.org' is not described", "--fold-names"}));
    EXPECT_TRUE(warned(withSheet("import --fold-names", sheet),
                       {"a.csv:3", "'Other.Example.org' is stored as 'other'"}));
    EXPECT_EQ(room("1", "SW1") + room("1", "other") + room("1", "192.0.2.1"), "101102103");
}

TEST_F(Cabling, FoldingNeverMakesTwoSwitchesOne) {
    const string switches = "switch,switch-id\ncore.lib.example.org,00:00:5e:00:53:01\ncore.gym."
                            "example.org,00:00:5e:00:53:02\n";
    EXPECT_TRUE(refused(withSheet("import --fold-names", switches),
                        {"a.csv:3", "'core.lib.example.org'", "make them one"}));
    import(switches);
    import(JACKS + "north,core.lib.example.org,1,1,101\nsouth,CORE.gym,1,1,G1",
           "--strict --fold-names");
    EXPECT_EQ(room("1", "00:00:5e:00:53:01") + room("1", "00:00:5e:00:53:02"), "101G1");
    EXPECT_TRUE(
        refused(withSheet("import --fold-names", JACKS + "north,core,2,1,102"), {"make them one"}));
    EXPECT_TRUE(
        refused(withSheet("import --fold-names", JACKS + "north,core.pool.example.org,2,1,102"),
                {"make them one"}));
}

TEST_F(Cabling, AFoldedSwitchIsStillKnownByTheNameThatItSends) {
    for (int round = 0; round < 2; round++) {
        import("switch,switch-format,parent,port,room\nEX1.example.org,text,north,1,101",
               "--fold-names");
        EXPECT_EQ(room("1", "EX1.example.org") + room("1", "EX1") + room("1", "ex1"), "101101101");
    }
}

TEST_F(Cabling, ASwitchThatNoRuleGivesAFormatIsNamed) {
    EXPECT_TRUE(warned(importWith("when Make=Cisco\nset switch-format=cisco-from-3\n",
                                  "switch,switch-id,Make\na,x,Cisco\nb,y,Cisco Systems\n"),
                       {"a.csv:3", "no rule of the mapping gives this switch a format"}));
}

TEST_F(Cabling, AnOldSheetThatTakesBackASwitchsIdSaysSo) {
    const string sheet = "switch,switch-id\nsw,00:00:5e:00:53:01";
    import(sheet);
    EXPECT_TRUE(clean(civic("set --switch sw switch-id=00:00:5e:00:53:02")));
    EXPECT_THAT(ok("history --switch sw"), HasSubstr("00:00:5e:00:53:02"));
    EXPECT_TRUE(refused(withSheet("import --strict", sheet),
                        {"a.csv:2", "no longer known by 00:00:5e:00:53:02"}));
}

TEST_F(Cabling, AParentForAllRowsIsNotItsOwn) {
    import("name,parent,port,country,city,building,room\ncampus,,,CH,Biel,,\nhq,campus,,,,HQ,\n,,1,"
           ",,,101",
           "--set parent=hq");
    EXPECT_EQ(lookedUp("--port 1"), payload("CH", {{3, "Biel"}, {25, "HQ"}, {28, "101"}}));
    import("name,port,country,room\nalone,,CH,\n,2,,102", "--set parent=alone");
}

TEST_F(Cabling, TwoSplitsThatFitAreBothNamed) {
    EXPECT_TRUE(
        refused(withSheet("import --split 'X=F{floor}' --split 'X=Rm {room}' --split 'X={LOC}'",
                          "parent,port,X\nnorth,1,Rm 1"),
                {"by the patterns 'Rm {room}' and '{LOC}'"}));
}

TEST_F(Cabling, AMappingMayBeInWindows1252) {
    EXPECT_TRUE(warned(importWith("column B\xfcro=room\n", "parent,switch,port,Büro\nnorth,sw,1,7"),
                       {"Windows-1252"}));
    EXPECT_EQ(room("1"), "7");
}
