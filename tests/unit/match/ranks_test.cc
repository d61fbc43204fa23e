// SPDX-License-Identifier: MPL-2.0
// Selectors and the ranks. Each question goes to the tool and to the hook's index, which must
// agree.
#include "tests/support/workspace.h"

extern "C" {
#include "match/index.h"
#include "match/query.h"
}

using namespace support;
using Matching = Workspace;

namespace {

using Facts = std::vector<std::pair<string, string>>;

string roomFor(const Facts &facts) {
    base_findings findings{};
    match_query query{};
    string flags;
    for (const auto &[name, value] : facts) {
        EXPECT_TRUE(match_query_set(&query, name.c_str(), value.c_str(), &findings));
        flags += " --" + name + " " + shellWord(value);
    }
    match_index *index = match_index_load("civic.db", nullptr, nullptr, &findings);
    match_result match;
    BASE_BUFFER(bytes, 1024);
    if (index && match_by_all_ranks(&match, &index->source, &query.client)) {
        match_payload(&bytes, &match);
    }
    const string served(base_buffer_string(&bytes), bytes.length);
    match_index_free(index);
    match_query_free(&query);
    const Result result = civic("lookup --hex" + flags);
    EXPECT_EQ(unhex(result.out), served) << flags;
    EXPECT_EQ(result.status, served.empty() ? 1 : 0);
    return served.empty() ? "no match" : roomOf(served);
}

void bindRooms(const Strings &selectors) {
    for (const string &selector : selectors) {
        writeFile("a.xml", address("<country>CH</country><ROOM>" + selector + "</ROOM>"));
        ok("import a.xml --name=" + shellWord(selector) + " " + selector);
    }
}

} // namespace

TEST_F(Matching, SelectorsWinInTheirDocumentedOrder) {
    const Strings order = {"--switch sw --port p",
                           "--relay 192.0.2.1 --port p",
                           "--subnet-id 7 --port p",
                           "--subnet 192.0.2.0/25 --port p",
                           "--subnet 192.0.0.0/16 --port p",
                           "--port p",
                           "--mac 00:00:5e:00:53:01",
                           "--switch sw",
                           "--class B",
                           "--class a",
                           "--class ab",
                           "--subnet-id 7",
                           "--subnet 192.0.2.9/32",
                           "--subnet 192.0.2.0/24",
                           "--subnet 0.0.0.0/0",
                           "--default"};
    bindRooms(order);
    const Facts client = {{"address", "192.0.2.9"}, {"subnet-id", "7"}, {"relay", "192.0.2.1"},
                          {"switch", "sw"},         {"port", "p"},      {"mac", "0:0:5e:0:53:1"},
                          {"class", "ab"},          {"class", "B"},     {"class", "a"}};
    for (const string &selector : order) {
        EXPECT_EQ(roomFor(client), selector);
        ok("unbind " + selector);
    }
    EXPECT_EQ(roomFor(client), "no match");
}

TEST_F(Matching, APrefixMatchesOnlyItsOwnFamilyAndRange) {
    bindRooms({"--subnet 2001:db8::/33", "--subnet 32.1.0.0/17"});
    EXPECT_EQ(roomFor({{"address", "2001:DB8:7fff::1"}}), "--subnet 2001:db8::/33");
    EXPECT_EQ(roomFor({{"address", "2001:db8:8000::1"}}), "no match");
    EXPECT_EQ(roomFor({{"subnet", "32.1.64.0/24"}}), "--subnet 32.1.0.0/17");
    EXPECT_EQ(roomFor({{"subnet", "32.1.0.0/16"}}), "no match");
}

TEST_F(Matching, AMacIsTheSameInEveryUsualSpelling) {
    bindRooms({"--remote-id 00005E005301"});
    for (const string &spelling :
         Strings{"00:00:5e:00:53:01", "00-00-5E-00-53-01", "0000.5e00.5301", "0000-5e00-5301",
                 "00005e-005301", "0x00005e005301", "0x000600005e005301",
                 "0x" + hex("00:00:5E:00:53:01"), "0x010e" + hex("0000.5e00.5301")}) {
        EXPECT_EQ(roomFor({{"switch", spelling}}), "--remote-id 00005E005301") << spelling;
    }
    EXPECT_EQ(roomFor({{"switch", "00:00:5e:00:53:01:02"}}), "no match");
}

TEST_F(Matching, ExactBytesComeBeforeReadingsAndNothingElseIsGuessed) {
    bindRooms({"--port 0x000400640105", "--port 1/5", "--port 3012", "--port ge-1:43",
               "--port ge-1:*", "--port Gi1"});
    const Facts cases = {
        {"0x000400640105", "--port 0x000400640105"},
        {"0x000400650105", "--port 1/5"},
        {"0x010400650105", "no match"},
        {"0x00050065010500", "no match"},
        {"0x33303132", "--port 3012"},
        {"0x3012", "no match"},
        {"ge-1:43", "--port ge-1:43"},
        {"ge-1:44", "--port ge-1:*"},
        {"ge-1:2:44", "no match"},
        {"ge-1", "no match"},
        {"0x0103476931", "--port Gi1"},
        {"0x0104476931", "no match"},
        {"0x0203476931", "no match"},
        {"gi1", "no match"},
        {"Gi10", "no match"},
    };
    for (const auto &[port, room] : cases) {
        EXPECT_EQ(roomFor({{"interface-id", port}}), room) << port;
    }
}

TEST_F(Matching, LookupSaysWhichBindingWonAndWhy) {
    import("name,switch,port,country,ROOM\nlab,00:00:5e:00:53:01,1/5,CH,204");
    const string answer = ok("lookup --switch 0x000600005e005301 --port 0x000400640105");
    for (const char *part : {"location: lab", "rank 1, --switch 00:00:5e:00:53:01 --port 1/5",
                             "port 0x000400640105 reads as 1/5", " 204\n"}) {
        EXPECT_THAT(answer, HasSubstr(part));
    }
}

TEST_F(Matching, RowsSpoiltByHandAreNeverServed) {
    const Facts edits = {
        {"UPDATE element SET value = 'a' || char(7) WHERE value = '204'", "control character"},
        {"UPDATE element SET value = CAST(x'3200ff' AS TEXT) WHERE value = '204'",
         "control character"},
        {"UPDATE element SET name = 'RAUM' WHERE value = '204'", "'RAUM' is no element"},
        {"UPDATE element SET lang = 'a b' WHERE value = '204'", "no language tag"},
        {"UPDATE element SET value = 'ch' WHERE location = 2 AND name = 'country'",
         "through its ancestor, location 'house'"},
        {"INSERT INTO element VALUES (3, 9, '', 'ROOM', '205')", "ROOM is both"},
        {"DELETE FROM element WHERE location = 2", "no country"},
        {"DELETE FROM location WHERE id = 2", "does not exist"},
        {"DELETE FROM location WHERE id = 3", "does not exist"},
        {"UPDATE location SET parent = 3 WHERE id = 2", "own ancestor"},
        {"UPDATE binding SET what = 258 WHERE port = 'p'", "'what' is not"},
        {"UPDATE binding SET value = '0000.5e00.5301' WHERE port = 'p'",
         "value '00:00:5e:00:53:01'"},
        {"UPDATE binding SET scope = 'jack' WHERE port = 'p'", "can never match"},
    };
    for (const auto &[edit, message] : edits) {
        sh("rm -f civic.db");
        import("name,parent,default,switch,port,country,ROOM\nsite,,yes,,,CH,coarse\nhouse,,,,,CH,"
               "\n,house,,00:00:5e:00:53:01,p,,204");
        sh("sqlite3 civic.db " + shellWord(edit));
        EXPECT_EQ(roomFor({{"switch", "00:00:5e:00:53:01"}, {"port", "p"}}), "coarse") << edit;
        EXPECT_TRUE(refused(civic("check"), {message}));
        EXPECT_EQ(civic("export").status, 1);
    }
}

TEST_F(Matching, ABadSelectorIsRefusedAndChangesNothing) {
    import("name,port,country\na,taken,CH\nb,,CH");
    const string before = readFile("civic.db");
    const Facts cases = {
        {"--subnet 192.0.2.0/33", "no prefix"},
        {"--subnet 192.0.2.0", "no prefix"},
        {"--subnet 192.0.2.1/24", "did you mean 192.0.2.0/24?"},
        {"--subnet-id 0", "not a number"},
        {"--port 0xHELLO", "not hex"},
        {"--port 0x123", "not hex"},
        {"--port ''", "empty"},
        {"--port " + string(256, 'x'), "255 bytes"},
        {"--mac 00:00:5e", "no MAC"},
        {"--relay sw --port 1", "no IP address"},
        {"--default --what 3", "what '3'"},
        {"--port 0x" + hex("taken"), "--port taken is already bound to location 'a'"},
    };
    for (const auto &[selector, message] : cases) {
        EXPECT_TRUE(refused(civic("bind b " + selector), {message}));
        EXPECT_TRUE(refused(
            withXml("import --name c " + selector, address("<country>CH</country>")), {message}));
    }
    EXPECT_TRUE(refused(civic("bind c --default"), {"no location 'c'"}));
    EXPECT_TRUE(refused(civic("unbind --default"), {"not bound"}));
    EXPECT_EQ(readFile("civic.db"), before);
}

TEST_F(Matching, APortThatDoesNotFitItsFormatIsNamedInTheReason) {
    import("switch,switch-format,country\nsw,juniper,CH");
    EXPECT_THAT(ok("lookup --switch sw --port 0x00010203"),
                HasSubstr("port 0x00010203 does not fit its format 'juniper'"));
}
