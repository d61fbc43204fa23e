// SPDX-License-Identifier: MPL-2.0
// Other people's programs as clients and judges, and the manual's own commands.
#include "tests/wire/wire.h"

#include <filesystem>

using namespace support;
using Clients = Wire;

TEST_F(Clients, TsharkReadsOption99FieldByField) {
    ok("import " + shellWord(EXAMPLES_DIR));
    start(4);
    Capture capture;
    Client4(1, "Gi1/0/5", "lib-sw4").discover();
    capture.save("offer.pcap");
    EXPECT_EQ(sh("tshark -r - -Y dhcp -T fields "
                 "-edhcp.option.civic_location.{what,country,ca_type,ca_value} <offer.pcap"),
              "2\tUS\t0,1,3,18,19,24,25,27,28,29,34\ten,OR,Exampleton,Street,410,97000,Library,1,"
              "104,library,Alder\n");
}

TEST_F(Clients, PerfdhcpCompletesItsExchangesWithTheHookAnswering) {
    provision();
    for (const int family : {4, 6}) {
        Kea &kea = start(family);
        Capture capture;
        const Result result = run(perfdhcp(family, "-r 50 -n 20 -n 20 -R 20 -W 2000000"));
        EXPECT_EQ(result.status, 0) << result.out << result.err;
        const Strings replies = capture.repliesFrom(family == 4 ? 67 : 547);
        EXPECT_GE(replies.size(), 40U);
        for (const string &reply : replies) {
            EXPECT_EQ(
                element((family == 4 ? Reply::parse4(reply) : Reply::parse6(reply)).civic(), 3),
                "Biel");
        }
        EXPECT_EQ(kea.statistic("civic-sent"), static_cast<int64_t>(replies.size()));
    }
}

class RealClient : public Wire {
protected:
    RealClient() {
        import("name,subnet,lang,country,A3,LOC\nsite,0.0.0.0/0,de,CH,Zürich," + string(200, 'x') +
               "\nsite,::/0,it,,Zurigo," + string(100, 'y'));
        start(4);
        start(6);
    }

    const string expected = payload("CH", {{0, "de"},
                                           {3, "Zürich"},
                                           {22, string(200, 'x')},
                                           {0, "it"},
                                           {3, "Zurigo"},
                                           {22, string(100, 'y')}});
    const int client = lan.addHost(0);
};

TEST_F(RealClient, TheDhclientHookKeepsTheAddressAsPidfLo) {
    writeFile("script", "#!/bin/sh\nPATH=" + shellWord(getenv("PATH")) + "\n. " +
                            shellWord(EXAMPLES_DIR "/dhclient-exit-hook") + "\n");
    sh("chmod +x script; cp \"$(command -v dhclient)\" .");
    for (const string family : {"4", "6"}) {
        const string file = "out/eth0.v" + family + ".xml";
        const Process dhclient("./dhclient -" + family + " -d --no-pid -cf " +
                                   shellWord(EXAMPLES_DIR "/dhclient.conf") +
                                   " -lf $PWD/leases -sf $PWD/script -e CIVIC_DIR=$PWD/out eth0",
                               "dhclient.log", client);
        waitUntil("dhclient writes " + file, [&] { return std::filesystem::exists(file); });
        EXPECT_THAT(readFile(file), HasSubstr("<presence"));
        EXPECT_EQ(unhex(ok("encode " + file)), expected);
    }
    sh("reason=RENEW interface=eth0 CIVIC_DIR=out ./script");
    EXPECT_FALSE(std::filesystem::exists("out/eth0.v4.xml"))
        << "a renewal without the option takes the address away";
}

TEST_F(RealClient, DhcpcdAsksWithTheExampleConfiguration) {
    writeFile("script", "#!/bin/sh\n[ -z \"$new_geoconf_civic$new_dhcp6_geoconf_civic\" ] || echo "
                        "\"$new_geoconf_civic$new_dhcp6_geoconf_civic\" >" +
                            scratch.path + "/got\n");
    sh("chmod +x script; (cat " + shellWord(EXAMPLES_DIR "/dhcpcd.conf") +
       "; printf 'noarp\\nnodelay\\nnoipv6rs\\nia_na\\n') >conf");
    for (const string family : {"4", "6"}) {
        // It keeps its state under /run and /var/lib, and forks helpers.
        const Process dhcpcd("unshare --mount --pid --fork --kill-child --mount-proc sh -c 'mount "
                             "-t tmpfs none /run && mount -t tmpfs none /var/lib && mount --bind "
                             "/dev/null /etc/passwd && exec dhcpcd -B -" +
                                 family + " -f $PWD/conf -c $PWD/script eth0'",
                             "dhcpcd.log", client);
        waitUntil("dhcpcd reports the address", [] { return contains(readFile("got"), "\n"); });
        EXPECT_EQ(unhex(readFile("got")), expected);
        sh("rm got");
    }
}

// Runs the shell blocks of the guide in order. The client joins where the guide says to plug one
// in.
TEST_F(Clients, TheGuideLeadsFromAnEmptyDatabaseToALocatedClient) {
    Kea &kea = start(4, keaConfig(4, {{"reload-interval", 0.05}}));
    const auto follow = [&](const string &from, const string &to) {
        writeFile("steps", sh("sed -n '/^## " + from + "/,/^## " + to + "/p' " +
                              shellWord(SOURCE_DIR "/docs/setup.md") +
                              " | sed -n '/^```sh$/,/^```$/{/```/!p}' "));
        return sh("KEA_CIVIC_KEA_DIR=. bash -e -o pipefail steps");
    };
    Client4 client(1, unhex("000400640107"), unhex("000600005e005301"));
    follow("Give every", "See what");
    waitUntil("the building is served", [&] { return client.lease().room() == "no room"; });
    EXPECT_THAT(follow("See what", "Prove it"),
                testing::AllOf(HasSubstr("cisco-from-3"), HasSubstr("rank 1")));
    waitUntil("the room is served", [&] { return client.renew().room() == "204"; });
    EXPECT_THAT(follow("Prove it", "Find a"), HasSubstr("25 right, 0 wrong"));
    EXPECT_THAT(follow("Find a", "Keep it"), HasSubstr("LIB-2-005"));
    EXPECT_EQ(kea.command("civic-unmatched")["arguments"]["ports"], json::array());
}
