// SPDX-License-Identifier: MPL-2.0
// Input that would give a wrong or missing address without a word.
#include "tests/support/workbook.h"
#include "tests/unit/houses.h"

using namespace support;
using SilentSlips = Workspace;

TEST_F(SilentSlips, TheSampleWorkbooksAreRightOrNamed) {
    const auto read = [](const string &name) {
        return civic("import --replace " SHEETS_DIR "/workbooks/" + name);
    };
    const auto place = [](const string &port) {
        const string served = lookedUp("--switch sw1 --port Gi1/0/" + port);
        return element(served, 27) + "/" + element(served, 28);
    };
    for (const auto &[name, expected] :
         std::vector<std::pair<string, string>>{{"closedxml", "1/204"},
                                                {"comma-style", "1/204"},
                                                {"inline-twice", "1/204"},
                                                {"lowercase-refs", "/204"},
                                                {"formats", "2/B-104"}}) {
        EXPECT_EQ(read(name + ".xlsx").status, 0) << name;
        EXPECT_EQ(place("1"), expected) << name;
    }
    EXPECT_EQ(place("2") + " " + place("3"), "B1/5 3th/301");
    EXPECT_TRUE(clean(read("missing-styles.xlsx")));
    EXPECT_EQ(occurrences(ok("export"), "sw1"), 3U);
    EXPECT_TRUE(warned(read("strike-part.xlsx"), {":2: warning", "'101 214' is struck through"}));
    EXPECT_TRUE(warned(read("hidden-row.xlsx"), {":3: warning: this row is hidden"}));
    EXPECT_TRUE(refused(read("title-block.xlsx"), {"--header-row 3"}));
    EXPECT_TRUE(clean(read("title-block.xlsx --header-row 3")));
}

TEST_F(SilentSlips, FilteredRowsAreDataAndAHiddenTabIsNamed) {
    string rows = textRows("port,country,room\n1,CH,101");
    rows.insert(rows.rfind("<row") + 4, " hidden='1'");
    writeWorkbook("a.xlsx", {{"Jacks", rows,
                              "<autoFilter ref='A1:C2'><filterColumn colId='0'/></autoFilter>"}});
    EXPECT_TRUE(clean(civic("import a.xlsx")));
    writeWorkbook("a.xlsx",
                  {{"Jacks", rows, "<autoFilter ref='A1:C2'/>"}, {"Old", rows, "", "hidden"}});
    EXPECT_TRUE(warned(civic("import a.xlsx"),
                       {"this row is hidden", "a.xlsx[Old]: warning: the tab is hidden"}));
}

TEST_F(SilentSlips, PartsInUtf16KeepTheirMergedCells) {
    writeWorkbook("a.xlsx", {{"Jacks", textRows("port,country,room\n1,CH,Büro\n2,CH"),
                              "<mergeCells><mergeCell ref='c2:c3'/></mergeCells>"}});
    sh("unzip -qd x a.xlsx; cd x; for f in $(find xl -name '*.xml'); do (echo -n '<?xml "
       "version=\"1.0\" encoding=\"UTF-16\"?>';"
       "sed 's/<?xml[^>]*>//' $f) | iconv -f UTF-8 -t UTF-16 >../part; mv ../part $f; done; zip "
       "-qr ../b.xlsx .");
    ok("import b.xlsx");
    EXPECT_EQ(roomOf(lookedUp("--port 2")), "Büro");
}

TEST_F(SilentSlips, FillersAreNoRooms) {
    import(HOUSES);
    for (const string filler :
         {"\"\"\"\"", "〃", "same", "SPARE", "UPLINK", "Uplink to core", "(spare)", "SPARE 1",
          "Spare port", "UPLINK SW2", "Up-link", "not used", "see above", "Same.", "—", "↑"}) {
        EXPECT_TRUE(warned(withSheet("import", JACKS + "north,sw,1,1," + filler),
                           {"a.csv:2", "is no room"}));
        EXPECT_EQ(roomOf(lookedUp("--switch sw --port 1")), "no room");
    }
    EXPECT_TRUE(clean(withSheet("import --empty spare --skip-empty ROOM",
                                JACKS + "north,sw,2,1,SPARE\nnorth,sw,3,1,Spare parts")));
    ok("set --switch sw --port 3 room=Spare");
    const string sheet = ok("export");
    import(sheet, "--strict --replace");
    EXPECT_EQ(ok("export"), sheet);
}

TEST_F(SilentSlips, ADittoMarkIsNamedInAnyColumnAndInAJoin) {
    import(HOUSES);
    EXPECT_TRUE(warned(withSheet("import", JACKS + "north,sw,1,1,101\nnorth,〃,2,1,102"),
                       {"a.csv:3", "'〃' is no switch"}));
    EXPECT_EQ(civic("lookup --switch other --port 2").status, 1);
    EXPECT_TRUE(warned(withSheet("import", "port,country,city\n5,CH,Biel\n6,CH,same"),
                       {"'same' is no city"}));
    EXPECT_TRUE(clean(withSheet("import", "port,country,city\n7,TZ,'Same")));
    EXPECT_TRUE(warned(withSheet("import --join 'room={Wing}-{Rm}'",
                                 "parent,port,Wing,Rm\nnorth,8,B,SPARE\nnorth,9,〃,102"),
                       {"'SPARE' is no room", "'〃' is no room"}));
    EXPECT_EQ(roomOf(lookedUp("--port 8")) + roomOf(lookedUp("--port 9")), "no roomno room");
}

TEST_F(SilentSlips, ASubnetAboveTheHeaderIsNoTitle) {
    import(HOUSES);
    EXPECT_TRUE(refused(
        withSheet("import",
                  "south,2001:db8::/64\nname,subnet,parent,room\nr1,192.0.2.0/24,north,102"),
        {"a.csv:1", "looks like data"}));
}

TEST_F(SilentSlips, ARadiusInThousandsIsRefusedBySetToo) {
    import("name,country,latitude,longitude\nx,CH,47,7");
    EXPECT_TRUE(refused(civic("set x radius=1.000"), {"may be in thousands"}));
}

TEST_F(SilentSlips, IdentifyRefusesTheJacksOfTwoSwitches) {
    EXPECT_TRUE(refused(civic("identify --port Gi1/0/1 --port Gi1/0/2 0x0004000a0103 "
                              "00:00:5e:00:53:01 0x0004000a0104 00:00:5e:00:53:02"),
                        {"different remote-ids"}));
}

TEST_F(SilentSlips, AChoiceAcrossBuildingsIsNamedAndASwitchNarrowsIt) {
    import(HOUSES);
    import(JACKS + "north,sw1,1,2,204\nsouth,sw2,1,2,204");
    EXPECT_TRUE(refused(civic("set --strict --where room=204 room=214"),
                        {"in several buildings", "north", "south"}));
    EXPECT_TRUE(clean(civic("set --switch sw1 --where room=204 room=214")));
    EXPECT_EQ(roomOf(lookedUp("--switch sw1 --port 1")) + roomOf(lookedUp("--switch sw2 --port 1")),
              "214204");
    import(NAMED + "lab,north,sw1,5,301\nlab,north,sw1,6,301");
    EXPECT_TRUE(clean(civic("set --where room=301 room=302")));
}

TEST_F(SilentSlips, LabelsOfAnotherMakeAreNamed) {
    import("switch,switch-format,port,country\nsw1,cisco-from-3,Gi1/0/1-40,CH");
    for (const string format : {"juniper", "arista"}) {
        EXPECT_TRUE(refused(civic("set --strict --switch sw1 switch-format=" + format),
                            {"can never match"}));
    }
    ok("set --switch sw1 switch-format=juniper");
    EXPECT_TRUE(warned(civic("check"), {"can never match"}));
    import("switch,switch-format,port,country\nj,juniper,\"ge-0/0/1,xe-0/1/"
           "1,ae0\",CH\na,arista,Et1,CH",
           "--strict --replace");
}

TEST_F(SilentSlips, AnOlderCsvBesideItsWorkbookAndARadiusInThousands) {
    sh("mkdir in; printf 'port,country\\n1,CH\\n' >in/jacks.csv; touch -d '1 year ago' "
       "in/jacks.csv; touch in/jacks.xlsx");
    EXPECT_TRUE(refused(civic("import --strict in"), {"in/jacks.xlsx", "that is older"}));
    const string sheet = "port,country,lat,lon,radius\n1,CH,47,7,";
    EXPECT_TRUE(refused(withSheet("import", sheet + "1.000"), {"may be in thousands"}));
    import(sheet + "1.5");
}

TEST_F(SilentSlips, PatternsThatCanNeverGiveTheirPortAreRefusedWithOnesThatDo) {
    const string slips = SHEETS_DIR "/slips/";
    EXPECT_TRUE(
        refused(civic("import " + slips + "hyphenated-name.csv"), {"inside this switch's name"}));
    EXPECT_TRUE(refused(civic("import " + slips + "two-modules.csv"), {"{port:2=1-24}"}));
    import(sh("sed 's/{host}/lib-sw1/' " + slips + "hyphenated-name.csv"));
    EXPECT_EQ(roomOf(lookedUp("--switch 0x00005e005301 --port 0x" + hex("lib-sw1-1/5-10"))), "105");
    import(sh("sed 's/{port:2}/{port:2=1-24}/' " + slips + "two-modules.csv"), "--replace");
    EXPECT_EQ(roomOf(lookedUp("--switch 0x00005e005301 --port 0x000b")), "111");
    EXPECT_EQ(roomOf(lookedUp("--switch 0x00005e005301 --port 0x0023")), "211");
    EXPECT_TRUE(refused(civic("bind hq --switch sw1 --port A25"), {"A25"}));
}

TEST_F(SilentSlips, IdentifyAsksForASecondJackWhereOneCannotTell) {
    const Result one = civic("identify --port 1 0x00010001");
    EXPECT_TRUE(refused(one, {"give a second jack"}));
    EXPECT_THAT(one.out, Not(HasSubstr("zyxel")));
    EXPECT_TRUE(
        refused(civic("identify --port 1 0x00010001 --port 2 0x00010002"), {"no built-in format"}));
    EXPECT_THAT(ok("identify --port 1 0x00010001 --port 2 0x00020001"), HasSubstr(",zyxel\n"));
    EXPECT_EQ(civic("identify --port 1 --port 2 0x00010001").status, 2);
    EXPECT_THAT(ok("identify --port 00:00:5e:00:53:10 00:00:5e:00:53:10 00:00:5e:00:53:10"),
                HasSubstr("\nNAME,,RELAY,access-point\n"));
}
