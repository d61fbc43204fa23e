// SPDX-License-Identifier: MPL-2.0
// Input that is too large, and memory that runs out.
#include "tests/support/workbook.h"
#include "tests/support/workspace.h"

#include <random>

using namespace support;
using Exhaustion = Workspace;

TEST_F(Exhaustion, RangesCountTowardsTheLimitBeforeTheyAreExpanded) {
    string sheet = "switch,switch-format,port,country\n";
    for (int i = 0; i < 10000; i++) {
        sheet += "sw" + std::to_string(i) + ",text,1-1024,CH\n";
    }
    writeFile("a.csv", sheet);
    const string cap = string(ASAN_PRELOAD).empty() ? "ulimit -v 300000; " : "";
    EXPECT_TRUE(
        refused(run(cap + "kea-civic import a.csv"), {"a.csv:1955", "limit of 2000000 bindings"}));
}

// A seeded choice of them; all with EVERY_ALLOCATION=yes.
TEST_F(Exhaustion, EachAllocationOfAnImportMayFail) {
    if (!string(ASAN_PRELOAD).empty()) {
        GTEST_SKIP() << "the sanitizer has its own malloc";
    }
    import("name,parent,switch,switch-format,port,country,city,jack,room\nhq,,,,,CH,Biel,,\n,hq,sw,"
           "text,9,,,J9,9");
    writeWorkbook("a.xlsx", {{"hq", textRows("jack,room\nJ1,Büro\nJ9,10")}});
    writeFile("b.csv",
              "parent,switch,port,jack,Kind\nhq,SW.example.org,1-3,J1,a\nhq,sw,4,,spare\n");
    writeFile("m", "fold-names\nwhen jack, room\nsplit tab={parent}\nwhen Kind=spare\nskip\n");
    sh("cp " EXAMPLES_DIR "/library.xml .; cp civic.db before.db");
    const auto attempt = [](const string &allocation) {
        return run(
            "cp before.db civic.db; FAIL_ALLOCATION=" + allocation +
            " LD_PRELOAD=" BUILD_DIR
            "/tests/libfailing_malloc.so kea-civic import --mapping m a.xlsx b.csv library.xml");
    };
    const Result whole = attempt("0");
    ASSERT_EQ(whole.status, 0) << whole.err;
    const string expected = ok("export");
    const string before = readFile("before.db");
    const int count = std::stoi(whole.err.substr(whole.err.rfind('\n', whole.err.size() - 2) + 1));
    const int step = getenv("EVERY_ALLOCATION") ? 1 : count / 60;
    std::mt19937 random(25); // NOLINT(cert-msc32-c,cert-msc51-cpp)
    int failures = 0;
    for (int start = 1; start <= count; start += step) {
        const string number = std::to_string(start + random() % step);
        for (const string &allocation : {number, number + "+"}) {
            const Result result = attempt(allocation);
            if (result.status == 0) {
                EXPECT_EQ(ok("export"), expected) << allocation;
            } else {
                EXPECT_TRUE(refused(result, {"memory"})) << allocation;
                EXPECT_TRUE(readFile("civic.db") == before) << allocation;
                failures++;
            }
        }
    }
    EXPECT_GT(failures, count / step);
}
