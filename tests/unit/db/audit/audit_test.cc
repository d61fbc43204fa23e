// SPDX-License-Identifier: MPL-2.0
// kea-civic check.
#include "tests/support/workspace.h"

using namespace support;
using Audit = Workspace;

TEST_F(Audit, TheExamplesAreClean) {
    ok("import " + shellWord(EXAMPLES_DIR));
    EXPECT_TRUE(
        clean(run("cd " + shellWord(EXAMPLES_DIR) + "; kea-civic --db " + scratch.path +
                  "/civic.db check --kea-config kea-dhcp4.conf --kea-config kea-dhcp6.conf")));
}

TEST_F(Audit, ItFindsWhatIsUnusedCoarseLargeOrShadowed) {
    import("name,subnet,port,country,RD,LOC\nspare,,,CH,,\na,192.0.2.0/24,,CH,Weg,\na,192.0.2.0/"
           "25,,,,\na,192.0.2.128/26,,,,\na,,7,,,\n"
           "big,203.0.113.0/24,,CH,," +
           string(250, 'x'));
    Result result = civic("check");
    EXPECT_TRUE(
        warned(result, {"'spare': it is unused", "--port 7: the port's address has nothing finer",
                        "'big': the payload is 255 bytes"}));
    EXPECT_THAT(result.err, Not(HasSubstr("never win")));
    ok("bind a --subnet 192.0.2.192/26");
    EXPECT_TRUE(refused(civic("check --strict"), {"--subnet 192.0.2.0/24 can never win"}));
    ok("bind a --class ALL");
    EXPECT_TRUE(
        warned(civic("check"),
               {"--subnet 203.0.113.0/24 can never win: Kea puts every client in the class ALL"}));
}

TEST_F(Audit, ItComparesWithKeasSubnets) {
    import("subnet,subnet-id,country\n192.0.2.0/24,,CH\n10.0.0.0/8,,CH\n2001:db8::/"
           "32,,CH\n,2,CH\n,9,CH\n198.51.100.0/24,,CH");
    writeFile("more.json", R"({"id": 3, "subnet": "203.0.113.1/24"})");
    writeFile("kea.conf", R"(# a comment with "quotes"
        {"Dhcp4": { /* and
        another */ "subnet4": [{"id": 1, "subnet": "192.0.2.0/25", "comment": "a // b # c"}, <?include "more.json"?>,], // and one more
        "shared-networks": [{"subnet4": [{"id": 2, "subnet": "198.51.100.0/24"}]}]}})");
    const Result result = civic("check --kea-config kea.conf");
    EXPECT_TRUE(warned(result, {"kea.conf: warning: subnet 203.0.113.0/24 has no location",
                                "--subnet 10.0.0.0/8 is for a subnet unknown",
                                "--subnet-id 9 is for a subnet unknown",
                                "--subnet 198.51.100.0/24 can never win"}));
    EXPECT_EQ(occurrences(result.err, "\n"), 4U) << result.err;
    writeFile("kea.conf", "/*\n*/ {\"Dhcp4\":\n oops}");
    const Result unchecked = civic("check --kea-config kea.conf");
    EXPECT_TRUE(refused(unchecked, {"kea.conf:3: error: not valid JSON"}));
    EXPECT_EQ(unchecked.out, "");
}

TEST_F(Audit, ItFindsAnIndexThatDisagreesWithItsTable) {
    import("name,country\nunique-name,CH");
    sh("sqlite3 civic.db 'DELETE FROM history_change; VACUUM'");
    string bytes = readFile("civic.db");
    bytes[bytes.rfind("unique-name")] = 'U';
    writeFile("civic.db", bytes);
    EXPECT_TRUE(refused(civic("check"), {"damaged"}));
}

TEST_F(Audit, ItChecksTheHooksEntryAsLoadingWould) {
    import("class,country\nannex,CH\nreserved,CH\nVENDOR_CLASS_phone,CH");
    const auto check = [](const string &entries, const string &name = "annex") {
        writeFile("kea.conf", R"({"Dhcp4": {"t1-percent": .25, "a": [0600, -.5e1, +1., 1e-03,, 2,],,
            "client-classes": [{"name": ")" +
                                  name + R"("}], "reservations": [{"client-classes": ["reserved"]}],
            "hooks-libraries": [)" +
                                  entries + "]}}");
        return run("KEA_HOOKS_PATH=" BUILD_DIR "/cli kea-civic check --kea-config kea.conf");
    };
    const string library = R"({"library": ")" BUILD_DIR R"(/cli/kea-civic")";
    const auto with = [&](const string &parameters) {
        return library + R"(, "parameters": {)" + parameters + "}}";
    };
    const string good =
        with(R"("database": "civic.db", "reload-interval": .5, "default-message-size": 0600)");
    EXPECT_TRUE(clean(check(good)));
    const Result elsewhere = civic("check --kea-config kea.conf");
    EXPECT_TRUE(string(KEA_VERSION) >= "2.6.3" ? refused(elsewhere, {"outside Kea's hooks folder"})
                                               : clean(elsewhere));
    EXPECT_TRUE(refused(check(with(R"("always_send": true)")),
                        {"kea.conf: error: ", "nearest is 'always-send'"}));
    EXPECT_TRUE(refused(check(with(R"("trusted-relays": ["192.0.2.1/24"])")), {"trusted-relays"}));
    EXPECT_TRUE(refused(check(with(R"("reload-interval": "1")")), {"must be"}));
    EXPECT_TRUE(refused(check(good + "," + good), {"listed twice"}));
    EXPECT_TRUE(refused(check(R"({"library": "/nowhere/libdhcp_civc.so"})"), {"there is no file"}));
    EXPECT_TRUE(warned(check(with(R"("database": "civc.db")")), {"civc.db cannot be read"}));
    EXPECT_TRUE(warned(check(with(R"("never-send-classes": ["guest"])")), {"names 'guest'"}));
    EXPECT_TRUE(warned(check(""), {"lacks libdhcp_civic.so"}));
    EXPECT_TRUE(warned(check(good, "Annex"), {"--class annex is for a class unknown"}));
}

TEST_F(Audit, AServerWithoutAUnixSocketIsNotBlamedOnTheUser) {
    const string locate = "KEA_CIVIC_KEA_DIR=. kea-civic locate 192.0.2.1";
    EXPECT_TRUE(refused(run(locate), {"use sudo"}));
    writeFile("kea.conf", R"({"Dhcp4": {"control-sockets": [{"socket-type": "http"}]}})");
    const Result result = run(locate);
    EXPECT_TRUE(refused(result, {"add one of the socket-type 'unix'"}));
    EXPECT_THAT(result.err, Not(HasSubstr("sudo")));
}
