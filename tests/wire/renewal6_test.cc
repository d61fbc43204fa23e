// SPDX-License-Identifier: MPL-2.0
// The note in DHCPv6 leases, and DHCPv4 over DHCPv6.
#include "tests/wire/wire.h"

using namespace support;

class Renewal6 : public Wire {
protected:
    // Kea takes a unicast message to be from its own link.
    Renewal6() {
        provision();
        client.relays[0].link = "2001:db8:ff::8";
    }

    void plugInto(const string &port) { client.relays[0].options[0].second = port; }

    // Where Kea drops unicast messages, only civic-locate reads the note.
    string notedRoom(const Kea &kea) const {
        if (TAKES_UNICAST6) {
            return client.unicast(RENEW).room();
        }
        const json answer = kea.command("civic-locate", {{"address", client.address}});
        return roomOf(unhex(answer.at("arguments").at("payload")));
    }

    Client6 client{1, "1", "sw"};
};

TEST_F(Renewal6, AUnicastRenewGetsTheRoomOfTheLastRelayedMessage) {
    for (const double cache : {0.0, 0.9}) {
        json config = keaConfig(6);
        if (cache > 0 || string(KEA_VERSION) >= "3") {
            config["cache-threshold"] = cache;
        }
        Kea &kea = start(6, config);
        plugInto("1");
        client.lease();
        EXPECT_EQ(notedRoom(kea), "101");
        int port = 1;
        for (const int type : {RENEW, REBIND, REQUEST6, CONFIRM, INFORMATION_REQUEST}) {
            port = 3 - port;
            plugInto(std::to_string(port));
            client.send(type);
            EXPECT_EQ(notedRoom(kea), std::to_string(100 + port)) << type << " " << cache;
        }
        client.relays.clear();
        client.send(RENEW);
        EXPECT_EQ(notedRoom(kea), "no room");
        client.relays = {{"2001:db8:ff::8", {{18, "1"}, remoteId6("sw")}}};
        kea.stop();
    }
}

TEST_F(Renewal6, TheNoteLastsFromOneGrantToTheNext) {
    Kea &kea = start(6, keaConfigWithLeases(6));
    client.lease();
    awaitNextSecond();
    EXPECT_EQ(notedRoom(kea), "101");
    expire(kea, client.address);
    client.lease();
    client.send(REBIND);
    kea.stop();
    awaitNextSecond();
    kea.start();
    EXPECT_EQ(notedRoom(kea), "101");
}

TEST_F(Renewal6, KeepsADelegatedPrefixsPortAndTheRelaysClass) {
    import("class,country,ROOM\nannex,CH,annex");
    json config = keaConfig(6);
    config["subnet6"][1]["pd-pools"] = {
        {{"prefix", "2001:db8:8000::"}, {"prefix-len", 48}, {"delegated-len", 56}}};
    config["client-classes"] = {
        {{"name", "annex"}, {"test", "relay6[0].option[18].hex == 'annex'"}}};
    if (!TAKES_UNICAST6) {
        GTEST_SKIP() << "only a unicast message reads a prefix's note";
    }
    const Kea &kea = start(6, config);
    client.ia = 25;
    client.lease();
    EXPECT_EQ(notedRoom(kea), "101");
    plugInto("annex");
    EXPECT_EQ(client.send(REBIND).room(), "annex");
    EXPECT_EQ(notedRoom(kea), "annex");
}

TEST_F(Renewal6, Dhcp4OverDhcp6GetsTheInterfaceIdsRoom) {
    json four = keaConfig(4);
    json six = keaConfig(6);
    four["dhcp4o6-port"] = six["dhcp4o6-port"] = 6767;
    four["subnet4"][0]["4o6-interface"] = "eth0";
    start(4, four);
    start(6, six);
    const auto ask = [&](int type, const string &ciaddr, const Options &more, bool is_relayed) {
        const Socket socket(true, is_relayed ? 547 : 546);
        const string query =
            unhex("14000000") + pack({{87, Client4().message(type, "", ciaddr, more)}}, 2);
        socket.send("2001:db8:ff::1", is_relayed ? relayed6(query, client.relays) : query);
        return Reply::parse4(socket.receive(10).value().option(87));
    };
    const Reply offer = ask(DISCOVER, "", {}, true);
    EXPECT_EQ(offer.room(), "101");
    EXPECT_EQ(
        ask(REQUEST, "", {{50, addressBytes(offer.address)}, {54, offer.option(54)}}, true).room(),
        "101");
    EXPECT_EQ(ask(REQUEST, offer.address, {}, !TAKES_UNICAST6).room(), "101");
    plugInto("2");
    EXPECT_EQ(ask(REQUEST, offer.address, {}, true).room(), "102");
    EXPECT_EQ(ask(INFORM, offer.address, {}, !TAKES_UNICAST6).room(), "102");
}
