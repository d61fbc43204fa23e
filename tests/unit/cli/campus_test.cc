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
    EXPECT_TRUE(
        noticed(civic("import --strict flat.xlsx"), {"takes the location from its parent"}));
}

TEST_F(Campus, CheckFindsASwitchInAnotherLetterCase) {
    EXPECT_TRUE(clean(civic("check")));
    import("parent,switch,port,room\nhq,SW1,Gi1/0/9,209");
    EXPECT_TRUE(warned(civic("check"),
                       {"'SW1' is not described, so its ports match nothing, but 'sw1' is"}));
}

TEST_F(Campus, ListAndSetTakeARange) {
    EXPECT_EQ(occurrences(ok("list --switch sw1 --port Gi1/0/2-3"), "Gi1/0/"), 2U);
    EXPECT_TRUE(
        refused(civic("set --switch sw1 --port Gi1/0/5-6 room=1"), {"Gi1/0/5-6 is not bound"}));
    ok("set --switch sw1 --port gi1/0/2-3 room=7");
    EXPECT_THAT(ok("list --text 'room 7'"),
                testing::AllOf(HasSubstr("Gi1/0/2"), HasSubstr("Gi1/0/3")));
    EXPECT_EQ(occurrences(ok("list"), "room 204"), 2U);
}

TEST_F(Campus, SetReplacesASwitchAndItsJacksStay) {
    ok("set --switch sw1 switch-id=0000.5e00.5301 switch-id=spare");
    ok("set --switch sw1 switch-relay=192.0.2.1");
    for (const string id : {"0x000600005e005301", "0x7370617265"}) {
        EXPECT_THAT(ok("lookup --port 0x0004000a0102 --switch " + id), HasSubstr("204"));
    }
    ok("set --switch sw1 switch-id=0000.5e00.5302");
    EXPECT_EQ(civic("lookup --port 0x0004000a0102 --switch 0x000600005e005301").status, 1);
    const string before = ok("export");
    EXPECT_TRUE(refused(civic("set --switch sw1 switch-format=procurve"), {"cannot give"}));
    EXPECT_TRUE(refused(civic("set --switch sw1 switch-id=a room=1"), {"another command"}));
    for (const string subject : {"hq", "--switch sw2", "--switch sw1 --port Gi1/0/1"}) {
        EXPECT_TRUE(refused(civic("set " + subject + " switch-id=a"), {"give only --switch"}));
    }
    EXPECT_EQ(ok("export"), before);
}

TEST_F(Campus, HistoryFollowsOneJackAlsoOnceItIsUnbound) {
    ok("set --switch sw1 --port Gi1/0/1-2 room=7");
    EXPECT_THAT(
        ok("history --switch sw1 --port gi1/0/2"),
        testing::AllOf(HasSubstr("Gi1/0/2: ROOM '204' -> '7'"), Not(HasSubstr("Gi1/0/1:"))));
    ok("unbind --switch sw1 --port Gi1/0/2");
    EXPECT_THAT(ok("history --switch sw1 --port Gi1/0/2"), HasSubstr("remove binding"));
    EXPECT_TRUE(refused(civic("history --switch sw1 --port Gi1/0/9"), {"is not bound"}));
    EXPECT_TRUE(refused(civic("history --switch sw1 --port Gi1/0/3-4"), {"one port at a time"}));
}

TEST_F(Campus, ANameInAnotherLetterCaseIsToldItsSpelling) {
    EXPECT_TRUE(refused(civic("show HQ"), {"write 'hq'"}));
    for (const string command : {"lookup", "unbind", "set room=1", "history"}) {
        EXPECT_TRUE(refused(civic(command + " --switch SW1 --port Gi1/0/1"), {"is spelled sw1"}));
    }
}

TEST_F(Campus, UnknownColumnsAreOneErrorAndNotOneForEachRow) {
    writeFile("a.csv", "Street Address,Switch Name,Room\n15 Main St,sw1,101\n15 Main St,sw1,102\n");
    const Result result = civic("import a.csv");
    EXPECT_TRUE(refused(result, {"a.csv:1: ", "--split"}));
    EXPECT_EQ(occurrences(result.err, "error:"), 1U);
}

TEST_F(Campus, AMakeOrALogicalUnitLeadsToWhatIsMeant) {
    writeFile("a.csv", "switch,switch-format\nsw2,Aruba\n");
    EXPECT_TRUE(refused(civic("import a.csv"), {"kea-civic identify", "procurve"}));
    writeFile("a.csv", "parent,switch,switch-format,port,room\nhq,sw2,juniper,ge-0/0/1.0,5\n");
    EXPECT_TRUE(refused(civic("import a.csv"), {"such as ge-0/0/1,"}));
}

TEST_F(Campus, TheReportShowsPositionAndElin) {
    civic("report --output r.html");
    EXPECT_THAT(readFile("r.html"), HasSubstr("latitude 47.1; longitude 7.2; elin 41325550100"));
}

TEST_F(Campus, APortOfAnotherTypeIsNotTakenForTheBoundOne) {
    for (const string command : {"unbind", "set room=1", "history"}) {
        EXPECT_TRUE(refused(civic(command + " --switch sw1 --port Te1/0/1"), {"is not bound"}));
    }
    EXPECT_EQ(occurrences(ok("list"), "room 204"), 4U);
}

TEST_F(Campus, BytesAreNeverTakenForASwitchsName) {
    ok("set --switch sw1 switch-id=0000.5e00.5301");
    EXPECT_EQ(civic("lookup --port 0x0004000a0102 --switch sw1").status, 0);
    EXPECT_EQ(civic("lookup --port 0x0004000a0102 --switch 0x737731").status, 1);
}

TEST_F(Campus, SetLeavesNoLanguageWithoutItsValue) {
    import("name,parent,lang,country,city,floor,room\nboth,,de,CH,Biel,1,\nboth,,fr,CH,Bienne,1,"
           "\nkid,both,fr,,,,Salle");
    ok("set kid floor=3");
    EXPECT_EQ(occurrences(ok("show kid --format xml"), "<FLR>3<"), 2U);
}

TEST_F(Campus, SetSaysWhenItCannotDoWhatIsMeant) {
    const string jack = "set --switch sw1 --port Gi1/0/1 ";
    EXPECT_TRUE(refused(civic(jack + "city="), {"would still be sent"}));
    EXPECT_TRUE(refused(civic(jack + "'room[fr]='"), {"would still be sent"}));
    for (const string wrong : {"'room[fr=1'", "'room[fr]x=1'", "'elin[fr]=41325550101'"}) {
        EXPECT_TRUE(refused(civic(jack + wrong), {"brackets"}));
    }
    EXPECT_TRUE(warned(civic("set hq city=Thun --dry-run"), {"position and ELIN stay"}));
    EXPECT_TRUE(clean(civic("set hq city=Thun latitude=46.7 longitude=7.6")));
}

TEST_F(Campus, AnElinIsOneNumberWithNoDigitAdded) {
    for (const string elin : {"2125550100.0", "+49 (0)30 1234567", "2125550100 2125550101"}) {
        EXPECT_TRUE(refused(civic("set hq 'elin=" + elin + "'"), {"the ELIN '" + elin}));
    }
    ok("set hq elin=212.555.0100");
}

TEST_F(Campus, LookupWarnsOfABindingThatWasSpoiltByHand) {
    ok("bind hq --subnet 192.0.2.0/24");
    sh("sqlite3 civic.db 'UPDATE binding SET what = 7'");
    EXPECT_TRUE(refused(civic("lookup --address 192.0.2.1"), {"warning: ", "'what'"}));
}

TEST_F(Campus, AFileThatIsWrittenAgainKeepsItsMode) {
    for (const string mode : {"600", "664"}) {
        sh("touch o.csv; chmod " + mode + " o.csv");
        ok("export --output o.csv");
        EXPECT_EQ(sh("stat -c %a o.csv"), mode + "\n");
    }
}
