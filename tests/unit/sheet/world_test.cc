// SPDX-License-Identifier: MPL-2.0
// Addresses and spreadsheets of other countries.
#include "tests/support/workbook.h"
#include "tests/unit/houses.h"

using namespace support;
using World = Workspace;

namespace {

Result sample(const string &name, const string &pattern) {
    sh("rm -f civic.db");
    return civic("import --split " + shellWord("Address=" + pattern) +
                 " " SHEETS_DIR "/addresses/" + name + ".csv");
}

Result cut(const string &country, const string &pattern, const string &cell) {
    sh("rm -f civic.db");
    return withSheet("import --set country=" + country + " --split " +
                         shellWord("Address=" + pattern),
                     "subnet,Address\n192.0.2.0/24,\"" + cell + "\"");
}

string served(int type) {
    return element(lookedUp("--address 192.0.2.1"), type);
}

} // namespace

TEST_F(World, APostcodeHasItsCountrysShape) {
    const std::vector<Strings> samples = {
        {"nl-postcode", "{street} {number}\\n{zip} {city}", "1234 AB", "Proefdorp"},
        {"gb-town-postcode", "{number} {street}\\n{city} {zip}", "ZZ1 2AB", "Sampleton"},
        {"ca-en", "{number} {street}, {city}, {state} {zip}", "V0V 0V0", "Sampleton"},
        {"ca-fr", "{number}, {street}\\n{city} ({state}) {zip}", "H0H 0H0", "Sainte-Exemple"}};
    for (const Strings &s : samples) {
        EXPECT_TRUE(clean(sample(s[0], s[1]))) << s[0];
        EXPECT_EQ((Strings{served(24), served(3)}), (Strings{s[2], s[3]}));
    }
    const std::vector<Strings> cells = {
        {"SE", "{zip} {city}", "123 45 Stora Exempel", "123 45", "Stora Exempel"},
        {"NL", "{zip} {city}", "3731 De Proef", "3731", "De Proef"},
        {"AU", "{city} {state} {zip}", "Example Springs NT 0870", "0870", "Example Springs"},
        {"CH", "{zip} {city}, {country}", "1234\u00a0AB De Proef, Netherlands", "1234 AB",
         "De Proef"}};
    for (const Strings &c : cells) {
        EXPECT_TRUE(clean(cut(c[0], c[1], c[2]))) << c[2];
        EXPECT_EQ((Strings{served(24), served(3)}), (Strings{c[3], c[4]}));
    }
    EXPECT_TRUE(refused(cut("US", "{city} {state} {zip}", "Exampleton West Virginia 25000"),
                        {"more than one way"}));
}

TEST_F(World, APartOfTheNumberIsNeverTakenForTheStreet) {
    EXPECT_TRUE(
        refused(sample("fr-bis", "{number} {street}\\n{zip} {city}"), {"more than one way"}));
    EXPECT_TRUE(
        refused(cut("BE", "{street} {number}", "Proefstraat 12 bus 3"), {"more than one way"}));
    for (const char *cell : {"12 bis, rue Haute", "12 B, rue Haute", "12, ter, rue Haute"}) {
        EXPECT_TRUE(refused(cut("FR", "{number} {street}", cell), {"more than one way"})) << cell;
    }
    EXPECT_TRUE(clean(cut("FR", "{number} {street}", "12, rue Haute")));
    EXPECT_EQ(served(19), "12");
    EXPECT_TRUE(clean(cut("FR", "{number}, {street}", "12 bis, rue de l'Exemple")));
}

TEST_F(World, APostcodeThatLostItsZeroIsNamedAndOneThatIsGuardedSurvivesAnExport) {
    EXPECT_TRUE(refused(sample("de-zero", "{street} {number}, {zip} {city}"),
                        {"'1999' has lost a leading zero"}));
    for (const char *row : {"FR,1000", "IT,184", "NO,150", "JP,600001"}) {
        EXPECT_TRUE(refused(withSheet("validate", string("name,country,zip\na,") + row),
                            {"lost a leading zero"}))
            << row;
    }
    EXPECT_TRUE(clean(withSheet("validate", "name,country,zip\na,CH,1999\nb,DE,01999")));
    EXPECT_TRUE(warned(withSheet("import", "name,country,zip,number\na,DE,'1999,\"'1,200\""),
                       {"too short for DE"}));
    for (const char *format : {"csv", "xlsx"}) {
        ok(string("export --output e.") + format + " --format " + format);
        EXPECT_THAT(ok(string("import e.") + format), HasSubstr("1 unchanged")) << format;
    }
}

TEST_F(World, DatesAndErrorsOfOtherLanguagesAreRefused) {
    const Result result = civic("validate " SHEETS_DIR "/addresses/localised-missed.csv");
    EXPECT_EQ(occurrences(result.err, "turned into a date"), 3U);
    EXPECT_EQ(occurrences(result.err, "error message"), 3U);
    for (const char *room :
         {"02.янв", "1월 2일", "3-giu", "5.marras", "#¡VALOR!", "#Н/Д", "#NOM?", "Fehler:502"}) {
        EXPECT_TRUE(refused(withSheet("validate", string("name,country,room\na,CH,") + room),
                            {"spreadsheet"}))
            << room;
    }
    for (const char *room : {"Set 2", "2-OUT", "#12", "#A12", "#1/2", "2月", "#Help!"}) {
        EXPECT_TRUE(clean(withSheet("validate", string("name,country,room\na,CH,") + room)))
            << room;
    }
}

TEST_F(World, ASubdivisionMayHaveAccentsOrAnotherScript) {
    EXPECT_TRUE(clean(withSheet(
        "validate", "name,country,state\na,CA,Québec\nb,JP,東京都\nc,CH,Zurich\nd,ES,Cataluña")));
    EXPECT_TRUE(
        warned(withSheet("validate", "name,country,state\na,CA,Québek"), {"no subdivision"}));
}

TEST_F(World, WhatAWorkbooksWriterLeftUndoneIsReadRightOrRefused) {
    ok("import " SHEETS_DIR "/slips/buildings.csv");
    EXPECT_TRUE(refused(civic("import " SHEETS_DIR "/workbooks/formula-not-calculated.xlsx"),
                        {"cell E2", "never calculated"}));
    EXPECT_TRUE(
        refused(civic("import " SHEETS_DIR "/workbooks/thousands.xlsx"), {"cell M2", "'1,200'"}));
    ok("import " SHEETS_DIR "/workbooks/surrogate-escape.xlsx");
    EXPECT_THAT(ok("export --flat"), HasSubstr("𠮷田"));
}

TEST_F(World, ALabelInBracketsWarnsAndAnElinAloneGetsItsParent) {
    ok("import " SHEETS_DIR "/slips/buildings.csv");
    EXPECT_TRUE(warned(civic("import " SHEETS_DIR "/slips/label-in-brackets.csv"),
                       {"'Gi1/0/1 (A01)' has a remark"}));
    EXPECT_TRUE(
        warned(withSheet("import", "parent,port,room\nB12,eth0 (A01),1"), {"has a remark"}));
    ok("import --set 'parent=Haus A' " SHEETS_DIR "/slips/elin-only.csv");
    const string found = ok("lookup --json --switch sw1 --port Gi1/0/1");
    EXPECT_THAT(found, testing::AllOf(HasSubstr("5415550100"), HasSubstr("Beispielweg")));
}
