// SPDX-License-Identifier: MPL-2.0
// Workbooks: a value is what the operator saw.
#include "tests/support/workbook.h"
#include "tests/support/workspace.h"

using namespace support;
using Workbook = Workspace;

namespace {

// Imports a workbook whose one room is this cell, C2.
Result withRoom(const string &attributes, const string &content, const string &format = "General",
                const string &strings = "") {
    string rows = textRows("port,country,room\n1,CH");
    rows.insert(rows.rfind("</row>"), "<c r='C2' s='1' " + attributes + ">" + content + "</c>");
    writeWorkbook("a.xlsx", {{"Jacks", rows}}, {format}, strings);
    return civic("import a.xlsx");
}

string room(const string &port = "1") {
    return roomOf(lookedUp("--port " + port));
}

} // namespace

TEST_F(Workbook, ANumberIsReadAsItsFormatShowsIt) {
    for (const auto &[stored, format, seen] : std::vector<std::tuple<string, string, string>>{
             {"204", "General", "204"},
             {"4.0999999999999996", "General", "4.1"},
             {"-1", "General", "-1"},
             {"0", "1", "0"},
             {"1.1", "2", "1.10"},
             {"1.005", "0.00", "1.01"},
             {"0.5", "0.0#", "0.5"},
             {"2134", "00000", "02134"},
             {"21341234", "00000\\-0000", "02134-1234"},
             {"2134", "[&lt;=99999]00000;00000\\-0000", "02134"},
             {"121341234", "[&lt;=99999]00000;00000\\-0000", "12134-1234"},
             {"12", "&quot;B&quot;000", "B012"},
             {"1234", "00", "1234"},
             {"7", "49", "7"},
             {"0", "0;&quot;U&quot;0;&quot;E&quot;0", "E0"},
             {"204", "", "204"},
             {"204", "37", "204"},
             {"204", "41", "204"},
             {"204", "_(* #,##0_);_(* \\(#,##0\\);_(* &quot;-&quot;??_);_(@_)", "204"},
             {"-1", "[Red][&lt;0]&quot;B&quot;0;0", "B1"},
             {"3", "[=1]0&quot;st&quot;;[=2]0&quot;nd&quot;;0&quot;th&quot;", "3th"},
             {"7", "&quot;a;b&quot;0", "a;b7"},
             {"0", "0;-0;&quot;G&quot;", "G"},
             {"-2", "0;&quot;U&quot;0", "U2"}}) {
        ASSERT_EQ(withRoom("", "<v>" + stored + "</v>", format).status, 0) << format;
        EXPECT_EQ(room(), seen) << format;
    }
}

TEST_F(Workbook, WhatASpreadsheetHasChangedIsAnErrorThatNamesTabAndCell) {
    for (const auto &[type, content, format, message] :
         std::vector<std::tuple<string, string, string, string>>{
             {"", "<v>46027</v>", "16", "a date"},
             {"", "<v>46027</v>", "[$-409]d\\-mmm;@", "a date"},
             {"", "<v>0.045</v>", "20", "a time"},
             {"", "<v>1.5</v>", "[h]:mm", "a time"},
             {"t='d'", "<v>2026-01-05</v>", "General", "a date"},
             {"", "<v>20000000000</v>", "11", "scientific"},
             {"", "<v>5E+53</v>", "General", "rounded"},
             {"", "<v>0.2</v>", "# ?/?", "cannot be read back"},
             {"", "<v>0</v>", "0;-0;;@", "cannot be read back"},
             {"", "<v>204000</v>", "0,", "cannot be read back"},
             {"", "<v>204</v>", "[DBNum1]0", "cannot be read back"},
             {"", "<v>204</v>", "[&gt;300]0;[&lt;100]0", "cannot be read back"},
             {"t='str'", "<v>204</v>", ";;;", "cannot be read back"},
             {"t='e'", "<v>#N/A</v>", "General", "error message"},
             {"", "<f>A1</f><v/>", "General", "not saved"},
             {"t='s'", "<v>9</v>", "General", "lacks"}}) {
        EXPECT_TRUE(refused(withRoom(type, content, format),
                            {"a.xlsx[Jacks]:2: error: cell C2 (room): ", message}));
        EXPECT_EQ(civic("import a.xlsx --ignore-column room").status, 0);
    }
}

TEST_F(Workbook, ANarrowTabThatIsNotReadIsNamed) {
    writeWorkbook("a.xlsx", {{"Sites", textRows("name,country\nlib,CH")},
                             {"Subnets", textRows("Site,Subnet\nlib,192.0.2.0/24")}});
    EXPECT_THAT(civic("import a.xlsx").err, HasSubstr("[Subnets]: warning: the tab is not read"));
}

TEST_F(Workbook, TextIsTakenAsItStands) {
    EXPECT_TRUE(clean(withRoom("t='s'", "<v>1</v>", "General",
                               "<si><t>x</t></si><si><r><t>5-</t></r><r><rPr/><t>J_x0061_n</t></"
                               "r><rPh><t>guide</t></rPh></si>")));
    EXPECT_EQ(room(), "5-Jan");
    EXPECT_TRUE(clean(withRoom("t='str'", "<f>\"A\"&amp;1</f><v>A&amp;1</v>")));
    EXPECT_EQ(room(), "A&1");
}

TEST_F(Workbook, AMergedCellGivesItsValueToAllItsRows) {
    writeWorkbook(
        "a.xlsx",
        {{"Jacks",
          textRows("Our jacks") +
              textRows("port,country,floor,room\n1,CH,2,204\n2\n\n3,,,205\n4,CH,3,301", 3),
          "<mergeCells><mergeCell ref='D4:D5'/><mergeCell ref='A1:D2'/><mergeCell "
          "ref='B4:B7'/><mergeCell ref='C4:C7'/></mergeCells>"}});
    EXPECT_TRUE(clean(civic("import --strict a.xlsx")));
    EXPECT_EQ(lookedUp("--port 2"), payload("CH", {{27, "2"}, {28, "204"}}));
    EXPECT_EQ(lookedUp("--port 3"), payload("CH", {{27, "2"}, {28, "205"}}));
    EXPECT_EQ(lookedUp("--port 4"), payload("CH", {{27, "3"}, {28, "301"}}));
}

TEST_F(Workbook, EveryVisibleTabWithOurColumnsIsReadUnlessOneIsChosen) {
    writeWorkbook("a.xlsx", {{"Read me", textRows("Note\nAsk the desk")},
                             {"A &amp; B", textRows("port,country,room\n1,CH,a")},
                             {"Old", textRows("port,country,room\n2,CH,old"), "", "hidden"},
                             {"Empty", ""},
                             {"C", textRows("port,country,room\n3,CH,c")}});
    EXPECT_THAT(ok("import --tab 'a & b' a.xlsx"), HasSubstr("bindings: 1 added"));
    EXPECT_TRUE(warned(civic("import a.xlsx"), {"a.xlsx[Old]: ", "is hidden"}));
    EXPECT_EQ(room("3"), "c");
    EXPECT_EQ(civic("lookup --port 2").status, 1);
    ok("import --tab Old a.xlsx");
    EXPECT_EQ(room("2"), "old");
    EXPECT_TRUE(refused(civic("import --tab D a.xlsx"), {"no tab 'D'", "'A & B'"}));
    sh("mkdir folder; cp a.xlsx folder; printf 'port,country\\n9,CH\\n' >folder/a.csv");
    EXPECT_THAT(ok("validate folder"), HasSubstr("1 file"));
}

TEST_F(Workbook, OtherKindsAndBombsAreRefusedByName) {
    writeFile("a.xls", unhex("d0cf11e0a1b11ae1"));
    EXPECT_TRUE(refused(civic("import a.xls"), {".xls workbook"}));
    sh("echo x >content.xml; zip -q a.ods content.xml");
    EXPECT_TRUE(refused(civic("import a.ods"), {".ods workbook"}));
    writeWorkbook("a.xlsx", {{"A", textRows("port,country\n1,CH")}});
    sh("unzip -q a.xlsx; head -c 300 a.xlsx >cut.xlsx; zip -qr -P secret locked.xlsx xl _rels;"
       "sed -i '1s/^/<!DOCTYPE a [<!ENTITY e SYSTEM \"content.xml\">]>/' xl/tab0.xml; zip -qr "
       "entity.xlsx xl _rels;"
       "truncate -s 257M xl/tab0.xml; zip -qr1 bomb.xlsx xl _rels");
    EXPECT_TRUE(refused(civic("import cut.xlsx"), {"damaged"}));
    EXPECT_TRUE(refused(civic("import locked.xlsx"), {"encrypted"}));
    EXPECT_TRUE(refused(civic("import entity.xlsx"), {"DOCTYPE"}));
    EXPECT_TRUE(refused(civic("import bomb.xlsx"), {"limit of 268435456 bytes"}));
}

TEST_F(Workbook, AnExportSurvivesBeingOpenedAndSaved) {
    import("port,country,floor,room,note\n1/"
           "5,CH,01,4.10,=1+1\n2,CH,0,012,_x0041_\n3,CH,'5-Jan,''7,TRUE\n1:05,CH,1,2E10,");
    const string sheet = ok("export");
    ok("export --format xlsx --output out.xlsx");
    ok("--db direct.db import out.xlsx");
    EXPECT_EQ(ok("--db direct.db export"), sheet);
    if (run("command -v soffice").status != 0) {
        GTEST_SKIP() << "LibreOffice is not installed";
    }
    sh("soffice -env:UserInstallation=file://$PWD/profile --headless --convert-to xlsx --outdir "
       "saved out.xlsx");
    ok("--db saved.db import saved/out.xlsx");
    EXPECT_EQ(ok("--db saved.db export"), sheet);
}

TEST_F(Workbook, TheSampleInventoryImportsAlikeAsSheetsAndAsTabs) {
    sh("cp " SHEETS_DIR "/{switches,inventory}.csv .");
    const string flags = " --strict --set country=US --split 'Address={number} {street}, {city}, "
                         "{state} {zip}' --ignore-column VLAN";
    ok("import switches.csv inventory.csv" + flags);
    EXPECT_EQ(lookedUp("--switch 0x000600005e005301 --port 0x000400640210"),
              payload("US", {{1, "OR"},
                             {3, "Exampleton"},
                             {19, "410"},
                             {24, "97000"},
                             {25, "Library"},
                             {27, "2"},
                             {28, "204"},
                             {34, "Alder Street"}}));
    writeWorkbook("a.xlsx", {{"Switches", textRows(readFile("switches.csv"))},
                             {"Jacks", textRows(readFile("inventory.csv"))}});
    ok("--db tabs.db import a.xlsx" + flags);
    EXPECT_EQ(ok("--db tabs.db export"), ok("export"));
}

TEST_F(Workbook, TellsATitleFromDataAboveTheHeaderAsCsvDoes) {
    const string body =
        "\nname,switch,port,country,room\nlab,sw1,Gi1/0/1,CH,101\nlab,sw1,Gi1/0/2,,\n";
    for (const auto &[above, is_title] : {std::pair{"Inventory,May,draft", true},
                                          {"Inventory,May,draft,,", true},
                                          {"Floor,2", true},
                                          {",sw2,Gi2/0/14,,", false},
                                          {"hall,core,Te1/1,,", false},
                                          {"hall,,,DE,Aula", false}}) {
        const string sheet =
            contains(above, "May") ? "\nswitch,port,country,room\nsw1,1,CH,101\n" : body;
        writeFile("a.csv", above + sheet);
        writeWorkbook("a.xlsx", {{"Jacks", textRows(above + sheet)}});
        for (const string file : {"a.csv", "a.xlsx"}) {
            const Result result = civic("validate " + file);
            EXPECT_TRUE(is_title ? clean(result)
                                 : refused(result, {":1: error: this row looks like data"}))
                << above << " in " << file;
        }
    }
}

TEST_F(Workbook, AFormatForTextAddsItsWords) {
    ASSERT_EQ(withRoom("t='inlineStr'", "<is><t>104</t></is>", "&quot;B-&quot;@").status, 0);
    EXPECT_EQ(room(), "B-104");
}
