// SPDX-License-Identifier: MPL-2.0
// Choosing bindings by their values, for list and set.
#include "tests/support/workspace.h"

using namespace support;

class Where : public Workspace {
protected:
    Where() {
        import("name,parent,switch,switch-id,switch-format,port,subnet,jack,lang,country,city,room,"
               "latitude,longitude\n"
               "campus,,,,,,,,de,CH,Biel,,47.1,7.2\ncampus,,,,,,,,fr,CH,Bienne,,,\n"
               "east,campus,,,,,192.0.2.0/24,,,,,,,\nwest,campus,,,,,,,,,,,,\n"
               ",east,sw1,0000.5e00.5301,cisco-from-1,Gi1/0/1-3,,,,,,204,,\n"
               ",east,sw1,,,Gi1/0/5,,A05,,,,Büro,,\n,west,sw2,,,1,,A05,,,,204,,\n"
               "hall,west,sw2,,,2,,,,,,9,,\nhall,,sw2,,,3,,,,,,,,\n");
    }

    static string selectors(const string &conditions) {
        return sh("kea-civic list --json " + conditions +
                  " | jq -r '.[] | .selector // \"-\"' | sed 's/.* //' | LC_ALL=C sort | xargs");
    }

    static string roomAt(const string &device, const string &port) {
        return roomOf(lookedUp("--switch " + device + " --port " + port));
    }
};

TEST_F(Where, ChoosesByAnyColumnWithWhatIsInherited) {
    for (const auto &[conditions, expected] : std::vector<std::pair<string, string>>{
             {"--where room=204", "1 Gi1/0/1 Gi1/0/2 Gi1/0/3"},
             {"--where Room=204 --where parent=west", "1"},
             {"--where room=bÜro --where parent=campus --where city=Bienne", "Gi1/0/5"},
             {"--where 'city[de]=Bienne'", ""},
             {"--where jack=a05", "1 Gi1/0/5"},
             {"--where room= --where parent=campus", "- 192.0.2.0/24"},
             {"--where name=hall --where latitude=47.10 --where what=2 --where lang=fr", "2 3"},
             {"--where switch=00:00:5e:00:53:01 --where port=GigabitEthernet1/0/3-9",
              "Gi1/0/3 Gi1/0/5"},
             {"--where switch-format=cisco-from-1 --where switch-id=00005e005301 --where jack=A05",
              "Gi1/0/5"},
             {"--where subnet=192.0.2.0/24 --where note=", "192.0.2.0/24"}}) {
        EXPECT_EQ(selectors(conditions), expected + "\n") << conditions;
    }
    EXPECT_TRUE(refused(civic("list --where rom=1"), {"the nearest column is"}));
    EXPECT_TRUE(refused(civic("list --where 204"), {"has no '='"}));
    EXPECT_TRUE(refused(civic("list --where mask=24"), {"only a part"}));
    EXPECT_TRUE(refused(civic("list --where subnet=east"), {"'east'"}));
}

TEST_F(Where, RenumbersARoomOrChangesAJackInOneCommand) {
    EXPECT_THAT(ok("set --where parent=east --where room=204 room=205"), HasSubstr("3 changed"));
    ok("set --where jack=A05 --where parent=east room=Lab");
    ok("set --where room=9 room=10");
    EXPECT_EQ((Strings{roomAt("sw1", "Gi1/0/2"), roomAt("sw1", "Gi1/0/5"), roomAt("sw2", "1"),
                       roomAt("sw2", "3")}),
              (Strings{"205", "Lab", "204", "10"}));
}

TEST_F(Where, SetChangesNothingThatWasNotChosenAndFailsIfNothingIs) {
    const string before = readFile("civic.db");
    EXPECT_TRUE(refused(civic("set --where room=999 room=1"), {"no binding has all these values"}));
    EXPECT_TRUE(refused(civic("set --switch sw2 --port 1 --where room=9 room=1"), {"no binding"}));
    EXPECT_TRUE(
        refused(civic("set --switch sw1 --port Gi1/0/7-9 room=1"), {"Gi1/0/7-9 is not bound"}));
    EXPECT_TRUE(refused(civic("set --where port=2 room=1"), {"'hall', which others may share"}));
    EXPECT_TRUE(
        refused(civic("set --where subnet=192.0.2.0/24 floor=1"), {"'east', which others"}));
    EXPECT_EQ(readFile("civic.db"), before);
}

TEST_F(Where, SetOnARangePassesOverUnboundPortsAndSaysSo) {
    EXPECT_TRUE(noticed(civic("set --strict --switch sw1 --port Gi1/0/3-6 room=1"),
                        {"passed over, 2 in all: Gi1/0/4, Gi1/0/6"}));
    EXPECT_EQ(selectors("--where room=1"), "Gi1/0/3 Gi1/0/5\n");
}

TEST_F(Where, SetSaysHowToChangeAColumnThatItCannot) {
    EXPECT_TRUE(refused(civic("set hall what=1"), {"belongs to a binding"}));
    EXPECT_TRUE(refused(civic("set hall name=x"), {"kea-civic rename"}));
    EXPECT_TRUE(refused(civic("set hall port=5"), {"unbind and bind"}));
    EXPECT_TRUE(refused(civic("set hall lang=de"), {"room[de]"}));
    ok("set --switch sw2 --port 2 what=1");
    EXPECT_EQ(lookedUp("--switch sw2 --port 2").at(0), 1);
    EXPECT_EQ(selectors("--where what=1"), "2\n");
}
