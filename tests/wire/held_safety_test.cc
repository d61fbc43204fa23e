// SPDX-License-Identifier: MPL-2.0
// The limits of kea-civic-held, its two processes, and its certificate.
#include "tests/wire/held.h"

#include <list>
#include <sys/resource.h>

using namespace support;

class HeldSafety : public Held {
protected:
    string serverProcess() const {
        return std::to_string(std::stoi(sh("grep -l '^PPid:\\s" + std::to_string(held->pid) +
                                           "$' /proc/[0-9]*/status -s | cut -d/ -f3; true")));
    }
};

TEST_F(HeldSafety, WhatIsNoRequestIsRefused) {
    serve();
    for (const string &body :
         {string(), string("<a"), "<!DOCTYPE locationRequest>" + heldRequest(),
          "<!DOCTYPE a [<!ENTITY e 'civic'>]>" + heldRequest("<locationType>&e;</locationType>")}) {
        EXPECT_EQ(outcome(post(phone.address, body)), "xmlError") << body;
    }
    EXPECT_EQ(outcome(post(phone.address, "<locationRequest/>")), "unsupportedMessage");
    EXPECT_EQ(outcome(post(phone.address, "<?xml version='1.0' encoding='ISO-8859-1'?>" +
                                              heldRequest("<!--\xfc-->"))),
              "101");
    EXPECT_EQ(ask(phone.address, "", "-X GET"), "405");
    EXPECT_EQ(ask(phone.address, "", "-H 'Accept: text/html'"), "406");
    for (const string flags : {"", "-H 'Transfer-Encoding: chunked'"}) {
        const size_t room = size_t{16} * 1024 - heldRequest().size();
        EXPECT_EQ(ask(phone.address, string(room, ' '), flags), "101");
        EXPECT_EQ(ask(phone.address, string(room + 1, ' '), flags), "413");
    }
    EXPECT_THAT(post(phone.address, heldRequest(), "-i"), HasSubstr("Cache-Control: no-store"));
}

TEST_F(HeldSafety, SlowClientsKeepNobodyOutAndAreCutOff) {
    rlimit files{};
    getrlimit(RLIMIT_NOFILE, &files);
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    serve();
    std::list<Connection> slow;
    for (int i = 0; i < 1100; i++) {
        slow.emplace_back("198.18.1." + std::to_string(1 + i % 200)).send("POST / HTTP/1.1\r\nX: ");
    }
    EXPECT_EQ(ask(call_server, device("ip", phone.address)), "101");
    EXPECT_EQ(ask(phone.address), "101");
    const auto open = [&] {
        return std::count_if(slow.begin(), slow.end(),
                             [](const Connection &c) { return c.isOpen(); });
    };
    EXPECT_LE(open(), 1024);
    waitUntil("even one that keeps sending is cut off",
              [&] { return !slow.back().send("x") && open() == 0; });
}

TEST_F(HeldSafety, AHandshakeThatWaitsLetsTheServerSleep) {
    makeCertificate("held");
    held = startHeld(host, "--cert held.pem --key held.key --socket kea4.socket");
    const Connection slow("192.0.2.7");
    slow.send(unhex("16030100c8"));
    EXPECT_EQ(outcome(post(phone.address, heldRequest(), "--cacert held.pem", "https")), "101");
    const string states =
        "cat /proc/" + serverProcess() + "/task/*/status | grep '^State:' | sort -u";
    waitUntil("all its threads sleep", [&] { return sh(states) == "State:\tS (sleeping)\n"; });
    EXPECT_TRUE(slow.isOpen());
}

TEST_F(HeldSafety, AGreedyClientIsRefusedAndOthersAreNot) {
    serve();
    waitUntil("it is refused", [] {
        bool refused = false;
        for (int i = 0; i < 20; i++) {
            const Connection connection("192.0.2.7");
            connection.send(httpPost(heldRequest()));
            refused |= contains(connection.receive(), " 429 ");
        }
        return refused;
    });
    std::list<Connection> many;
    for (int i = 0; i < 17; i++) {
        many.emplace_back("192.0.2.8");
    }
    waitUntil("the last is closed", [&] { return !many.back().isOpen(); });
    EXPECT_TRUE(many.front().isOpen());
    EXPECT_EQ(ask(phone.address), "101");
    EXPECT_EQ(ask(call_server, device("ip", phone.address)), "101");
}

// More than one command holds, and more than the channel to the broker does.
TEST_F(HeldSafety, QuestionsThatPileUpEachGetTheirOwnAnswer) {
    constexpr uint32_t PHONES = 30;
    std::vector<string> addresses;
    string sheet = "parent,switch,port,ROOM\n";
    for (uint32_t i = 0; i < PHONES; i++) {
        Client4 other(2 + i, "p" + std::to_string(i), "sw");
        other.lease();
        addresses.push_back(other.address);
        sheet += "site,sw," + other.agent[0].second + "," + std::to_string(200 + i) + "\n";
    }
    import(sheet);
    kea->command("civic-reload");
    serve();
    kill(kea->process->pid, SIGSTOP);
    std::list<Connection> waiting;
    for (uint32_t i = 0; i < 12 * PHONES; i++) {
        waiting.emplace_back(addresses[i % PHONES]).send(httpPost(heldRequest()));
    }
    EXPECT_EQ(outcome(post(phone.address, "<a")), "xmlError") << "the others are read by now";
    kill(kea->process->pid, SIGCONT);
    // On a busy machine the first may run out of time, but more than one command's 64 must not.
    size_t asked = 0;
    size_t answered = 0;
    for (const Connection &connection : waiting) {
        const string room = "<ROOM>" + std::to_string(200 + asked % PHONES) + "<";
        const string response = connection.receive();
        ASSERT_THAT(response, testing::AnyOf(HasSubstr(room), HasSubstr("\"timeout\"")));
        asked++;
        answered += occurrences(response, room);
    }
    EXPECT_GT(answered, 64U);
}

TEST_F(HeldSafety, OnlyTheBrokerReachesKeaAndBothEndTogether) {
    serve();
    EXPECT_EQ(sh("cat /proc/" + serverProcess() + "/task/*/status | grep '^Seccomp:' | sort -u"),
              "Seccomp:\t2\n");
    sh("kill -KILL " + serverProcess());
    EXPECT_EQ(held->stop(0), 1);
    serve();
    const string server = serverProcess();
    held->stop(SIGKILL);
    waitUntil("the server ends", [&] { return readFile("/proc/" + server + "/cmdline").empty(); });
}

TEST_F(HeldSafety, TheCertificateReloadsAndABadOneChangesNothing) {
    makeCertificate("old");
    makeCertificate("new");
    sh("cp old.pem held.pem; cp old.key held.key");
    held = startHeld(host, "--cert held.pem --key held.key --socket kea4.socket");
    const auto trusting = [&](const string &name) {
        return outcome(post(phone.address, heldRequest(), "--cacert " + name + ".pem", "https"));
    };
    const auto reload = [&](const string &step, const string &message, size_t times) {
        sh(step + "; kill -HUP " + std::to_string(held->pid));
        waitUntil(message, [&] { return occurrences(readFile("held.log"), message) == times; });
    };
    EXPECT_EQ(ask(phone.address), "000");
    reload("cp new.pem held.pem", "in use stays", 1);
    reload("rm held.key", "in use stays", 2);
    EXPECT_EQ(trusting("old"), "101");
    reload("cp new.key held.key", "is loaded", 2);
    EXPECT_EQ(trusting("new"), "101");
    EXPECT_EQ(trusting("old"), "000");
}

TEST_F(HeldSafety, AWrongCommandLineIsNamed) {
    const string base = "--listen 127.0.0.1:8443 --socket s ";
    writeFile("empty", "\n");
    for (const auto &[flags, status, message] : std::vector<std::tuple<string, int, string>>{
             {"", 2, "give --listen"},
             {base, 2, "--plain"},
             {base + "--plain --cert a", 2, "either"},
             {base + "--plain --user", 2, "needs a value"},
             {"--listen ::1:80 --socket s --plain", 2, "[::]:443"},
             {base + "--plain --call-server 192.0.2.1/24", 2, "192.0.2.0/24"},
             {base + "--plain --password-file empty", 2, "--call-server"},
             {base + "--plain --call-server ::1 --password-file empty", 1, "empty:1: "},
             {base + "--cert empty --key empty", 1, "in PEM"},
             {base + "--cert none --key empty", 1, "none: "},
             {base + "--plain --user no-such", 1, "no user"}}) {
        const Result result = run("timeout 20 kea-civic-held " + flags);
        EXPECT_EQ(result.status, status) << flags;
        EXPECT_THAT(result.err, HasSubstr(message));
    }
}
