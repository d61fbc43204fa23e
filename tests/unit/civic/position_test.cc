// SPDX-License-Identifier: MPL-2.0
// Coordinates and ELINs: from sheets and PIDF-LO, inherited, and back out.
#include "tests/support/workbook.h"
#include "tests/support/workspace.h"

#include <nlohmann/json.hpp>

using namespace support;
using nlohmann::json;
using Position = Workspace;

namespace {

const string HEADER = "name,parent,port,country,street,number,latitude,longitude,radius,elin\n";

json positionAt(const string &port) {
    json found = json::parse(ok("lookup --json --port " + port));
    return {found["latitude"], found["longitude"], found["radius"], found["elin"]};
}

} // namespace

TEST_F(Position, IsInheritedAsOneButNotToAnotherStreetAddress) {
    EXPECT_TRUE(warned(
        withSheet(
            "import",
            HEADER + "hq,,,CH,Weg,7,\"47,1368\",7.2468°,50,+41 32 555 01 00\n"
                     ",hq,1,,,,,,,\n,hq,2,,,,47.14,7.25,,\n,hq,3,,,,,,,41325550101\n,hq,4,,,9,,,,"),
        {"a.csv:6: warning: the location has another street address"}));
    EXPECT_EQ(positionAt("1"), (json{47.1368, 7.2468, 50, "41325550100"}));
    EXPECT_EQ(positionAt("2"), (json{47.14, 7.25, nullptr, "41325550100"}));
    EXPECT_EQ(positionAt("3"), (json{47.1368, 7.2468, 50, "41325550101"}));
    EXPECT_EQ(positionAt("4"), (json{nullptr, nullptr, nullptr, nullptr}));
    EXPECT_THAT(ok("set hq radius=20 --dry-run"), HasSubstr("radius '50' -> '20'"));
    EXPECT_TRUE(warned(withSheet("import", "name,country,street,number\nhq,CH,Weg,7"),
                       {"loses latitude, longitude, radius, elin"}));
}

TEST_F(Position, ImpossibleAndSwappedValuesAreNamed) {
    for (const auto &[values, message] : {std::pair{"151.2,-33.8,,", "looks swapped"},
                                          {"91,181,,", "not between -90 and 90"},
                                          {"47,,,", "both latitude and longitude"},
                                          {",,5,", "both latitude"},
                                          {"47N,7,,", "column 7 (latitude)"},
                                          {"nan,7,,", "no plain number"},
                                          {"47,7,-1,", "radius"},
                                          {"47,7,\"1,000\",", "no plain number"},
                                          {",,,911;112", "no telephone number"}}) {
        EXPECT_TRUE(
            refused(withSheet("validate", HEADER + "a,,,CH,,," + values), {"a.csv:2: ", message}))
            << values;
    }
    for (const auto &[row, message] : {std::pair{"US,,,-89.6,39.8,,", "swapped"},
                                       {"CH,,,7.2,47.1,,", "swapped"},
                                       {"US,,,39.8,89.6,,", "another sign"},
                                       {"CH,,,,,,112", "fewer than"}}) {
        EXPECT_TRUE(warned(withSheet("validate", HEADER + "a,,," + row), {message})) << row;
    }
    EXPECT_TRUE(noticed(withSheet("validate", HEADER + "a,,,CH,,,0,0,,"), {"mean none"}));
}

TEST_F(Position, SurvivesEachWayOutAndBack) {
    import(HEADER + "a,,1,GB,,,51.477812345,-0.000000001,12.5,02175550100\nb,,2,EC,,,-0.5,-78,,");
    const string sheet = ok("export");
    EXPECT_THAT(sheet, HasSubstr(",-0.5,-78,"));
    ok("export --format xlsx --output a.xlsx; kea-civic export --format xml --output xml");
    EXPECT_THAT(import(sheet), HasSubstr("0 changed, 0 removed, 2 unchanged"));
    EXPECT_THAT(ok("import a.xlsx"), HasSubstr("locations: 0 added, 0 changed"));
    EXPECT_THAT(readFile("xml/a.xml"), HasSubstr("<gml:pos>51.477812345 -0.000000001</gml:pos>"));
    ok("import xml");
    EXPECT_EQ(positionAt("1"), (json{51.477812345, -0.000000001, 12.5, nullptr}));
    EXPECT_EQ(positionAt("2"), (json{-0.5, -78, nullptr, nullptr}));
    sh("sed -i s/4326/4269/ xml/b.xml");
    EXPECT_TRUE(noticed(civic("validate --strict xml/b.xml"), {"the Point is left out"}));
}

TEST_F(Position, AWorkbookGivesAllItsDecimals) {
    string rows = textRows("port,country,latitude,longitude\n1,FR");
    rows.insert(rows.rfind("</row>"),
                "<c s='1'><v>48.8566701</v></c><c s='1'><v>2.3500000000000001</v></c>");
    writeWorkbook("a.xlsx", {{"A", rows}}, {"2"});
    ok("import a.xlsx");
    EXPECT_EQ(positionAt("1"), (json{48.8566701, 2.35, nullptr, nullptr}));
}

TEST_F(Position, ComesFromAPublicSample) {
    SKIP_WITHOUT_PUBLIC_FILES();
    ok("import --name circle --port 1 " +
       shellWord(publicFile("samples/public/03-ng911lib-civic-circle.xml")) +
       " --repair --profile none");
    EXPECT_EQ(positionAt("1"), (json{34.268544, -118.666519, 50, nullptr}));
}

TEST_F(Position, ComesFromAnExportOfTeams) {
    ok("import " SHEETS_DIR "/exports/teams-{locations,ports}.csv");
    EXPECT_EQ(positionAt("Gi1/0/5 --switch 00005e005301"), (json{39.8, -89.6, nullptr, nullptr}));
}
