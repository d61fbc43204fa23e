// SPDX-License-Identifier: MPL-2.0
// The hook's core under threads, without Kea, so that ThreadSanitizer sees all of it.
#include "tests/support/workspace.h"

#include <atomic>
#include <thread>

extern "C" {
#include "match/responder.h"
}

using namespace support;

namespace {

class Threads : public Workspace {
protected:
    Threads() {
        publish(0);
        config_parameters parameters;
        config_parameters_default(&parameters);
        strcpy(parameters.database, "civic.db");
        parameters.reload_milliseconds = 1;
        responder = match_responder_start(&parameters, [](match_event, const char *) {});
    }

    ~Threads() override { match_responder_stop(responder); }

    static void publish(int version) {
        import("port,country,A3,ROOM\n1,CH," + std::to_string(version) + "," +
               std::to_string(version));
    }

    string answer(const string &port) const {
        match_request request{};
        request.asked = true;
        request.measure = [](void *) -> size_t { return 300; };
        request.client.attachment.port = base_bytes_at(port.data(), port.size());
        BASE_BUFFER(bytes, CIVIC_PAYLOAD_MAX);
        BASE_BUFFER(reason, MATCH_EXPLANATION_MAX);
        match_responder_answer(responder, &request, &bytes, &reason);
        return {base_buffer_string(&bytes), bytes.length};
    }

    match_responder *responder;
};

} // namespace

TEST_F(Threads, AnswersStayWholeAndCountedWhileTheFileChanges) {
    std::atomic<bool> done{false};
    std::atomic<uint64_t> rounds{0};
    std::vector<std::thread> workers(3);
    for (std::thread &worker : workers) {
        worker = std::thread([&] {
            while (!done) {
                const string bytes = answer("1");
                EXPECT_EQ(bytes, payload("CH", {{3, roomOf(bytes)}, {28, roomOf(bytes)}}));
                EXPECT_EQ(answer("unbound " + std::to_string(rounds++ % 5000)), "");
                std::this_thread::yield();
            }
        });
    }
    for (int version = 1; version <= 10; version++) {
        publish(version);
        if (version % 2 == 0) {
            EXPECT_TRUE(match_reloader_reload(match_responder_reloader(responder)));
        }
        waitUntil(
            "the new file is served",
            [&] { return roomOf(answer("1")) == std::to_string(version); }, 120);
        match_unmatched_list(
            match_responder_unmatched(responder),
            match_reloader_acquire(match_responder_reloader(responder)),
            [](void *, const match_sighting *) {}, nullptr);
        match_reloader_release(match_responder_reloader(responder));
    }
    done = true;
    for (std::thread &worker : workers) {
        worker.join();
    }
    uint64_t totals[MATCH_COUNTER_COUNT];
    match_responder_counters(responder, totals);
    EXPECT_EQ(totals[MATCH_UNMATCHED], rounds);
    EXPECT_EQ(totals[MATCH_ASKED], totals[MATCH_SENT] + totals[MATCH_UNMATCHED]);
    EXPECT_EQ(totals[MATCH_FAILED_RELOADS], 0U);
}

TEST_F(Threads, ALoadThatIsGivenUpReportsNothing) {
    import("port,country\n" + sh("seq -f '%g,CH' 5000"));
    base_findings findings{};
    EXPECT_EQ(match_index_load(
                  "civic.db", [](void *) { return true; }, nullptr, &findings),
              nullptr);
    EXPECT_EQ(findings.errors, 0U);
}

TEST_F(Threads, AFileWrittenInPlaceDuringALoadIsRefused) {
    import("port,country\n" + sh("seq -f '%g,CH' 5000"));
    for (const string change :
         {"cp civic.db next; mv next civic.db", "sqlite3 civic.db 'PRAGMA user_version = 3'"}) {
        base_first_error first;
        string pending = change;
        const auto meddle = [](void *command) {
            return !sh(std::exchange(*static_cast<string *>(command), "true")).empty();
        };
        match_index *index =
            match_index_load("civic.db", meddle, &pending, base_first_error_start(&first));
        EXPECT_EQ(index == nullptr, contains(change, "sqlite3"));
        EXPECT_EQ(contains(first.message, "changed while it was read"), index == nullptr);
        match_index_free(index);
    }
}
