// SPDX-License-Identifier: MPL-2.0
// The database changes, well or badly, while Kea runs.
#include "tests/wire/wire.h"

#include <set>

using namespace support;

class Reload : public Wire {
protected:
    static json watchful(int family = 4) { return keaConfig(family, {{"reload-interval", 0.05}}); }
    static string room() { return Client4(1, "1", "sw").lease().room(); }

    static void awaitRoom(const string &expected) {
        waitUntil("the room is " + expected, [&] { return room() == expected; });
    }

    // Runs `action` again and again while perfdhcp runs, and returns the replies.
    static std::vector<Reply> underLoad(int rounds, const std::function<void(int)> &action) {
        Capture capture;
        Process load(perfdhcp(4, "-r 200 -R 1000 -p 120"), "perfdhcp.log");
        for (int round = 0; round < rounds; round++) {
            const size_t seen = capture.count;
            waitUntil("more replies arrive", [&] { return capture.count >= seen + 20; });
            action(round);
        }
        load.stop(SIGINT);
        std::vector<Reply> replies;
        for (const string &message : capture.repliesFrom(67)) {
            replies.push_back(Reply::parse4(message));
        }
        return replies;
    }
};

TEST_F(Reload, AnImportIsServedWithoutARestartByDefault) {
    provision();
    Kea &kea = start(4);
    setRoom("1", "new");
    awaitRoom("new");
    ok("undo");
    awaitRoom("101");
    EXPECT_GE(kea.statistic("civic-reloads"), 2);
}

TEST_F(Reload, SoIsAFileFromRsyncOrAnEditWithSqlite3) {
    provision();
    start(4, watchful());
    for (const string flags : {"", "--inplace"}) {
        sh("cp -p civic.db other.db; sqlite3 other.db \"UPDATE element SET value = 'r" + flags +
           "' WHERE name = 'ROOM'\"");
        sh("rsync -aI " + flags + " other.db civic.db");
        awaitRoom("r" + flags);
    }
    for (const string mode : {"DELETE", "PERSIST", "WAL"}) {
        sh("sqlite3 civic.db \"PRAGMA journal_mode = " + mode + "; UPDATE element SET value = '" +
           mode + "' WHERE name = 'ROOM'\"");
        awaitRoom(mode);
    }
}

TEST_F(Reload, AnEditInProgressIsNotServed) {
    provision();
    Kea &kea = start(4, watchful());
    sh("mkfifo commands");
    Process editor("sqlite3 civic.db <> commands", "editor.log");
    writeFile("commands", "PRAGMA journal_mode = WAL;\nUPDATE element SET value = 'edited' WHERE "
                          "name = 'ROOM';\n.print done\n");
    waitUntil("the edit is noticed", [&] { return contains(kea.log(), "live journal or WAL"); });
    EXPECT_EQ(room(), "101");
    EXPECT_TRUE(refused(civic("bind site --default"), {"being edited"}));
    writeFile("commands", ".quit\n");
    awaitRoom("edited");
}

TEST_F(Reload, WithIntervalZeroOnlyTheCommandReloads) {
    provision();
    Kea &kea = start(4, keaConfig(4, {{"reload-interval", 0}}));
    start(6, watchful(6));
    setRoom("1", "new");
    waitUntil("the other server has it",
              [] { return Client6(1, "1", "sw").lease().room() == "new"; });
    EXPECT_EQ(room(), "101");
    EXPECT_EQ(kea.command("civic-reload")["result"], 0);
    EXPECT_EQ(room(), "new");
}

TEST_F(Reload, UnderLoadEachReplyIsWhollyOldOrWhollyNew) {
    const auto version = [](int n) {
        import("switch,port,country,A3,ROOM\nsw,1,CH,City " + std::to_string(n) + "," +
               std::to_string(n));
    };
    version(0);
    Kea &kea = start(4, watchful());
    std::set<string> rooms;
    for (const Reply &reply : underLoad(20, [&](int round) { version(round + 1); })) {
        ASSERT_EQ(reply.civic(), payload("CH", {{3, "City " + reply.room()}, {28, reply.room()}}));
        rooms.insert(reply.room());
    }
    EXPECT_GE(rooms.size(), 5U);
    EXPECT_EQ(kea.statistic("civic-failed-reloads"), 0);
}

TEST_F(Reload, ABadFileLeavesTheLastGoodIndexAndIsLoggedOnce) {
    provision();
    sh("cp civic.db good.db");
    Kea &kea = start(4, watchful());
    const std::vector<std::pair<string, string>> faults = {
        {"rm civic.db", "No such file or directory; check the path"},
        {"head -c -100 good.db >bad", "the file is truncated; restore it"},
        {"head -c 8192 good.db >bad", "damaged"},
        {"cp good.db bad; yes | head -c 4096 | dd of=bad bs=4096 seek=4 conv=notrunc "
         "iflag=fullblock || true",
         "damaged"},
        {"sqlite3 bad 'CREATE TABLE t (a)'", "not a kea-civic database; check the path"},
        {"echo 'name,parent' >bad", "not a kea-civic database"},
        {"touch bad", "not a kea-civic database"},
        {"cp good.db bad; sqlite3 bad 'PRAGMA user_version = 99'", "upgrade kea-civic"},
    };
    size_t logged = 0;
    for (const auto &[fault, message] : faults) {
        sh(fault + "; [ ! -e bad ] || mv bad civic.db");
        waitUntil("the fault is seen", [&] {
            return !kea.command("civic-status")["arguments"]["last-error"].is_null();
        });
        const json again = kea.command("civic-reload");
        EXPECT_EQ(again["result"], 1);
        EXPECT_THAT(again["text"].get<string>(), HasSubstr(message));
        EXPECT_EQ(room(), "101");
        EXPECT_EQ(occurrences(kea.log(), "CIVIC_DATABASE_FAILED"), ++logged) << fault;
        sh("cp good.db next; mv next civic.db");
        waitUntil("it recovers",
                  [&] { return kea.command("civic-status")["arguments"]["last-error"].is_null(); });
    }
    EXPECT_EQ(kea.statistic("civic-failed-reloads"), 2 * static_cast<int64_t>(faults.size()));
}

TEST_F(Reload, KeaServesLeasesWithoutADatabaseAndPicksItUpLater) {
    Kea &kea = start(4, watchful());
    EXPECT_THAT(kea.log(), HasSubstr("civic.db: cannot open the database"));
    EXPECT_EQ(kea.command("civic-status")["arguments"]["loaded"], false);
    Client4 client(2, "2", "sw");
    EXPECT_EQ(client.lease().room(), "no option");
    provision();
    awaitRoom("101");
    EXPECT_EQ(client.renew().room(), "102");
}

TEST_F(Reload, ALocationMadeInvalidByHandIsReportedAndItsClientsFallToTheNextRank) {
    provision();
    Kea &kea = start(4, watchful());
    sh("sqlite3 civic.db \"UPDATE element SET value = hex(zeroblob(200)) WHERE value = '101'\"");
    awaitRoom("no room");
    EXPECT_EQ(Client4(2, "2", "sw").lease().room(), "102");
    waitUntil("it is logged",
              [&] { return contains(kea.log(), "in 'site' is invalid: ROOM is 400 bytes"); });
    EXPECT_EQ(kea.command("civic-status")["arguments"]["invalid"], 1);
}

TEST_F(Reload, ReconfigurationAndShutdownUnderLoadNeitherCrashNorLeak) {
    provision();
    Kea &kea = start(4, watchful());
    const auto held = [&] {
        return sh("ls /proc/" + std::to_string(kea.process->pid) + "/{fd,task} | wc -l");
    };
    const string before = held();
    const auto replies = underLoad(8, [&](int round) {
        setRoom("2", std::to_string(round));
        EXPECT_EQ(kea.command("config-reload")["result"], 0);
    });
    for (const Reply &reply : replies) {
        ASSERT_EQ(reply.room(), "101");
    }
    waitUntil("descriptors and threads are as before", [&] { return held() == before; });
    EXPECT_GE(kea.statistic("civic-sent"), static_cast<int64_t>(replies.size()))
        << "counters go on across reconfigurations";
    underLoad(1, [&](int) { EXPECT_EQ(kea.stop(), 0) << kea.log(); });
}

TEST_F(Reload, TheHookTakesNoLockAndOpensNothingForWriting) {
    provision();
    Kea kea(host, 4, watchful());
    kea.start("ASAN_OPTIONS=detect_leaks=0 strace -f -y -o trace -e trace=%file,fcntl,flock");
    setRoom("1", "new");
    awaitRoom("new");
    kea.command("shutdown");
    kea.stop(0);
    // Kea's own files are its pid file and its control socket.
    const string calls = sh("grep -v -e 'kea4.*\\.pid' -e 'kea4\\.socket' -e /dev/null trace");
    EXPECT_GE(occurrences(calls, "civic.db\", O_RDONLY"), 2U);
    for (const char *forbidden :
         {"O_RDWR|", "O_WRONLY|", "O_CREAT", "SETLK", "flock(", "unlink", "mkdir", "rename"}) {
        EXPECT_FALSE(contains(calls, forbidden)) << forbidden;
    }
}
