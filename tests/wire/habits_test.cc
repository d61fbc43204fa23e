// SPDX-License-Identifier: MPL-2.0
// Docks, laptops and hot desks, which are off at night, and what a repair leaves for them.
#include "tests/wire/watching.h"

#include <numeric>
#include <random>

using namespace support;

// Desk N is on Gi1/0/N at first, or for N above 8 on the second member, and has laptop N.
class Habits : public Watching {
protected:
    static constexpr int64_t HOUR = 3600;
    using Desks = std::vector<int>;

    void open(int64_t lease_time) {
        json config = keaConfigWithLeases(4);
        config["valid-lifetime"] = lease_time;
        kea = &start(4, config);
        clock.advance(DAY - clock.now % DAY + 8 * HOUR);
        for (int desk = 1; desk <= 16; desk++) {
            ports[desk] = desk;
        }
    }

    Options agentOf(int desk) const {
        return onStack((ports.at(desk) - 1) / 8 + 1, (ports.at(desk) - 1) % 8 + 1, id);
    }

    string dock(int laptop, int desk) const {
        Client4 client(100 + laptop);
        return plug(client, agentOf(desk));
    }

    // Returns the doubts of that morning.
    json workday(const Desks &present) {
        for (const int desk : present) {
            dock(desk, desk);
        }
        watch();
        clock.advance(10 * HOUR);
        watch();
        clock.advance(14 * HOUR);
        return watch();
    }

    void workdays(int count, const Desks &present) {
        for (int day = 0; day < count; day++) {
            EXPECT_EQ(workday(present), json::array());
        }
    }

    // Each desk's cable goes to the port that the next one's had.
    void rotate(const Desks &desks) {
        for (size_t i = 0; i + 1 < desks.size(); i++) {
            std::swap(ports[desks[i]], ports[desks[i + 1]]);
        }
    }

    Result change(const string &arguments) {
        Result result = tool(arguments);
        EXPECT_EQ(result.status, 0) << result.err;
        kea->command("civic-reload");
        watch();
        return result;
    }

    // For each desk: '.' if it is sent its room, '-' if none, and 'X' if another.
    string state(int desks) const {
        string marks;
        for (int desk = 1; desk <= desks; desk++) {
            marks += markOf(agentOf(desk), std::to_string((desk - 1) / 8 * 92 + 100 + desk));
        }
        return marks;
    }

    static string kindsOf(const json &doubts) {
        string kinds;
        for (const json &doubt : doubts) {
            kinds += (kinds.empty() ? "" : " ") + doubt["kind"].get<string>();
        }
        return kinds;
    }

    const Desks six = {1, 2, 3, 4, 5, 6};
    const Desks twelve = {1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12};
    const Kea *kea = nullptr;
    std::map<int, int> ports;
    string id = "00005e005301";
};

TEST_F(Habits, CablesThatAreSwappedSlowlyAreOneDoubt) {
    open(8 * DAY);
    for (const int desk : twelve) {
        plug(phones.emplace_back(desk), agentOf(desk));
    }
    watch();
    keepPhonesOn(4 * DAY);
    for (int desk = 1; desk < 12; desk += 2) {
        rotate({desk, desk + 1});
        plug(phones[desk - 1], agentOf(desk));
        plug(phones[desk], agentOf(desk + 1));
        EXPECT_EQ(kindsOf(watch()), desk == 1 ? "" : "repatched");
        clock.advance(3 * HOUR);
    }
    change("doubts 1 --apply");
    EXPECT_EQ(state(16), "............----");
}

TEST_F(Habits, DocksWithShortLeasesShowARepatch) {
    open(8 * HOUR);
    workdays(3, six);
    rotate(six);
    EXPECT_EQ(kindsOf(workday(six)), "repatched");
    change("doubts 1 --apply");
    EXPECT_EQ(state(8), "......--");
}

TEST_F(Habits, DocksWithShortLeasesShowANewSwitch) {
    open(8 * HOUR);
    workdays(3, six);
    id = "00005e005302";
    EXPECT_EQ(kindsOf(workday(six)), "replaced");
    change("doubts 1 --apply");
    EXPECT_EQ(state(16), "................");
}

TEST_F(Habits, HotDesksWithLongLeasesRaiseNothing) {
    string sheet = "parent,switch,port,jack,room\n";
    for (int port = 1; port <= 40; port++) {
        sheet += "elm,stack,Gi3/0/" + std::to_string(port) + ",H" + std::to_string(port) + "," +
                 std::to_string(300 + port) + "\n";
    }
    import(sheet);
    open(8 * DAY);
    std::mt19937 random(1);
    std::vector<int> desks(40);
    std::iota(desks.begin(), desks.end(), 1);
    for (int day = 0; day < 40; day++, clock.advance(DAY)) {
        for (size_t i = desks.size(); i > 1; i--) {
            std::swap(desks[i - 1], desks[random() % i]);
        }
        for (uint32_t person = 0; person < 40 && day % 7 < 5; person++) {
            Client4 laptop(100 + person);
            if (random() % 10 < 7) {
                plug(laptop, onStack(3, desks[person]));
            }
        }
        ASSERT_EQ(watch(), json::array()) << "on day " << day;
    }
}

TEST_F(Habits, FiveOfTwelveShowALikeForLikeReplacement) {
    open(8 * DAY);
    workdays(3, twelve);
    id = "00005e005302";
    workday({1, 2, 3, 4, 5});
    EXPECT_EQ(kindsOf(workday({1, 2, 3, 4, 5})), "replaced");
    change("doubts 1 --apply");
    EXPECT_EQ(state(16), "................");
    EXPECT_EQ(occurrences(ok("list"), "--switch stack"), occurrences(ok("list"), "--switch"));
    workdays(3, twelve);

    EXPECT_TRUE(warned(change("import a.csv"), {"a.csv:2", "stack was replaced"}));
    EXPECT_EQ(state(16), "................");
    change("import a.csv --force");
    EXPECT_EQ(state(2), "--");
}

TEST_F(Habits, TheBoardroomDoesNotBecomeAnOffice) {
    constexpr int BOARDROOM = 16;
    open(8 * DAY);
    workdays(4, six);
    rotate(six);
    workday({1, 2, 3, 4, 5});
    dock(6, BOARDROOM);
    watch();
    change("doubts 1 --apply");
    EXPECT_EQ(state(16), ".....-----------");

    workday(six);
    EXPECT_EQ(kindsOf(workday(six)), "found");
    EXPECT_EQ(tool("doubts").status, 0);
    change("doubts found --apply");
    EXPECT_EQ(state(16), "......----------");
    EXPECT_TRUE(clean(tool("doubts found --apply")));
}

TEST_F(Habits, AJackThatWasFoundAtABorrowedDeskIsQuestionedAgain) {
    open(8 * DAY);
    workdays(4, six);
    rotate(six);
    workday({1, 2, 3, 4, 5});
    change("doubts 1 --apply");
    for (int day = 0; day < 3; day++) {
        clock.advance(DAY);
        dock(6, 16);
        watch();
    }
    EXPECT_TRUE(clean(tool("doubts found --apply")));
    kea->command("civic-reload");
    clock.advance(DAY);
    workday(six);
    EXPECT_EQ(kindsOf(workday(six)), "repatched");
    change("doubts repatched --apply");
    EXPECT_EQ(state(16), "......----------");
}

TEST_F(Habits, ALaptopThatHasGoneToAnotherSwitchAlonePlacesNothing) {
    open(8 * DAY);
    workdays(4, six);
    import("parent,switch,switch-format,port,room\nelm,next,text,1,900");
    kea->command("civic-reload");
    rotate({1, 2, 3, 4});
    const Options elsewhere = {{1, "1"}, {2, "next"}};
    for (int day = 0; day < 2; day++) {
        Client4 mover(106);
        plug(mover, elsewhere);
        workday({1, 2, 3, 4, 5});
    }
    change("doubts repatched --apply");
    EXPECT_EQ(state(6), ".....-");
    EXPECT_EQ(markOf(elsewhere, "900"), '.');
}

TEST_F(Habits, AnUnplacedJackThatNeverMovedIsFoundOnItsOwnPort) {
    ok("set --switch stack --port Gi1/0/1-8 jack=");
    open(8 * DAY);
    workdays(4, six);
    rotate({1, 2, 3, 4});
    workday({1, 2, 3, 4});
    change("doubts 1 --apply");
    EXPECT_EQ(state(6), "....--");
    workday(six);
    workday(six);
    change("doubts found --apply");
    EXPECT_EQ(state(6), "......");
    EXPECT_THAT(ok("export --where room=105"), Not(HasSubstr("was on")));
}

TEST_F(Habits, AWalkTestFindsAnUnplacedJack) {
    open(8 * DAY);
    workdays(3, six);
    rotate({1, 2, 3, 4, 5, 6, 7});
    workday(six);
    workday(six);
    change("doubts 1 --apply");
    Client4 tester(50);
    plug(tester, agentOf(7));
    EXPECT_TRUE(refused(ask("verify " + tester.address + " jack=A17"), {"doubt 2"}));
    change("doubts 2 --apply");
    EXPECT_EQ(state(8), ".......-");

    plug(tester, agentOf(1));
    EXPECT_TRUE(refused(ask("verify " + tester.address + " room=999"), {"doubt 3"}));
    change("doubts failed-test --apply");
    EXPECT_EQ(state(8), "-......-");
}
