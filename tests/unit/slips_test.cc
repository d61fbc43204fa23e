// SPDX-License-Identifier: MPL-2.0
// Ordinary slips that are well-formed input, but would give a wrong address or lose a right one.
#include "tests/support/workspace.h"

using namespace support;
using Slips = Workspace;

namespace {

const string HOUSES = "name,country,RD,STS,HNO\nnorth,CH,Elm,Street,1\nsouth,CH,Oak,Lane,2\n";
const string JACKS = "parent,switch,port,FLR,ROOM\n";
const string NAMED = "name,parent,switch,port,ROOM\n";

} // namespace

TEST_F(Slips, ANameThatIsUsedForASecondPlaceIsPointedOut) {
    import(HOUSES);
    import(NAMED + "desk,north,n,1,101");
    EXPECT_TRUE(refused(withSheet("import --strict", NAMED + "desk,south,s,1,5"),
                        {"a.csv:2: ", "'desk' exists", "--switch n --port 1", "another name"}));
    EXPECT_TRUE(clean(withSheet("import", NAMED + "desk,north,n,2,101")));
    EXPECT_TRUE(clean(withSheet("import", NAMED + "desk,north,n,2,102")));
    EXPECT_TRUE(clean(withSheet("import", NAMED + "desk,north,n,1,103\ndesk,,n,2,\ndesk,,n,3,")));

    const auto house = [](const string &road) {
        return address("<country>CH</country><RD>" + road + "</RD>");
    };
    EXPECT_TRUE(clean(withXml("import --subnet 192.0.2.0/24", house("Elm"))));
    EXPECT_TRUE(warned(withXml("import --subnet 198.51.100.0/24", house("Oak")),
                       {"'a' exists", "--subnet 192.0.2.0/24"}));
}

TEST_F(Slips, AnUpdateSaysWhatALocationLoses) {
    import(HOUSES);
    import(JACKS + "north,n,1,2,204");
    EXPECT_TRUE(
        warned(withSheet("import", "parent,switch,port,ROOM\nnorth,n,1,7"), {"loses FLR;"}));
    EXPECT_EQ(lookedUp("--switch n --port 1"),
              payload("CH", {{18, "Street"}, {19, "1"}, {28, "7"}, {34, "Elm"}}));

    const string german = "name,lang,country,A3\nhq,de,CH,Biel\n";
    import(german + "hq,fr,CH,Bienne");
    EXPECT_TRUE(warned(withSheet("import --dry-run", german), {"loses A3[fr];"}));
    EXPECT_TRUE(clean(withSheet("import --dry-run", "name,country,A3\nhq,CH,Biel")));
    EXPECT_TRUE(clean(withSheet("import --replace", german)));
}

TEST_F(Slips, AnEmptyCellThatWidensABindingIsPointedOut) {
    import(HOUSES);
    EXPECT_TRUE(refused(
        withSheet("import --strict",
                  JACKS + "north,n,1,2,204\nnorth,,2,2,205\nnorth,,3,2,206\nnorth,n,,2,207"),
        {"a.csv:3: error: the row has no switch", "a.csv:4: error: the row has no switch",
         "a.csv:5: error: the row has no port"}));

    import(JACKS + "north,,2,2,205\nnorth,n,,2,207\nnorth,n,1,2,204\nnorth,o,,2,208", "--strict");
    EXPECT_TRUE(clean(withSheet("import --strict", ok("export"))));
}

TEST_F(Slips, StrayQuotesDoNotSwallowRows) {
    import(HOUSES);
    for (const char *rows :
         {"north,n,1,2,\"Lab\nnorth,n,2,2,205\nnorth,n,3,2,Rack 19\"",
          "north,n,1,\",204\nnorth,n,2,\",205", "north,n,1,2,204,,,\"\n,,,,\""}) {
        EXPECT_TRUE(refused(withSheet("import", JACKS + rows), {"a.csv:2: ", "following rows"}));
    }
    EXPECT_TRUE(clean(withSheet("import", JACKS + "north,n,1,2,\"Lab, east,\nby the lift\"")));
}

TEST_F(Slips, ReplaceDoesNotEmptyTheDatabase) {
    import(HOUSES);
    const string before = readFile("civic.db");
    EXPECT_TRUE(refused(withSheet("import --replace", JACKS), {"would remove them all"}));
    EXPECT_EQ(readFile("civic.db"), before);
}

TEST_F(Slips, ExportOverwritesNoDatabaseAndMentionsOlderFiles) {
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

TEST_F(Slips, AChildInheritsNoPartOfAStreetThatItHasLeft) {
    import(HOUSES);
    const Strings leftovers = {"still inherits its STS 'Street'", "still inherits its HNO '1'"};
    EXPECT_TRUE(clean(withSheet("import", "name,parent,RD,STS,HNO\nannex,north,Ash,Way,9")));
    EXPECT_TRUE(clean(withSheet("import", "name,parent,RD,ROOM\nhall,north,Elm,9")));
    EXPECT_TRUE(warned(withSheet("import", "name,parent,RD\nshed,north,Ash Way"), leftovers));
    EXPECT_TRUE(warned(civic("check"), leftovers));
}

TEST_F(Slips, AnAustrianDoorStaysInItsHouse) {
    const string header = "name,parent,country,Strassenname,Postleitzahl,Hausnummer,Tuernummer\n";
    import(header + "house,,AT,Feldweg,9999,13,\ndoor,house,,,,13,5", "--strict");
    EXPECT_TRUE(warned(withSheet("import", header + "house,,AT,Feldweg,9999,15,"),
                       {"a.csv:2: ", "location 'door'", "not in the parent's house"}));
    EXPECT_TRUE(warned(withSheet("import", "name,Gemeindename,Postleitzahl\na,Bern,3011"),
                       {"taken to be AT"}));
}

TEST_F(Slips, LanguagesNameOneRoom) {
    const string header = "name,parent,lang,country,RD,FLR\n";
    import(header + "hq,,de,CH,Gasse,2. Stock\nhq,,fr,CH,Ruelle,2e étage", "--strict");
    EXPECT_TRUE(warned(withSheet("import", header + "a,hq,de,,,3. Stock\na,hq,fr,,,4e étage"),
                       {"disagree on FLR"}));
    EXPECT_TRUE(warned(withSheet("import", header + "b,hq,fr,,Quai,"),
                       {"RD is given in fr", "out of the rendition in de"}));
}

TEST_F(Slips, AWorkbookBesideItsCsvIsPassedOverAndATextFileIsMentioned) {
    sh("mkdir site");
    writeFile("site/houses.csv", HOUSES);
    writeFile("site/houses.xlsx", "PK\x03\x04");
    EXPECT_TRUE(clean(civic("import site")));
    writeFile("site/jacks.txt", JACKS);
    EXPECT_TRUE(warned(civic("import --strict site"), {"site/jacks.txt: ", "not read"}));
    writeFile("site/rooms.xlsx", "PK\x03\x04");
    EXPECT_TRUE(refused(civic("import site"), {"site/rooms.xlsx: ", "workbook"}));
}

TEST_F(Slips, IdentifiersThatWillNotMatchAsMeantArePointedOut) {
    import(HOUSES);
    EXPECT_TRUE(warned(civic("bind north --port 'Gi1/0/*'"), {"the only wildcard"}));
    EXPECT_TRUE(warned(civic("bind north --port 00:04:00:64:01:05"), {"write 0x"}));
    EXPECT_TRUE(warned(civic("bind north --switch 00:00:5e:00:53"), {"write 0x"}));
    EXPECT_TRUE(warned(withSheet("import", JACKS + "north,n,\"1, 2\",2,204"), {"if it is a list"}));
    EXPECT_TRUE(warned(civic("check"), {"location 'north' at --port 'Gi1/0/*': port"}));
    EXPECT_TRUE(clean(civic("bind north --switch 2a:2c:20:00:53:01 --port 'ge-0/0/1.0:*'")));
    EXPECT_TRUE(refused(withSheet("import --prefix-length 24", "name,subnet\nnorth,2000::"),
                        {"has no mask", "/64"}));
}

TEST_F(Slips, ValuesThatAreNoAddressArePointedOut) {
    import(HOUSES);
    EXPECT_TRUE(warned(withSheet("import", JACKS + "north,n,1,-,N/A"),
                       {"FLR '-' looks like a placeholder", "ROOM 'N/A' looks like"}));
    EXPECT_TRUE(refused(withSheet("import", JACKS + "north,n,1/1/05,2,Err:502"),
                        {"into a date", "error message"}));
    EXPECT_TRUE(clean(withSheet("import", JACKS + "north,n,1/1/15,2,1.2.05")));
    EXPECT_TRUE(warned(
        withXml("validate", address("<country>CH</country><ROOM xmlns='urn:example'>4</ROOM>")),
        {"{urn:example}ROOM is a private extension", CIVIC_NS}));
    for (const string name : {"A & B", "A&B"}) {
        EXPECT_TRUE(refused(withXml("validate", address("<NAM>" + name + "</NAM>")), {"&amp;"}));
    }
}
