// SPDX-License-Identifier: MPL-2.0
// A sheet of rooms and a sheet of patching, as they change over the years.
#include "tests/unit/houses.h"

using namespace support;

class Patching : public Workspace {
protected:
    Patching() {
        import(HOUSES);
        import("switch,switch-format\nsw,text");
        writeFile("rooms.csv", "parent,jack,floor,room\nnorth,A1,1,101\nnorth,A2,1,102\n");
    }

    static Result patch(const string &rows, const string &flags = "") {
        return withSheet("import " + flags, "parent,jack,switch,port\n" + rows);
    }

    static void patchBoth() {
        EXPECT_TRUE(clean(patch("north,A1,sw,1\nnorth,A2,sw,2", "rooms.csv")));
    }

    static string room(const string &port) {
        const Result result = civic("lookup --switch sw --port " + port);
        return result.status == 0 ? roomOf(lookedUp("--switch sw --port " + port)) : "unbound";
    }
};

TEST_F(Patching, NewPatchingMovesTheJackOffItsOldPort) {
    patchBoth();
    EXPECT_THAT(patch("north,A1,sw,9", "--strict").out,
                HasSubstr("bindings: 1 added, 0 changed, 1 removed"));
    EXPECT_EQ(room("1") + room("9"), "unbound101");
    EXPECT_TRUE(clean(patch("north,A1,sw,7\nnorth,A2,sw,2", "rooms.csv")));
    EXPECT_EQ(room("9") + room("7"), "unbound101");
}

TEST_F(Patching, AJackThatLosesItsOnlyPortIsNamed) {
    patchBoth();
    EXPECT_TRUE(warned(patch("north,A1,sw,2"), {"a.csv:2", "jack A2 is on no port now"}));
    EXPECT_EQ(room("1") + room("2"), "unbound101");
}

TEST_F(Patching, AnEmptyRoomCellClearsTheRoom) {
    patchBoth();
    EXPECT_TRUE(
        warned(withSheet("import", "parent,jack,switch,port,room\nnorth,A1,sw,1,"), {"loses"}));
    EXPECT_EQ(room("1"), "no room");
}

TEST_F(Patching, ARowsOwnValuesJoinThoseOfItsJack) {
    const string header = "parent,jack,switch,port,floor,building\n";
    EXPECT_TRUE(
        clean(withSheet("import rooms.csv", header + "north,A1,sw,1,1,East\nnorth,A2,sw,2,,")));
    EXPECT_EQ(room("1") + element(lookedUp("--switch sw --port 1"), 25), "101East");
    EXPECT_TRUE(clean(withSheet("import", header + "north,A1,sw,3,1,East")));
    EXPECT_EQ(room("3"), "101");
    for (const string flags : {"import", "import rooms.csv"}) {
        EXPECT_TRUE(refused(withSheet(flags, header + "north,A1,sw,3,5,"),
                            {"a.csv:2", "FLR is '5' here, but '1' for jack A1"}));
    }
    EXPECT_TRUE(
        refused(withSheet("import rooms.csv", "parent,jack,switch,port,room\nnorth,A1,sw,1,555"),
                {"ROOM is '555' here, but '101'"}));
}

TEST_F(Patching, APortWhoseJackHasNoRoomIsNamed) {
    const Result first = patch("north,A1,sw,1", "--strict");
    EXPECT_TRUE(warned(first, {"no row places jack A1"}));
    patchBoth();
    EXPECT_TRUE(refused(patch("north,A7,sw,7", "--strict"), {"no row places jack A7"}));
    writeFile("houses.csv", HOUSES);
    EXPECT_TRUE(refused(patch("north,A1,sw,1", "--strict --replace houses.csv"),
                        {"no row places jack A1"}));

    import("name,parent,room\nlab,north,7");
    EXPECT_TRUE(clean(patch("lab,B1,sw,8"))) << "its parent is a room";
}

TEST_F(Patching, ASpareJackInThePatchingIsPassedOver) {
    EXPECT_TRUE(warned(patch("north,A1,sw,1\nnorth,A2,,", "--strict rooms.csv"),
                       {"not kept, 1 in this sheet: A2"}));
    patchBoth();
    EXPECT_THAT(patch("north,A2,,", "--strict").out, HasSubstr("rows: 1 skipped"));
    EXPECT_EQ(room("2"), "102");
}

TEST_F(Patching, GapsAreNamedInBothSheets) {
    EXPECT_TRUE(refused(patch("north,A1,sw,\nnorth,A2,sw,2", "--strict rooms.csv"),
                        {"a.csv:2", "the row has no port"}));
    writeFile("rooms.csv", "parent,jack,floor,room\nnorth,A1,1,101\nnorth,A2,,\nnorth,A3,2,203\n");
    EXPECT_TRUE(refused(patch("north,A1,sw,1\nnorth,A2,sw,2\nnorth,A3,sw,3", "--strict rooms.csv"),
                        {"rooms.csv:3", "the row has no room"}));
}

TEST_F(Patching, AJackOnAThirdPortIsStillNamed) {
    const string header = "parent,switch,port,jack,room\n";
    import(header + "north,sw,1,A5,101");
    import(header + "north,sw,2,A5,102");
    EXPECT_TRUE(
        refused(withSheet("import --strict", header + "north,sw,3,A5,103"), {"with another room"}));
    import(header + "north,sw,3,A5,103");
    EXPECT_TRUE(warned(civic("check"), {"jack A5"}));
}
