// SPDX-License-Identifier: MPL-2.0
// What kea-civic-held answers, and to whom.
#include "tests/support/trunk.h"
#include "tests/wire/held.h"

#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

using namespace support;

namespace {

string port(const string &circuit, const string &relay = "192.0.2.1") {
    return "<measurements xmlns='urn:ietf:params:xml:ns:geopriv:lm'><dhcp-rai "
           "xmlns='urn:ietf:params:xml:ns:geopriv:lm:dhcp'><giaddr>" +
           relay + "</giaddr><circuit>" + hex(circuit) +
           "</circuit><remote>7377</remote></dhcp-rai></measurements>";
}

string types(const string &list, bool exact) {
    return string("<locationType exact='") + (exact ? "true" : "false") + "'>" + list +
           "</locationType>";
}

} // namespace

TEST_F(Held, ADeviceGetsItsOwnLocationAndNeverAnothers) {
    Client4 other(2, "2", "sw");
    other.lease();
    serve();
    const string lldp =
        "<measurements xmlns='urn:ietf:params:xml:ns:geopriv:lm'><lldp/></measurements>";
    for (const string &itself :
         {string(), string("<x:make xmlns:x='urn:example'>1</x:make>"), lldp, port("1"),
          device("ip", phone.address), device("mac", "02-00-00-00-00-01"),
          device("uri", "sip:12@" + phone.address + ":5060"), device("serial", "7")}) {
        EXPECT_EQ(ask(phone.address, itself), "101") << itself;
    }
    for (const string &another :
         {device("ip", other.address), device("mac", "02-00-00-00-00-02"),
          device("mac", "02-00-00-00-00-77"), device("uri", "sip:" + other.address),
          device("uri", "sip:12@example.com"), port("2"),
          device("ip", phone.address) + device("mac", "020000000002"),
          "<device><ip>" + other.address + "</ip></device>"}) {
        EXPECT_EQ(ask(phone.address, another), "badIdentifier") << another;
    }
    EXPECT_EQ(ask(other.address, "", "-H 'X-Forwarded-For: " + phone.address + "'"), "102");
    EXPECT_THAT(readFile("held.log"),
                HasSubstr(phone.address + " asked about " + other.address + ": badIdentifier"));
}

TEST_F(Held, ACallServerAsksByEachIdentityAndNeverGetsItsOwnPlaceInstead) {
    import("subnet,country,ROOM\n198.51.100.0/24,CH,rack");
    kea->command("civic-reload");
    serve("--call-server 198.51.100.8");
    EXPECT_EQ(outcome(post(call_server, heldRequest("", "caller='7'"))), "badIdentifier");
    for (const string &caller :
         {"<flow xmlns='urn:ietf:params:xml:ns:geopriv:held:flow' layer4='udp' "
          "layer3='ipv4'><src><address>" +
              phone.address + "</address><port>5060</port></src><dst><address>" + call_server +
              "</address><port>5060</port></dst></flow>",
          string("<mac>02-00-00-00-00-01</mac>"),
          device("uri", "sip:12@198.51.100.8") + device("ip", phone.address),
          device("ip", phone.address), device("mac", "02-00-00-00-00-01"), port("1"),
          device("uri", "sip:" + phone.address),
          device("uri", "sips:+1;x=y@" + phone.address + ":5061;transport=tls")}) {
        EXPECT_EQ(ask(call_server, caller), "101") << caller;
    }
    for (const string &unclear :
         {device("uri", "sip:12@example.com"), device("uri", "sip:12@" + call_server),
          device("nai", "a@example.com"), device("ip", "192.0.2"), device("serial", "7"),
          string("<measurements/>"), device("ip", phone.address) + device("ip", "192.0.2.7"),
          device("ip", phone.address) + port("2"), device("uri", "sip:12@198.51.100.8"),
          string("<caller>7</caller>"), string("7"), string("<flow/>"), device("mac", "")}) {
        EXPECT_EQ(ask(call_server, unclear), "badIdentifier") << unclear;
    }
    EXPECT_EQ(ask(call_server, device("mac", "02-00-00-00-00-77")), "locationUnknown");
    EXPECT_EQ(ask(call_server, port("9")), "locationUnknown");
    EXPECT_EQ(ask(call_server), "rack");
    EXPECT_THAT(post(call_server, heldRequest(device("mac", "020000000001"))),
                HasSubstr("<mac>02-00-00-00-00-01</mac></device>"));
}

TEST_F(Held, APhoneMayAddWhateverKeaCannotContradict) {
    serve();
    const string empty = device("mac", "") + device("ip", " ") + device("nai", "");
    EXPECT_EQ(ask(phone.address, empty), "101");
    for (const string &more :
         {device("nai", "a@example.com"), device("uri", "sip:12@" + call_server),
          device("mac", "unknown"), device("ip", "fe80::1") + device("ip", "2001:db8::1"), empty}) {
        EXPECT_EQ(ask(phone.address, more + device("ip", phone.address)), "101") << more;
    }
    EXPECT_EQ(ask("192.0.2.7", device("ip", "192.0.2.7") + device("mac", "02-00-00-00-00-77")),
              "no room");
}

TEST_F(Held, AHurriedPhoneThatHalfClosesOutlastsAPauseInKea) {
    serve();
    kill(kea->process->pid, SIGSTOP);
    const Connection connection(phone.address);
    connection.send(httpPost(heldRequest("", "responseTime='8'")));
    shutdown(connection.fd, SHUT_WR);
    pollfd answer{connection.fd, POLLIN, 0};
    EXPECT_EQ(poll(&answer, 1, 250), 0);
    kill(kea->process->pid, SIGCONT);
    EXPECT_THAT(connection.receive(), HasSubstr("<ROOM>101<"));
}

TEST_F(Held, ThePasswordIsAskedOfCallServersAndGivesNoOtherARight) {
    writeFile("password", "\xef\xbb\xbfopen:sesame\r\n");
    serve("--password-file password");
    const string caller = device("ip", phone.address);
    for (const string wrong : {"", "-u a:open", "-u a:open:sesame2", "-u a:"}) {
        EXPECT_EQ(ask(call_server, caller, wrong), "401");
    }
    EXPECT_EQ(ask(call_server, caller, "--anyauth -u a:open:sesame"), "101");
    EXPECT_EQ(ask("192.0.2.7", caller, "-u a:open:sesame"), "badIdentifier");
    EXPECT_EQ(ask(phone.address), "101");
}

TEST_F(Held, WithoutALeaseThereIsTheSubnetButNeverTheDefault) {
    Client4 visitor(3);
    visitor.relay = "203.0.113.1";
    visitor.lease();
    Client4 remote(4, "2", "sw");
    remote.lease();
    serve("--not-locatable 192.0.2.32/27 --not-locatable " + remote.address);
    EXPECT_EQ(ask(visitor.address), "default");
    EXPECT_EQ(ask("203.0.113.7"), "locationUnknown");
    EXPECT_EQ(ask(call_server, device("ip", "10.1.2.3")), "locationUnknown");
    EXPECT_EQ(ask("192.0.2.33"), "notLocatable");
    EXPECT_EQ(ask(call_server, device("ip", "192.0.2.33")), "notLocatable");
    EXPECT_EQ(ask(call_server, device("mac", "02-00-00-00-00-04")), "notLocatable");
    expire(*kea, phone.address);
    EXPECT_EQ(ask(phone.address), "no room");
}

TEST_F(Held, TypesComeInTheOrderAskedForAndExactlyIfSo) {
    Client4 other(2, "2", "sw");
    other.lease();
    serve();
    const auto forms = [](const string &source, const string &content) {
        const string response = post(source, heldRequest(content));
        const size_t civic = response.find("<civicAddress");
        const size_t shape = response.find("<gml:pos>47.1367785 7.2467909<");
        return civic == shape          ? outcome(response)
               : shape == string::npos ? "civic"
               : civic == string::npos ? "shape"
               : civic < shape         ? "civic shape"
                                       : "shape civic";
    };
    EXPECT_EQ(forms(phone.address, ""), "civic shape");
    EXPECT_EQ(forms(phone.address, types("any", true)), "civic shape");
    EXPECT_EQ(forms(phone.address, types(" geodetic\n civic ", true)), "shape civic");
    EXPECT_EQ(forms(phone.address, types("civic", true)), "civic");
    EXPECT_EQ(forms(phone.address, types("geodetic", true)), "shape");
    EXPECT_EQ(forms(phone.address, types("civic locationURI", true)), "cannotProvideLiType");
    EXPECT_EQ(forms(other.address, types("geodetic", true)), "cannotProvideLiType");
    EXPECT_EQ(forms(other.address, types("geodetic locationURI", false)), "civic");
}

TEST_F(Held, ResponsesAreValidAgainstTheSchemasOfTheRfcs) {
    SKIP_WITHOUT_PUBLIC_FILES();
    import("switch,port,lang,country,A3,ROOM,latitude,longitude\nsw,1,de,CH,Biel,<1&>,47,7\nsw,1,"
           "fr,CH,Bienne,<1&>,47,7");
    kea->command("civic-reload");
    sh("openssl rand -hex 32 >uri.key");
    serve("--uri-base https://lis.example.com --uri-key uri.key");
    writeSchemas();
    for (const string &request :
         {heldRequest(device("ip", phone.address)), heldRequest(device("mac", "020000000001")),
          heldRequest(device("nai", "a")), string("<")}) {
        const string response = post(call_server, request);
        EXPECT_THAT(response, Not(HasSubstr("\n")));
        writeFile("response.xml", response.substr(0, response.size() - 4));
        const Result verdict = run("xmllint --nonet --noout --schema all.xsd response.xml");
        EXPECT_EQ(verdict.status, 0) << verdict.err << response;
        if (contains(response, "<presence")) {
            EXPECT_EQ(unhex(ok("encode response.xml")), payload("CH", {{0, "de"},
                                                                       {3, "Biel"},
                                                                       {28, "<1&>"},
                                                                       {0, "fr"},
                                                                       {3, "Bienne"},
                                                                       {28, "<1&>"}}));
            EXPECT_NE(run("sed 's/gp:method/gp:way/g' response.xml | xmllint --nonet --noout "
                          "--schema all.xsd -")
                          .status,
                      0);
        }
    }
}

TEST_F(Held, EachFamilyIsAnsweredByItsServerWhileTheOtherHangsOrIsDown) {
    Kea &six = start(6);
    Client6 client(2, "2", "sw");
    client.lease();
    sh("ip address add " + client.address + "/128 dev lan nodad");
    ASSERT_EQ(Process("ip route add 2001:db8:1::/64 via 2001:db8:ff::9", "ip.log", host).stop(0),
              0);
    serve("--socket kea6.socket");
    EXPECT_EQ(ask(client.address), "102");
    EXPECT_EQ(ask(call_server, device("uri", "sip:7@[" + client.address + "]:5060")), "102");
    EXPECT_EQ(ask(phone.address), "101");
    kill(kea->process->pid, SIGSTOP);
    EXPECT_EQ(outcome(post(phone.address, heldRequest("", "responseTime='200'"))), "timeout");
    EXPECT_EQ(ask(client.address), "102");
    kill(kea->process->pid, SIGCONT);
    EXPECT_EQ(ask("192.0.2.7"), "no room") << "the late answer is not taken for the next";
    EXPECT_EQ(six.stop(), 0);
    EXPECT_EQ(ask(phone.address), "101");
    EXPECT_EQ(kea->stop(), 0);
    EXPECT_EQ(ask(phone.address), "generalLisError");
    kea->start();
    EXPECT_EQ(ask(phone.address), "101");
}

TEST_F(Held, ARealClientBehindARealRelayIsLocatedByCurlAndKamailioAlsoAfterAMove) {
    import("relay,port,country,ROOM,latitude,longitude\n10.0.0.1,port1,CH,first,47,7\n10.0.0.1,"
           "port2,CH,second,47,7");
    json config = kea->config;
    config["subnet4"].push_back(
        {{"id", 9}, {"subnet", "10.0.0.0/24"}, {"pools", {{{"pool", "10.0.0.50/32"}}}}});
    kea->reconfigure(config);
    const int relay = lan.addHost(2);
    const int client = lan.addHost(0);
    const auto on = [](int where, const string &line) {
        EXPECT_EQ(Process("bash -ec " + shellWord(line), "step.log", where).stop(0), 0)
            << line << readFile("step.log");
        return readFile("step.log");
    };
    on(relay, "echo 1 >/proc/sys/net/ipv4/ip_forward; ip link add name port0 type veth peer name "
              "jack netns /proc/" +
                  std::to_string(getpid()) + "/fd/" + std::to_string(client) +
                  "; ip address add 10.0.0.1/24 dev port0");
    on(host, "ip route add 10.0.0.0/24 via 198.51.100.2");
    on(client, "ip link set jack up");
    writeFile("script",
              "#!/bin/sh\ncase $reason in BOUND|REBOOT) PATH=/usr/sbin:/sbin:/usr/bin:/bin; ip "
              "address replace $new_ip_address/24 dev jack; ip route replace default via 10.0.0.1; "
              "echo \"[$new_geoconf_civic]\" >" +
                  scratch.path + "/bound; esac\n");
    makeCertificate("held");
    sh("ip route add 10.0.0.0/24 via 198.51.100.2; chmod +x script; cp \"$(command -v dhclient)\" "
       "\"$(command -v dhcrelay)\" .; echo PASSWORD >password; openssl rand -hex 32 >uri.key;"
       "sed s,/etc/kamailio/held-ca,$PWD/held, " +
       shellWord(EXAMPLES_DIR "/kamailio.cfg") + " >civic.cfg");
    writeFile("kamailio.cfg", R"(#!KAMAILIO
        loadmodule "pv"
        loadmodule "xlog"
        loadmodule "textops"
        include_file "civic.cfg"
        request_route { route(CIVIC); forward(); }
    )");
    held = startHeld(
        host, "--cert held.pem --key held.key --socket kea4.socket --password-file "
              "password --uri-base https://198.51.100.1:8443 --uri-key uri.key --call-server " +
                  call_server);
    const Process kamailio("unshare --pid --fork --kill-child kamailio -DD -E -n 1 -T -Y $PWD -f "
                           "$PWD/kamailio.cfg -l udp:198.51.100.9:5060",
                           "kamailio.log");
    writeFile("request.xml", heldRequest());
    writeFile("invite", "INVITE sip:112@198.51.100.9:5070 SIP/2.0\r\nVia: SIP/2.0/UDP "
                        "10.0.0.50;branch=z9hG4bK1\r\nFrom: <sip:12@example.com>;tag=1\r\nTo: "
                        "<sip:112@example.com>\r\n"
                        "Call-ID: 1\r\nCSeq: 1 INVITE\r\nContent-Type: "
                        "application/sdp\r\nContent-Length: 5\r\n\r\nv=0\r\n");
    const Trunk trunk;
    string uri;
    for (const auto &[number, room] : Options{{1, "first"}, {2, "second"}}) {
        const string name = "port" + std::to_string(number);
        on(relay, "ip link set port" + std::to_string(number - 1) + " down name " + name +
                      "; ip link set " + name + " up; rm -f bound relay.log");
        const Process dhcrelay("./dhcrelay -4 -d --no-pid -a -iu eth0 -id " + name +
                                   " 198.51.100.1",
                               "relay.log", relay);
        waitUntil("the relay runs", [] { return contains(readFile("relay.log"), "fallback"); });
        const Process dhclient(
            "./dhclient -4 -d --no-pid -cf /dev/null -lf $PWD/leases -sf $PWD/script jack",
            "dhclient.log", client);
        waitUntil("dhclient has its lease, and no option 99",
                  [] { return readFile("bound") == "[]\n"; });
        const string expected = "<ROOM>" + room + "</ROOM>";
        const string response =
            on(client, "curl -sS --noproxy '*' --cacert held.pem -H 'Content-Type: "
                       "application/held+xml' -d @request.xml https://198.51.100.1:8443/");
        EXPECT_THAT(response, HasSubstr(expected));
        uri = uri.empty() ? uriIn(response) : uri;
        awaitNextSecond();
        sh("sed -e '1a Via: SIP/2.0/UDP 198.51.100.2;branch=z9hG4bK2\\r' -e '1a Geolocation: <" +
           uri + ">\\r' invite >with-uri");
        // The second call comes through another proxy, so only its URI tells who is calling.
        for (const auto &[from, file] : Options{{client, "invite"}, {relay, "with-uri"}}) {
            const string id = "Call-ID: " + room + "-" + file;
            sh("sed 's/^Call-ID: 1/" + id + "/' " + file + " >this-call");
            const int where = from;
            const string call = trunk.awaitCall(
                id, [&] { on(where, "socat -u OPEN:this-call UDP:198.51.100.9:5060"); });
            EXPECT_THAT(call, testing::AllOf(HasSubstr("Geolocation: <cid:"),
                                             HasSubstr("\r\n\r\n<presence"), Not(HasSubstr(uri))))
                << readFile("kamailio.log");
            // A trunk may keep only the first location (RFC 5491, rule 8).
            EXPECT_THAT(call.substr(0, call.find("</gp:location-info>")), HasSubstr(expected))
                << call;
        }
    }
}

TEST_F(Held, AnIpv6DeviceGetsAtLeastItsSubnetWhateverMacItNames) {
    import("subnet,country,ROOM\n2001:db8:1::/64,CH,wing");
    kea->command("civic-reload");
    const string slaac = "2001:db8:1::5eff:fe00:1";
    const string mac = device("mac", "02-00-00-00-00-77");
    sh("ip address add " + slaac + "/128 dev lan nodad; openssl rand -hex 32 >uri.key");
    ASSERT_EQ(Process("ip route add 2001:db8:1::/64 via 2001:db8:ff::9", "ip.log", host).stop(0),
              0);
    serve("--uri-base http://198.51.100.1:8443 --uri-key uri.key");
    EXPECT_EQ(ask(slaac), "wing");
    EXPECT_EQ(ask(slaac, mac), "wing");
    EXPECT_EQ(outcome(get(call_server, uriIn(post(slaac, heldRequest())))), "wing");
    EXPECT_EQ(ask(call_server, device("ip", "2001:db8:77::1")), "locationUnknown");

    start(6);
    Client6 laptop(2, "2", "sw");
    laptop.lease();
    sh("ip address add " + laptop.address + "/128 dev lan nodad");
    EXPECT_EQ(held->stop(), 0);
    serve("--socket kea6.socket");
    EXPECT_EQ(ask(laptop.address, mac), "102");
}

TEST_F(Held, EachAnswerHasAnEntityOfItsOwn) {
    serve();
    const auto entity = [&] {
        const string response = post(phone.address, heldRequest());
        return response.substr(response.find("entity=\"pres:"), 45);
    };
    EXPECT_NE(entity(), entity());
}
