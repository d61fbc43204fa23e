// SPDX-License-Identifier: MPL-2.0
// Long addresses and small messages: the lease always arrives, and no value is ever cut.
#include "tests/wire/wire.h"

using namespace support;

class Size : public Wire {
protected:
    static Options filling(size_t length) {
        const size_t text = length - 3 - 6;
        return {{21, string(text / 3, 'a')},
                {22, string(text / 3, 'b')},
                {23, string(text - text / 3 * 2, 'c')}};
    }

    // Binds an address of each length to the port of that number.
    static void provisionLengths(const std::vector<size_t> &lengths) {
        string sheet = "port,country,LMK,LOC,NAM\n";
        for (const size_t length : lengths) {
            const Options values = filling(length);
            sheet += std::to_string(length) + ",CH," + values[0].second + "," + values[1].second +
                     "," + values[2].second + "\n";
        }
        import(sheet);
    }

    static Reply leaseAllowing(size_t size, const string &port, const string &switch_id = "sw") {
        Client4 client(1, port, switch_id);
        if (size > 0) {
            client.extra = {{57, bigEndian(size, 2)}};
        }
        return client.lease();
    }
};

TEST_F(Size, EveryLengthAroundAPieceArrivesWhole) {
    std::vector<size_t> lengths;
    for (size_t length = 250; length <= 512; length = length == 260 ? 503 : length + 1) {
        lengths.push_back(length);
    }
    provisionLengths(lengths);
    start(4);
    start(6);
    for (const size_t length : lengths) {
        const string port = std::to_string(length);
        const string whole = payload("CH", filling(length));
        ASSERT_EQ(whole.size(), length);
        const Reply reply = leaseAllowing(0, port);
        EXPECT_EQ(reply.civic(), whole);
        EXPECT_EQ(reply.pieces(99), (length + 252) / 253);
        EXPECT_EQ(Client6(1, port).lease().civic(), whole);

        const Reply small = leaseAllowing(576, port);
        EXPECT_LE(small.size, 576U);
        EXPECT_EQ(small.civic(), reply.size <= 576 ? whole : "");
    }
}

TEST_F(Size, TheLimitIsExactAndCountsTheEchoedOption82) {
    provisionLengths({253, 254, 506, 507});
    start(4);
    const string long_switch(100, 's');
    for (const char *port : {"253", "254", "506", "507"}) {
        const size_t needed = leaseAllowing(0, port, long_switch).size;
        EXPECT_EQ(leaseAllowing(needed, port, long_switch).size, needed);
        EXPECT_EQ(leaseAllowing(needed - 1, port, long_switch).room(), "no option");
        EXPECT_EQ(leaseAllowing(needed - 1, port).room(), "no room");
    }
}

TEST_F(Size, Option57OverridesTheDefaultAndIsAtLeast576) {
    provisionLengths({100, 400});
    start(4, keaConfig(4, {{"default-message-size", 576}}));
    EXPECT_EQ(leaseAllowing(0, "400").room(), "no option");
    EXPECT_EQ(leaseAllowing(1500, "400").room(), "no room");
    EXPECT_EQ(leaseAllowing(300, "100").room(), "no room");
}

TEST_F(Size, LanguagesAreShedLastFirstThenPrivateExtensionsThenAll) {
    const string text(200, 'x');
    const string pole = CIVIC_NS ":ext PN 7";
    string sheet =
        "name,port,lang,country,LOC,{urn:x}note,PN\na,1,de,CH," + text + "," + text + ",7\n";
    std::vector<Options> steps = {{{0, "de"}, {22, text}, {40, pole}},
                                  {{0, "de"}, {22, text}, {40, "urn:x note " + text}, {40, pole}}};
    for (const string lang : {"fr", "it", "rm", "en", "es"}) {
        sheet += "a,," + lang + ",," + text + ",,\n";
        steps.push_back(steps.back());
        steps.back().insert(steps.back().end(), {{0, lang}, {22, text}});
    }
    import(sheet);
    Kea &kea = start(4);
    start(6);
    // The last two steps exceed an Ethernet frame, whatever the client allows.
    size_t allowed = 65535;
    for (size_t step = 5; step-- > 0;) {
        const Reply reply = leaseAllowing(allowed, "1", string(60, 's'));
        EXPECT_EQ(reply.civic(), payload("CH", steps[step])) << step;
        allowed = reply.size - 1;
    }
    EXPECT_EQ(leaseAllowing(allowed, "1", string(60, 's')).room(), "no option");
    EXPECT_EQ(kea.statistic("civic-shed"), 10);
    EXPECT_EQ(kea.statistic("civic-omitted"), 2);
    EXPECT_EQ(occurrences(kea.log(), "CIVIC_OPTION_SHED"), 1U) << "warnings are rate-limited";
    EXPECT_EQ(occurrences(kea.log(), "CIVIC_OPTION_OMITTED"), 1U);

    const Reply six = Client6(1, "1").lease();
    EXPECT_EQ(six.civic(), payload("CH", steps[4]));
    EXPECT_LE(six.size, 1280U);
}

TEST_F(Size, ADhcp6ReplyStaysWithin1280BytesWithItsRelayLayer) {
    provisionLengths({700});
    import("name,default,country,LMK,LOC,NAM\nall,yes,CH," + string(255, 'a') + "," +
           string(255, 'b') + "," + string(255, 'c'));
    start(6);
    const size_t spare = 1280 - Client6(1, "x").lease().size;
    EXPECT_EQ(Client6(1, string(1 + spare, 'x')).lease().size, 1280U);
    EXPECT_EQ(Client6(1, string(2 + spare, 'x')).lease().room(), "no option");
}

TEST_F(Size, AnOption57BelowTheMinimumCountsAs576) {
    provisionLengths({200, 400});
    start(4);
    EXPECT_EQ(leaseAllowing(100, "200").civic(), payload("CH", filling(200)));
    EXPECT_EQ(leaseAllowing(100, "400").room(), "no option");
}

TEST_F(Size, Dhcp4OverDhcp6StaysWithinTheMinimumMtuOfIpv6) {
    provisionLengths({600, 760});
    json four = keaConfig(4);
    json six = keaConfig(6);
    four["dhcp4o6-port"] = six["dhcp4o6-port"] = 6767;
    four["subnet4"][0]["4o6-interface"] = "eth0";
    start(4, four);
    start(6, six);
    const auto offerOn = [](const string &port) {
        const Socket socket(true, 547);
        const string inner = Client4().message(DISCOVER, "", "", {{57, bigEndian(1500, 2)}});
        socket.send("2001:db8:ff::1", relayed6(unhex("14000000") + pack({{87, inner}}, 2),
                                               Client6(1, port, string(200, 's')).relays));
        return Reply::parse4(socket.receive(10).value().option(87));
    };
    EXPECT_EQ(offerOn("600").civic(), payload("CH", filling(600)));
    EXPECT_EQ(offerOn("760").room(), "no option");
}
