// SPDX-License-Identifier: MPL-2.0
// Imports that would change more than they show.
#include "tests/unit/houses.h"

using namespace support;
using Changes = Workspace;

TEST_F(Changes, ANameThatIsUsedForASecondPlaceIsPointedOut) {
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

TEST_F(Changes, AnUpdateSaysWhatALocationLoses) {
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

TEST_F(Changes, ReplaceDoesNotEmptyTheDatabase) {
    import(HOUSES);
    const string before = readFile("civic.db");
    EXPECT_TRUE(refused(withSheet("import --replace", JACKS), {"would remove them all"}));
    EXPECT_EQ(readFile("civic.db"), before);
}
