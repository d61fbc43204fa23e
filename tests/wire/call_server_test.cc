// SPDX-License-Identifier: MPL-2.0
// A call server's caller is never given the room of a server.
#include "tests/wire/held.h"

using namespace support;
using testing::AllOf;

// The call servers stand in a rack, which their subnet is bound to.
class CallServers : public Held {
protected:
    CallServers() {
        import("subnet,country,ROOM\n198.51.100.0/24,CH,rack");
        kea->command("civic-reload");
    }

    string locate(const string &query) const {
        return outcome(get(call_server, "http://198.51.100.1:8443/locate?" + query));
    }

    const string other = "198.51.100.8";
    const string mac = device("mac", "02-00-00-00-00-01");
};

TEST_F(CallServers, AreNoCallersHoweverTheyAreNamed) {
    serve("--page --call-server " + other + " --call-server 192.0.2.0/24");
    const string own = device("ip", call_server);
    EXPECT_EQ(locate("ip=" + other), "400");
    EXPECT_EQ(locate("ip=" + call_server), "400");
    for (const string &named :
         {device("ip", other), "<flow><src><address>" + other + "</address></src></flow>",
          own + device("nai", "bob@example.com"), own + device("uri", "sip:12@example.com"),
          own + "<caller>7</caller>", string("<locationType><ip>192.0.2.100</ip></locationType>"),
          string("<locationType ip='192.0.2.100'/>")}) {
        EXPECT_EQ(ask(call_server, named), "badIdentifier") << named;
    }
    EXPECT_EQ(ask(call_server, "", "--request-target '/locate?ip=" + phone.address + "'"),
              "badIdentifier");
    EXPECT_EQ(ask(call_server, device("ip", other) + mac), "101");
    EXPECT_EQ(locate("ip=" + phone.address), "101") << "a listed subnet may have phones too";

    EXPECT_EQ(ask(call_server, own), "rack");
    EXPECT_THAT(get(call_server, "http://198.51.100.1:8443/locate?client=" + other,
                    "-H 'Accept: text/html'"),
                HasSubstr("rack"))
        << "a person may look for another desk";
}

TEST_F(CallServers, AnAddressWithoutALeaseDoesNotOutweighTheCallersMac) {
    serve();
    EXPECT_EQ(ask(call_server, device("uri", "sip:12@198.51.100.77") + mac), "badIdentifier");
    EXPECT_EQ(locate("ip=198.51.100.77&mac=020000000001"), "400");
    EXPECT_EQ(locate("ip=198.51.100.77&mac=020000000009"), "rack") << "it has a static address";
}

TEST_F(CallServers, AnAddressThatIsNoOnesOwnCountsAsAbsent) {
    serve();
    const string own = device("ip", phone.address);
    EXPECT_EQ(ask(call_server, device("ip", "fe80::1") + own), "101");
    for (const string address : {"0.0.0.0", "169.254.1.1"}) {
        EXPECT_EQ(ask(phone.address, own + device("ip", address)), "101");
    }
    EXPECT_EQ(ask(call_server, device("ip", "169.254.1.1")), "badIdentifier");
}

TEST_F(CallServers, ThePasswordAndTheLimitsHoldForThePageAndForLocate) {
    writeFile("password", "secret");
    serve("--page --password-file password");
    const string url = "http://198.51.100.1:8443/locate?client=" + phone.address;
    EXPECT_THAT(get(call_server, url, "-H 'Accept: text/html'"),
                AllOf(Not(HasSubstr("101")), testing::EndsWith("401")));
    EXPECT_THAT(get(call_server, url, "-u a:secret -H 'Accept: text/html'"), HasSubstr("Room 101"));
    for (const string path : {"locate", "location-uri/00"}) {
        EXPECT_THAT(sh("for i in $(seq 80); do echo url=http://198.51.100.1:8443/" + path +
                       "; done | curl -s --noproxy '*' --interface 192.0.2." +
                       std::to_string(path.size()) + " -K -"),
                    HasSubstr("too many requests"));
    }
}

TEST_F(CallServers, TwoAddressesOfTwoFamiliesMustBeOneDevice) {
    import("subnet,country,A3,ROOM\n2001:db8:77::/64,CH,Biel,hall");
    start(6);
    Client6 same(1, "1", "sw");
    Client6 another(2, "2", "sw");
    same.lease();
    another.lease();
    serve("--socket kea6.socket");
    const string four = device("ip", phone.address);
    EXPECT_EQ(ask(call_server, four + device("ip", same.address)), "101");
    EXPECT_EQ(ask(call_server, four + device("ip", "2001:db8:77::1")), "101");
    EXPECT_EQ(ask(call_server, four + device("ip", another.address)), "badIdentifier");
    EXPECT_EQ(ask(call_server, device("ip", another.address) + four), "badIdentifier");
    EXPECT_EQ(ask(call_server, four + device("uri", "sip:[" + another.address + "]")),
              "badIdentifier");
}

TEST_F(CallServers, AFlowsTargetMayBeItsDestination) {
    serve();
    const auto flow = [&](const string &target) {
        return "<flow xmlns='urn:ietf:params:xml:ns:geopriv:held:flow' target='" + target +
               "'><src><address>" + call_server + "</address></src><dst><address>" + phone.address +
               "</address></dst></flow>";
    };
    EXPECT_EQ(ask(call_server, flow("dst")), "101");
    EXPECT_EQ(ask(call_server, flow("src")), "badIdentifier");
    EXPECT_EQ(ask(call_server, flow("both")), "badIdentifier");
}

TEST_F(CallServers, AnExtensionIsNoIdentityWhateverItsName) {
    serve();
    const auto foreign = [](const string &text) {
        return "<x:mac xmlns:x='urn:example:x'>" + text + "</x:mac>";
    };
    for (const string &extension : {foreign("1"), foreign("02-00-00-00-00-77")}) {
        EXPECT_EQ(ask(phone.address, extension), "101");
        EXPECT_EQ(ask(call_server, mac + extension), "101");
        EXPECT_NE(ask(call_server, extension), "rack");
        EXPECT_NE(ask(call_server, device("ip", call_server) + extension), "rack");
    }
    EXPECT_EQ(ask(call_server, foreign("02-00-00-00-00-01")), "101");
}

TEST_F(CallServers, OnlyThePhonesThreadHasALowPriority) {
    serve();
    // In a thread's line, the fourth field is its process's parent, and the nineteenth its
    // priority.
    const string pid = std::to_string(held->pid);
    EXPECT_EQ(sh("{ cat /proc/" + pid + "/task/*/stat; grep -hs '^[^ ]* [^ ]* . " + pid +
                 " ' /proc/[0-9]*/task/*/stat || true; } | cut -d' ' -f19 | grep -cvx $(nice)"),
              "1\n");
}
