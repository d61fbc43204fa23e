// SPDX-License-Identifier: MPL-2.0
// /locate, and the page for people.
#include "tests/wire/held.h"

using namespace support;

class HeldPage : public Held {
protected:
    HeldPage() {
        ok("set --switch sw --port 1 'jack=<script>A1' building=" + string(120, 'W'));
        kea->command("civic-reload");
    }

    static string statusOf(const string &response) { return response.substr(response.size() - 3); }

    const string base = "http://198.51.100.1:8443";
};

TEST_F(HeldPage, LocateIsForCallServersInTheFormThatTheyAccept) {
    writeFile("password", "secret");
    serve("--password-file password");
    const string url = base + "/locate?ip=" + phone.address;
    const string as_json = "-u a:secret -H 'Accept: application/json'";
    const string response = get(call_server, base + "/locate?mac=02:00:00:00:00:01", as_json);
    const json answer = json::parse(response.substr(0, response.size() - 4));
    EXPECT_EQ(answer["ROOM"], "101");
    EXPECT_EQ(answer["jack"], "<script>A1");
    EXPECT_EQ(answer["latitude"], 47.1367785);
    EXPECT_THAT(get(call_server, url, "-u a:secret"),
                testing::ContainsRegex("^<.xml[^>]*><presence.*<ROOM>101<.*gml:pos"));
    EXPECT_EQ(statusOf(get(call_server, url)), "401");
    EXPECT_EQ(statusOf(get(phone.address, url, as_json)), "403");
    EXPECT_EQ(statusOf(get(call_server, url, "-u a:secret -H 'Accept: text/html'")), "406");
    EXPECT_EQ(statusOf(get(phone.address, base + "/")), "405");
    for (const auto &[query, status] :
         std::vector<std::pair<string, string>>{{"", "400"},
                                                {"?ip=", "400"},
                                                {"?ip=x", "400"},
                                                {"?addr=192.0.2.7", "400"},
                                                {"?ip=192.0.2.7&ip=192.0.2.8", "400"},
                                                {"?ip=10.0.0.1", "404"},
                                                {"?mac=020000000077", "404"}}) {
        EXPECT_THAT(get(call_server, base + "/locate" + query, as_json),
                    testing::AllOf(HasSubstr("\"match\":false"), testing::EndsWith(status)))
            << query;
    }
    kea->stop();
    EXPECT_EQ(statusOf(get(call_server, url, as_json)), "503");
}

TEST_F(HeldPage, ShowsADeviceOnlyItself) {
    Client4 other(2, "2", "sw");
    other.lease();
    serve("--page --not-locatable 192.0.2.8");
    const string own = get(phone.address, base + "/?ip=" + other.address, "-i");
    EXPECT_THAT(own, testing::AllOf(HasSubstr("<h1>Room 101</h1>"), HasSubstr("&#60;script&#62;A1"),
                                    HasSubstr("default-src 'none'"), Not(HasSubstr("<script")),
                                    Not(HasSubstr("<form"))));
    EXPECT_THAT(
        get(phone.address, base + "/locate?client=" + other.address, "-H 'Accept: text/html'"),
        testing::AllOf(Not(HasSubstr("102")), testing::EndsWith("403")));
    EXPECT_THAT(get("192.0.2.8", base + "/"), HasSubstr("behind a VPN"));
    EXPECT_THAT(get("203.0.113.7", base + "/"),
                testing::AllOf(HasSubstr("No location"), Not(HasSubstr("Bern"))));
    EXPECT_THAT(get(call_server, base + "/"), HasSubstr("<form action=\"/locate\">"));
    EXPECT_THAT(sh("for i in $(seq 80); do echo url=" + base +
                   "/; done | curl -s --noproxy '*' --interface 192.0.2.9 -K -"),
                HasSubstr("too many requests"));
}

TEST_F(HeldPage, FitsAPhonesWidthInABrowser) {
    if (run("command -v chromium").status != 0) {
        GTEST_SKIP() << "Chromium is not installed";
    }
    serve("--page");
    const string chromium =
        "HOME=$PWD chromium --headless --no-sandbox --disable-gpu --no-proxy-server --dump-dom ";
    const string page = sh(chromium + "'" + base + "/locate?client=+02-00-00-00-00-01'");
    EXPECT_THAT(page, testing::AllOf(HasSubstr("<h1>Room 101</h1>"), HasSubstr("name=\"client\"")));
    // The page itself may neither run a script nor be framed, so a copy is measured.
    writeFile("page.html", page);
    writeFile("frame.html", "<iframe width=390 height=3000 src=page.html onload=\"document.title = "
                            "this.contentDocument.documentElement.scrollWidth\"></iframe>");
    EXPECT_THAT(sh(chromium + "--allow-file-access-from-files file://$PWD/frame.html"),
                HasSubstr("<title>390</title>"));
}

TEST_F(HeldPage, HasTheStreetAndTheNumberAsWholeLines) {
    ok("set site 'STP=County Road' RD=12 HNP=N89W HNO=16758");
    kea->command("civic-reload");
    serve("--page");
    EXPECT_THAT(
        get(call_server, base + "/locate?ip=" + phone.address, "-H 'Accept: application/json'"),
        HasSubstr(R"("street":"County Road 12","number":"N89W 16758")"));
    EXPECT_THAT(get(phone.address, base + "/"), HasSubstr("County Road 12 N89W 16758, Biel"));
}
