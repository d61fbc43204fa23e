// SPDX-License-Identifier: MPL-2.0
// Inheritance, importing again, and the commands that change and export the database.
#include "tests/unit/houses.h"

#include <nlohmann/json.hpp>

using namespace support;
using Inheritance = Workspace;
using Import = Workspace;
using Export = Workspace;

namespace {

const string BILINGUAL = "name,parent,port,lang,country,A3,ROOM,PLC\nhq,,,de,CH,Biel,Halle,"
                         "office\nhq,,,fr,,Bienne,Salle,\n";
const string CAMPUS = "name,parent,subnet,switch,port,country,RD,ROOM\n"
                      ",house,,sw,1,,,101\n"
                      "house,,192.0.2.0/24,,,CH,Weg,\n"
                      "lab,house,,sw,2,,,Labor\n"
                      ",house,,other,10,,,110\n";

} // namespace

TEST_F(Inheritance, AValueWithoutALanguageJoinsEveryRendition) {
    import(BILINGUAL + ",hq,1,,,,4,bar");
    EXPECT_EQ(
        lookedUp("--port 1"),
        payload(
            "CH",
            {{0, "de"}, {3, "Biel"}, {28, "4"}, {29, "bar"}, {0, "fr"}, {3, "Bienne"}, {28, "4"}}));
}

TEST_F(Inheritance, AValueWithALanguageTakesTheParentsOutOfAll) {
    import(BILINGUAL + ",hq,1,fr,,,Cave,\n,hq,2,it,,,Sala,\n,hq,2,de,,,Saal,");
    EXPECT_EQ(
        lookedUp("--port 1"),
        payload("CH",
                {{0, "de"}, {3, "Biel"}, {29, "office"}, {0, "fr"}, {3, "Bienne"}, {28, "Cave"}}));
    EXPECT_EQ(lookedUp("--port 2"), payload("CH", {{0, "de"},
                                                   {3, "Biel"},
                                                   {28, "Saal"},
                                                   {29, "office"},
                                                   {0, "fr"},
                                                   {3, "Bienne"},
                                                   {0, "it"},
                                                   {28, "Sala"}}));
    EXPECT_THAT(ok("show hq --lang 'fr, de;q=0.5'"),
                testing::AllOf(HasSubstr("Bienne"), Not(HasSubstr("Biel\n"))));
}

TEST_F(Inheritance, CorrectingABuildingThatCameAsXmlCorrectsEveryRoom) {
    sh("mkdir -p site/deeper site/.git; echo junk >site/notes.txt; echo junk >site/.git/x.csv");
    writeFile("site/deeper/house.xml", address("<country>CH</country><RD>Wge</RD>"));
    writeFile("site/a.csv", "parent,port,ROOM\nhouse,1,101");
    ok("validate site");
    ok("import site");
    withXml("import --name house", address("<country>CH</country><RD>Weg</RD>"));
    EXPECT_EQ(lookedUp("--port 1"), payload("CH", {{28, "101"}, {34, "Weg"}}));
}

TEST_F(Inheritance, AChangeThatWouldSpoilAChildIsRefused) {
    import("name,parent,port,country,HNS\ntown,,,CH,\nhouse,town,,,\n,house,1,,a");
    const string before = readFile("civic.db");
    EXPECT_TRUE(refused(withSheet("import", "name,country\ntown,AT"),
                        {"a.csv:2: error: this change would make nameless", "HNS is forbidden"}));
    EXPECT_TRUE(refused(withSheet("import", "name,parent\ntown,house"), {"own ancestor"}));
    EXPECT_TRUE(refused(withSheet("import", "name,ROOM\ntown,1"), {"no country"}));
    EXPECT_EQ(readFile("civic.db"), before);
}

TEST_F(Inheritance, SixteenLevelsAreTheLimit) {
    const auto chain = [](int levels) {
        return "name,parent,country\n" +
               sh("for ((i = " + std::to_string(levels) +
                  "; i > 1; i--)); do echo l$i,l$((i - 1)),; done") +
               "l1,,CH\n";
    };
    EXPECT_TRUE(refused(withSheet("import", chain(17)), {"a.csv:2:", "limit of 16"}));
    EXPECT_TRUE(refused(withSheet("import", chain(5000)), {"limit of 16"}));
    import(chain(16));
    EXPECT_TRUE(refused(withSheet("import", "name,parent,country\nroot,,CH\nl1,root,"),
                        {"'l16' invalid", "limit of 16"}));
}

TEST_F(Import, AgainUpdatesInPlaceAndLeavesAnUnchangedFileUntouched) {
    EXPECT_EQ(import(CAMPUS), "locations: 4 added, 0 changed, 0 removed, 0 unchanged\nbindings: 4 "
                              "added, 0 changed, 0 removed, 0 unchanged\n");
    const string before = sh("stat -c '%i %y %z' civic.db; ls");
    EXPECT_EQ(import(CAMPUS), "locations: 0 added, 0 changed, 0 removed, 4 unchanged\nbindings: 0 "
                              "added, 0 changed, 0 removed, 4 unchanged\n");
    ok("bind lab --switch sw --port 2");
    EXPECT_EQ(sh("stat -c '%i %y %z' civic.db; ls"), before);
    EXPECT_EQ(
        import("name,parent,switch,port,ROOM\nlab,,sw,1,\n,house,other,10,111\n,house,sw,2,102"),
        "locations: 1 added, 1 changed, 1 removed, 0 unchanged\nbindings: 0 added, 2 changed, 0 "
        "removed, 1 unchanged\n");
    EXPECT_EQ(roomOf(lookedUp("--switch sw --port 1")), "Labor");
    EXPECT_EQ(roomOf(lookedUp("--switch sw --port 2")), "102");
    EXPECT_EQ(roomOf(lookedUp("--switch other --port 10")), "111");
}

TEST_F(Import, ADryRunShowsWhatReplaceThenDoes) {
    import(CAMPUS, "--dry-run");
    EXPECT_EQ(sh("ls"), "a.csv\n");
    import(CAMPUS);
    const string before = readFile("civic.db");
    const string next = "name,parent,switch,port,what,country,RD,FLR,ROOM\nhouse,,,,,CH,Gasse,,\n,"
                        "house,sw,1,1,,,1,101\n,house,sw,3,,,,,103\n";
    const string counts = "locations: 1 added, 2 changed, 2 removed, 0 unchanged\nbindings: 1 "
                          "added, 1 changed, 3 removed, 0 unchanged\n";
    const string shown = import(next, "--dry-run --replace");
    for (const string &line :
         Strings{"change location house: RD 'Weg' -> 'Gasse'\n",
                 "change location --switch sw --port 1: FLR nothing -> '1'\n",
                 "add location --switch sw --port 3: parent=house, ROOM=103\n",
                 "change binding --switch sw --port 1: what '2' -> '1'\n",
                 "remove binding --subnet 192.0.2.0/24: house\n",
                 "remove location lab: parent=house, ROOM=Labor\n",
                 "remove location --switch other --port 10: parent=house, ROOM=110\n", counts}) {
        EXPECT_THAT(shown, HasSubstr(line));
    }
    EXPECT_EQ(nlohmann::json::parse(import(next, "--dry-run --replace --json"))["changes"].size(),
              10U);
    EXPECT_EQ(readFile("civic.db"), before);
    EXPECT_EQ(import(next, "--replace"), counts);
    ok("--db fresh.db import a.csv");
    EXPECT_EQ(ok("export"), ok("--db fresh.db export"));
    EXPECT_TRUE(refused(withSheet("import --replace", "parent,port,ROOM\nhouse,1,1"),
                        {"not defined in the input"}));
}

TEST_F(Import, AHeaderAloneMakesAnEmptyDatabase) {
    EXPECT_TRUE(warned(withSheet("import", "name,parent\n"), {"no rows"}));
    EXPECT_EQ(ok("export"), "name,parent\n");
}

TEST_F(Import, OneBadFileStopsThemAll) {
    writeFile("good.xml", address("<country>CH</country>"));
    sh("mkdir other");
    writeFile("other/good.xml", address("<country>DE</country>"));
    EXPECT_TRUE(refused(civic("import good.xml missing.xml"), {"missing.xml: error: cannot read"}));
    EXPECT_TRUE(refused(civic("import good.xml other"), {"'good' is also defined at good.xml:1"}));
    EXPECT_EQ(sh("ls"), "good.xml\nother\n");
}

TEST_F(Import, ALongOneShowsProgressOnATerminalOnly) {
    EXPECT_TRUE(clean(withSheet("import", "port,country\n" + sh("seq -f '%g,CH' 17000"))));
    EXPECT_THAT(sh("script -qec 'kea-civic import a.csv' /dev/null"),
                HasSubstr("16384 locations written"));
}

TEST_F(Import, RemoveRefusesALocationInUseAndUndoBringsItBack) {
    import(CAMPUS);
    EXPECT_TRUE(refused(civic("undo"), {"nothing to undo"}));
    EXPECT_TRUE(refused(civic("remove house"),
                        {"the binding --subnet 192.0.2.0/24", "the child at --switch sw --port 1",
                         "the child 'lab' and 1 more"}));
    ok("unbind --switch sw --port 1");
    ok("unbind --switch sw --port 2");
    const string before = ok("export");
    ok("remove lab");
    EXPECT_TRUE(refused(civic("show lab"), {"no location 'lab'"}));
    EXPECT_THAT(ok("check"), HasSubstr("locations: 2,"));
    sh("echo ruined >civic.db");
    ok("undo");
    EXPECT_EQ(ok("export"), before);
}

TEST_F(Import, ListFiltersBySwitchSubnetAndText) {
    import(CAMPUS);
    const auto selectors = [](const string &flags) {
        return sh("kea-civic list --json " + flags + " | jq -r '.[].selector' | paste -sd,");
    };
    EXPECT_EQ(selectors(""), "--subnet 192.0.2.0/24,--switch other --port 10,--switch sw --port "
                             "1,--switch sw --port 2\n");
    EXPECT_EQ(selectors("--switch 0x7377"), "--switch sw --port 1,--switch sw --port 2\n");
    EXPECT_EQ(selectors("--subnet 192.0.0.0/16"), "--subnet 192.0.2.0/24\n");
    EXPECT_EQ(selectors("--switch sw --text LABOR"), "--switch sw --port 2\n");
    EXPECT_EQ(ok("list --text nothing"), "");
}

TEST_F(Export, ASheetImportsBackToTheSameContentInAStableOrder) {
    const string files =
        shellWord(SOURCE_DIR "/tests/fuzz/seeds/sheet.everything") + " " + shellWord(EXAMPLES_DIR);
    writeFile("odd.xml",
              address("<country>US</country><PC>1234</PC><x:b>1</x:b><x:a>2</x:a><x:a>2</x:a>",
                      "xmlns:x='urn:x'"));
    ok("import " + files + " odd.xml");
    const string sheet = ok("export");
    EXPECT_THAT(
        import(sheet, "--replace"),
        testing::MatchesRegex("(.*: 0 added, 0 changed, 0 removed, [0-9]+ unchanged\n){2}"));
    ok("--db other.db import odd.xml");
    ok("--db other.db import a.csv");
    EXPECT_EQ(ok("--db other.db export"), sheet);
    ok("export --bom --output out.csv");
    EXPECT_EQ(readFile("out.csv"), "\xef\xbb\xbf" + sheet);
}

TEST_F(Export, ACellThatWouldRunAsAFormulaStaysText) {
    for (const string value :
         {"=1+1", "+41", "-1", "@x", "'=1", "''5", "5-Jan", "'); DROP TABLE element; --"}) {
        writeFile("a.xml", address("<country>CH</country><ROOM>" + value + "</ROOM>"));
        ok("import --replace a.xml --name " + shellWord(value) + " --port " + shellWord(value));
        const string sheet = ok("export");
        EXPECT_THAT(sheet, Not(testing::ContainsRegex("[,\n]\"?[-=+@]")));
        sh("rm civic.db");
        import(sheet);
        EXPECT_EQ(roomOf(lookedUp("--port " + shellWord(value))), value);
        EXPECT_EQ(nlohmann::json::parse(ok("list --json"))[0]["name"], value);
    }
}

TEST_F(Export, PidfLoGivesEachLocationAFileInsideTheFolder) {
    import(BILINGUAL + ",hq,Gi1/0/5,,,,4,\n../up,hq,,,,,5,");
    ok("export --format xml --output out");
    EXPECT_EQ(sh("LC_ALL=C ls -A out"), "%2E.%2Fup.xml\n@--port Gi1%2F0%2F5.xml\nhq.xml\n");
    EXPECT_EQ(unhex(ok("encode out/@*")), lookedUp("--port Gi1/0/5"));
    EXPECT_THAT(readFile("out/hq.xml"), HasSubstr("<gp:location-info>"));
}

TEST_F(Export, ItOverwritesNoDatabaseAndMentionsOlderFiles) {
    import(HOUSES);
    ok("export --format xml --output out");
    ok("remove south");
    for (const string file : {"civic.db", "civic.db.previous"}) {
        const string before = readFile(file);
        EXPECT_TRUE(refused(civic("export --output " + file), {"this is a database"}));
        EXPECT_EQ(readFile(file), before);
    }
    EXPECT_TRUE(warned(civic("export --format xml --output out"), {"1 of the folder's XML files"}));
}
