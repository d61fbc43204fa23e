// SPDX-License-Identifier: MPL-2.0
// Re-patches and replacements as closets really have them: in waves, one after another, and with
// PCs behind the phones that notice nothing.
#include "tests/wire/watching.h"

#include <random>

using namespace support;

// Jack N is on Gi1/0/N at first, and is in room 10N.
class Rewiring : public Watching {
protected:
    static constexpr int JACKS = 8;
    static constexpr int64_t HOUR = 3600;
    using Jacks = std::vector<int>;

    void settleIn(const Jacks &with_phone, const Jacks &with_pc = {}) {
        kea = &start(4, longLeases(4));
        for (int jack = 1; jack <= JACKS; jack++) {
            ports[jack] = jack;
        }
        phonesAsk(with_phone);
        pcsAsk(with_pc);
        wait(4 * DAY);
    }

    Options agentOf(int jack) const { return onStack(1, ports.at(jack) + counts_from, id); }

    void ask(const Jacks &jacks, uint32_t first_number) {
        clock.advance(60);
        for (const int jack : jacks) {
            plug(clients.try_emplace(first_number + jack, first_number + jack).first->second,
                 agentOf(jack));
        }
        watch();
    }
    void phonesAsk(const Jacks &jacks) { ask(jacks, 0); }
    void pcsAsk(const Jacks &jacks) { ask(jacks, 20); }

    // Each jack's cable goes to the port that the next one's had.
    void rotate(const Jacks &jacks) {
        for (size_t i = 0; i + 1 < jacks.size(); i++) {
            std::swap(ports[jacks[i]], ports[jacks[i + 1]]);
        }
    }

    json wait(int64_t seconds) {
        clock.advance(seconds);
        for (auto &[number, client] : clients) {
            client.renew();
        }
        return watch();
    }

    void change(const string &arguments) {
        const Result result = tool(arguments);
        EXPECT_EQ(result.status, 0) << result.err;
        kea->command("civic-reload");
        watch();
    }

    // For each jack: '.' if it is sent its room, '-' if none, and 'X' if another.
    string state() const {
        string marks;
        for (int jack = 1; jack <= JACKS; jack++) {
            marks += markOf(agentOf(jack), "10" + std::to_string(jack));
        }
        return marks;
    }

    // Applies each doubt that comes, and expects no jack to get a wrong room by that.
    void applyAll() {
        for (int round = 0; round < 4; round++) {
            const json doubts = wait(600);
            if (doubts.empty()) {
                return;
            }
            const string before = state();
            change("doubts " + doubts[0]["id"].dump() + " --apply");
            const string after = state();
            for (size_t i = 0; i < after.size(); i++) {
                EXPECT_TRUE(after[i] != 'X' || before[i] == 'X')
                    << before << " became " << after << " by " << doubts[0];
            }
        }
        ADD_FAILURE() << "the doubts do not end: " << watch();
    }

    const Jacks all = {1, 2, 3, 4, 5, 6, 7, 8};
    const Kea *kea = nullptr;
    std::map<uint32_t, Client4> clients;
    std::map<int, int> ports;
    string id = "00005e005301";
    int counts_from = 0; // What the model adds to a port's number, beside the usual one.
};

TEST_F(Rewiring, APcThatMissedTheSecondRepatchIsNoWitnessOfTheFirst) {
    settleIn(all, {1, 2, 3});
    rotate({1, 2, 3});
    phonesAsk({1, 2, 3});
    pcsAsk({1, 2, 3});
    wait(DAY);
    rotate({3, 2, 1});
    phonesAsk({1, 2, 3});
    ASSERT_EQ(state(), "........");
    EXPECT_EQ(watch(), json::array());
}

TEST_F(Rewiring, APcDoesNotBringBackTheSwitchBeforeLast) {
    settleIn(all, {1, 2, 3});
    id = "00005e005302";
    phonesAsk(all);
    pcsAsk({1, 2, 3});
    applyAll();
    wait(5 * DAY);
    id = "00005e005303";
    phonesAsk(all);
    applyAll();
    EXPECT_EQ(state(), "........");
}

TEST_F(Rewiring, ANewModelThatShowsInTwoWavesIsCorrectedOnce) {
    settleIn(all);
    counts_from = -2;
    phonesAsk({6, 7, 8});
    applyAll();
    wait(3 * HOUR);
    phonesAsk({1, 2, 3, 4, 5});
    applyAll();
    EXPECT_EQ(state(), "........");
}

TEST_F(Rewiring, ThreeCablesThatMoveTwoPortsAlongAreNoNewModel) {
    settleIn({5, 6, 7});
    ports = {{1, 1}, {2, 2}, {3, 6}, {4, 7}, {5, 3}, {6, 4}, {7, 5}, {8, 8}};
    phonesAsk({5, 6, 7});
    applyAll();
    EXPECT_EQ(state(), "----...-");
}

TEST_F(Rewiring, AReplacementInWavesIsOneDoubt) {
    settleIn(all);
    id = "00005e005302";
    rotate({6, 7, 8});
    phonesAsk({1, 2, 3, 4, 5});
    wait(3 * HOUR);
    phonesAsk({6, 7, 8});
    EXPECT_EQ(watch().size(), 1U);
    applyAll();
    EXPECT_EQ(state(), "........");
}

TEST_F(Rewiring, AReplacementThatWasFirstTakenForARepatchLeavesOneSwitch) {
    settleIn(all);
    id = "00005e005302";
    phonesAsk({1, 2, 3});
    applyAll();
    wait(3 * HOUR);
    phonesAsk({4, 5, 6, 7, 8});
    applyAll();
    EXPECT_EQ(state(), "........");
    EXPECT_EQ(occurrences(ok("list"), "--switch stack"), occurrences(ok("list"), "--switch"));
}

TEST_F(Rewiring, TheLastWitnessesJoinTheirEventBeforeOrAfterItsRepair) {
    settleIn(all);
    for (const bool is_mended_first : {false, true}) {
        rotate({1, 2, 3, 4, 5});
        phonesAsk({1, 2, 3});
        if (is_mended_first) {
            applyAll();
        }
        wait(5 * HOUR);
        phonesAsk({4, 5});
        applyAll();
        EXPECT_EQ(state(), "........");
        wait(4 * DAY);
    }
}

TEST_F(Rewiring, ADoubtOutlastsAWitnessThatMovesOn) {
    settleIn(all);
    rotate({1, 2, 3});
    phonesAsk({1, 2, 3});
    wait(DAY);
    rotate({1, 7, 8});
    phonesAsk({1, 7, 8});
    applyAll();
    EXPECT_EQ(state(), "........");
}

TEST_F(Rewiring, ThePcsOfAnOfficeThatHasMovedAreDismissedWithItsPhones) {
    settleIn({1, 2, 3}, {1, 2, 3});
    ports = {{1, 4}, {2, 5}, {3, 6}};
    phonesAsk({1, 2, 3});
    change("doubts 1 --dismiss");
    wait(16 * HOUR);
    pcsAsk({1, 2, 3});
    EXPECT_EQ(watch(), json::array());
}

TEST_F(Rewiring, AJackIsKnownThroughACorrectedStreet) {
    settleIn(all);
    change("set elm RD=Ulme");
    wait(DAY);
    rotate({1, 2, 3});
    phonesAsk({1, 2, 3});
    applyAll();
    EXPECT_EQ(state(), "........");
}

TEST_F(Rewiring, ARoomWithoutAJacksLabelKeepsItsNewName) {
    ok("set --switch stack --port Gi1/0/1-8 jack=");
    ok("set --switch stack --port Gi1/0/1 room=old");
    settleIn(all);
    change("set --switch stack --port Gi1/0/1 room=101");
    wait(DAY);
    rotate({1, 2, 3});
    phonesAsk({1, 2, 3});
    applyAll();
    EXPECT_EQ(state(), "........");
}

TEST_F(Rewiring, WhatWasEnteredAfterTheMoveIsNotOverwritten) {
    ok("set --switch stack --port Gi1/0/1-8 jack=");
    settleIn(all);
    rotate({1, 2, 3});
    phonesAsk({1, 2, 3});
    writeFile("a.csv", "parent,switch,port,room\nelm,stack,Gi1/0/2,101A\nelm,stack,Gi1/0/"
                       "3,102A\nelm,stack,Gi1/0/1,103A");
    change("import a.csv");
    EXPECT_TRUE(refused(tool("doubts 1 --apply"), {"no open doubt"}));
}

TEST_F(Rewiring, APortThatHasJustHadAnotherJackGivesNoRoomToGuess) {
    const string header = "parent,switch,port,jack,room\n";
    import(header +
           "elm,stack,Gi1/0/2,A11,101\nelm,stack,Gi1/0/3,A12,102\nelm,stack,Gi1/0/1,A13,103");
    settleIn(all);
    writeFile(
        "a.csv",
        header + "elm,stack,Gi1/0/1,A11,101\nelm,stack,Gi1/0/2,A12,102\nelm,stack,Gi1/0/3,A13,103");
    change("import a.csv");
    wait(5 * DAY);
    ports = {{1, 21}, {2, 22}, {3, 23}, {4, 4}, {5, 5}, {6, 6}, {7, 7}, {8, 8}};
    phonesAsk({1, 2, 3});
    change("doubts 1 --apply");
    EXPECT_EQ(state(), "---.....");
}

TEST_F(Rewiring, ABuildingsClientsAreFoundUnderItsNewName) {
    settleIn({1, 2, 3});
    const string then = timeNow();
    clock.advance(60);
    change("rename elm ulme");
    EXPECT_EQ(answerOf("clients --where parent=ulme --at " + then)["clients"].size(), 3U);
}

class RewiringAtRandom : public Rewiring, public testing::WithParamInterface<unsigned> {};

TEST_P(RewiringAtRandom, NeverGivesAWrongRoomAndEndsWithAllRight) {
    std::mt19937 random(GetParam());
    const auto some = [&](size_t fewest) {
        Jacks jacks = all;
        std::shuffle(jacks.begin(), jacks.end(), random);
        jacks.resize(fewest + random() % (JACKS + 1 - fewest));
        return jacks;
    };
    if (GetParam() % 2 == 0) {
        ok("set --switch stack --port Gi1/0/1-8 jack=");
    }
    const Jacks pcs = some(3);
    settleIn(all, pcs);
    for (int event = 0; event < 4 && !HasFailure(); event++) {
        const bool is_replaced = random() % 3 == 0;
        const Jacks moved = some(is_replaced ? JACKS : 3);
        if (is_replaced) {
            id = "00005e00531" + std::to_string(event);
        }
        if (!is_replaced || random() % 2 == 0) {
            rotate(moved);
        }
        const auto second_wave =
            moved.begin() + static_cast<ptrdiff_t>(3 + random() % (moved.size() - 2));
        SCOPED_TRACE(testing::PrintToString(ports) + " on " + id + ", moved " +
                     testing::PrintToString(moved));
        phonesAsk({moved.begin(), second_wave});
        if (random() % 2 == 0) {
            applyAll();
        }
        wait(static_cast<int64_t>(random() % 5) * DAY + 3 * HOUR);
        phonesAsk({second_wave, moved.end()});
        if (random() % 2 == 0) {
            pcsAsk(pcs);
        }
        applyAll();
        EXPECT_EQ(state(), "........");
        wait(4 * DAY);
    }
}

INSTANTIATE_TEST_SUITE_P(Seeds, RewiringAtRandom, testing::Values(3, 8, 19, 29, 36, 39, 55, 84));
