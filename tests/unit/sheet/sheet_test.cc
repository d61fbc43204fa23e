// SPDX-License-Identifier: MPL-2.0
// Sheets as people make and save them.
#include "tests/support/workspace.h"

using namespace support;
using Sheet = Workspace;

TEST_F(Sheet, HoweverItIsSavedItGivesTheCleanResult) {
    const string plain = "port,country,city,room\n1,CH,Zürich,\"2, l’est\"\n";
    writeFile("plain.csv", plain);
    const Strings sheets = {
        plain,
        "\xef\xbb\xbf" + plain,
        sh("iconv -t UTF-16 -f UTF-8 plain.csv"),
        sh("iconv -t UTF-16BE -f UTF-8 plain.csv"),
        "port;country;city;room\r\n1;CH;Zürich;2, l’est",
        "port\tcountry\tcity\troom\r1\tCH\tZürich\t2, l’est\r",
        "sep=;\nport;country;city;room\n1;CH;Zürich;2, l’est\n",
        "Jacks of the \"main\" house, by room,,,\nRoom,,,\n\n" + plain,
        ",,,,,\n,port,country,,city,room,\n\n,,,,,,\n,1,CH,,Zürich,\"2, l’est\",\n,,,,,,\n",
        " PORT , Country ,A3,Room \n 1 , ch ,\xc2\xa0Zu\xcc\x88rich\xe2\x80\x8b , \"2,  l’est\" \n",
        "\"Circuit\nID\",country,city,room\n1,CH,Zürich,\"2,\r\nl’est\"\n",
        plain + plain,
    };
    for (const string &sheet : sheets) {
        sh("rm -f civic.db");
        EXPECT_TRUE(clean(withSheet("import", sheet))) << sheet;
        EXPECT_EQ(lookedUp("--port 1"), payload("CH", {{3, "Zürich"}, {28, "2, l’est"}})) << sheet;
    }
    EXPECT_TRUE(warned(withSheet("import", sh("iconv -t CP1252 -f UTF-8 plain.csv")),
                       {"a.csv:2:", "Windows-1252 is assumed"}));
    EXPECT_EQ(roomOf(lookedUp("--port 1")), "2, l’est");
    EXPECT_TRUE(clean(
        withSheet("import --encoding macintosh", sh("iconv -t macintosh -f UTF-8 plain.csv"))));
    EXPECT_EQ(roomOf(lookedUp("--port 1")), "2, l’est");
}

TEST_F(Sheet, WhatASpreadsheetHasDamagedIsNamed) {
    const std::vector<std::pair<string, string>> cases = {
        {"5-Jan,1,12345,1", "(port): '5-Jan' looks like"},
        {"Jan-05,1,12345,1", "date"},
        {"1/2/2003,1,12345,1", "date"},
        {"2026-01-05,1,12345,1", "date"},
        {"01/05/26,1,12345,1", "date"},
        {"1,05. Mai,12345,1", "(number): "},
        {"1,1,12345,1.32E+10", "scientific"},
        {"1,12.0,12345,1", "quantity"},
        {"1,1,\"12,345\",1", "quantity"},
        {"5.0,1,12345,1", "quantity"},
        {"1,#REF!,12345,1", "error message"},
        {"1,1,1109,1", "(zip): the ZIP code '1109'"},
    };
    for (const auto &[row, message] : cases) {
        EXPECT_TRUE(refused(
            withSheet("import",
                      "name,parent,country,port,number,zip,ADDCODE\nus,,US,,,,\n,us,," + row),
            {"a.csv:3: error: column ", message}));
    }
    import("port,country,city,number,zip,room\n1/0/"
           "5,CH,'s-Hertogenbosch,12-14,2502,MAR-12\n'5-Jan,CH,,1/2,,1E5");
    EXPECT_EQ(
        lookedUp("--port 1/0/5"),
        payload("CH", {{3, "'s-Hertogenbosch"}, {19, "12-14"}, {24, "2502"}, {28, "MAR-12"}}));
    EXPECT_EQ(roomOf(lookedUp("--port 5-Jan")), "1E5");
}

TEST_F(Sheet, AllErrorsComeInOneRunWithRowAndColumn) {
    const Result result = withSheet("import", "name,parent,port,subnet,country,ROOM,Flor\n"
                                              "a,,,,CH,\"two\nlines\",\n"
                                              ",a,1,,,101,\n"
                                              ",a,1,,,102,\n"
                                              ",nowhere,2,,,103,\n"
                                              "x,y,,,,1,\n"
                                              "y,x,,,,1,\n"
                                              ",y,3,,,104,\n"
                                              ",a,,192.0.2.0/99,,105,\n"
                                              "a,,,,CH,other,\n"
                                              ",a,,,,106,\n"
                                              "b,,,,Helvetia,,\n"
                                              ",b,4,,,107,\n"
                                              "ghost,,5,,,,\n"
                                              ",a,6,,,108,,surplus\n");
    EXPECT_TRUE(refused(
        result,
        {"a.csv:1: error: column 7 (Flor): unknown column; the nearest known one is 'floor'",
         "a.csv:5: error: --port 1 is bound twice, to different locations: here and at a.csv:4",
         "a.csv:6: error: the parent 'nowhere'",
         "a.csv:7: error: location 'x' is invalid: it is its own ancestor", "a.csv:8: ",
         "a.csv:10: error: column 4 (subnet)", "a.csv:11: error: 'a' is also defined at a.csv:2",
         "a.csv:12: error: the row has neither", "a.csv:13: error: column 5 (country)",
         "a.csv:15: error: the location 'ghost'", "a.csv:16: error: column 8 has the value"}));
    EXPECT_EQ(occurrences(result.err, ": error: "), 11U) << result.err;
    EXPECT_EQ(sh("ls"), "a.csv\n");
}

TEST_F(Sheet, ManyErrorsAreCappedWithACountOfTheRest) {
    const Result result = withSheet("import", "name,country\n" + sh("seq -f '%g,X' 300"));
    EXPECT_TRUE(refused(result, {"250 more errors"}));
    EXPECT_EQ(occurrences(result.err, ": error: "), 50U);
}

TEST_F(Sheet, ColumnsCanBeMappedOrIgnored) {
    import("Jack,Notes,Land,room\nj1,5-Jan,CH,1",
           "--column 'Jack=port' --column land=country --ignore-column notes");
    EXPECT_EQ(lookedUp("--port j1"), payload("CH", {{28, "1"}}));
    EXPECT_EQ(withSheet("import --column Jack=prot", "").status, 2);
}

TEST_F(Sheet, WhatCannotBeReadSafelyIsRefused) {
    const std::vector<std::pair<string, string>> cases = {
        {"PK\x03\x04 and so on", "damaged"},
        {"\xd0\xcf\x11\xe0\xa1\xb1", ".xls workbook"},
        {"", "header row"},
        {"1,CH,101\n", "header row"},
        {"1,CH,101\nport,country,room\n2,CH,102\n", "a.csv:1: error: this row looks like data"},
        {"port,country,room\n1,CH,\"101\n2,CH,102\n",
         "a.csv:2: error: the quote that opens cell 3"},
        {"port,country,room\n1,CH,19\" rack\n", "stray quote"},
        {"port,country,room\n1,CH,Zürich\n2,CH,Z\xfcrich\n",
         "a.csv:3: error: this line is not UTF-8"},
        {"port,country,room\n1,CH,a\x1b[2J\n", "control character"},
        {"port,circuit-id,country\n1,2,CH\n", "same meaning"},
        {"port,country,room,ROOM\n1,CH,1,2\n", "ROOM is both"},
        {"switch,subnet,country\nsw,192.0.2.0/24,CH\n", "several selectors"},
        {"default,country\nmaybe,CH\n", "neither yes nor no"},
        {"port,room\n1,101\n", "no country"},
        {"port,room\n1,\n", "no address"},
    };
    for (const auto &[sheet, message] : cases) {
        EXPECT_TRUE(refused(withSheet("import", sheet), {message}));
    }
    EXPECT_TRUE(warned(withSheet("import", "port,country,floor,room\n1,CH,101\n"),
                       {"3 cells for 4 columns"}));
}

TEST_F(Sheet, SkypeForBusinessSheetsImportAsTheyAre) {
    const string columns = "Description,Location,CompanyName,HouseNumber,HouseNumberSuffix,"
                           "PreDirectional,StreetName,StreetSuffix,"
                           "PostDirectional,City,State,PostalCode,Country\n";
    const string values = "note,Floor 1,Example,5,B,N,Elm,St,SW,Exampleton,OR,97000,US\n";
    const string expected = payload("US", {{1, "OR"},
                                           {3, "Exampleton"},
                                           {16, "N"},
                                           {17, "SW"},
                                           {18, "St"},
                                           {19, "5"},
                                           {20, "B"},
                                           {22, "Floor 1"},
                                           {23, "Example"},
                                           {24, "97000"},
                                           {34, "Elm"}});
    EXPECT_TRUE(noticed(withSheet("import", "ChassisID,PortIDSubType,PortID," + columns +
                                                "00-00-5E-00-53-02,InterfaceName,Gi1," + values),
                        {"LLDP"}));
    EXPECT_TRUE(noticed(withSheet("import", "ChassisID," + columns + "00-00-5E-00-53-03," + values),
                        {"LLDP"}));
    EXPECT_TRUE(refused(withSheet("import", "Subnet," + columns + "192.0.2.0," + values),
                        {"--prefix-length"}));
    ok("import --prefix-length 24 a.csv");
    for (const char *client : {"--switch 00:00:5e:00:53:02 --port Gi1",
                               "--switch 00:00:5e:00:53:03", "--address 192.0.2.255"}) {
        EXPECT_EQ(lookedUp(client), expected);
    }
    EXPECT_TRUE(refused(withSheet("import", "port,country,Location\n1,US,hq"),
                        {"unknown columns: 'Location'"}));
}

TEST_F(Sheet, TheSharedSamplesImport) {
    for (const string name : {"campus", "skype-ports", "two-languages"}) {
        ok("import " + shellWord(SHEETS_DIR "/" + name + ".csv"));
    }
    EXPECT_EQ(lookedUp("--switch 0x000600005e005301 --port 0x000400640106"),
              payload("US", {{0, "en"},
                             {1, "MA"},
                             {3, "Springfield"},
                             {18, "Avenue"},
                             {19, "100"},
                             {24, "01109"},
                             {25, "Library"},
                             {27, "2"},
                             {28, "205, Reading Room"},
                             {34, "College"}}));
    EXPECT_EQ(occurrences(lookedUp("--switch bru-sw1 --port Gi1/0/5"), "4.17"), 2U);
    EXPECT_EQ(element(lookedUp("--switch 00:00:5e:00:53:02 --port Gi1/0/2"), 22),
              "Floor 2 Room 12");
}
