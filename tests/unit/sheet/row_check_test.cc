// SPDX-License-Identifier: MPL-2.0
// Rows that are well-formed, but do not bind what was meant.
#include "tests/unit/houses.h"

using namespace support;
using Rows = Workspace;

TEST_F(Rows, AnEmptyCellThatWidensABindingIsPointedOut) {
    import(HOUSES);
    EXPECT_TRUE(refused(
        withSheet("import --strict",
                  JACKS + "north,n,1,2,204\nnorth,,2,2,205\nnorth,,3,2,206\nnorth,n,,2,207"),
        {"a.csv:3: error: the row has no switch", "a.csv:4: error: the row has no switch",
         "a.csv:5: error: the row has no port"}));

    import(JACKS + "north,,2,2,205\nnorth,n,,2,\nnorth,n,1,2,204\nnorth,o,,2,208", "--strict");
    EXPECT_TRUE(clean(withSheet("import --strict", ok("export"))));
}

TEST_F(Rows, StrayQuotesDoNotSwallowRows) {
    import(HOUSES);
    for (const char *rows :
         {"north,n,1,2,\"Lab\nnorth,n,2,2,205\nnorth,n,3,2,Rack 19\"",
          "north,n,1,\",204\nnorth,n,2,\",205", "north,n,1,2,204,,,\"\n,,,,\""}) {
        EXPECT_TRUE(refused(withSheet("import", JACKS + rows), {"a.csv:2: ", "following rows"}));
    }
    EXPECT_TRUE(clean(withSheet("import", JACKS + "north,n,1,2,\"Lab, east,\nby the lift\"")));
}

TEST_F(Rows, IdentifiersThatWillNotMatchAsMeantArePointedOut) {
    import(HOUSES);
    EXPECT_TRUE(noticed(civic("bind north --port 'Gi1/0/*'"), {"the only wildcard"}));
    EXPECT_TRUE(noticed(civic("bind north --port 00:04:00:64:01:05"), {"write 0x"}));
    EXPECT_TRUE(noticed(civic("bind north --switch 00:00:5e:00:53"), {"write 0x"}));
    EXPECT_TRUE(
        noticed(withSheet("import", JACKS + "north,n,\"1, 2\",2,204"), {"if it is a list"}));
    EXPECT_TRUE(warned(civic("check"), {"notice: location 'north' at --port 'Gi1/0/*': port"}));
    EXPECT_TRUE(clean(civic("bind north --switch 2a:2c:20:00:53:01 --port 'ge-0/0/1.0:*'")));
    EXPECT_TRUE(refused(withSheet("import --prefix-length 24", "name,subnet\nnorth,2000::"),
                        {"has no mask", "/64"}));
}
