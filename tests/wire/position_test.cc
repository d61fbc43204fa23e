// SPDX-License-Identifier: MPL-2.0
// RFC 6225's options from a real Kea, and LLDP-MED between two real lldpd.
#include "tests/wire/wire.h"

using namespace support;

class Positions : public Wire {
protected:
    // The first two are the places of RFC 6225's appendices B.1 and C.1, with radii that give their
    // precisions.
    Positions() {
        import("port,country,room,latitude,longitude,radius\nb,US,b,38.897647,-77.0366,100\nc,AU,c,"
               "-33.8570095,151.2152005,79\n"
               "near,GH,near,-0.5,-0.05,\nnone,CH,none,,,");
    }

    static Reply asking(const string &port, const string &codes, const Options &more = {}) {
        Client4 client(1, port);
        client.requested = unhex(codes);
        client.extra = more;
        return client.lease();
    }

    const json all = {{"coordinates", {123, 144, 63}}};
};

TEST_F(Positions, AreTheVectorsOfTheRfcWithoutAnAltitude) {
    start(4, keaConfig(4, all));
    start(6, keaConfig(6, all));
    EXPECT_EQ(hex(asking("b", "7b").option(123)), "484dcb98634765ed42c4"
                                                  "0000000000"
                                                  "01");
    EXPECT_EQ(hex(asking("c", "90").option(144)), "4bbc49360d492e6e2ec3"
                                                  "0000000000"
                                                  "41");
    Client6 six(1, "c");
    six.extra = {{6, bigEndian(63, 2)}};
    EXPECT_EQ(hex(six.lease().option(63)), "4bbc49360d492e6e2ec3"
                                           "0000000000"
                                           "41");
    EXPECT_EQ(hex(asking("near", "90").option(144)), "03ff000000"
                                                     "03ffe66666"
                                                     "0000000000"
                                                     "41");
}

TEST_F(Positions, AreReadByTshark) {
    start(4, keaConfig(4, all));
    Capture capture;
    asking("near", "7b");
    waitUntil("both replies are captured", [&] { return capture.count >= 2; });
    capture.save("replies.pcap");
    EXPECT_EQ(sh("tshark -r - -Y dhcp.option.rfc3825.latitude -T fields "
                 "-edhcp.option.rfc3825.{latitude,longitude} <replies.pcap |"
                 "awk 'END { printf \"%.6f %.6f\", $1, $2 }'"),
              "-0.500000 -0.050000");
}

TEST_F(Positions, GoOnlyWhereAskedForAndListedAndNeverReplaceKeasOwn) {
    json config = keaConfig(4, {{"coordinates", {123}}, {"always-send", true}});
    Kea &kea = start(4, config);
    EXPECT_EQ(asking("b", "0190").pieces(123) + asking("b", "0190").pieces(144) +
                  asking("none", "7b").pieces(123),
              0U);
    config["option-data"] = {{{"code", 123}, {"csv-format", false}, {"data", "0102"}}};
    kea.reconfigure(config);
    EXPECT_EQ(hex(asking("b", "7b").option(123)), "0102");
    kea.reconfigure(keaConfig(4));
    EXPECT_EQ(asking("b", "7b90").pieces(123), 0U);
    EXPECT_EQ(kea.command("civic-lookup", {{"port", "c"}})["arguments"]["longitude"],
              "151.2152005");
    import("subnet,country,latitude,longitude\n203.0.113.0/24,AU,-33.8570095,151.2152005");
    kea.command("civic-reload");
    EXPECT_EQ(json::parse(ok("locate --json --socket kea4.socket 203.0.113.7"))["longitude"],
              151.2152005);
}

TEST_F(Positions, GiveWayToTheAddress) {
    start(4, keaConfig(4, all));
    const Options small = {{57, bigEndian(576, 2)}};
    std::set<size_t> counts;
    for (size_t length = 215; length <= 255; length += 10) {
        ok("set --port b landmark=" + string(length, 'x') + " building=0123456789");
        waitUntil("it is served",
                  [&] { return element(asking("b", "63").civic(), 21).size() == length; });
        const Reply reply = asking("b", "7b9063", small);
        EXPECT_LE(reply.size, 576U);
        EXPECT_EQ(reply.civic(), asking("b", "63", small).civic());
        counts.insert(reply.civic().empty() ? 9 : reply.pieces(123) + reply.pieces(144));
    }
    EXPECT_THAT(counts, testing::IsSupersetOf({0, 1, 2}));
}

TEST_F(Positions, ReachAnLldpNeighbourAndLeaveWithTheNextExport) {
    import(
        "switch,switch-format,port,country,room,latitude,longitude,radius,elin\nsw,text,*,CH,,,,,\n"
        "sw,,swp1,US,204,38.897647,-77.0366,100,2175550100");
    for (const string n : {"1", "2"}) {
        sh("ip link add name swp" + n + " up type veth peer name phone" + n +
           "; ip link set phone" + n + " up");
    }
    // Its helper takes a root of its own under /run, and another user.
    const auto lldpd = [&](const string &name, const string &flags) {
        return "unshare --mount --pid --fork --kill-child sh -c 'mount -t tmpfs none /run; exec "
               "lldpd -d -O /dev/null -u $PWD/" +
               name + " " + flags + "'";
    };
    sh("chmod 777 .");
    const Process device(lldpd("switch", "-M 4 -I swp1,swp2"), "switch.log");
    const Process phone(lldpd("phone", "-M 3 -I phone1,phone2"), "phone.log");
    waitUntil("both run", [] {
        return run("lldpcli -u $PWD/switch show chassis && lldpcli -u $PWD/phone show chassis")
                   .status == 0;
    });
    const auto expect = [](const string &port, const string &room, const Strings &tlvs) {
        sh("kea-civic export --format lldpd --switch sw >settings; lldpcli -u $PWD/switch -c "
           "$PWD/settings");
        Capture capture("phone" + port, 0x88cc);
        waitUntil("the neighbour has " + room, [&] {
            sh("lldpcli -u $PWD/switch update");
            const string seen = sh("lldpcli -u $PWD/phone -f keyvalue show neighbors ports phone" +
                                   port + " details");
            return capture.count > 0 && contains(seen, room);
        });
        const string frame = capture.last();
        EXPECT_EQ(occurrences(frame, unhex("0012bb03")), tlvs.size());
        for (const string &tlv : tlvs) {
            EXPECT_THAT(hex(frame),
                        HasSubstr(hex(bigEndian(0xfe04 + tlv.size(), 2)) + "0012bb03" + hex(tlv)));
        }
    };
    const string whole = unhex("0203") + payload("CH", {});
    expect("1", "room=204",
           {unhex("0208") + payload("US", {{28, "204"}}),
            unhex("01484dcb98634765ed42c4000000000001"),
            "\x03"
            "2175550100"});
    expect("2", "country=CH", {whole});
    ok("unbind --switch sw --port swp1");
    expect("1", "country=CH", {whole});
}
