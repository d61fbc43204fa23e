// SPDX-License-Identifier: MPL-2.0
// Times and durations as people type them. The expected times are from date(1).
#include "tests/support/workspace.h"

extern "C" {
#include "base/tool/times.h"
}

using namespace support;

TEST(Times, AreRfc3339OrLocalAndNeverGuessed) {
    setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3", 1);
    tzset();
    base_findings findings{};
    int64_t time = 0;
    for (const char *text :
         {"2026-12-19T21:40:00Z", "2026-12-19 22:40", "2026-07-01 22:40:59",
          "2026-12-19t16:40:00.25-05:00", "2026-10-25T02:30+02:00", "2028-02-29 00:00"}) {
        EXPECT_TRUE(base_time_parse(text, &time, &findings)) << text;
        EXPECT_EQ(std::to_string(time) + "\n", sh("date +%s -d " + shellWord(text)));
    }
    for (const char *text : {"2026-10-25 02:30", "2026-03-29 02:30", "2026-02-29 10:00",
                             "2026-00-10 10:00", "2026-12-19", "yesterday", "2026-12-19 24:00",
                             "2026-12-19 22:40 CET", "2026-12-19 22:40+1", ""}) {
        EXPECT_FALSE(base_time_parse(text, &time, &findings)) << text;
    }
    unsetenv("TZ");
    tzset();
}

TEST(Times, ADurationHasItsUnit) {
    base_findings findings{};
    int64_t seconds = 0;
    for (const auto &[text, expected] :
         {std::pair{"1s", 1}, {"5m", 300}, {"12h", 43200}, {"90d", 7776000}}) {
        EXPECT_TRUE(base_duration_parse(text, &seconds, "it", &findings));
        EXPECT_EQ(seconds, expected);
    }
    for (const char *text :
         {"", "5", "0s", "-1s", "1.5h", "1w", "3 d", "1dd", "9999999999d", "4000d"}) {
        EXPECT_FALSE(base_duration_parse(text, &seconds, "it", &findings)) << text;
    }
}
