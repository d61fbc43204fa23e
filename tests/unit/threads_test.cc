// SPDX-License-Identifier: MPL-2.0
// The hook's core under threads, without Kea, so that ThreadSanitizer sees all of it.
#include "tests/support/workspace.h"

#include <atomic>
#include <thread>

extern "C" {
#include "db/service.h"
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
        service = db_service_start(&parameters, [](db_event, const char *) {});
    }

    ~Threads() override { db_service_stop(service); }

    static void publish(int version) {
        import("port,country,A3,ROOM\n1,CH," + std::to_string(version) + "," +
               std::to_string(version));
    }

    string answer(const string &port) const {
        db_request request{};
        request.asked = true;
        request.measure = [](void *) -> size_t { return 300; };
        request.client.attachment.port = base_bytes_at(port.data(), port.size());
        BASE_BUFFER(bytes, CIVIC_PAYLOAD_MAX);
        BASE_BUFFER(reason, DB_EXPLANATION_MAX);
        db_service_answer(service, &request, &bytes, &reason);
        return {base_buffer_string(&bytes), bytes.length};
    }

    db_service *service;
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
            EXPECT_TRUE(db_live_reload(db_service_live(service)));
        }
        waitUntil(
            "the new file is served",
            [&] { return roomOf(answer("1")) == std::to_string(version); }, 120);
        db_unmatched_list(
            db_service_unmatched(service), db_live_acquire(db_service_live(service)),
            [](void *, const db_sighting *) {}, nullptr);
        db_live_release(db_service_live(service));
    }
    done = true;
    for (std::thread &worker : workers) {
        worker.join();
    }
    uint64_t totals[DB_COUNTER_COUNT];
    db_service_counters(service, totals);
    EXPECT_EQ(totals[DB_UNMATCHED], rounds);
    EXPECT_EQ(totals[DB_ASKED], totals[DB_SENT] + totals[DB_UNMATCHED]);
    EXPECT_EQ(totals[DB_FAILED_RELOADS], 0U);
}

TEST_F(Threads, ALoadThatIsGivenUpReportsNothing) {
    import("port,country\n" + sh("seq -f '%g,CH' 5000"));
    base_findings findings{};
    EXPECT_EQ(db_index_load(
                  "civic.db", [](void *) { return true; }, nullptr, &findings),
              nullptr);
    EXPECT_EQ(findings.errors, 0U);
}

TEST_F(Threads, AFileWrittenInPlaceDuringALoadIsRefused) {
    import("port,country\n" + sh("seq -f '%g,CH' 5000"));
    for (const string change :
         {"cp civic.db next; mv next civic.db", "sqlite3 civic.db 'PRAGMA user_version = 1'"}) {
        base_first_error first;
        string pending = change;
        const auto meddle = [](void *command) {
            return !sh(std::exchange(*static_cast<string *>(command), "true")).empty();
        };
        db_index *index =
            db_index_load("civic.db", meddle, &pending, base_first_error_start(&first));
        EXPECT_EQ(index == nullptr, contains(change, "sqlite3"));
        EXPECT_EQ(contains(first.message, "changed while it was read"), index == nullptr);
        db_index_free(index);
    }
}
