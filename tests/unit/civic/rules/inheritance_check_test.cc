// SPDX-License-Identifier: MPL-2.0
// Children whose own values do not go with those that they inherit.
#include "tests/unit/houses.h"

using namespace support;
using Children = Workspace;

TEST_F(Children, AChildInheritsNoPartOfAStreetThatItHasLeft) {
    import(HOUSES);
    const Strings leftovers = {"still inherits its STS 'Street'", "still inherits its HNO '1'"};
    EXPECT_TRUE(clean(withSheet("import", "name,parent,RD,STS,HNO\nannex,north,Ash,Way,9")));
    EXPECT_TRUE(clean(withSheet("import", "name,parent,RD,ROOM\nhall,north,Elm,9")));
    EXPECT_TRUE(warned(withSheet("import", "name,parent,RD\nshed,north,Ash Way"), leftovers));
    EXPECT_TRUE(warned(civic("check"), leftovers));
}

TEST_F(Children, AnAustrianDoorStaysInItsHouse) {
    const string header = "name,parent,country,Strassenname,Postleitzahl,Hausnummer,Tuernummer\n";
    import(header + "house,,AT,Feldweg,9999,13,\ndoor,house,,,,13,5", "--strict");
    EXPECT_TRUE(warned(withSheet("import", header + "house,,AT,Feldweg,9999,15,"),
                       {"a.csv:2: ", "location 'door'", "not in the parent's house"}));
    EXPECT_TRUE(noticed(withSheet("import", "name,Gemeindename,Postleitzahl\na,Bern,3011"),
                        {"taken to be AT"}));
}

TEST_F(Children, LanguagesNameOneRoom) {
    const string header = "name,parent,lang,country,RD,FLR\n";
    import(header + "hq,,de,CH,Gasse,2. Stock\nhq,,fr,CH,Ruelle,2e étage", "--strict");
    EXPECT_TRUE(warned(withSheet("import", header + "a,hq,de,,,3. Stock\na,hq,fr,,,4e étage"),
                       {"disagree on FLR"}));
    EXPECT_TRUE(warned(withSheet("import", header + "b,hq,fr,,Quai,"),
                       {"RD is given in fr", "out of the rendition in de"}));
}
