// SPDX-License-Identifier: MPL-2.0
// Daily work on a small campus, where one slip must not pass for success.
#include "tests/support/workspace.h"

using namespace support;

class Campus : public Workspace {
protected:
    Campus() {
        import("name,parent,switch,switch-format,port,country,city,room,Lat,Long,elin\nhq,,,,,CH,"
               "Biel,,47.1,7.2,41325550100\n"
               ",hq,sw1,cisco-from-1,Gi1/0/1-4,,,204,,,");
    }
};

TEST_F(Campus, AFlatExportThatComesBackSaysThatJacksLeaveTheirBuilding) {
    ok("export --flat --output flat.xlsx");
    EXPECT_EQ(readFile("flat.xlsx").substr(0, 2), "PK");
    EXPECT_TRUE(warned(civic("import --strict flat.xlsx"), {"takes the location from its parent"}));
}

TEST_F(Campus, CheckFindsASwitchInAnotherLetterCase) {
    EXPECT_TRUE(clean(civic("check")));
    import("parent,switch,port,room\nhq,SW1,Gi1/0/9,209");
    EXPECT_TRUE(warned(civic("check"), {"'SW1' is not described, but 'sw1' is"}));
}

TEST_F(Campus, ListTakesARangeAndSetSaysThatItDoesNot) {
    EXPECT_EQ(occurrences(ok("list --switch sw1 --port Gi1/0/2-3"), "Gi1/0/"), 2U);
    EXPECT_TRUE(refused(civic("set --switch sw1 --port Gi1/0/2-3 room=1"), {"is not one port"}));
}

TEST_F(Campus, TheReportShowsPositionAndElin) {
    civic("report --output r.html");
    EXPECT_THAT(readFile("r.html"), HasSubstr("latitude 47.1; longitude 7.2; elin 41325550100"));
}
