// SPDX-License-Identifier: MPL-2.0
// Location URIs (RFC 5985 section 6.5, RFC 6753).
#include "tests/wire/held.h"

using namespace support;

class HeldUris : public Held {
protected:
    HeldUris() {
        sh("openssl rand -hex 32 >uri.key");
        stranger.lease();
    }

    void serveUris(const string &flags = "") {
        serve("--uri-base " + base + "/ --uri-key uri.key " + flags);
    }

    static string uriOf(const string &source, const string &content = "") {
        return uriIn(
            post(source,
                 heldRequest("<locationType exact='true'>locationURI</locationType>" + content)));
    }

    // By GET and by POST, from a device that has a room of its own.
    string follow(const string &uri) const {
        writeFile("request.xml", heldRequest());
        string by_get = outcome(get(stranger.address, uri));
        EXPECT_EQ(outcome(get(stranger.address, uri,
                              "-H 'Content-Type: application/held+xml' -d @request.xml")),
                  by_get);
        return by_get;
    }

    const string base = "http://198.51.100.1:8443";
    Client4 stranger{2, "2", "sw"};
};

TEST_F(HeldUris, FollowTheirDeviceAndNotItsAddress) {
    import("switch,port,country,ROOM\nsw,3,CH,103");
    kea->command("civic-reload");
    serveUris();
    const string uri = uriOf(phone.address);
    EXPECT_THAT(uri, testing::MatchesRegex(base + "/location-uri/[0-9a-f]{128}"));
    EXPECT_NE(uriOf(phone.address), uri);
    EXPECT_EQ(follow(uri), "101");
    EXPECT_EQ(follow(uriOf(call_server, device("ip", phone.address))), "101");

    const string first_address = phone.address;
    kea->command("lease4-del", {{"ip-address", first_address}});
    ASSERT_EQ(Client4(5, "2", "sw").request(first_address).address, first_address);
    EXPECT_EQ(follow(uri), "locationUnknown");
    phone.relay = "203.0.113.1";
    phone.agent[0].second = "3";
    phone.lease();
    EXPECT_EQ(held->stop(), 0);
    serveUris();
    EXPECT_EQ(follow(uri), "103");
}

TEST_F(HeldUris, FollowADuidThatShowsNoMac) {
    start(6);
    Client6 client(7, "1", "sw");
    client.duid = unhex("0004") + string(16, 'u');
    client.iaid = 0x80000001;
    client.lease();
    serveUris("--socket kea6.socket");
    const string uri = uriOf(call_server, device("ip", client.address));
    EXPECT_EQ(uri.size(), uriOf(phone.address).size());
    awaitNextSecond();
    client.relays = {{"2001:db8:3::1", {{18, "2"}, remoteId6("sw")}}};
    client.lease();
    EXPECT_EQ(outcome(get(call_server, uri)), "102");
}

TEST_F(HeldUris, ForAStaticAddressEndWhenSomebodyLeasesIt) {
    serveUris();
    const string uri = uriOf("192.0.2.200");
    EXPECT_EQ(follow(uri), "no room");
    ASSERT_EQ(Client4(5, "1", "sw").request("192.0.2.200").address, "192.0.2.200");
    EXPECT_EQ(follow(uri), "locationUnknown");
}

TEST_F(HeldUris, ThatAreAlteredExpiredOrForeignNeverGiveTheAskersOwn) {
    Clock clock;
    serveUris();
    const string uri = uriOf(phone.address);
    const size_t start = uri.rfind('/') + 1;
    for (const size_t at : {start - 3, start, start + 40, start + 70, uri.size() - 1}) {
        string altered = uri;
        altered[at] = altered[at] == '0' ? '1' : '0';
        EXPECT_EQ(follow(altered), "404") << at;
    }
    for (const string &cut :
         {uri.substr(0, start), uri.substr(0, uri.size() - 2), uri + "00", uri + "/"}) {
        EXPECT_EQ(follow(cut), "404") << cut;
    }
    clock.advance(int64_t{23} * 3600);
    EXPECT_EQ(follow(uri), "101");
    clock.advance(3600);
    EXPECT_EQ(follow(uri), "404");
    clock.advance(int64_t{-24} * 3600);
    EXPECT_EQ(held->stop(), 0);
    sh("openssl rand -hex 32 >uri.key");
    serveUris();
    EXPECT_EQ(follow(uri), "404");
    EXPECT_EQ(held->stop(), 0);
    serve();
    EXPECT_EQ(follow(uri), "404");
}

TEST_F(HeldUris, AreGivenOnlyWhenWantedAndNeverForAUri) {
    serveUris();
    const auto answer = [&](const string &types) {
        return post(phone.address, heldRequest(types));
    };
    EXPECT_THAT(answer("<locationType exact='1'>locationURI</locationType>"),
                Not(HasSubstr("<presence")));
    EXPECT_EQ(uriIn(answer("<locationType>civic</locationType>")), "none");
    EXPECT_THAT(
        answer("<locationType>geodetic civic locationURI</locationType>"),
        testing::ContainsRegex("<locationUriSet expires=\"20[0-9-]*T[0-9:]*Z\">.*<ROOM>101"));
    const string uri = uriIn(answer(""));
    EXPECT_THAT(get(call_server, uri),
                testing::AllOf(HasSubstr("<locationResponse"), Not(HasSubstr("<locationURI")),
                               Not(HasSubstr("<device xmlns"))));
    EXPECT_THAT(
        get(call_server, uri, "-i -H 'Accept: application/pidf+xml'"),
        testing::AllOf(HasSubstr("Content-Type: application/pidf+xml"), HasSubstr("?><presence")));
    writeFile("bad.key", "0123\n");
    const string command = "kea-civic-held --listen 127.0.0.1:1 --plain --socket s --uri-base ";
    EXPECT_TRUE(refused(run(command + base + " --uri-key bad.key"), {"bad.key", "openssl rand"}));
    EXPECT_EQ(run(command + base).status, 2);
    EXPECT_EQ(run(command + "'https://a/?b&c' --uri-key uri.key").status, 2);
}
