// SPDX-License-Identifier: MPL-2.0
// The note and civic-locate with leases in SQL, which stores an expiry and not a grant's time.
// KEA_CIVIC_LEASES runs all other tests on the wire that way too.
#include "tests/support/sql.h"
#include "tests/wire/wire.h"

using namespace support;

class SqlLeases : public Wire, public testing::WithParamInterface<string> {
protected:
    void SetUp() override {
        if (!hasSqlServer(GetParam())) {
            GTEST_SKIP() << "it needs the SQL server, and a second user";
        }
        provision();
    }

    Kea &serve(int family, const json &classes = json::array()) {
        json config = keaConfig(family);
        if (!classes.empty()) {
            config["client-classes"] = classes;
        }
        Kea &kea = add(host, family, config);
        kea.keepLeasesIn(GetParam());
        kea.start();
        return kea;
    }
};

INSTANTIATE_TEST_SUITE_P(Backends, SqlLeases, testing::Values("postgresql", "mysql"));

TEST_P(SqlLeases, AreGrantedWithAZeroByteInTheNameOfAClass) {
    if (string(KEA_VERSION) < "2.4") {
        GTEST_SKIP() << "this Kea has no template classes";
    }
    const string port = unhex("0004000a0107");
    import("parent,switch,port,ROOM\nsite,sw,1/7,107");
    serve(4, {{{"name", "port"}, {"template-test", "relay4[1].hex"}}});
    serve(6, {{{"name", "port"}, {"template-test", "relay6[0].option[18].hex"}}});
    Client4 four(1, port, "sw");
    EXPECT_EQ(four.lease().room(), "107");
    EXPECT_EQ(four.renew().room(), "107");
    EXPECT_NE(Client6(2, port, "sw").lease().address, "");
}

TEST_P(SqlLeases, KeepThePortThroughRenewalsAndARestartAndAreLocated) {
    Kea &four = serve(4);
    Kea &six = serve(6);
    Client4 client4(1, "1", "sw");
    Client6 client6(2, "2", "sw");
    // A unicast Renew gets the subnet of Kea's own link.
    client6.relays = {{"2001:db8:ff::8", {{18, "2"}, remoteId6("sw")}}};
    client4.lease();
    client6.lease();
    for (int round = 0; round < 2; round++) {
        awaitNextSecond();
        EXPECT_EQ(client4.renew().room(), "101");
        EXPECT_EQ((TAKES_UNICAST6 ? client6.unicast(RENEW) : client6.send(RENEW)).room(), "102");
        for (const auto &[key, room] :
             std::vector<std::pair<string, string>>{{client4.address, "101"},
                                                    {"02:00:00:00:00:01", "101"},
                                                    {client6.address, "102"},
                                                    {"02:00:00:00:00:02", "102"}}) {
            EXPECT_THAT(ok("locate --socket kea4.socket --socket kea6.socket " + key),
                        testing::ContainsRegex("room +" + room));
        }
        for (Kea *kea : {&four, &six}) {
            EXPECT_EQ(kea->stop(), 0);
            if (round == 0) {
                kea->start();
            }
        }
    }
}

TEST_P(SqlLeases, ThatCannotBeReadCostARelayedInformNoAddress) {
    Kea kea(host, 4, keaConfig(4), "broken");
    kea.keepLeasesIn(GetParam());
    kea.start();
    Client4 client(1, "1", "sw");
    client.lease();
    runSql(GetParam(), "broken4", "alter table lease4 rename to away;");
    EXPECT_EQ(client.informThroughRelay().room(), "101");
    runSql(GetParam(), "broken4", "alter table away rename to lease4;");
    EXPECT_EQ(kea.stop(), 0);
    EXPECT_THAT(kea.log(), HasSubstr("CIVIC_CALLOUT_FAILED pkt4_send"));
}
