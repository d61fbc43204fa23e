// SPDX-License-Identifier: MPL-2.0
// Checks beyond the schema, and country profiles.
#include "tests/unit/houses.h"

using namespace support;
using Checks = Workspace;
using Profiles = Workspace;

TEST_F(Checks, DoubtfulAddressesWarnAndStrictRefusesThem) {
    const auto renditions = [](const string &name) {
        return "<t>" +
               address("<country>CH</country><" + name + ">1</" + name + ">", "xml:lang='de'") +
               address("<" + name + ">2</" + name + ">", "xml:lang='fr'") + "</t>";
    };
    const std::vector<std::pair<string, string>> cases = {
        {address("<country>UK</country>"), "did you mean GB?"},
        {address("<country>ZZ</country>"), "not in ISO 3166-1"},
        {address("<country>CA</country><A1>XY</A1>"), "no subdivision of CA"},
        {address("<country>CA</country><PLC>Residence</PLC>"), "the nearest is 'residence'"},
        {address("<country>CA</country><A3>a</A3>", "xml:lang='english'"), "not well-formed"},
        {address("<country>CA</country><A3>a</A3>", "xml:lang='en-US-Latn'"), "not well-formed"},
        {address("<country>CA</country><A6>Elm Street</A6>"), "looks like a street"},
        {address("<country>CA</country><STS>Street</STS>"), "no RD"},
        {address("<country>CA</country><RDBR>Lane 7</RDBR>"), "no RD"},
        {address("<country>DE</country><A3>MÃ¼nchen</A3>"), "garbled"},
        {address("<country>CA</country><LOC>" + string(249, 'x') + "</LOC>"), "254 bytes"},
        {address("<FLR>1</FLR>"), "no country"},
        {renditions("HNO"), "disagree on HNO"},
        {renditions("PC"), "disagree on PC"},
    };
    for (const auto &[document, message] : cases) {
        EXPECT_TRUE(warned(withXml("validate", document), {"a.xml:", message}));
        EXPECT_TRUE(refused(withXml("validate --strict", document), {message}));
    }
}

TEST_F(Checks, SoundAddressesDrawNoWarning) {
    for (const string &document : {
             address("<country>CA</country><A1>ON</A1><LOC>" + string(244, 'x') + "</LOC>"),
             address("<country>DE</country><A1>Bayern</A1><PLC>youth-camp</PLC>",
                     "xml:lang='de-Latn-DE-1996-u-co-phonebk-x-a'"),
             address("<country>JP</country><A1>13</A1><A6>4</A6>", "xml:lang='i-default'"),
             address("<country>US</country><A1>PR</A1><PC>00901-1234</PC>", "xml:lang='es-419'"),
         }) {
        EXPECT_TRUE(clean(withXml("validate", document)));
    }
}

TEST_F(Checks, EveryPlaceTypeInIanasRegistryIsKnown) {
    SKIP_WITHOUT_PUBLIC_FILES();
    const string types = sh("sed -n '/Token *Desc/,/Contact Inf/p' " +
                            shellWord(publicFile("specs/iana/location-type-registry.txt")) +
                            " | sed -nE 's/^ {0,14}([a-z-]+) .*/\\1,CH,\\1/p'");
    EXPECT_EQ(occurrences(types, "\n"), 59U);
    EXPECT_TRUE(clean(withSheet("validate", "name,country,PLC\n" + types)));
}

TEST_F(Profiles, TheUsProfileOnlyAdvises) {
    EXPECT_TRUE(
        warned(withXml("import", address("<country>US</country><A1>New York</A1><PC>1002</PC>")),
               {"two capital letters", "12345-6789"}));
}

namespace {

const string OTHERS = "optional A2 A3 A4 A5 A6 PRM PRD STS POD POM RDSEC RDBR RDSUBBR HNO HNS LMK "
                      "LOC FLR NAM BLD UNIT ROOM SEAT PLC PCN ADDCODE\n";
const string DUTCH = "# A test.\nrequired country\nrequired RD unless LMK\nrecommended "
                     "PC\noptional A1\nforbidden POBOX MP\n" +
                     OTHERS +
                     "values A1 Fryslân | Zuid Holland\npattern PC \\d{4} [A-Z]{2}\nadvice write "
                     "it as 1234 AB\nneeds HNS HNO\n";

} // namespace

TEST_F(Profiles, AUsersFileAppliesByCountryWithoutCompiling) {
    writeFile("NL.profile", DUTCH);
    const auto check = [](const string &content, const string &flags = "") {
        writeFile("a.xml", address("<country>NL</country>" + content));
        return run("KEA_CIVIC_PROFILES=. kea-civic validate a.xml " + flags);
    };
    EXPECT_TRUE(clean(check("<A1>Zuid Holland</A1><RD>Dijk</RD><PC>1234 AB</PC>")));
    EXPECT_TRUE(warned(
        check("<A1>Holland</A1><HNS>a</HNS><LMK>Molen</LMK>"),
        {"A1 'Holland' does not fit", "Zuid Holland", "HNS needs HNO", "PC is recommended"}));
    EXPECT_TRUE(warned(check("<RD>Dijk</RD><PC>1234 ABC</PC>"), {"write it as 1234 AB"}));
    EXPECT_TRUE(refused(check("<POBOX>1</POBOX>"),
                        {"a.xml:2: error: POBOX is forbidden", "RD is required"}));
    EXPECT_TRUE(clean(check("<POBOX>1</POBOX>", "--profile none")));
    EXPECT_TRUE(refused(withXml("validate --profile NL.profile", address("<country>BE</country>")),
                        {"RD is required"}));
}

TEST_F(Profiles, AParentNeedNotHaveWhatIsRequired) {
    writeFile("NL.profile", DUTCH);
    EXPECT_TRUE(
        clean(withSheet("import --profile NL.profile",
                        "name,parent,country,RD,PC\ntown,,NL,,\nhouse,town,,Dijk,1234 AB")));
    EXPECT_TRUE(refused(civic("bind town --default --profile NL.profile"), {"RD is required"}));
    EXPECT_TRUE(clean(civic("bind house --default --profile NL.profile")));
}

TEST_F(Profiles, OneIsNotMissedForTheCaseOfItsNameOrAMistypedFolder) {
    writeFile("nl.profile", DUTCH);
    writeFile("a.xml", address("<country>NL</country>"));
    EXPECT_TRUE(refused(run("KEA_CIVIC_PROFILES=. kea-civic validate a.xml"), {"RD is required"}));
    EXPECT_TRUE(refused(run("KEA_CIVIC_PROFILES=nowhere kea-civic validate a.xml"),
                        {"nowhere: ", "correct KEA_CIVIC_PROFILES"}));
}

TEST_F(Profiles, OneThatIsIncompleteOrMistypedIsRefused) {
    const std::vector<std::pair<string, string>> cases = {
        {"required country RD A1\n" + OTHERS, "unconsidered: PC POBOX;"},
        {DUTCH + "optional PC\n", "p:12: error: PC is considered twice"},
        {DUTCH + "pattern PC (\n", "p:12: error: the pattern is bad"},
        {DUTCH + "values ZIP 1\n", "'ZIP' is no element"},
        {DUTCH + "mandatory PN\n", "cannot start with 'mandatory'"},
    };
    for (const auto &[profile, message] : cases) {
        writeFile("p", profile);
        EXPECT_TRUE(
            refused(withXml("validate --profile p", address("<country>NL</country>")), {message}));
    }
}

TEST_F(Checks, ValuesThatAreNoAddressArePointedOut) {
    import(HOUSES);
    EXPECT_TRUE(warned(withSheet("import", JACKS + "north,n,1,-,N/A"),
                       {"FLR '-' looks like a placeholder", "'N/A' is no room, and is left out"}));
    EXPECT_TRUE(refused(withSheet("import", JACKS + "north,n,1/1/05,2,Err:502"),
                        {"into a date", "error message"}));
    EXPECT_TRUE(clean(withSheet("import", JACKS + "north,n,1/1/15,2,1.2.05")));
    EXPECT_TRUE(warned(
        withXml("validate", address("<country>CH</country><ROOM xmlns='urn:example'>4</ROOM>")),
        {"{urn:example}ROOM is a private extension", CIVIC_NS}));
    for (const string name : {"A & B", "A&B"}) {
        EXPECT_TRUE(refused(withXml("validate", address("<NAM>" + name + "</NAM>")), {"&amp;"}));
    }
}
