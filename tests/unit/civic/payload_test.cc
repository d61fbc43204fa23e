// SPDX-License-Identifier: MPL-2.0
// The option's payload: expected bytes are the RFCs' and other implementations'.
#include "tests/support/workspace.h"

#include <nlohmann/json.hpp>

using namespace support;
using Payload = Workspace;

namespace {

const std::vector<std::pair<string, int>> CATYPES = {
    {"A1", 1},     {"A2", 2},    {"A3", 3},       {"A4", 4},   {"A5", 5},     {"A6", 6},
    {"PRM", 38},   {"PRD", 16},  {"RD", 34},      {"STS", 18}, {"POD", 17},   {"POM", 39},
    {"RDSEC", 35}, {"RDBR", 36}, {"RDSUBBR", 37}, {"HNO", 19}, {"HNS", 20},   {"LMK", 21},
    {"LOC", 22},   {"FLR", 27},  {"NAM", 23},     {"PC", 24},  {"BLD", 25},   {"UNIT", 26},
    {"ROOM", 28},  {"SEAT", 33}, {"PLC", 29},     {"PCN", 30}, {"POBOX", 31}, {"ADDCODE", 32},
};

string decoded(const string &bytes, const string &flags = "") {
    return ok("decode " + flags + " " + hex(bytes));
}

// "element[lang]=value" for each value, in wire order.
string listed(const string &bytes, const string &flags = "") {
    string text;
    const auto result = nlohmann::json::parse(decoded(bytes, "--json " + flags));
    for (const auto &field : result["address"]) {
        text += field["element"].get<string>() +
                (field["lang"].is_null() ? "" : "[" + field["lang"].get<string>() + "]") + "=" +
                field["value"].get<string>() + ";";
    }
    return text;
}

const string TRILINGUAL = payload("CH", {{0, "de"},
                                         {1, "BE"},
                                         {3, "Biel"},
                                         {29, "office"},
                                         {0, "fr"},
                                         {3, "Bienne"},
                                         {0, "ru"},
                                         {128, "Cyrl"},
                                         {3, "Биль"},
                                         {28, "Зал"}});

} // namespace

TEST_F(Payload, EveryElementHasItsCatypeAndTheyAscend) {
    string content = "<country>JP</country>";
    Options expected;
    for (const auto &[name, catype] : CATYPES) {
        content += "<" + name + ">v" + name + "</" + name + ">";
        expected.emplace_back(catype, "v" + name);
    }
    std::sort(expected.begin(), expected.end());
    EXPECT_EQ(encoded(address(content)), payload("JP", expected));
    EXPECT_EQ(encoded(decoded(payload("JP", expected))), payload("JP", expected));
}

TEST_F(Payload, TheShortestIsThreeBytesAndWhatIsTheFirst) {
    EXPECT_EQ(hex(encoded(address("<country>DE</country><A1/><A2> </A2>", "xml:lang='de'"))),
              "024445");
    EXPECT_EQ(hex(encoded(address("<country>DE</country>"), "--what 1")), "014445");
    EXPECT_TRUE(warned(civic("decode 004445"), {"the DHCP server"}));
}

TEST_F(Payload, EveryVectorDecodesToItsStatedMeaning) {
    const auto rows = readTable(SOURCE_DIR "/tests/fixtures/vectors.tsv");
    ASSERT_EQ(rows.size(), 7U);
    for (const Strings &row : rows) {
        const string text = listed(unhex(row[1]));
        string lang;
        size_t stated = 1;
        std::istringstream items(row[2].substr(row[2].find(';') + 1));
        string item;
        std::getline(items, item, ';');
        EXPECT_THAT(text, HasSubstr("country=" + item.substr(1) + ";"));
        while (std::getline(items, item, ';') && contains(item, "=")) {
            const int catype = std::stoi(item);
            const string value = item.substr(item.find('=') + 1);
            lang = catype == 0 ? value : catype == 128 ? lang + "-" + value : lang;
            for (const auto &[name, number] : CATYPES) {
                if (number == catype) {
                    EXPECT_THAT(text,
                                HasSubstr(name +
                                          (lang.empty() || name == "PLC" ? "" : "[" + lang + "]") +
                                          "=" + value + ";"));
                    stated++;
                }
            }
        }
        EXPECT_EQ(occurrences(text, "="), stated + (contains(row[2], "six CAtype 40") ? 6 : 0))
            << text;
    }
}

TEST_F(Payload, MunichAndTheAirportRoundTripToTheRfcsBytes) {
    const auto rows = readTable(SOURCE_DIR "/tests/fixtures/vectors.tsv");
    for (const Strings &row : {rows[5], rows[6]}) {
        EXPECT_EQ(hex(encoded(decoded(unhex(row[1])))), row[1]);
    }
    EXPECT_EQ(rows[6][1].size(), 2 * 302U);
}

TEST_F(Payload, APublicFileOfTheAirportEncodesToTheRfcsBytes) {
    SKIP_WITHOUT_PUBLIC_FILES();
    EXPECT_EQ(ok("encode " + shellWord(publicFile("samples/public/09-ng911lib-airport.xml"))),
              readTable(SOURCE_DIR "/tests/fixtures/vectors.tsv")[6][1] + "\n");
}

TEST_F(Payload, ElementsDecodeInAnyOrder) {
    EXPECT_EQ(
        listed(payload(
            "CA",
            {{28, "4"}, {0, "fr"}, {3, "Québec"}, {0, "en"}, {3, "Quebec"}, {0, "fr"}, {1, "QC"}})),
        "country=CA;ROOM=4;A1[fr]=QC;A3[fr]=Québec;A3[en]=Quebec;");
}

TEST_F(Payload, AScriptSubtagIsCatype128AndIsResetToLatin) {
    const string document = "<t>" +
                            address("<country>TW</country><A3>臺北</A3>", "xml:lang='zh-hant-TW'") +
                            address("<A3>Taipei</A3>", "xml:lang='en'") +
                            address("<A3>Taipeh</A3>", "xml:lang='de'") + "</t>";
    EXPECT_EQ(encoded(document), payload("TW", {{0, "zh-TW"},
                                                {128, "Hant"},
                                                {3, "臺北"},
                                                {0, "en"},
                                                {128, "Latn"},
                                                {3, "Taipei"},
                                                {0, "de"},
                                                {3, "Taipeh"}}));
}

TEST_F(Payload, AScriptStaysInForceUntilTheNext) {
    EXPECT_EQ(listed(payload("RS", {{128, "Cyrl"},
                                    {1, "а"},
                                    {0, "sr"},
                                    {3, "б"},
                                    {128, "Latn"},
                                    {3, "b"},
                                    {0, "en"},
                                    {3, "c"}})),
              "country=RS;A1[und-Cyrl]=а;A3[sr-Cyrl]=б;A3[sr-Latn]=b;A3[en]=c;");
}

TEST_F(Payload, ValuesWithoutALanguageComeFirstAndPlcIsSentOnce) {
    EXPECT_EQ(
        encoded(address("<country>CH</country><A1 xml:lang='fr'>Berne</A1><A3>Biel</A3><HNO "
                        "xml:lang=''>7</HNO><PLC>bar</PLC>",
                        "xml:lang='de'")),
        payload("CH", {{19, "7"}, {29, "bar"}, {0, "de"}, {3, "Biel"}, {0, "fr"}, {1, "Berne"}}));
}

TEST_F(Payload, RepeatedElementsGiveOneCivicAddressALanguageInOneTuple) {
    const string xml = decoded(TRILINGUAL);
    EXPECT_EQ(occurrences(xml, "<tuple"), 1U);
    EXPECT_EQ(occurrences(xml, "<civicAddress"), 3U);
    EXPECT_EQ(occurrences(xml, "<country>CH</country>"), 3U);
    EXPECT_EQ(occurrences(xml, "<PLC>office</PLC>"), 3U);
    EXPECT_EQ(encoded(xml), TRILINGUAL);
    const string single = decoded(payload("CH", {{0, "de"}, {3, "Biel"}, {0, "fr"}, {1, "Berne"}}));
    EXPECT_THAT(single, Not(HasSubstr("<tuple")));
    EXPECT_THAT(single, HasSubstr("<A1 xml:lang=\"fr\">Berne</A1>"));
}

TEST_F(Payload, PreferencesChooseAmongRepeatsAndKeepTheRest) {
    for (const auto &[preferences, city] : {std::pair{"fr, de;q=0.5", "Bienne"},
                                            {"fr;q=0.2,RU;q=0.9", "Биль"},
                                            {"fr-CH", "Bienne"},
                                            {"it", "Biel"},
                                            {"de;q=0", "Bienne"},
                                            {"*;q=0.1, ru, fr", "Биль"}}) {
        const string text = listed(TRILINGUAL, "--lang " + shellWord(preferences));
        EXPECT_THAT(text, testing::AllOf(HasSubstr(string("=") + city + ";"),
                                         HasSubstr("A1[de]=BE"), HasSubstr("=Зал")));
        EXPECT_EQ(occurrences(text, "A3"), 1U);
    }
    EXPECT_EQ(occurrences(decoded(TRILINGUAL, "--lang fr"), "<civicAddress"), 1U);
    EXPECT_EQ(civic("decode --lang 'de;q=2' 024445").status, 2);
}

TEST_F(Payload, ExtensionsTravelByNamespaceAndNameInDocumentOrder) {
    const string bytes = payload("US", {{34, "I5"},
                                        {40, "urn:z?a&b z two words"},
                                        {40, CIVIC_NS ":ext MP 248"},
                                        {40, "urn:nena:xml:ns:pidf:nenaCivicAddr LMKP North"},
                                        {40, "urn:nena:xml:ns:pidf:nenaCivicAddr LMKP Gate"}});
    EXPECT_EQ(listed(bytes),
              "country=US;RD=I5;{urn:z?a&b}z=two words;MP=248;LMKP=North;LMKP=Gate;");
    EXPECT_EQ(encoded(decoded(bytes)), bytes);
    import("default,country,pn,STP,HNP,STPS\nyes,US,1,2,3,4");
    EXPECT_EQ(lookedUp(""), payload("US", {{40, CIVIC_NS ":ext PN 1"},
                                           {40, CIVIC_NS ":ext STP 2"},
                                           {40, CIVIC_NS ":ext HNP 3"},
                                           {40, "urn:nena:xml:ns:pidf:nenaCivicAddr STPS 4"}}));
}

TEST_F(Payload, HexIsReadAsEachToolPrintsIt) {
    const string expected = ok("decode 02434101024f4e");
    for (const char *dump :
         {"2:43:41:1:2:4f:4e", "  option geoconf-civic 2:43:41:1:2:4f:4e;",
          "new_dhcp6_civic='2:43:41:1:2:4f:4e'", "0x02434101024F4E", "02 43 41 01 02 4F 4E",
          "type=099, len=007: 02:43:41:01:02:4f:4e",
          "type=003, len=001: 07\n  type=099, len=007: 02:43:41:01:02:4f:4e",
          "type=00036, len=00007: 2 (uint8) 17217 (uint16) 01024F4E (binary)",
          "0000   63 07 02 43 41 01 02 4f 4e                        c..CA..ON",
          R"("\x02\x43\x41\x01\x02\x4f\x4e")", "99,02434101024f4e", "630702434101024f4e",
          "0024000702434101024f4e", "6304024341016303024f4eff", "\uFEFF0243\r\n4101024f4e\r\n"}) {
        writeFile("dump", dump);
        EXPECT_EQ(ok("decode - <dump"), expected) << dump;
    }
    EXPECT_EQ(ok("decode 02 43 41 01 02 4f 4e"), expected);
}

TEST_F(Payload, UnknownCatypesAreReported) {
    const Result result = civic("decode " + hex(payload("CA", {{7, "x"}, {1, "ON"}, {255, ""}})));
    EXPECT_TRUE(warned(result, {"unknown CAtype 7, with the bytes '78'", "unknown CAtype 255"}));
    EXPECT_THAT(result.out, HasSubstr("<A1>ON</A1>"));
}

TEST_F(Payload, ABadOneIsRefusedWithItsCause) {
    const std::vector<std::pair<string, string>> cases = {
        {"025553030941", "CAtype 3 at byte 3 says 9 bytes but has 1"},
        {"02555303", "has no length"},
        {"0255", "truncated"},
        {"035553", "'what', is 3"},
        {"027573", "country 'us'"},
        {"0255530302c328", "not valid UTF-8"},
        {"02555303024100", "control character"},
        {"025553030141030142", "A3 is both 'A' and 'B'"},
        {"02555328036e6f70", "CAtype 40"},
        {"0255538002" + hex("La"), "CAtype 128"},
        {"0255530003" + hex("a b"), "CAtype 0"},
        {"6309025553", "option 99 is truncated"},
        {"00240009025553", "option 36 says 9 bytes"},
        {"02555", "not whole bytes in hex"},
        {"hello", "not whole bytes in hex"},
    };
    for (const auto &[digits, message] : cases) {
        const Result result = civic("decode " + digits);
        EXPECT_TRUE(refused(result, {message}));
        EXPECT_EQ(result.out, "");
    }
}
