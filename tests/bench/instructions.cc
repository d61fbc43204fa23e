// SPDX-License-Identifier: MPL-2.0
// Instructions for one full exchange, counted by callgrind over all of Kea's threads.
#include "tests/bench/bench.h"

namespace bench {

namespace {

struct Trial {
    int family;
    size_t ports = 1000;
    bool asks = true;
    bool cisco = false;
    bool lease_file = false;
    bool renews = false;
    int classes = 0; // The first 30 are an else-if chain.
    bool binds_class = false;
};

Client4 exchange(Setup setup, const Trial &trial, uint32_t number) {
    const size_t port = number * (trial.ports / 1000);
    Client4 four = client4(number + 1, port, trial.cisco);
    Client6 six = client6(number + 1, port);
    four.asks = six.asks = trial.asks;
    const string expected =
        setup == Setup::BARE || !trial.asks ? "" : addressOf(setup == Setup::STATIC ? 0 : port);
    if ((trial.family == 4 ? four.lease() : six.lease()).civic() != expected) {
        throw std::runtime_error(nameOf(setup) + " gave a wrong address");
    }
    return four;
}

void renew(Setup setup, const Client4 &client) {
    const bool keeps = setup != Setup::KEEPING || HAS_STASH;
    if (client.renew().civic() != (keeps ? addressOf(client.number - 1) : "")) {
        throw std::runtime_error(nameOf(setup) + " gave a renewal a wrong address");
    }
}

double count(int host, Setup setup, const Trial &trial) {
    constexpr uint32_t WARM_UP = 100;
    const uint32_t exchanges = setup == Setup::CLASSES || trial.classes > 0 ? 50 : 500;
    json config = configOf(setup, trial.family, trial.ports);
    // A real renewal comes too late for Kea's lease cache.
    if (trial.renews && string(KEA_VERSION) >= "3") {
        config["cache-threshold"] = 0.0;
    }
    if (trial.classes > 0) {
        config["client-classes"] = chainOfClasses("relay4[1].hex", 30);
    }
    for (int i = 30; i < trial.classes; i++) {
        const string name = "c" + std::to_string(i);
        config["client-classes"].push_back(
            {{"name", name}, {"test", "relay4[1].hex == '" + name + "'"}});
    }
    if (trial.binds_class) {
        sh("cp " + databaseOf(trial.ports) +
           " class.db && kea-civic --db class.db bind campus --class link0");
        config["hooks-libraries"][0]["parameters"]["database"] = "class.db";
    }
    sh("rm -f counts*");
    Kea kea(host, trial.family, trial.lease_file ? withLeaseFile(config) : config);
    kea.start("valgrind --tool=callgrind --trace-children=yes --instr-atstart=no "
              "--callgrind-out-file=counts");
    const string control = "vgdb --pid=" + std::to_string(kea.process->pid);
    std::vector<Client4> holders;
    for (uint32_t number = 0; trial.renews && number < WARM_UP + exchanges; number++) {
        holders.push_back(exchange(setup, trial, number));
    }
    sh(control + " instrumentation on");
    for (uint32_t number = 0; number < WARM_UP + exchanges; number++) {
        if (number == WARM_UP) {
            sh(control + " zero");
        }
        if (trial.renews) {
            renew(setup, holders[number]);
        } else {
            exchange(setup, trial, number);
        }
    }
    sh(control + " dump");
    kea.stop();
    if (const char *folder = getenv("BENCH_PROFILES")) {
        sh("cp --backup=numbered counts.1 " +
           shellWord(string(folder) + "/DHCPv" + std::to_string(trial.family) + " " +
                     nameOf(setup)));
    }
    return std::stod(sh("sed -n 's/^totals: //p' counts.1")) / exchanges;
}

} // namespace

void instructions(int host) {
    for (const int family : {4, 6}) {
        const string version = "DHCPv" + std::to_string(family);
        std::map<Setup, double> cost;
        for (const Setup setup : {Setup::BARE, Setup::STATIC, Setup::RESERVATIONS, Setup::CLASSES,
                                  Setup::CIVIC, Setup::FORGETTING}) {
            cost[setup] = count(host, setup, {family});
            figure(version + " instructions an exchange, 1,000 ports: " + nameOf(setup),
                   cost[setup], "");
        }
        const auto ratio = [&](Setup peer, const Trial &trial) {
            return count(host, Setup::CIVIC, trial) / count(host, peer, trial);
        };
        atMost(version + " instructions / one static option",
               cost[Setup::CIVIC] / cost[Setup::STATIC], family == 4 ? 1.06 : 1.12);
        atMost(version + " the same without notes", cost[Setup::FORGETTING] / cost[Setup::STATIC],
               family == 4 ? 1.02 : 1.12);
        atMost(version + " more instructions for a described switch",
               count(host, Setup::DESCRIBED, {family}) - cost[Setup::CIVIC], 1000);
        if (family == 4) {
            const Trial cisco = {family, 1000, true, true};
            atMost(version + " the same for cisco-from-1",
                   count(host, Setup::DESCRIBED, cisco) - count(host, Setup::CIVIC, cisco), 1000);
            atMost(version + " instructions / one static option, with Cisco's binary identifiers",
                   ratio(Setup::STATIC, {family, 1000, true, true}), 1.06);
        }
        atMost(version + " instructions for a client that does not ask / bare Kea",
               ratio(Setup::BARE, {family, 1000, false}), 1.10);
        atMost(version + " instructions at 1,000,000 ports / at 1,000",
               count(host, Setup::CIVIC, {family, 1000000}) / cost[Setup::CIVIC], 1.01);
    }
}

void classes(int host) {
    Trial trial = {4};
    trial.classes = 1000;
    const double fixed = count(host, Setup::STATIC, trial);
    figure("Instructions an exchange, 1,000 classes: one static option", fixed, "");
    atMost("The same with kea-civic / that", count(host, Setup::CIVIC, trial) / fixed, 1.01);
    trial.binds_class = true;
    atMost("The same with a class bound", count(host, Setup::CIVIC, trial) / fixed, 1.01);
}

void peer(int host) {
    for (const bool renews : {false, true}) {
        const string what = renews ? "a renewal" : "an exchange";
        std::map<Setup, double> cost;
        for (const Setup setup : {Setup::KEEPING, Setup::CIVIC, Setup::DESCRIBED}) {
            cost[setup] = count(host, setup, {4, 1000, true, false, true, renews});
            figure("Instructions " + what + ", lease file: " + nameOf(setup), cost[setup], "");
        }
        if (HAS_STASH || !renews) {
            atMost("Instructions " + what + " / " + nameOf(Setup::KEEPING),
                   cost[Setup::CIVIC] / cost[Setup::KEEPING], 1.00);
        }
    }
}

} // namespace bench
