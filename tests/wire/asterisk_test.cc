// SPDX-License-Identifier: MPL-2.0
// examples/asterisk-extensions.conf, and what arrives at the trunk. scripts/try-asterisk runs it.
#include "tests/support/trunk.h"
#include "tests/wire/held.h"

using namespace support;

class Asterisk : public Held {
protected:
    void startAsterisk(const string &root) {
        const string settings = root + "/etc/asterisk/";
        sh("sed 's,https://,http://,' " + shellWord(EXAMPLES_DIR "/asterisk-extensions.conf") +
           " >" + shellWord(settings + "extensions.conf"));
        writeFile(settings + "modules.conf", "[modules]\nautoload = yes\nnoload = chan_sip.so\n");
        writeFile(settings + "geolocation.conf",
                  "[emergency]\ntype = profile\nprofile_precedence = prefer_incoming\n"
                  "allow_routing_use = yes\n");
        writeFile(settings + "pjsip.conf",
                  "[udp]\ntype = transport\nbind = 198.51.100.9:5060\n"
                  "[anonymous]\ntype = endpoint\ncontext = phones\nallow = ulaw\n"
                  "[trunk]\ntype = aor\ncontact = sip:198.51.100.9:5070\n"
                  "[trunk]\ntype = endpoint\naors = trunk\nallow = ulaw\n"
                  "geoloc_outgoing_call_profile = emergency\n");
        asterisk = std::make_unique<Process>("unshare --mount --pid --fork --kill-child sh -c "
                                             "'mount --rbind /dev \"$0/dev\" && exec "
                                             "chroot \"$0\" env -i /usr/sbin/asterisk -f -vvv' " +
                                                 shellWord(root),
                                             "asterisk.log");
        waitUntil("Asterisk is ready",
                  [] { return contains(readFile("asterisk.log"), "Asterisk Ready"); });
    }

    string call() const {
        const string sdp = "v=0\r\no=- 1 1 IN IP4 " + phone.address + "\r\ns=-\r\nc=IN IP4 " +
                           phone.address + "\r\nt=0 0\r\nm=audio 4000 RTP/AVP 0\r\n";
        writeFile(
            "invite",
            "INVITE sip:911@198.51.100.9 SIP/2.0\r\nVia: SIP/2.0/UDP " + phone.address +
                ";branch=z9hG4bK1\r\nMax-Forwards: 70\r\nFrom: <sip:12@example.com>;tag=1\r\n"
                "To: <sip:911@example.com>\r\nCall-ID: 1\r\nCSeq: 1 INVITE\r\nContact: <sip:12@" +
                phone.address + ">\r\nContent-Type: application/sdp\r\nContent-Length: " +
                std::to_string(sdp.size()) + "\r\n\r\n" + sdp);
        return Trunk().awaitCall("INVITE", [&] {
            sh("socat -u OPEN:invite UDP:198.51.100.9:5060,bind=" + phone.address);
        });
    }

    std::unique_ptr<Process> asterisk;
};

TEST_F(Asterisk, SendsTheWholeAddressInAValidDocument) {
    const char *root = getenv("ASTERISK_ROOT");
    if (!root) {
        GTEST_SKIP() << "scripts/try-asterisk runs this";
    }
    ok("set site 'STP=County Road' RD=12 HNP=N89W HNO=16758 PCN=Bienne");
    kea->command("civic-reload");
    serve();
    startAsterisk(root);
    const string invite = call();
    const size_t start = invite.find("<presence");
    ASSERT_NE(start, string::npos) << invite << readFile("asterisk.log");
    writeFile("pidf.xml", invite.substr(start, invite.find("</presence>") - start) + "</presence>");
    EXPECT_EQ(sh("xmllint --xpath \"count(/*/*[local-name() = 'device']/*[local-name() = "
                 "'geopriv'])\" pidf.xml"),
              "1\n")
        << invite;
    EXPECT_EQ(unhex(ok("encode pidf.xml")), payload("CH", {{0, "en"},
                                                           {3, "Biel"},
                                                           {19, "N89W 16758"},
                                                           {28, "101"},
                                                           {30, "Bienne"},
                                                           {34, "County Road 12"}}))
        << invite;

    SKIP_WITHOUT_PUBLIC_FILES();
    writeSchemas();
    writeFile("response.xml", "<locationResponse xmlns='urn:ietf:params:xml:ns:geopriv:held'>" +
                                  readFile("pidf.xml") + "</locationResponse>");
    const Result verdict = run("xmllint --nonet --noout --schema all.xsd response.xml");
    EXPECT_EQ(verdict.status, 0) << verdict.err << invite;
}
