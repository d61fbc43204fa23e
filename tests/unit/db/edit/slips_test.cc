// SPDX-License-Identifier: MPL-2.0
// Input that is well-formed but probably not meant: streets, moves and large removals.
#include "tests/support/workspace.h"

using namespace support;
using Slips = Workspace;

TEST_F(Slips, AStreetThatHoldsMoreOrLacksItsCityIsPointedOut) {
    const auto street = [](const string &value, const string &city = "Town") {
        return withSheet("validate",
                         "name,country,state,city,street\na,US,OR," + city + ",\"" + value + "\"");
    };
    for (const char *value : {"12 EXAMPLE WAY", "12B Broadway", "7, St James Place"}) {
        EXPECT_TRUE(warned(street(value), {"starts with a house number"})) << value;
    }
    for (const char *value :
         {"Alder Street, Town, OR", "Alder Street Town OR 97000", "Weg 7, 2502 Biel"}) {
        EXPECT_TRUE(warned(street(value), {"holds a whole address"})) << value;
    }
    for (const char *value :
         {"5th Avenue", "104 Avenue", "8 Mile Road", "County Road 1250", "17. Juni"}) {
        EXPECT_TRUE(clean(street(value))) << value;
    }
    EXPECT_TRUE(warned(street("Alder Street", ""), {"no city"}));
}

TEST_F(Slips, OnlyTheApostropheOfACodeIsAGuard) {
    import("port,country,city,room,building\n'Gi1/5,NL,'s-Hertogenbosch,'4.10,'76 Hall");
    EXPECT_EQ(lookedUp("--port Gi1/5"),
              payload("NL", {{3, "'s-Hertogenbosch"}, {25, "'76 Hall"}, {28, "4.10"}}));
}

TEST_F(Slips, AMoveToAnotherBuildingIsNamed) {
    const string header = "name,parent,port,country,building,street,room\n";
    import(header + "a,,,CH,Library,Weg,\nb,,,CH,Gym,Gasse,\n,a,1,,,,1\nlab,a,2,,,,2\n,a,3,,,,3");
    EXPECT_TRUE(warned(withSheet("import", header + ",b,1,,,,1\nlab,b,,,,,2\nb,,3,,,,"),
                       {"a.csv:2: warning: --port 1 moves to another building, from Library, Weg, "
                        "CH to Gym, Gasse, CH",
                        "each jack of 'lab' moves", "--port 3 moves"}));
    EXPECT_TRUE(clean(withSheet("import", header + ",b,1,,,,9\nb,,,CH,Sports Hall,Neue Gasse,")));
}

TEST_F(Slips, ALargeRemovalIsAskedAboutOnATerminalOnly) {
    sh("(echo port,country; seq -f %g,CH 100) >all.csv; head -n 11 all.csv >few.csv; kea-civic "
       "import all.csv");
    const auto answering = [](const string &answer) {
        return run("echo " + answer +
                   " | script -qec 'kea-civic import --replace few.csv' /dev/null");
    };
    const Result declined = answering("n");
    EXPECT_THAT(declined.out, HasSubstr("removes 90 of 100 bindings"));
    EXPECT_EQ(declined.status, 1);
    EXPECT_TRUE(
        refused(civic("import --replace --max-removals 89 few.csv"), {"--max-removals 90"}));
    ok("lookup --port 100");
    EXPECT_THAT(answering("y").out, HasSubstr("90 removed"));
    for (const string flags : {"--max-removals 90", ""}) {
        ok("import all.csv");
        EXPECT_THAT(ok("import --replace few.csv " + flags), HasSubstr("90 removed"));
    }
}

TEST_F(Slips, WhiteSpaceBeforeTheDeclarationAndALengthBeforeThePayload) {
    const string document = "\n <?xml version='1.0'?>" + address("<country>CH</country>");
    EXPECT_TRUE(refused(withXml("validate", document), {"a.xml:2: ", "--repair"}));
    EXPECT_EQ(encoded(document, "--repair"), payload("CH", {}));
    for (const size_t length : {6, 36, 99}) {
        const string bytes = payload("CH", {{28, string(length - 5, 'x')}});
        EXPECT_EQ(ok("decode " + hex(bigEndian(length, 1) + bytes)), ok("decode " + hex(bytes)));
    }
}
