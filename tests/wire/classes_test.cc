// SPDX-License-Identifier: MPL-2.0
// Client classes in the leases' notes.
#include "tests/wire/wire.h"

using namespace support;

class Classes : public Wire {
protected:
    Classes() { provision(); }

    static json withChain(int length) {
        json config = keaConfigWithLeases(4);
        config["client-classes"] = chainOfClasses("relay4[1].hex", length);
        return config;
    }

    string noteIn(const Kea &kea) const {
        const json answer = kea.command("lease4-get", {{"ip-address", client.address}});
        return answer.at("arguments").at("user-context").at("civic-note");
    }

    string located(const Kea &kea) const {
        const json answer = kea.command("civic-locate", {{"address", client.address}});
        return roomOf(unhex(answer.at("arguments").at("payload")));
    }

    Client4 client{1, "link 39"};
};

TEST_F(Classes, AreNotedOnlyOnceOneIsBoundAndALongChainCostsNoLease) {
    const Kea &kea = start(4, withChain(40));
    client.lease();
    EXPECT_THAT(noteIn(kea), Not(HasSubstr("link39")));
    import("class,country,ROOM\nlink39,CH,last");
    kea.command("civic-reload");
    EXPECT_EQ(client.renew().room(), "no room");
    EXPECT_EQ(client.rebind().room(), "last");
    EXPECT_EQ(client.renew().room(), "last");
}

TEST_F(Classes, OfAChainHaveTheHashThatVersion03Noted) {
    constexpr int64_t GRANTED = 1800000000;
    Clock clock;
    clock.advance(GRANTED - clock.now);
    import("class,country,ROOM\nlink5,CH,sixth");
    const Kea &kea = start(4, withChain(6));
    client.agent[0].second = "link 5";
    client.lease();
    EXPECT_EQ(noteIn(kea), "24fa1cd8 r#c0000201 p#6c696e6b2035 t#a9b6a9ee c=link5");
}

TEST_F(Classes, OfALongChainHaveTheHashThatVersion04Noted) {
    import("class,country,ROOM\nlink39,CH,last");
    const Kea &kea = start(4, withChain(40));
    client.lease();
    EXPECT_THAT(noteIn(kea), testing::EndsWith(" t#5cb6bab2 c=link39"));
}

TEST_F(Classes, ThatWithholdAreNotedThoughNoneIsBound) {
    json config = withChain(40);
    config["client-classes"].push_back({{"name", "guests"}, {"test", "not member('KNOWN')"}});
    config["hooks-libraries"][0]["parameters"]["never-send-classes"] = {"link39"};
    Kea &kea = start(4, config);
    EXPECT_EQ(client.lease().room(), "no option");
    EXPECT_EQ(client.renew().room(), "no option");

    config["hooks-libraries"][0]["parameters"].update(
        {{"never-send-classes", {"guests"}}, {"remember-ports", false}});
    kea.reconfigure(config);
    EXPECT_EQ(client.renew().room(), "no option");
}

TEST_F(Classes, OfAReservationByCircuitIdFollowThePort) {
    import("class,country,ROOM\nroom1,CH,one\nroom2,CH,two\nguests,CH,lobby");
    json config = keaConfigWithLeases(4);
    config["client-classes"] = {{{"name", "guests"}, {"test", "not member('KNOWN')"}}};
    config["subnet4"][0]["reservations"] = {
        {{"circuit-id", "'1'"}, {"client-classes", {"room1"}}},
        {{"circuit-id", "'2'"}, {"client-classes", {"room2"}}},
        {{"hw-address", "02:00:00:00:00:02"}, {"client-classes", {"room2"}}}};
    const Kea &kea = start(4, config);
    client = Client4(1, "1");
    EXPECT_EQ(client.lease().room(), "one");
    client.agent[0].second = "2";
    EXPECT_EQ(client.informThroughRelay().room(), "two");
    EXPECT_EQ(located(kea), "two");
    EXPECT_EQ(client.inform().room(), "two");
    EXPECT_EQ(client.renew().room(), "no room");
    EXPECT_EQ(located(kea), "no room");

    for (const auto &[number, room] : {std::pair{2U, "two"}, {3U, "lobby"}}) {
        client = Client4(number, "3");
        EXPECT_EQ(client.lease().room(), room);
        EXPECT_EQ(client.renew().room(), room);
        EXPECT_EQ(located(kea), room);
    }
}
