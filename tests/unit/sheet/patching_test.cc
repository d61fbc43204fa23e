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

TEST_F(Patching, AJackThatLosesItsOnlyPortIsNamed) {
    patchBoth();
    EXPECT_TRUE(noticed(patch("north,A1,sw,2"), {"a.csv:2", "jack A2 is on no port now"}));
    EXPECT_EQ(room("1") + room("2"), "unbound101");
    EXPECT_TRUE(clean(patch("north,A2,sw,7")));
    EXPECT_EQ(room("7"), "102");
}

TEST_F(Patching, AnEmptyRoomCellClearsTheRoom) {
    patchBoth();
    EXPECT_TRUE(
        warned(withSheet("import", "parent,jack,switch,port,room\nnorth,A1,sw,1,"), {"loses"}));
    EXPECT_EQ(room("1"), "no room");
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

TEST_F(Patching, NewPatchingMovesTheJackOffItsOldPorts) {
    patchBoth();
    EXPECT_TRUE(noticed(patch("north,A1,sw,9", "--strict"),
                        {"a.csv:2", "jack A1 leaves --switch sw --port 1,"}));
    EXPECT_EQ(room("1") + room("9"), "unbound101");
    patch("north,A1,sw,11-16\nnorth,A2,sw,2", "rooms.csv");
    EXPECT_EQ(room("9") + room("16"), "unbound101");
    writeFile("rooms.csv", "parent,jack,room\nnorth,A1,199\n");
    patch("north,A1,sw,11", "rooms.csv");
    EXPECT_EQ(room("11") + room("12") + room("16") + room("2"), "199unboundunbound102");
}

TEST_F(Patching, APortMayBeTakenOverInAnotherSpelling) {
    patch("north,A1,sw,Gi1/0/1", "rooms.csv");
    EXPECT_EQ(patch("north,A2,sw,GigabitEthernet1/0/1-2", "rooms.csv").status, 0);
    EXPECT_EQ(room("Gi1/0/1"), "102");
}

TEST_F(Patching, ARowsOwnValuesJoinThoseOfItsJack) {
    const string header = "parent,jack,switch,port,floor,building\n";
    EXPECT_TRUE(
        clean(withSheet("import rooms.csv", header + "north,A1,sw,1,1,East\nnorth,A2,sw,2,,")));
    EXPECT_EQ(room("1") + element(lookedUp("--switch sw --port 1"), 25), "101East");
    EXPECT_TRUE(refused(withSheet("import rooms.csv", header + "north,A1,sw,3,5,"),
                        {"a.csv:2", "FLR is '5' here, but '1' for jack A1"}));

    writeFile("rooms.csv", "parent,jack,room,latitude,longitude\nnorth,A1,101,47,7\n");
    EXPECT_TRUE(clean(withSheet(
        "import rooms.csv",
        "parent,jack,switch,port,elin,floor,building\nnorth,A1,sw,1,41325550100,1,East")));
    EXPECT_THAT(ok("lookup --switch sw --port 1"),
                testing::AllOf(HasSubstr("latitude"), HasSubstr("41325550100")));
    EXPECT_TRUE(refused(withSheet("import rooms.csv",
                                  "parent,jack,switch,port,latitude,longitude\nnorth,A1,sw,1,46,7"),
                        {"another position"}));
}

TEST_F(Patching, APortWhoseJackHasNoRoomIsNamed) {
    patchBoth();
    EXPECT_TRUE(noticed(patch("north,A7,sw,7\nnorth,A8,sw,8", "--strict"),
                        {"a.csv:2", "no room, 2 in all: A7, A8"}));
    writeFile("houses.csv", HOUSES);
    EXPECT_TRUE(warned(patch("north,A1,sw,1", "--dry-run --replace houses.csv"),
                       {"no room, 1 in all: A1"}));
    ok("set north 'LOC=Rear entrance'");
    EXPECT_TRUE(refused(
        withSheet("import --strict rooms.csv", "parent,jack,switch,port,room\nnorth,A22,sw,5,"),
        {"no row places jack A22"}));

    import("name,parent,room\nlab,north,7");
    EXPECT_TRUE(clean(patch("lab,B1,sw,6"))) << "its parent is a room";
}

TEST_F(Patching, ASpareJackKeepsItsRoomUntilItIsPatched) {
    EXPECT_TRUE(clean(patch("north,A1,sw,1\nnorth,A2,,", "--strict rooms.csv")));
    EXPECT_TRUE(clean(patch("north,A2,sw,2")));
    EXPECT_EQ(room("2"), "102");
    EXPECT_TRUE(noticed(patch("north,A2,,", "--strict"),
                        {"a.csv:2", "jack A2 leaves --switch sw --port 2"}));
    EXPECT_EQ(room("2"), "unbound");
    EXPECT_TRUE(clean(patch("north,A2,sw,3")));
    EXPECT_EQ(room("3"), "102");
}

TEST_F(Patching, ABlankPortNeverGivesTheWholeSwitchAJacksRoom) {
    EXPECT_EQ(patch("north,A1,sw,", "--strict rooms.csv").status, 0);
    patchBoth();
    patch("north,A1,sw,");
    patch("north,A1,sw,", "rooms.csv");
    import("parent,jack,switch,port,room\nnorth,B1,sw,,7\nnorth,B2,raw,,8\nnorth,B3,raw,3,9");
    EXPECT_EQ(room("1") + room("40"), "unboundunbound");
    EXPECT_EQ(civic("lookup --switch raw --port 40").status, 1);
    EXPECT_EQ(occurrences(ok("list --where standing=spare"), "[spare]"), 3U);

    import("parent,jack,switch,port,room\nnorth,C1,00:00:5e:00:53:09,,10");
    EXPECT_EQ(roomOf(lookedUp("--switch 00:00:5e:00:53:09")), "10")
        << "an access point has no ports";
}

TEST_F(Patching, RoomsAndPatchingComeInAnyOrderWhateverTheirLabels) {
    writeFile("rooms.csv",
              "parent,jack,floor,room\nnorth,1,1,101\nnorth,wall,1,102\nnorth,A3,1,103\n");
    writeFile("ports.csv",
              "parent,jack,switch,port,floor\nnorth,1,sw,1,1\nnorth,Wall,sw,2,1\nnorth,A3,,,1\n");
    sh("cp civic.db start.db");
    for (const string files : {"rooms.csv ports.csv", "ports.csv rooms.csv"}) {
        for (const string how : {"kea-civic import ", "xargs -n 1 kea-civic import <<<'"}) {
            sh("cp start.db civic.db; " + how + files + (how.back() == ' ' ? "" : "'"));
            EXPECT_EQ(room("1") + room("2"), "101102") << how << files;
            EXPECT_THAT(ok("list --where standing=spare"), HasSubstr("room 103")) << how << files;
        }
    }
}

TEST_F(Patching, ARowWithItsOwnRoomMovesItsJackToo) {
    const string header = "parent,jack,switch,port,room\n";
    import(header + "north,A1,sw,1,101\nnorth,A2,sw,2,102\nnorth,A3,sw,3,103");
    import(header + "north,A1,sw,2,101\nnorth,A03,sw,3,103", "--strict");
    EXPECT_EQ(room("1") + room("2"), "unbound101");
    EXPECT_THAT(ok("list --where standing=spare"),
                testing::AllOf(HasSubstr("[jack A2]"), Not(HasSubstr("A3"))));
}

TEST_F(Patching, ALabelOnJacksInTwoRoomsGetsNoRoomByItself) {
    import("parent,jack,switch,port,room\nnorth,AP,sw,1,101\nnorth,AP,sw,2,102");
    EXPECT_TRUE(refused(withSheet("import", "parent,jack,room\nnorth,AP,103"), {"its own label"}));
    patch("north,AP,sw,1\nnorth,AP,sw,2");
    EXPECT_EQ(room("1") + room("2"), "101102");
}

TEST_F(Patching, AGapInTheRoomsIsNamed) {
    writeFile("rooms.csv", "parent,jack,floor,room\nnorth,A1,1,101\nnorth,A2,,\nnorth,A3,2,203\n");
    EXPECT_TRUE(refused(patch("north,A1,sw,1\nnorth,A2,sw,2\nnorth,A3,sw,3", "--strict rooms.csv"),
                        {"rooms.csv:3", "the row has no room"}));
}

// In release 0.2.0 the column was only text for people.
TEST_F(Patching, AJackThatIsOnlyARemarkChangesNothing) {
    const string rooms = "parent,switch,port,jack,floor,room\n";
    import(rooms + "north,sw,1,AP,1,101\nnorth,sw,2,n/a,1,102\nnorth,sw,3,A01,1,103\nnorth,sw,,MDF "
                   "rack,1,",
           "--strict");
    import(rooms + "north,sw,4,AP,1,104", "--strict");
    import("parent,switch,port,jack\nnorth,sw,5,AP", "--strict");
    import("parent,switch,port,jack,floor\nnorth,sw,6,A01,2");
    import("parent,mac,jack\nnorth,00:00:5e:00:53:01,A01");
    EXPECT_EQ(room("1") + room("3") + room("5") + room("6"), "101103no roomno room");
    EXPECT_THAT(ok("export"), HasSubstr("n/a"));
    ok("set --strict --switch sw --port 2 jack=A01");
}
