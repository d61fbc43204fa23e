// SPDX-License-Identifier: MPL-2.0
// Other systems' columns: --set, --split, --join and mapping files.
#include "tests/support/workspace.h"

using namespace support;
using Mapping = Workspace;

namespace {

Result split(const string &pattern, const string &cell) {
    sh("rm -f civic.db");
    return withSheet("import --split " + shellWord("Address=" + pattern),
                     "port,country,Address\n1,GB,\"" + cell + "\"");
}

} // namespace

TEST_F(Mapping, ACellMustFitItsPatternInExactlyOneWay) {
    const string full = "{number} {street}, {city} {zip}";
    EXPECT_TRUE(clean(split(full, "12B  Long Example Way, New Town 97000")));
    EXPECT_EQ(
        lookedUp("--port 1"),
        payload("GB", {{3, "New Town"}, {19, "12B"}, {24, "97000"}, {34, "Long Example Way"}}));
    EXPECT_TRUE(clean(split("{street} {number}\\n{} {city}", "Route 66 12\r\n2502 Biel")));
    EXPECT_EQ(lookedUp("--port 1"), payload("GB", {{3, "Biel"}, {19, "12"}, {34, "Route 66"}}));
    for (const char *cell :
         {"12 Way, Suite 5, Town 97000", "12 Way, Town 123 45", "12 1/2 Way, Town 97000"}) {
        EXPECT_TRUE(refused(split(full, cell),
                            {"a.csv:2: error: column 3 (Address): ", "more than one way"}))
            << cell;
    }
    EXPECT_TRUE(refused(split("{zip} {city}", "1234 AB Delft"), {"more than one way"}));
    for (const char *cell : {"Example Way, Town 97000", "12 Way", "12 Way\nTown, Shire 97000"}) {
        EXPECT_TRUE(refused(split(full, cell), {"does not fit"})) << cell;
    }
    for (const char *pattern : {"{number}{street}", "{strete}", "{street", "street"}) {
        EXPECT_EQ(split(pattern, "x").status, 2) << pattern;
    }
}

TEST_F(Mapping, SetFillsOnlyEmptyCellsAndMakesNoLocation) {
    import("name,country,city\nold,CH,Biel");
    import("name,switch,switch-format,port,country,room\nold,sw,,1,,\n,sw,text,,,\n,sw,,2,,a\n,sw,,"
           "3,DE,b",
           "--strict --set country=FR --set floor=1");
    EXPECT_EQ(lookedUp("--switch sw --port 1"), payload("CH", {{3, "Biel"}}));
    EXPECT_EQ(lookedUp("--switch sw --port 2"), payload("FR", {{27, "1"}, {28, "a"}}));
    EXPECT_EQ(lookedUp("--switch sw --port 3"), payload("DE", {{27, "1"}, {28, "b"}}));
    EXPECT_EQ(civic("lookup --switch sw").status, 1);
}

TEST_F(Mapping, AFileHoldsTheFlagsAsLinesOrAsPasted) {
    writeFile("m", "\xef\xbb\xbf# ours\r\ncolumn Wall socket=port\r\n--set 'country=CH' "
                   "--ignore-column=VLAN \\\r\n"
                   "join room={Wing}-{Door}\nwhen Other\nset city=Never\n");
    import("Wall socket,VLAN,Wing,Door\n1,10,B,12\n2,10,,13", "--mapping m");
    EXPECT_EQ(lookedUp("--port 1"), payload("CH", {{28, "B-12"}}));
    EXPECT_EQ(lookedUp("--port 2"), payload("CH", {{28, "13"}}));
    writeFile("m", "\nrename a=b\nset contry=CH");
    EXPECT_TRUE(refused(civic("import --mapping m a.csv"),
                        {"m:2: error: 'rename' is no rule", "m:3: error", "'country'"}));
}

TEST_F(Mapping, SubnetsTakeMasksRangesAndALengthForEachFamily) {
    import("subnet,netmask,country,room\n192.0.2.0,255.255.255.128,usa,a\n198.51.100.0,,United "
           "States,b\n2001:db8::,,Switzerland,c\n"
           "203.0.113.10 - 203.0.113.50,,CHE,d\n203.0.113.255-255,,CH,e",
           "--prefix-length 24,48");
    EXPECT_EQ(lookedUp("--address 192.0.2.127"), payload("US", {{28, "a"}}));
    EXPECT_EQ(lookedUp("--address 198.51.100.255"), payload("US", {{28, "b"}}));
    EXPECT_EQ(lookedUp("--address 2001:db8:0:ffff::1"), payload("CH", {{28, "c"}}));
    for (const int host : {9, 10, 11, 32, 50, 51, 254, 255}) {
        EXPECT_EQ(civic("lookup --address 203.0.113." + std::to_string(host)).status == 0,
                  (host >= 10 && host <= 50) || host == 255)
            << host;
    }
    for (const char *row :
         {"192.0.2.0,255.0.255.0", "192.0.2.0/24,25", "192.0.2.9-3,", "192.0.2.1-2001:db8::,"}) {
        EXPECT_TRUE(refused(withSheet("import", string("subnet,mask,country\n") + row + ",CH"),
                            {"a.csv:2: error: column 1"}))
            << row;
    }
}

TEST_F(Mapping, OnlyASureSlipGetsASuggestion) {
    const Result result = withSheet(
        "import",
        "port,country,Community Name,Location,site,Flor\n1,CH,,hall,Main,2\n2,CH,Biel,,,");
    EXPECT_TRUE(refused(
        result,
        {"'Community Name' (such as 'Biel'), 'Location' (such as 'hall'), 'site' (such as 'Main')",
         "--ignore-column 'Community Name' --ignore-column Location",
         "nearest known one is 'floor'"}));
    EXPECT_EQ(occurrences(result.err, ": error: "), 2U);
    EXPECT_THAT(withSheet("import", "port,Other\n,x").err, Not(HasSubstr("no rows")));
    EXPECT_TRUE(refused(run("(seq -s, -f c%g 1024 | sed s/^/port,/; echo 1) | kea-civic import -"),
                        {"limit of 1024 columns"}));
}

class Exports : public Workspace {
protected:
    void SetUp() override { sh("cp " SHEETS_DIR "/{exports,slips}/* ."); }
};

TEST_F(Exports, OfTeamsImportAsTheyAre) {
    ok("import --strict --prefix-length 24,64 teams-{locations,ports,aps,subnets}.csv");
    const Options main = {{1, "IL"},  {3, "Springfield"}, {16, "N"},     {18, "St"},
                          {19, "12"}, {23, "Example Co"}, {24, "62701"}, {34, "Example"}};
    EXPECT_EQ(lookedUp("--address 192.0.2.200"), payload("US", main));
    EXPECT_EQ(lookedUp("--address 2001:db8:0:4600::9"), payload("US", main));
    for (const char *flags : {"--switch 00005e005301 --port Gi1/0/5",
                              "--port 00:00:5e:00:53:10:staff", "--switch 00005e005310"}) {
        EXPECT_EQ(element(lookedUp(flags), 22), "Room 204") << flags;
    }
    EXPECT_EQ(civic("lookup --mac 00:00:5e:00:53:10").status, 1);
    import("name,country\nMAIN_FL02,CH", "--replace");
    ok("import --strict --column NetworkSiteID=name teams-maskbits.csv");
    EXPECT_THAT(ok("list"),
                testing::AllOf(HasSubstr("192.0.2.0/25"), HasSubstr("198.51.100.0/24")));
}

TEST_F(Exports, OfEmergencyResponderAndRingCentral) {
    ok("import --strict --set country=US cer-erls.csv; kea-civic bind 'MAIN 2-1' --default");
    EXPECT_EQ(lookedUp(""), payload("US", {{1, "IL"},
                                           {3, "SPRINGFIELD"},
                                           {16, "N"},
                                           {18, "ST"},
                                           {19, "12"},
                                           {22, "FL 2 EAST"},
                                           {23, "EXAMPLE CO"},
                                           {24, "62701"},
                                           {34, "EXAMPLE"}}));
    const string command =
        "import --strict ringcentral-switches.csv --column customerName=NAM --column street2=unit";
    EXPECT_TRUE(refused(civic(command), {"starts with a house number"}));
    ok(command + " --split 'street={number} {street}'");
    EXPECT_EQ(element(lookedUp("--switch 00005e005301"), 19), "12");
    EXPECT_EQ(element(lookedUp("--switch 00005e005301"), 34), "EXAMPLE WAY");
}

TEST_F(Exports, OfNetBoxByTheExampleMapping) {
    const string command = "import --strict --mapping " EXAMPLES_DIR "/netbox.mapping ";
    EXPECT_TRUE(refused(civic(command + "--column 'Physical address=street' netbox-sites.csv"),
                        {"holds a whole address"}));
    import("name,country\nAnnex,CH");
    ok(command + "netbox-sites.csv netbox-locations.csv");
    ok(command + "--join 'name=Main/{Description}' netbox-interfaces.csv");
    EXPECT_EQ(lookedUp("--switch sw1 --port GigabitEthernet1/0/5"),
              payload("US", {{1, "IL"},
                             {3, "Springfield"},
                             {19, "12"},
                             {24, "62701"},
                             {27, "2"},
                             {28, "204"},
                             {34, "Example Street"}}));
}

TEST_F(Exports, WithSlipsWarnOrAreMended) {
    ok("import --strict site.csv apostrophes.csv");
    for (const auto &[port, room] :
         {std::pair{"Gi1/0/1", "4.10"}, {"Gi1/0/2", "012"}, {"1/5", "2E10"}}) {
        EXPECT_EQ(roomOf(lookedUp(string("--switch sw1 --port ") + port)), room);
    }
    EXPECT_TRUE(
        refused(civic("import --strict blank-port.csv"), {"csv:2: error: the row has no port"}));
    EXPECT_TRUE(
        refused(civic("import --strict merged-room.csv"),
                {"csv:3: error: the row has no floor", "csv:3: error: the row has no room"}));
}
