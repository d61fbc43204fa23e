// SPDX-License-Identifier: MPL-2.0
// Nothing is lost: killed writers, full disks, writers at once, foreign files and limits.
#include "tests/support/workspace.h"
#include "tests/unit/old_formats.h"

#include <fcntl.h>
#include <filesystem>
#include <set>
#include <sys/file.h>
#include <unistd.h>

using namespace support;

class Durability : public Workspace {
protected:
    Durability() {
        import("port,country,ROOM\n1,CH,old");
        sh("cp civic.db old.db; (echo port,country,ROOM; seq -f '%g,CH,new' 1500) >big.csv; cp "
           "old.db new.db; kea-civic --db new.db import big.csv");
        before = ok("export");
        after = ok("--db new.db export");
        sh("rm new.db* a.csv");
    }

    // Imports with the nth call of a kind disturbed. Returns nothing if there were fewer calls.
    static std::optional<Result> disturbed(const string &call, const string &how, int nth) {
        std::filesystem::copy_file("old.db", "next");
        std::filesystem::rename("next", "civic.db");
        const Result result = run("ASAN_OPTIONS=detect_leaks=0 strace -o trace -e 'trace=" + call +
                                  "' -e 'inject=" + call + ":" + how +
                                  ":when=" + std::to_string(nth) + "' kea-civic import big.csv");
        return contains(readFile("trace"), "INJECTED") || result.status == 128 + SIGKILL
                   ? std::optional(result)
                   : std::nullopt;
    }

    static int filesOfDatabase() {
        int count = 0;
        for (const auto &entry : std::filesystem::directory_iterator(".")) {
            count += entry.path().filename().string().rfind("civic.db", 0) == 0 ? 1 : 0;
        }
        return count;
    }

    static inline const Strings CALLS = {"flock",  "/^unlink", "sendfile", "pwrite64", "fchown",
                                         "fchmod", "fsync",    "/^link",   "/^rename"};
    string before;
    string after;
};

TEST_F(Durability, AnImportKilledAtAnyPointLeavesTheOldFileOrTheNew) {
    std::multiset<string> outcomes;
    for (const string &call : CALLS) {
        for (int nth = 1; disturbed(call, "signal=KILL", nth); nth++) {
            const string content = ok("export");
            ASSERT_TRUE(content == before || content == after) << call << " " << nth;
            EXPECT_LE(filesOfDatabase(), 4);
            outcomes.insert(content);
        }
    }
    EXPECT_GT(outcomes.count(before), 30U);
    EXPECT_GT(outcomes.count(after), 0U);
    EXPECT_EQ(sh("ls civic.db*"), "civic.db\ncivic.db.previous\n");
}

TEST_F(Durability, AFailedCallEitherChangesNothingOrDoesNotMatter) {
    for (const string &call : CALLS) {
        for (int nth = 1; const auto result = disturbed(call, "error=ENOSPC", nth); nth++) {
            ASSERT_LE(result->status, 1) << result->err;
            ASSERT_EQ(ok("export"), result->status == 0 ? after : before)
                << call << " " << nth << result->err;
        }
    }
}

TEST_F(Durability, AFullDiskIsNamedAndLeavesNoScratchFile) {
    sh("mkdir small");
    const size_t kib = readFile("old.db").size() / 1024;
    for (const size_t space : {kib + 4, 2 * kib + 4, 2 * kib + 40}) {
        const string size = std::to_string(space) + "k";
        const Result result =
            run("unshare --mount bash -c 'mount -t tmpfs -o size=" + size +
                " none small; cp old.db small/civic.db; cd small; "
                "kea-civic import ../big.csv; echo $?; ls; cmp civic.db ../old.db'");
        EXPECT_EQ(result.out, "1\ncivic.db\n") << result.err;
        EXPECT_THAT(result.err, HasSubstr("free space"));
        EXPECT_EQ(result.status, 0);
    }
    EXPECT_TRUE(refused(run("ulimit -f 68; kea-civic import big.csv"), {"free space"}));
    EXPECT_TRUE(refused(civic("export >/dev/full"), {"cannot write"}));
}

TEST_F(Durability, EveryOneOfSeveralWritersAtOnceGetsItsWriteIn) {
    sh("rm civic.db; for i in $(seq 12); do (printf 'name,country\\nl%s,CH\\n' $i | kea-civic "
       "import - && kea-civic bind l$i --port $i &&"
       " kea-civic lookup --port $i || touch failed) & done; wait; test ! -e failed");
    EXPECT_THAT(ok("check"), HasSubstr("\nlocations: 12, bindings: 12, errors: 0"));
    EXPECT_EQ(sh("ls civic.db*"), "civic.db\ncivic.db.previous\n");
}

TEST_F(Durability, OwnerModeAndLinksAreKeptAndANewFileIsReadable) {
    sh("umask 077; kea-civic --db 'new ?#%.db' import big.csv; kea-civic --db 'new ?#%.db' lookup "
       "--port 1");
    EXPECT_EQ(sh("stat -c %a new*.db"), "644\n");
    // Only the real root can give a file away.
    const string access = sh("chown 12:34 civic.db || true; chmod 640 civic.db; ln -s civic.db "
                             "link.db; stat -c %u:%g:%a civic.db");
    ok("--db link.db import big.csv");
    EXPECT_EQ(ok("export"), after);
    EXPECT_EQ(sh("stat -c %u:%g:%a civic.db"), access);
}

TEST_F(Durability, AForeignDamagedOrNewerFileIsRefusedAndLeftAlone) {
    const std::vector<std::pair<string, string>> files = {
        {"cp big.csv civic.db", "not a kea-civic database"},
        {"rm civic.db; sqlite3 civic.db 'CREATE TABLE location (a)'", "not a kea-civic database"},
        {"cp old.db civic.db; sqlite3 civic.db 'PRAGMA user_version = 4'", "newer version"},
        {"head -c 5000 old.db >civic.db", "damaged"},
    };
    for (const auto &[making, message] : files) {
        sh(making);
        const string bytes = readFile("civic.db");
        for (const char *command : {"import big.csv", "import --dry-run big.csv",
                                    "bind a --default", "list", "lookup", "export", "check"}) {
            EXPECT_TRUE(refused(civic(command), {"civic.db: error: ", message})) << command;
        }
        EXPECT_EQ(readFile("civic.db"), bytes);
    }
}

TEST_F(Durability, ADatabaseOfFormat1OpensWholeAndTakesChanges) {
    SKIP_WITHOUT_OLD_FORMATS();
    sh("cp " + shellWord(SOURCE_DIR "/tests/fixtures/format-1.db") +
       " civic.db; chmod u+w civic.db");
    EXPECT_EQ(ok("export"), readFile(SOURCE_DIR "/tests/fixtures/format-1.csv"));
    EXPECT_EQ(lookedUp("--switch lib-sw1 --port Gi1/0/5"), payload("US", {{0, "en"},
                                                                          {1, "OR"},
                                                                          {3, "Exampleton"},
                                                                          {18, "Street"},
                                                                          {19, "410"},
                                                                          {24, "97000"},
                                                                          {25, "Library"},
                                                                          {27, "1"},
                                                                          {28, "104"},
                                                                          {29, "library"},
                                                                          {34, "Alder"}}));
    ok("import --dry-run big.csv");
    ok("import big.csv");
    EXPECT_THAT(ok("check"), HasSubstr("locations: 1513, bindings: 1515, errors: 0"));
}

TEST_F(Durability, InputPastALimitIsRefusedUnderACapOnMemoryAndTime) {
    const auto repeated = [](const string &text, const string &count) {
        return "yes " + shellWord(text) + " | head -n " + count + " | tr -d '\\n'";
    };
    const std::vector<std::tuple<string, string, string>> cases = {
        {"a.csv", "truncate -s 300M a.csv", "limit of 268435456 bytes"},
        {"a.xml", "truncate -s 2M a.xml", "limit of 1048576 bytes"},
        {"a.csv", "(echo port,country; yes 1,CH | head -n 2000001) >a.csv",
         "limit of 2000000 rows"},
        {"a.csv", "(printf 'port,room\\n1,\"'; head -c 50M /dev/zero | tr '\\0' x) >a.csv",
         "limit of 4096 bytes"},
        {"a.csv", "(echo port,room; " + repeated("1,", "100000") + ") >a.csv",
         "limit of 1024 columns"},
        {"a.xml", repeated("<a>", "100000") + " >a.xml", "limit of 64"},
        {"a.xml", "(printf '<a'; seq -f ' a%g=\"\"' 50000) >a.xml", "limit of 1000 attributes"},
        {"a.xml",
         "(printf '<civicAddress xmlns=\"" CIVIC_NS "\" xmlns:x=\"urn:x\">'; " +
             repeated("<x:a>1</x:a>", "50000") + "; echo '</civicAddress>') >a.xml",
         "more than 256 values"},
    };
    // A sanitizer reserves terabytes of addresses.
    const string caps =
        string(ASAN_PRELOAD).empty() ? "ulimit -t 10 -v 500000; " : "ulimit -t 60; ";
    for (const auto &[file, making, message] : cases) {
        run("rm -f a.*; " + making);
        EXPECT_TRUE(refused(run(caps + "kea-civic import " + file), {message}));
    }
    EXPECT_EQ(ok("export"), before);
}

TEST_F(Durability, AnEditorThatCouldUndoTheChangeKeepsWritersOut) {
    import("port,country\n0,CH");
    for (const auto &[mode, typed] : {std::pair{"WAL", "SELECT count(*) FROM location;"},
                                      {"WAL", ".databases"},
                                      {"DELETE", "BEGIN IMMEDIATE;"}}) {
        sh(string("rm -f ready input; mkfifo input; sqlite3 civic.db 'PRAGMA journal_mode = ") +
           mode + "'");
        writeFile("typed", string(typed) + "\n.once ready\nSELECT 1;\n");
        Process editor("sqlite3 -init typed civic.db 0<>input", "editor.log");
        waitUntil("the editor idles", [] { return readFile("ready") == "1\n"; });
        for (const char *command : {"import big.csv", "undo"}) {
            EXPECT_TRUE(refused(civic(command), {"has the database open"})) << typed;
        }
        writeFile("input", ".quit\n");
        editor.stop(0);
    }
    ok("import big.csv");
}

TEST_F(Durability, UndoNeedsNoSpaceAndSaysWhatADamagedFileLoses) {
    ok("import big.csv");
    EXPECT_EQ(sh("mkdir small; unshare --mount bash -c 'mount -t tmpfs -o size=1m none small; cp "
                 "civic.db* small; cd small; cat /dev/zero >rest 2>&-; kea-civic undo >&2 && "
                 "kea-civic export'"),
              before);
    sh("truncate -s 5000 civic.db");
    EXPECT_TRUE(refused(civic("list"), {"loses the last change"}));
    const Result result = civic("undo");
    EXPECT_TRUE(warned(result, {"the last change", "is lost"}));
    EXPECT_THAT(result.out, Not(HasSubstr("redo")));
    EXPECT_TRUE(refused(civic("undo"), {"damaged"}));
    EXPECT_EQ(ok("export"), before);
}

TEST_F(Durability, ADanglingLinkStaysALink) {
    sh("mkdir here there; ln -s ../there/real.db here/link.db; ln -s nowhere/real.db lost.db");
    ok("--db here/link.db import big.csv");
    EXPECT_EQ(sh("stat -c %F here/link.db there/real.db"), "symbolic link\nregular file\n");
    EXPECT_TRUE(refused(civic("--db lost.db import big.csv"), {"folder"}));
    EXPECT_EQ(sh("readlink lost.db"), "nowhere/real.db\n");
}

TEST_F(Durability, AWriterThatWaitsSaysSo) {
    const int folder = open(".", O_RDONLY | O_CLOEXEC);
    ASSERT_EQ(flock(folder, LOCK_EX), 0);
    Process writer("kea-civic import big.csv", "writer.log");
    waitUntil("it says so", [] { return contains(readFile("writer.log"), "waiting for another"); });
    close(folder);
    EXPECT_EQ(writer.stop(0), 0);
    EXPECT_EQ(ok("export"), after);
}
