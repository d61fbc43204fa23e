// SPDX-License-Identifier: MPL-2.0
// RFC 5774 appendix A: the profile, and the mapping from the register and back.
#include "tests/support/workspace.h"

using namespace support;
using Austria = Workspace;

namespace {

Result check(const string &name, const string &value) {
    return withXml("validate",
                   address("<country>AT</country>" +
                           string(name == "ADDCODE" ? "<PC>1090</PC>" : "") + "<" + name + ">" +
                           value + "</" + name + ">" + (name == "ADDCODE" ? "" : "<PC>1090</PC>")));
}

// The register's layout must come back as it went in, and import as no change.
void expectRoundTrip(const string &row) {
    const string sheet = ok("export --layout austria");
    EXPECT_THAT(sheet, HasSubstr(row));
    EXPECT_THAT(import(sheet, "--replace"),
                testing::ContainsRegex("locations: 0 added, 0 changed, 0 removed"));
}

} // namespace

TEST_F(Austria, ForbiddenElementsAreErrors) {
    for (const string name :
         {"A6", "STS", "HNS", "PRD", "POD", "RDBR", "RDSUBBR", "PRM", "POM", "RDSEC"}) {
        EXPECT_TRUE(refused(check(name, "1"), {name + " is forbidden by the profile AT"}));
    }
}

TEST_F(Austria, ValuesInTheRfcsFormsPassAndOthersWarn) {
    const std::vector<std::tuple<string, Strings, Strings>> cases = {
        {"A1",
         {"9", "Wien", "Kärnten", "Kaernten", "Niederösterreich", "Oberoesterreich"},
         {"10", "Upper Austria"}},
        {"A2",
         {"Bruck an der Leitha", "307", "Bruck an der Leitha;307"},
         {"307;Bruck an der Leitha"}},
        {"A3", {"Neusiedl am See;10713"}, {"a;b"}},
        {"A4", {"03448", "9"}, {"a;1;2"}},
        {"A5", {"Oberbaumgarten;1208"}, {";1208"}},
        {"RD", {"Lazarettgasse"}, {"Hauptstr."}},
        {"HNO",
         {"vor;1;;-;1;A;;;;;;;;;;;", ";13;A;-;13;C;;;;;;;;;;;;"},
         {"13A - 13C", ";13;A", ";13;A;-;13;C;;;;;;;;;;;;x"}},
        {"ADDCODE",
         {"AdrCD=1234567;AdrsubCD=123;\n ObjNr=2333211;NtzLnr=0001", "ObjNr=2333211"},
         {"AdrsubCD=123", "AdrCD=123", "1234567"}},
    };
    for (const auto &[name, good, doubtful] : cases) {
        for (const string &value : good) {
            EXPECT_TRUE(clean(check(name, value)));
        }
        for (const string &value : doubtful) {
            EXPECT_TRUE(warned(check(name, value), {name + " '" + value + "' does not fit"}));
        }
    }
}

TEST_F(Austria, TheCodesAloneAreAnAddress) {
    EXPECT_TRUE(
        clean(withXml("import", address("<country>AT</country><ADDCODE>AdrCD=1234567</ADDCODE>"))));
    EXPECT_TRUE(warned(withXml("import", address("<country>AT</country><A1>9</A1>")),
                       {"PC is recommended"}));
}

TEST_F(Austria, ShowPrintsAHouseNumberAsPeopleReadIt) {
    withXml("import", address("<country>AT</country><HNO>vor;1;;-;1;A;;;;;;;;;;;</HNO>"));
    EXPECT_THAT(ok("show a"), HasSubstr(" vor 1 - 1A\n"));
}

// The draft's first sample names its "Bis" part "2. Teil" by mistake.
TEST_F(Austria, TheFourSampleAddressesOfTheDraftMapAndPrint) {
    import("port;Postleitzahl;Stadt;Strasse;Hausnummerntext;Hausnummer;Hausnummer - 1. Teil - "
           "Buchstabe;"
           "Hausnummer - Verbindungszeichen Teil 1 -> Bis;Hausnummer - Bis-Nummer;Hausnummer - "
           "Bis-Buchstabe;"
           "Hausnummer - Verbindungszeichen Teil Bis -> Teil 2;Hausnummer - 2. Teil - "
           "Nummer;Hausnummer - 2. Teil - Buchstabe;"
           "Hausnummer - Verbindungszeichen Teil 2-> Teil 3;Hausnummer - 3. Teil - "
           "Nummer;Hausnummer - 3. Teil - Buchstabe;"
           "Gebäudeunterscheidung;Vulgoname\n"
           "1;1234;Musterstadt;Hauptstrasse;;1;a;-;5;a;Block;1;b;Haus;2;c;Stiege 1;\n"
           "2;1234;Musterstadt;Musterstrasse;;13;;;;;;;;;;;Hotel;\n"
           "3;6020;Innsbruck;Anichstrasse;vor;35;;;;;;;;;;;;\n"
           "4;6173;Oberperfuss;Riedl;3097;;;;;;;;;;;;;Pfarrkirche\n",
           "--strict");
    EXPECT_EQ(lookedUp("--port 1"),
              payload("AT", {{3, "Musterstadt"},
                             {19, ";1;a;-;5;a;;Block;1;b;Haus;2;c;Stiege 1;;;"},
                             {24, "1234"},
                             {34, "Hauptstrasse"}}));
    EXPECT_EQ(element(lookedUp("--port 2"), 19), ";13;;;;;;;;;;;;Hotel;;;");
    EXPECT_EQ(element(lookedUp("--port 3"), 19), "vor;35;;;;;;;;;;;;;;;");
    EXPECT_EQ(lookedUp("--port 4"), payload("AT", {{3, "Oberperfuss"},
                                                   {19, "3097;;;;;;;;;;;;;;;;"},
                                                   {23, "Pfarrkirche"},
                                                   {24, "6173"},
                                                   {34, "Riedl"}}));
    for (const char *printed :
         {"Hauptstrasse 1a - 5a Block 1b Haus 2c Stiege 1\n", "Musterstrasse 13 Hotel\n",
          "Anichstrasse vor 35\n", "Riedl 3097\n"}) {
        EXPECT_THAT(ok("list"), HasSubstr(printed));
    }
    expectRoundTrip(",Hauptstrasse,,,1,a,'-,5,a,,Block,1,b,Haus,2,c,Stiege 1,");
}

TEST_F(Austria, EveryRegisterFieldMapsToItsElementAndBack) {
    import("port,Bundesland,Politischer "
           "Bezirk,Gemeindename,Gemeindekennziffer,Ortschaftsname,Ortschaftskennziffer,"
           "Katastralgemeindename,"
           "Katastralgemeindenummer,Straßenname,Straßenkennziffer,Hausnummer - 1. Teil - "
           "Nummer,Hausnummernbereich,Türnummer,Topnummer,"
           "Lagebeschreibung,Lage,Stockwerk,Postleitzahl,Postleitzahlengebiet,Vulgoname,Hofname,"
           "Adresscode,Adresssubcode,Objektnummer,"
           "Nutzungseinheitenlaufnummer\n"
           "1,1,B,G,10713,,03448,K,,Weg,012,4,gerade,5,6,links,Keller,2,7100,P,V;W,H,1234567,001,"
           "2333211,0001\n"
           "2,,,,,,,,,,,,,,,,,Mezzanin,7100,,,,,,,\n");
    EXPECT_EQ(lookedUp("--port 1"),
              payload("AT", {{1, "1"},
                             {2, "B"},
                             {3, "G;10713"},
                             {4, "03448"},
                             {5, "K"},
                             {19, ";4;;;;;gerade;;;;;;;;5;6;links"},
                             {21, "H"},
                             {23, "V;W"},
                             {24, "7100"},
                             {27, "Keller;2"},
                             {30, "P"},
                             {32, "AdrCD=1234567;AdrsubCD=001;ObjNr=2333211;NtzLnr=0001"},
                             {34, "Weg;012"}}));
    expectRoundTrip(",AT,1,B,G,10713,,03448,K,,Weg,012,,4,,,,,gerade,,,,,,,,5,6,links,Keller,2,"
                    "7100,P,\"V;W\",H,1234567,001,2333211,0001\n");
    expectRoundTrip(",,Mezzanin,7100,");
}

TEST_F(Austria, RegisterRowsThatWouldGiveAWrongAddressAreRefused) {
    EXPECT_TRUE(refused(withSheet("import", "name,Adresscode,Adresssubcode\na,1234567,1"),
                        {"(Adresssubcode)", "leading zeros"}));
    EXPECT_TRUE(refused(withSheet("import", "name,parent,Hausnummer,Türnummer\na,,4,\nb,a,,7"),
                        {"a.csv:3:", "repeat the building's house number"}));
    EXPECT_TRUE(
        refused(withSheet("import", "name,country,Topnummer\na,DE,7"), {"the country is DE"}));
    import("port,country,Straße,Hausnummer,Postleitzahl\n1,DE,Weg,12,80331");
    EXPECT_EQ(lookedUp("--port 1"), payload("DE", {{19, "12"}, {24, "80331"}, {34, "Weg"}}));
}
