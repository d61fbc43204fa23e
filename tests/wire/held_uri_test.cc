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
    awaitNextSecond();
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

TEST_F(HeldUris, NeverGoBackToALeaseThatWasLeftBehind) {
    Clock clock;
    kea->stop();
    kea = &start(4, keaConfigWithLeases(4));
    const string north = phone.lease().address;
    serveUris();
    clock.advance(60);
    phone.relay = "203.0.113.1";
    phone.agent[0].second = "2";
    phone.lease();
    const string uri = uriOf(phone.address);
    EXPECT_EQ(follow(uri), "102");

    json south = kea->command("lease4-get", {{"ip-address", phone.address}})["arguments"];
    south["valid-lft"] = 10;
    south["expire"] = clock.now + 10;
    ASSERT_EQ(kea->command("lease4-update", south)["result"], 0);
    clock.advance(20);
    ASSERT_EQ(ask(north), "101");
    EXPECT_EQ(follow(uri), "locationUnknown");
    EXPECT_EQ(outcome(get(call_server, base + "/locate?mac=020000000001")), "404");
    kea->command("lease4-del", {{"ip-address", phone.address}});
    EXPECT_EQ(follow(uri), "locationUnknown");
}

TEST_F(HeldUris, StayInTheirFamily) {
    start(6);
    serveUris("--socket kea6.socket");
    const string uri = uriOf(phone.address);
    awaitNextSecond();
    Client6(1, "2", "sw").lease();
    ASSERT_EQ(outcome(get(call_server, base + "/locate?mac=020000000001")), "102");
    EXPECT_EQ(follow(uri), "101");
    kea->stop();
    EXPECT_EQ(follow(uri), "generalLisError");
}

TEST_F(HeldUris, TellTwoClientsOfOneMacApart) {
    Client4 first(7, "1", "sw");
    Client4 second(7, "2", "sw");
    first.extra = {{61, "first"}};
    second.extra = {{61, "second"}};
    first.lease();
    awaitNextSecond();
    second.lease();
    ASSERT_NE(first.address, second.address);
    serveUris();
    EXPECT_EQ(follow(uriOf(first.address)), "101");
    EXPECT_EQ(follow(uriOf(second.address)), "102");
}

// Version 0.3.0 made it with this key, for the MAC of `phone`.
TEST_F(HeldUris, OfTheLastReleaseWorkWhileTheirAnswerIsCertain) {
    const string uri =
        base + "/location-uri/9191128b0966135c8440a6eff6b41f15a582f8803fa49fd39847102650542be5"
               "0016815c89dac406011cb81ba85cfa2b7613142a1f70b6065ff44e86e1a970fd";
    writeFile("uri.key", string(64, '7') + "\n");
    Clock clock;
    clock.advance(1797800000 - clock.now);
    serveUris();
    EXPECT_EQ(follow(uri), "101");
    Client4 twin(1, "2", "sw");
    twin.relay = "203.0.113.1";
    twin.extra = {{61, "twin"}};
    twin.lease();
    EXPECT_EQ(follow(uri), "locationUnknown");
    clock.advance(int64_t{24} * 3600);
    EXPECT_EQ(follow(uri), "404");
}

TEST_F(HeldUris, DoNotStayBehindWhenTheirClientBeginsToSendAnId) {
    serveUris();
    const string uri = uriOf(phone.address);
    awaitNextSecond();
    phone.extra = {{61, "new"}};
    phone.relay = "203.0.113.1";
    phone.lease();
    EXPECT_EQ(follow(uri), "locationUnknown");
}
