// SPDX-License-Identifier: MPL-2.0
// Kea under load: its CPU time, reloading, and whether the answers are right meanwhile.
#include "tests/bench/bench.h"

#include <cmath>

namespace bench {

namespace {

using std::to_string;

constexpr size_t MILLION = 1000000;

// perfdhcp has the last core and Kea the others. From 10,000 a second perfdhcp spins, and on a
// shared core that, not Kea, would set the limit.
const string ON_KEAS_CORES = "taskset -c 0-$(($(nproc) - 2))";
const string ON_LAST_CORE = "taskset -c $(($(nproc) - 1)) ";

bool sustains(int host, const json &config, int family, double rate) {
    constexpr int SECONDS = 2;
    Kea kea(host, family, config);
    kea.start(ON_KEAS_CORES);
    const Outcome outcome = outcomeOf(run(loadAt(family, rate, SECONDS)).out);
    kea.stop();
    return outcome.completed > 0.99 * outcome.begun && outcome.begun > 0.95 * rate * SECONDS;
}

// Kea's CPU time for one exchange, at a rate far below its highest.
double microsecondsEach(int host, const json &config, int family) {
    constexpr double RATE = 2000;
    Kea kea(host, family, config);
    kea.start(ON_KEAS_CORES);
    const double before = cpuSeconds(kea);
    const Outcome outcome = outcomeOf(run(loadAt(family, RATE, 1)).out);
    const double spent = cpuSeconds(kea) - before;
    if (outcome.completed < 0.8 * RATE) {
        throw std::runtime_error("the machine is too busy to measure on");
    }
    return spent * 1e6 / outcome.completed;
}

// Keeps a window of clients on ports all over the campus in flight, and checks every reply.
// Returns the number of replies.
double checkUnderLoad(int family, const std::function<bool()> &going_on) {
    constexpr uint32_t WINDOW = 32;
    constexpr uint32_t CLIENTS = 25000; // With perfdhcp's, they fit into the pool.
    const auto portOf = [](uint32_t number) { return number * size_t{7919} % MILLION; };
    const Socket socket(family == 6, family == 4 ? 67 : 547);
    const auto send = [&](uint32_t number, const Reply *offer) {
        Client6 six = client6(number, portOf(number));
        const Client4 four = client4(number, portOf(number));
        Options options = {{82, pack(four.agent, 1)}};
        if (offer && family == 4) {
            options.insert(options.begin(),
                           {{50, addressBytes(offer->address)}, {54, offer->option(54)}});
        } else if (offer) {
            six.learn(*offer);
        }
        socket.send(family == 4 ? four.server : "2001:db8:ff::1",
                    family == 4 ? four.message(offer ? REQUEST : DISCOVER, four.relay, "", options)
                                : six.message(offer ? REQUEST6 : SOLICIT));
    };
    double replies = 0;
    for (uint32_t next = 0, flying = 0; going_on();) {
        for (; flying < WINDOW; flying++) {
            send(1 + next++ % CLIENTS, nullptr);
        }
        const auto reply = socket.receive(1);
        if (!reply) {
            flying = 0;
        } else if (reply->civic() != addressOf(portOf(reply->transaction))) {
            throw std::runtime_error("a reply under load has the wrong address: " +
                                     hex(reply->civic()));
        } else if (reply->type == (family == 4 ? int{OFFER} : int{ADVERTISE})) {
            send(reply->transaction, &*reply);
        } else {
            flying -= flying > 0;
        }
        replies += reply.has_value();
    }
    return replies;
}

} // namespace

double cpuSeconds(const Kea &kea) {
    return std::stod(sh("awk '{ sum += $1 } END { print sum / 1e9 }' /proc/" +
                        to_string(kea.process->pid) + "/task/*/schedstat"));
}

string loadAt(int family, double rate, int seconds) {
    return ON_LAST_CORE +
           perfdhcp(family, "-g single -R 100000 -W 100000 -r " + to_string(std::lround(rate)) +
                                " -p " + to_string(seconds));
}

// The first count of packets sent, and the last of packets received.
Outcome outcomeOf(const string &report) {
    const size_t sent = report.find("sent packets:");
    if (sent == string::npos) {
        throw std::runtime_error("perfdhcp failed: " + report);
    }
    return {std::stod(report.substr(sent + 13)),
            std::stod(report.substr(report.rfind("received packets:") + 17))};
}

double highestRate(int host, const json &config) {
    double low = 1000;
    double span = 32;
    while (span > 1.03) {
        span = std::sqrt(span);
        // One hiccup must not halve the result, so a failure has to happen twice.
        const double rate = low * span;
        for (int attempt = 0; attempt < 2 && low < rate; attempt++) {
            low = sustains(host, config, 4, rate) ? rate : low;
        }
    }
    return low;
}

void cpu(int host) {
    constexpr int PAIRS = 7;
    for (const auto &[family, own, peer] : {std::tuple{4, Setup::CIVIC, Setup::STATIC},
                                            {4, Setup::CIVIC, Setup::KEEPING},
                                            {4, Setup::DESCRIBED, Setup::KEEPING},
                                            {6, Setup::CIVIC, Setup::STATIC}}) {
        std::vector<double> times[2];
        std::vector<double> ratios;
        for (int pair = 0; pair < PAIRS; pair++) {
            for (const int side : {pair % 2, 1 - pair % 2}) {
                const json config = configOf(side == 0 ? own : peer, family, 1000);
                times[side].push_back(microsecondsEach(
                    host, peer == Setup::KEEPING ? withLeaseFile(config) : config, family));
            }
            ratios.push_back(times[0].back() / times[1].back());
        }
        figure("DHCPv" + to_string(family) + " CPU time an exchange: " + nameOf(own),
               median(times[0]), "us");
        figure("  / " + nameOf(peer) + ", the median pair", median(ratios), "");
        spread(ratios);
    }
}

void reload(int host) {
    constexpr int SECONDS = 10;
    constexpr int RUNS = 5;
    const double half = highestRate(host, configOf(Setup::CIVIC, 4, 1000)) / 2;
    const string replace = "touch " + databaseOf(MILLION);
    for (const int family : {4, 6}) {
        Kea kea(host, family, configOf(Setup::CIVIC, family, MILLION));
        kea.start();
        sh(replace);
        size_t calls = 0;
        const double until = now() + SECONDS;
        const double checked = checkUnderLoad(family, [&] {
            return now() < until || ++calls % 1000 != 0 ||
                   (kea.statistic("civic-reloads") == 0 && now() < until + 120);
        });
        figure("DHCPv" + to_string(family) + " replies checked under load and reload, all right",
               checked, "");
        if (family == 6) {
            break;
        }
        std::vector<double> drops[2];
        std::vector<double> growth;
        for (int round = 0; round < 2 * RUNS; round++) {
            const bool reloading = round % 2 == 1;
            const int64_t reloads = kea.statistic("civic-reloads");
            const double before = residentMebibytes(kea);
            Process load(loadAt(4, half, SECONDS), "perfdhcp.log");
            sh(reloading ? replace : "true");
            load.stop(0);
            waitUntil(
                "the reload ends",
                [&] { return kea.statistic("civic-reloads") == reloads + reloading; }, 120);
            const Outcome outcome = outcomeOf(readFile("perfdhcp.log"));
            drops[reloading].push_back(outcome.begun - outcome.completed);
            if (reloading) {
                growth.push_back(residentMebibytes(kea) / before);
            }
        }
        figure("Load during reloads", half, "/s");
        figure("Time to reload 1,000,000 ports under it",
               kea.command("civic-status")["arguments"]["load-milliseconds"].get<double>() / 1000,
               "s");
        figure("Drops in 10 s without a reload", median(drops[0]), "");
        atMost("Drops in 10 s with a reload", median(drops[1]), median(drops[0]));
        figure("Kea's memory with 1,000,000 ports and these clients' leases",
               residentMebibytes(kea), "MiB");
        atMost("Memory after a reload / before", median(growth), 1.05);
        kea.stop();
    }
}

} // namespace bench
