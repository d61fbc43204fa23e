// SPDX-License-Identifier: MPL-2.0
// A call server's caller is never given the room of a server, and what arrives at the trunk.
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

class Kamailio : public CallServers {
protected:
    Kamailio() {
        makeCertificate("held");
        sh("echo PASSWORD >password; openssl rand -hex 32 >uri.key; sed "
           "s,/etc/kamailio/held-ca,$PWD/held, " +
           shellWord(EXAMPLES_DIR "/kamailio.cfg") + " >kamailio.cfg");
        held = startHeld(
            host, "--cert held.pem --key held.key --socket kea4.socket --password-file password "
                  "--uri-base https://198.51.100.1:8443 --uri-key uri.key --call-server " +
                      call_server);
        kamailio =
            std::make_unique<Process>("unshare --pid --fork --kill-child kamailio -DD -E -n 1 -T "
                                      "-Y $PWD -f $PWD/kamailio.cfg -l udp:198.51.100.9:5060",
                                      "kamailio.log");
    }

    // Returns what arrives at the trunk.
    string call(const string &from, const string &headers, const string &type = "application/sdp",
                const string &body = "v=0\r\n") {
        calls++;
        const string id = "Call-ID: call-" + std::to_string(calls) + "\r\n";
        writeFile("invite",
                  "INVITE sip:112@198.51.100.9:5070 SIP/2.0\r\nVia: SIP/2.0/UDP " + from +
                      ";branch=z9hG4bK1\r\n" + headers +
                      "From: <sip:12@example.com>;tag=1\r\nTo: <sip:112@example.com>\r\n" + id +
                      "CSeq: 1 INVITE\r\n" +
                      (body.empty() ? "" : "Content-Type: " + type + "\r\n") +
                      "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body);
        std::unique_ptr<Process> trunk;
        waitUntil("the call is passed on", [&] {
            if (contains(readFile("call"), id)) {
                return true;
            }
            if (!trunk || !trunk->running()) {
                trunk = std::make_unique<Process>("socat -u UDP-RECVFROM:5070 CREATE:call",
                                                  "trunk.log");
            }
            sh("socat -u OPEN:invite UDP:198.51.100.9:5060,bind=" + from);
            return false;
        });
        return readFile("call");
    }

    std::unique_ptr<Process> kamailio;
    int calls = 0;
};

TEST_F(Kamailio, AddsTheRoomWhateverBodyTheCallHas) {
    const auto has_room =
        AllOf(HasSubstr("Geolocation: <cid:location@held.invalid>"),
              HasSubstr("Content-ID: <location@held.invalid>"), HasSubstr("<ROOM>101<"));
    EXPECT_THAT(call(phone.address, "", "", ""),
                AllOf(has_room, HasSubstr("Content-Type: application/pidf+xml")));
    const string parts = call(phone.address, "", "multipart/mixed;boundary=x",
                              "--x\r\nContent-Type: application/sdp\r\n\r\nv=0\r\n\r\n--x--\r\n");
    EXPECT_THAT(parts, AllOf(has_room, HasSubstr("v=0"), testing::EndsWith("--x--\r\n")));
    EXPECT_EQ(occurrences(parts, "multipart/"), 1U);
}

TEST_F(Kamailio, NeverPutsAProxysRoomInThePlaceOfTheCallers) {
    const string proxy = "198.51.100.77";
    sh("ip address add " + proxy + " dev lo");
    const string via = "Via: SIP/2.0/UDP " + phone.address + ";branch=z9hG4bK0\r\n";
    const string uri = uriIn(post(phone.address, heldRequest(), "--cacert held.pem", "https"));
    const string dead = "Geolocation: <" + uri + "00>\r\n";
    const string own = "Geolocation: <cid:own@example.com>\r\n";
    EXPECT_THAT(call(proxy, via), Not(HasSubstr("Geolocation")));
    EXPECT_THAT(call(proxy, via + dead), AllOf(HasSubstr(dead), Not(HasSubstr("rack"))));
    EXPECT_THAT(call(proxy, own), AllOf(HasSubstr(own), Not(HasSubstr("rack"))));
    EXPECT_THAT(call(proxy, via + "Geolocation: <https://example.com/1>, <" + uri + ">\r\n"),
                HasSubstr("<ROOM>101<"));
    EXPECT_THAT(call(phone.address, dead), HasSubstr("<ROOM>101<"));
}

TEST_F(Kamailio, LetsTheCallThroughWhileWeAreDown) {
    EXPECT_EQ(held->stop(), 0);
    EXPECT_THAT(call(phone.address, ""), AllOf(HasSubstr("v=0"), Not(HasSubstr("Geolocation"))));
}
