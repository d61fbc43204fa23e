// SPDX-License-Identifier: MPL-2.0
// Reading XML: the schema, wrappers, repair, and files as they really come.
#include "tests/support/workspace.h"

using namespace support;
using Xml = Workspace;

namespace {

const string ZURICH = payload("CH", {{3, "Zürich & Co"}});

string presence(const string &content) {
    return "<presence xmlns='urn:ietf:params:xml:ns:pidf' "
           "xmlns:dm='urn:ietf:params:xml:ns:pidf:data-model'>" +
           content + "</presence>";
}

string holder(const string &name, const string &room) {
    return "<" + name + ">" + address("<country>CH</country><ROOM>" + room + "</ROOM>") + "</" +
           name + ">";
}

string converted(const string &text, const string &encoding) {
    writeFile("text", text);
    return sh("iconv -f UTF-8 -t " + encoding + " text");
}

string declaring(const string &encoding) {
    return "<?xml version='1.0' encoding='" + encoding + "'?>\n" +
           address("<country>CH</country><A3>Zürich &amp; Co</A3>");
}

} // namespace

TEST_F(Xml, WhatBreaksTheSchemaIsRefusedWithItsLineEvenWithRepair) {
    const std::vector<std::pair<string, string>> cases = {
        {"<A3>a</A3><A3>a</A3>", "A3 is repeated"},
        {"<A3 xml:lang='de'>a</A3><A3 xml:lang='fr'>b</A3>", "A3 is repeated"},
        {"<ROMM>1</ROMM>", "the nearest is ROOM"},
        {"<PN>1</PN>", "PN is not an element"},
        {"<country>USA</country>", "not two capital letters"},
        {"<country/>", "not two capital letters"},
        {"<country xml:lang='en'>US</country>", "may not have the attribute xml:lang"},
        {"<PLC xml:lang='en'>bar</PLC>", "may not have the attribute xml:lang"},
        {"<A1 lang='en'>a</A1>", "may not have the attribute lang"},
        {"<A1 xml:lang='en_US'>a</A1>", "no language tag"},
        {"<A1><b>a</b></A1>", "text only"},
        {"stray<A1>a</A1>", "text outside"},
        {"<A1>a</A2>", "not well-formed"},
        {"<x:a>1</x:a>", "not well-formed"},
        {"<A1>a&#x85;b</A1>", "control character"},
        {"<A1>a&#1;b</A1>", "not well-formed"},
        {"<A1>a\xff</A1>", "not valid UTF-8"},
    };
    for (const auto &[content, message] : cases) {
        EXPECT_TRUE(
            refused(withXml("validate --repair", address(content)), {"a.xml:2: error: ", message}));
    }
}

TEST_F(Xml, NamespacesCountAndPrefixesDoNot) {
    EXPECT_EQ(encoded("<q:civicAddress xmlns:q='" CIVIC_NS
                      "' any='1'><q:country>CH</q:country><r:A3 xmlns:r='" CIVIC_NS "'>Biel</r:A3>"
                      "<A3 xmlns='urn:x'>other</A3></q:civicAddress>"),
              payload("CH", {{3, "Biel"}, {40, "urn:x A3 other"}}));
    EXPECT_TRUE(refused(withXml("validate --repair", "<ca:civicAddress xmlns:ca='urn:x'/>"),
                        {"in the namespace 'urn:x'"}));
    EXPECT_TRUE(refused(withXml("validate", "<a/>"), {"no civicAddress"}));
    EXPECT_TRUE(refused(withXml("validate", ""), {"empty"}));
}

TEST_F(Xml, ValuesAreCollapsedAndComposed) {
    EXPECT_EQ(encoded(address("<country> CH\n</country><A3>\tZu\xcc\x88rich\r\n  <!-- c "
                              "--><![CDATA[&]]>&#x20;C&#111; </A3>")),
              ZURICH);
}

TEST_F(Xml, AValueHasAtMost255BytesWithAnExtensionsName) {
    const auto value = [](size_t length) {
        return address("<country>CH</country><A3>é" + string(length - 2, 'x') + "</A3>");
    };
    const auto extension = [](size_t length) {
        return address("<country>CH</country><n xmlns='urn:x'>" + string(length - 8, 'x') + "</n>");
    };
    EXPECT_EQ(encoded(value(255)).size(), 260U);
    EXPECT_EQ(encoded(extension(255)).size(), 260U);
    EXPECT_TRUE(refused(withXml("import", value(256)), {"a.xml:2: ", "A3 is 256 bytes"}));
    EXPECT_TRUE(refused(withXml("import", extension(256)), {"256 bytes long with its namespace"}));
}

TEST_F(Xml, AComplexExtensionIsLeftOutWithAWarning) {
    const Result result = withXml(
        "encode",
        address(
            "<country>CH</country><x:a><x:b/></x:a><x:c d='1'>2</x:c><x:e xml:lang='de'>3</x:e>",
            "xmlns:x='urn:x'"));
    EXPECT_TRUE(warned(result, {"extension a has", "extension c has"}));
    EXPECT_EQ(unhex(result.out), payload("CH", {{0, "de"}, {40, "urn:x e 3"}}));
}

TEST_F(Xml, AddressesInOneTupleAreRenditionsAndMustAgree) {
    const auto two = [](const string &lang, const string &second) {
        return presence("<tuple xml:lang='de'>" +
                        address("<country>CH</country><A3>Biel</A3><HNO>7</HNO>") +
                        address(second + "<HNO>7</HNO>", "xml:lang='" + lang + "'") + "</tuple>");
    };
    EXPECT_EQ(
        encoded(two("fr", "<A3>Bienne</A3>")),
        payload("CH", {{0, "de"}, {3, "Biel"}, {19, "7"}, {0, "fr"}, {3, "Bienne"}, {19, "7"}}));
    EXPECT_TRUE(refused(withXml("encode", two("DE", "<A3>Bern</A3>")),
                        {"A3 is both 'Biel' (line 2) and 'Bern'"}));
    EXPECT_TRUE(
        refused(withXml("encode", two("fr", "<country>FR</country>")), {"country is both"}));
}

TEST_F(Xml, AmongSeveralLocationsRule8ChoosesWithAWarning) {
    const string person = holder("dm:person", "person");
    const string tuples = holder("tuple", "tuple") + holder("tuple", "later");
    for (const auto &[content, room] :
         {std::pair{person + tuples + holder("dm:device", "device"), "device"},
          {person + tuples, "tuple"}}) {
        const Result result = withXml("encode", presence(content));
        EXPECT_TRUE(warned(result, {"rule 8"}));
        EXPECT_EQ(roomOf(unhex(result.out)), room);
    }
    EXPECT_TRUE(clean(withXml("encode", presence(person))));
    EXPECT_TRUE(
        refused(withXml("encode", "<all>" + holder("site", "1") + holder("site", "2") + "</all>"),
                {"several locations"}));
}

TEST_F(Xml, RepairMendsWhatHasOneMeaningAndSaysSo) {
    const string right = payload("CA", {{19, "1"}, {34, "Elm"}, {40, "urn:x n v"}});
    const string tail = "<HNO>1</HNO><n xmlns='urn:x'>v</n></civicAddress>";
    const string old = "<country>CA</country><A6>Elm</A6>" + tail;
    const std::vector<std::pair<string, string>> cases = {
        {address("<country>CA</country><HNO>1</HNO><RD>Elm</RD><n xmlns='urn:x'>v</n>"),
         "move it before HNO"},
        {address("<country>CA</country><RD>Elm</RD><n xmlns='urn:x'>v</n><HNO>1</HNO>"),
         "before the extension n"},
        {"<civicAddress xmlns='" CIVIC_NS "'><country>ca</country><RD>Elm</RD>" + tail, "write CA"},
        {"<civicAddress><country>CA</country><RD>Elm</RD>" + tail, "has no namespace"},
        {"<civicAddress xmlns='urn:ietf:params:xml:ns:pidf:geopriv10:civicLoc'>" + old,
         "make it RD"},
        {"<civicAddress xmlns=' urn:ietf:params:xml:ns:pidf:geopriv10:civicLoc'>" + old,
         "civicLoc"},
    };
    for (const auto &[document, change] : cases) {
        EXPECT_TRUE(refused(withXml("encode", document), {change, "--repair"}));
        const Result result = withXml("encode --repair --strict", document);
        EXPECT_TRUE(noticed(result, {"repaired", change}));
        EXPECT_EQ(unhex(result.out), right);
    }
}

TEST_F(Xml, AnyHonestEncodingReadsAsTheCleanFile) {
    for (const char *encoding : {"UTF-8", "UTF-16", "UTF-16BE", "UTF-16LE", "UTF-32", "ISO-8859-1",
                                 "windows-1252", "macintosh"}) {
        const Result result = withXml("encode", converted(declaring(encoding), encoding));
        EXPECT_TRUE(clean(result)) << encoding;
        EXPECT_EQ(unhex(result.out), ZURICH);
    }
    EXPECT_EQ(encoded("\xef\xbb\xbf" + declaring("UTF-8")), ZURICH);
    EXPECT_EQ(encoded(converted("<?xml version='1.0' encoding='Shift_JIS'?>" +
                                    address("<country>JP</country><A3>東京</A3>"),
                                "SHIFT_JIS")),
              payload("JP", {{3, "東京"}}));
}

TEST_F(Xml, AWrongEncodingDeclarationIsNamedAndNeverGarbles) {
    EXPECT_TRUE(refused(withXml("encode", declaring("ISO-8859-1")),
                        {"says ISO-8859-1, but the text is UTF-8"}));
    EXPECT_TRUE(refused(withXml("encode", converted(declaring("UTF-8"), "LATIN1")),
                        {"a.xml:3: ", "not valid UTF-8, the encoding that is declared"}));
    EXPECT_TRUE(refused(withXml("encode", converted(declaring("klingon"), "LATIN1")),
                        {"'klingon' is unknown"}));
    EXPECT_TRUE(refused(withXml("encode", "<?xml version='1.0' encoding='ISO-8859-1'?>" +
                                              address("<RD>l\x92Ours</RD>")),
                        {"encoding", "Windows-1252"}));
    for (const string &document : {declaring("utf-16"), converted(declaring("UTF-8"), "UTF-16"),
                                   "\xef\xbb\xbf" + declaring("latin1")}) {
        const Result result = withXml("encode", document);
        EXPECT_TRUE(warned(result, {"encoding declaration says"}));
        EXPECT_EQ(unhex(result.out), ZURICH);
    }
}

TEST_F(Xml, NoEntityIsExpandedAndNothingElseIsOpened) {
    writeFile("other.txt", "other");
    writeFile("other.dtd", "<!ENTITY e 'other'>");
    const string body = address("<country>CH</country><A3>&e;</A3>");
    for (const string doctype :
         {"[<!ENTITY e SYSTEM 'other.txt'>]", "[<!ENTITY % p SYSTEM 'other.dtd'> %p;]",
          "SYSTEM 'other.dtd'", "[<!ENTITY e 'x'>]"}) {
        writeFile("a.xml", "<!DOCTYPE civicAddress " + doctype + ">" + body);
        EXPECT_TRUE(refused(run("ASAN_OPTIONS=detect_leaks=0 strace -o trace -e "
                                "trace=%file,%network kea-civic encode a.xml"),
                            {"ntit"}));
        EXPECT_THAT(readFile("trace"), Not(testing::ContainsRegex("other\\.|socket\\(")));
    }
    EXPECT_TRUE(clean(withXml("encode", "<!DOCTYPE civicAddress SYSTEM 'other.dtd'>" +
                                            address("<country>CH</country>"))));
}

TEST_F(Xml, ThePublicSamplesGetTheSchemasVerdict) {
    SKIP_WITHOUT_PUBLIC_FILES();
    const std::map<string, string> repaired = {
        {"12", payload("US", {{1, "MD"},
                              {3, "Laurel"},
                              {18, "Ave"},
                              {19, "10"},
                              {23, "TEST"},
                              {24, "1234"},
                              {34, "TEST"}})},
        {"23", payload("US", {{0, "en-US"},
                              {1, "ND"},
                              {2, "Burleigh County"},
                              {3, "Bismarck"},
                              {18, "Way"},
                              {19, "1661"},
                              {34, "Capitol"}})},
        {"24", payload("US", {{1, "nd"},
                              {2, "burleigh county"},
                              {3, "bismarck"},
                              {18, "way"},
                              {19, "1661"},
                              {34, "capitol"}})},
    };
    const auto rows = readTable(SOURCE_DIR "/tests/fixtures/public-samples.tsv");
    ASSERT_FALSE(rows.empty());
    for (const Strings &row : rows) {
        const string file = shellWord(publicFile("samples/public/" + row[0]));
        EXPECT_EQ(civic("validate " + file).status, row[1] == "invalid" ? 1 : 0) << file;
        if (row[1] == "invalid") {
            EXPECT_TRUE(refused(civic("import " + file), {"--repair"}));
            ok("import --repair --port " + row[0] + " " + file);
            EXPECT_EQ(lookedUp("--port " + row[0]), repaired.at(row[0].substr(0, 2)));
        } else if (row[1] == "no-country") {
            EXPECT_TRUE(refused(civic("import " + file), {"no country"}));
        }
    }
}

TEST_F(Xml, TheExamplesOfTheRfcsReadAsTheyMeanTo) {
    SKIP_WITHOUT_PUBLIC_FILES();
    EXPECT_EQ(encoded(excerpt("rfc5139.txt", "5.  Example", "<civicAddress", "</civicAddress>")),
              payload("AU", {{0, "en-AU"},
                             {1, "NSW"},
                             {3, "Wollongong"},
                             {4, "North Wollongong"},
                             {18, "Street"},
                             {21, "Gilligan's Island"},
                             {22, "Corner"},
                             {23, "Video Rental Store"},
                             {24, "2500"},
                             {28, "Westerns and Classics"},
                             {29, "store"},
                             {31, "Private Box 15"},
                             {34, "Flinders"},
                             {36, "Campbell Street"}}));
    EXPECT_EQ(encoded(excerpt("rfc4119.txt",
                              "xmlns:gml=\"urn:opengis:specification:gml:schema-xsd:feature:v3.0\"",
                              "<presence", "</presence>"),
                      "--repair"),
              payload("US", {{1, "New York"},
                             {3, "New York"},
                             {19, "123"},
                             {22, "Suite 75"},
                             {24, "10027-0401"},
                             {34, "Broadway"}}));
    EXPECT_TRUE(clean(
        withXml("validate", excerpt("rfc5774.txt", "A.5.  Example", "<?xml", "</presence>"))));
    EXPECT_TRUE(refused(withXml("validate --repair",
                                excerpt("draft-ietf-geopriv-civic-address-recommendations-00.txt",
                                        "5.5.  Example", "<?xml", "</presence>")),
                        {"not well-formed"}));
    const string draft =
        encoded(excerpt("draft-ietf-geopriv-local-civic-01.txt", "3.4.  Conversion Example",
                        "<civicAddress", "</civicAddress>"));
    EXPECT_THAT(draft, HasSubstr("\x28\x2fhttp://postsoftheworld.net/ns pylon AQ-374-4(c)"));
}
