// SPDX-License-Identifier: MPL-2.0
// examples/kamailio.cfg in Kamailio's stock configuration, and what arrives at the trunk.
#include "tests/support/trunk.h"
#include "tests/wire/held.h"

using namespace support;
using testing::AllOf;

class Kamailio : public Held {
protected:
    Kamailio() {
        import("subnet,country,ROOM\n198.51.100.0/24,CH,rack");
        kea->command("civic-reload");
        makeCertificate("held");
        sh("echo PASSWORD >password; openssl rand -hex 32 >uri.key; sed "
           "s,/etc/kamailio/held-ca,$PWD/held, " +
           shellWord(EXAMPLES_DIR "/kamailio.cfg") + " >civic.cfg");
        string stock = readFile("/etc/kamailio/kamailio.cfg");
        stock.insert(stock.find("\troute(SIPOUT);"),
                     "route(CIVIC);\n$du = \"sip:198.51.100.9:5070\";\nroute(RELAY);\n");
        stock.insert(stock.find("\troute(AUTH);"), "if (!($ru =~ \"^urn:\"))");
        stock.insert(stock.find("request_route {"), "include_file \"civic.cfg\"\n");
        writeFile("kamailio.cfg", stock);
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
        writeFile(
            "invite",
            "INVITE " + called + " SIP/2.0\r\nVia: SIP/2.0/UDP " + (via.empty() ? from : via) +
                ";rport;branch=z9hG4bK" + std::to_string(calls) + "\r\n" + headers +
                "Max-Forwards: 70\r\n"
                "From: <sip:12@example.com>;tag=1\r\nTo: <sip:112@example.com>\r\n" +
                id + "CSeq: 1 INVITE\r\n" + (body.empty() ? "" : "Content-Type: " + type + "\r\n") +
                "Content-Length: " + std::to_string(body.size()) + "\r\n\r\n" + body);
        return trunk.awaitCall(
            id, [&] { sh("socat -u OPEN:invite UDP:198.51.100.9:5060,bind=" + from); });
    }

    Trunk trunk;
    std::unique_ptr<Process> kamailio;
    string called = "sip:112@198.51.100.9";
    string via; // The first, unless that is the source.
    int calls = 0;
};

TEST_F(Kamailio, AddsTheRoomWhateverBodyTheCallHas) {
    const auto has_room =
        AllOf(HasSubstr("Geolocation: <cid:location@held.invalid>"),
              HasSubstr("Content-ID: <location@held.invalid>"), HasSubstr("<ROOM>101<"));
    EXPECT_THAT(call(phone.address, "", "", ""),
                AllOf(has_room, HasSubstr("Content-Type: application/pidf+xml")));
    EXPECT_THAT(call(phone.address, ""), AllOf(has_room, HasSubstr("Record-Route"),
                                               HasSubstr("application/sdp\r\n\r\nv=0\r\n"),
                                               HasSubstr("Geolocation-Routing: yes")));
    EXPECT_THAT(readFile("kamailio.log"), Not(HasSubstr("ERROR")));
    const string parts = call(phone.address, "", "multipart/mixed;boundary=x",
                              "--x\r\nContent-Type: application/sdp\r\n\r\nv=0\r\n\r\n--x--\r\n");
    EXPECT_THAT(parts, AllOf(has_room, HasSubstr("v=0"), testing::EndsWith("--x--\r\n")));
    EXPECT_EQ(occurrences(parts, "multipart/"), 1U);
}

TEST_F(Kamailio, NeverPutsAProxysRoomInThePlaceOfTheCallers) {
    const string proxy = "198.51.100.77";
    sh("ip address add " + proxy + " dev lo");
    const string hop = "Via: SIP/2.0/UDP " + phone.address + ";branch=z9hG4bK0\r\n";
    const string uri = uriIn(post(phone.address, heldRequest(), "--cacert held.pem", "https"));
    const string dead = "Geolocation: <" + uri + "00>\r\n";
    const string own = "Geolocation: <cid:own@example.com>\r\n";
    EXPECT_THAT(call(proxy, hop), Not(HasSubstr("Geolocation")));
    EXPECT_THAT(call(proxy, hop + dead), AllOf(HasSubstr(dead), Not(HasSubstr("rack"))));
    EXPECT_THAT(call(proxy, own), AllOf(HasSubstr(own), Not(HasSubstr("rack"))));
    EXPECT_THAT(call(proxy, hop + "Geolocation: <https://example.com/1>, <" + uri + ">\r\n"),
                AllOf(HasSubstr("<ROOM>101<"),
                      HasSubstr("Geolocation: <https://example.com/1>\r\n"), Not(HasSubstr(uri))));
    EXPECT_THAT(call(phone.address, dead), HasSubstr("<ROOM>101<"));
    EXPECT_THAT(call(call_server, "Geolocation: <" + uri + ">\r\n"), HasSubstr("<ROOM>101<"));
    EXPECT_THAT(call(phone.address, "Geolocation: <" + uri + ">\r\n" + own),
                AllOf(HasSubstr("<ROOM>101<"), HasSubstr(own)));
    via = "10.0.0.7:5060";
    EXPECT_THAT(call(proxy, "Geolocation: <" + uri + ">\r\n"), Not(HasSubstr("<ROOM>")));
    EXPECT_THAT(call(proxy, ""), Not(HasSubstr("Geolocation"))) << "it is behind a NAT";
}

TEST_F(Kamailio, BelievesADirectCallsSourceBeforeItsUri) {
    const string uri = uriIn(post(phone.address, heldRequest(), "--cacert held.pem", "https"));
    Client4 undocked(2, "2", "sw");
    undocked.lease();
    EXPECT_THAT(call(undocked.address, "Geolocation: <" + uri + ">\r\n"),
                AllOf(HasSubstr("<ROOM>102<"), Not(HasSubstr(uri))));
}

TEST_F(Kamailio, KnowsTheServiceUrnAndKeepsARefusalToRoute) {
    for (const string urn : {"urn:service:sos", "urn:service:sos.fire"}) {
        called = urn;
        EXPECT_THAT(call(phone.address, "Geolocation-Routing: no\r\n"),
                    AllOf(HasSubstr("<ROOM>101<"), HasSubstr("Geolocation-Routing: no"),
                          Not(HasSubstr("Routing: yes"))));
    }
    called = "sip:1120@198.51.100.9";
    EXPECT_THAT(call(phone.address, ""), Not(HasSubstr("Geolocation")));
}

TEST_F(Kamailio, LetsTheCallThroughWhileWeAreDown) {
    EXPECT_EQ(held->stop(), 0);
    EXPECT_THAT(call(phone.address, ""), AllOf(HasSubstr("v=0"), Not(HasSubstr("Geolocation"))));
}
