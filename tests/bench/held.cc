// SPDX-License-Identifier: MPL-2.0
// 10,000 phones that ask kea-civic-held within 10 s, each over a connection of its own.
#include "tests/support/held.h"
#include "tests/bench/bench.h"

#include <sys/resource.h>

namespace bench {

namespace {

constexpr uint32_t PHONES = 10000;
constexpr int SECONDS = 10;
const string PLAIN = "--plain";
const string TLS = "--cert held.pem --key held.key";

bool isLocated(uint32_t phone, bool has_tls) {
    static const string request = httpPost(heldRequest());
    const Connection connection(leaseFor(phone));
    const string response = has_tls                    ? askOverTls(connection, request)
                            : connection.send(request) ? connection.receive()
                                                       : "";
    if (contains(response, "<ROOM>") &&
        !contains(response, "<ROOM>" + roomNumberOf(phone % 1000) + "<")) {
        throw std::logic_error("a phone got a wrong room");
    }
    return contains(response, "<ROOM>");
}

// The milliseconds from when each phone was due to ask until its answer, sorted; without those that
// got none.
std::vector<double> askAll(bool has_tls) {
    std::vector<double> waits(PHONES, -1);
    std::atomic<uint32_t> next{0};
    std::vector<std::thread> askers(64);
    const double began = now() + 0.1;
    for (std::thread &asker : askers) {
        asker = std::thread([&] {
            // Real phones take nothing from the servers' cores, so these get what is left.
            setpriority(PRIO_PROCESS, 0, 19);
            for (uint32_t phone = 0; (phone = next++) < PHONES;) {
                const double due = began + 1.0 * SECONDS * phone / PHONES;
                std::this_thread::sleep_for(std::chrono::duration<double>(due - now()));
                waits[phone] = isLocated(phone, has_tls) ? (now() - due) * 1000 : -1;
            }
        });
    }
    std::for_each(askers.begin(), askers.end(), std::mem_fn(&std::thread::join));
    waits.erase(std::remove(waits.begin(), waits.end(), -1), waits.end());
    std::sort(waits.begin(), waits.end());
    return waits;
}

struct Rush {
    string flags; // Empty for no phones.
    bool has_load;
    std::vector<double> answered{}, waits{}, drops{};
};

void measure(Rush &rush, int host, double rate) {
    Kea kea(host, 4, configWithLeases(PHONES));
    kea.start();
    const auto server =
        rush.flags.empty() ? nullptr : startHeld(host, rush.flags + " --socket kea4.socket");
    Process load(rush.has_load ? loadAt(4, rate, SECONDS) : "true", "perfdhcp.log");
    if (server) {
        const std::vector<double> waits = askAll(rush.flags == TLS);
        rush.answered.push_back(static_cast<double>(waits.size()));
        rush.waits.push_back(waits.at(waits.size() * 99 / 100));
    }
    load.stop(0);
    if (rush.has_load) {
        const Outcome outcome = outcomeOf(readFile("perfdhcp.log"));
        rush.drops.push_back(outcome.begun - outcome.completed);
    }
}

} // namespace

void held(int host) {
    constexpr int RUNS = 5;
    const char *given = getenv("BENCH_RATE");
    const double rate =
        given ? std::stod(given) : highestRate(host, configOf(Setup::CIVIC, 4, 1000)) / 2;
    makeCertificate("held");
    figure("perfdhcp beside the phones", rate, "/s");
    std::vector<Rush> rushes = {{"", true}, {PLAIN, true}, {TLS, false}, {TLS, true}};
    for (size_t run = 0; run < RUNS * rushes.size(); run++) {
        measure(rushes[run % rushes.size()], host, rate);
    }
    for (const Rush &rush : rushes) {
        const string how = (rush.flags.empty()  ? "no phones"
                            : rush.flags == TLS ? "with TLS"
                                                : "without TLS") +
                           string(rush.has_load ? ", beside perfdhcp" : "");
        if (!rush.flags.empty()) {
            atLeast("Phones answered in the worst run, " + how,
                    *std::min_element(rush.answered.begin(), rush.answered.end()), PHONES);
            atMost("Milliseconds for 99% of them", median(rush.waits), 50);
            spread(rush.waits);
        }
        if (rush.has_load) {
            atMost("perfdhcp's drops in 10 s, " + how, median(rush.drops), median(rushes[0].drops));
            spread(rush.drops);
        }
    }
}

} // namespace bench
