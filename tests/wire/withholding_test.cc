// SPDX-License-Identifier: MPL-2.0
// When no address is to be sent, and that a failure of the hook never costs a lease.
#include "tests/wire/wire.h"

#include <filesystem>

using namespace support;

class Withholding : public Wire {
protected:
    Withholding() { provision(); }

    static string room(int family, uint32_t number) {
        return (family == 4 ? Client4(number, "1", "sw").lease()
                            : Client6(number, "1", "sw").lease())
            .room();
    }
};

TEST_F(Withholding, NeverSendCountsWhereverKeaTakesIt) {
    if (string(KEA_VERSION) < "2.4") {
        GTEST_SKIP() << "this Kea has no never-send";
    }
    for (const int family : {4, 6}) {
        const string subnets = "/subnet" + std::to_string(family);
        const json host = {{family == 4 ? "hw-address" : "duid",
                            family == 4 ? "02:00:00:00:00:01" : "00:03:00:01:02:00:00:00:00:01"}};
        json base = keaConfig(family);
        base[json::json_pointer(subnets + "/0/reservations")] = {host};
        base["client-classes"] = {{{"name", "guests"}, {"test", "member('ALL')"}}};
        base["shared-networks"] = {
            {{"name", "n"}, {subnets.substr(1), {base[subnets.substr(1)][0]}}}};
        base[subnets.substr(1)].erase(0);
        Kea &kea = start(family, base);
        const string own = "/shared-networks/0" + subnets + "/0";
        for (const string &level :
             Strings{"", "/client-classes/0", "/shared-networks/0", own, own + "/pools/0",
                     own + "/reservations/0", subnets + "/1"}) {
            json config = base;
            config[json::json_pointer(level + "/option-data")] = {{{"code", family == 4 ? 99 : 36},
                                                                   {"never-send", true},
                                                                   {"csv-format", false},
                                                                   {"data", "024348"}}};
            kea.reconfigure(config);
            EXPECT_EQ(room(family, 1), level == subnets + "/1" ? "101" : "no option") << level;
        }
    }
}

TEST_F(Withholding, AReservationIsLookedUpOnceAndOnlyWhereKeaLooks) {
    if (string(KEA_VERSION) < "2.4") {
        GTEST_SKIP() << "this Kea has no never-send";
    }
    json config = keaConfig(4);
    config["subnet4"][0]["reservations"] = {{{"hw-address", "02:00:00:00:00:01"}}};
    config["loggers"][0].update({{"severity", "DEBUG"}, {"debuglevel", 40}});
    const Kea &kea = start(4, config);
    Client4 client(1, "1", "sw");
    client.extra = {{61, "id"}};
    const string lookup = "HOSTS_CFG_GET_ONE_SUBNET_ID_IDENTIFIER ";
    const size_t while_starting = occurrences(kea.log(), lookup);
    const auto lookups = [&] { return occurrences(kea.log(), lookup) - while_starting; };
    client.asks = false;
    client.discover();
    const size_t keas_own = lookups();
    client.asks = true;
    EXPECT_EQ(client.discover().room(), "101");
    EXPECT_GT(lookups(), 2 * keas_own);
    EXPECT_LE(lookups(), 3 * keas_own);
}

TEST_F(Withholding, TheHooksOwnParametersWorkOnEveryVersion) {
    for (const int family : {4, 6}) {
        json config =
            keaConfig(family, {{"never-send-subnets", {"192.0.2.0/24", "2001:db8:1::/48"}}});
        Kea &kea = start(family, config);
        EXPECT_EQ(room(family, 1), "no option");
        EXPECT_EQ(kea.statistic("civic-withheld"), 2);
        config = keaConfig(family, {{"never-send-subnets", {"203.0.113.0/24"}},
                                    {"never-send-classes", {"guests"}}});
        config["client-classes"] = {
            {{"name", "guests"},
             {"test", family == 4 ? "pkt4.transid == 2" : "pkt6.transid == 2"}}};
        kea.reconfigure(config);
        EXPECT_EQ(room(family, 1), "101");
        EXPECT_EQ(room(family, 2), "no option");
    }
}

TEST_F(Withholding, BootpGetsNoAddressInEitherOrderOfTheHooks) {
    for (const int at : {0, 1}) {
        json config = keaConfig(4, {{"always-send", true}});
        config["hooks-libraries"].insert(config["hooks-libraries"].begin() + at, keaHook("bootp"));
        Kea &kea = start(4, config);
        const Socket socket(false, 67);
        socket.send("198.51.100.1",
                    Client4().message(DISCOVER, "192.0.2.1", "", {}).substr(0, 240) + "\xff");
        const Reply reply = socket.receive(10).value();
        EXPECT_NE(reply.address, "");
        EXPECT_EQ(reply.room(), "no option");
        kea.stop();
    }
}

TEST_F(Withholding, NoReplyExceedsTheInterfacesMtuOrTheCeiling) {
    const string text(240, 'x');
    import("port,lang,country,ROOM,LMK,LOC\nbig,de,CH,big," + text + "," + text +
           "\nbig,fr,CH,big," + text + "," + text + "\nbig,it,CH,big," + text.substr(100) + ",");
    Client4 client(1, "big");
    client.extra = {{57, bigEndian(1500, 2)}};
    Kea &kea = start(4);
    EXPECT_GT(client.lease().size, 1400U);
    EXPECT_EQ(Process("ip link set eth0 mtu 1400", "ip.log", host).stop(0), 0);
    const Reply reply = client.lease();
    EXPECT_LE(reply.size, 1400U);
    EXPECT_EQ(reply.room(), "big");
    kea.reconfigure(keaConfig(4, {{"max-message-size", 1000}}));
    start(6, keaConfig(6, {{"max-message-size", 1000}}));
    for (const Reply &small : {client.lease(), Client6(1, "big").lease()}) {
        EXPECT_LE(small.size, 1000U);
        EXPECT_EQ(small.room(), "big");
    }
}

TEST_F(Withholding, AnExceptionInAnyCalloutCostsNoLease) {
    for (const string callout :
         {"pkt4_send", "lease4_select", "lease4_renew", "pkt6_send", "lease6_select",
          "lease6_renew", "lease6_rebind", "leases6_committed", "command_processed"}) {
        const int family = contains(callout, "6") ? 6 : 4;
        json config = keaConfig(family);
        std::filesystem::copy(BUILD_DIR "/tests/libsaboteur.so", "libsaboteur.so",
                              std::filesystem::copy_options::skip_existing);
        config["hooks-libraries"].insert(config["hooks-libraries"].begin(),
                                         json{{"library", scratch.path + "/libsaboteur.so"},
                                              {"parameters", {{"callout", callout}}}});
        Kea kea(host, family, config);
        kea.start();
        Client4 four(1, "1", "sw");
        Client6 six(1, "1", "sw");
        for (const Reply &reply :
             family == 4 ? std::vector{four.lease(), four.renew()}
                         : std::vector{six.lease(), six.send(RENEW), six.send(REBIND)}) {
            EXPECT_NE(reply.address, "") << callout;
        }
        EXPECT_EQ(kea.stop(), 0);
        EXPECT_THAT(kea.log(), HasSubstr("CIVIC_CALLOUT_FAILED " + callout + " failed"));
    }
}

TEST_F(Withholding, CountsStayRemoved) {
    Kea &kea = start(4);
    for (const string command : {"statistic-remove", "statistic-remove-all"}) {
        room(4, 1);
        EXPECT_EQ(kea.command(command, {{"name", "civic-sent"}})["result"], 0);
        EXPECT_FALSE(kea.command("statistic-get-all")["arguments"].contains("civic-sent"));
        room(4, 1);
        EXPECT_EQ(kea.statistic("civic-sent"), 2);
    }
}
