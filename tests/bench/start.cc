// SPDX-License-Identifier: MPL-2.0
// What 100,000 ports cost Kea at its start, in time and in memory.
#include "tests/bench/bench.h"

namespace bench {

void start(int host) {
    constexpr size_t PORTS = 100000;
    constexpr int RUNS = 5;
    const std::vector<Setup> setups = {Setup::BARE, Setup::RESERVATIONS, Setup::CIVIC};
    std::map<Setup, std::vector<double>> seconds;
    std::map<Setup, std::vector<double>> memory;
    const Client4 client = client4(1, PORTS - 1);
    const string discover =
        client.message(DISCOVER, client.relay, "", {{82, pack(client.agent, 1)}});
    for (size_t round = 0; round < RUNS * setups.size(); round++) {
        const Setup setup = setups[round % setups.size()];
        const string expected = setup == Setup::BARE ? "" : addressOf(PORTS - 1);
        const Socket socket(false, 67);
        Kea kea(host, 4, configOf(setup, 4, PORTS));
        kea.launch();
        const double began = now();
        for (std::optional<Reply> reply; !reply || reply->civic() != expected;
             reply = socket.receive(0.002)) {
            if (!kea.process->running() || now() > began + 120) {
                throw std::runtime_error(nameOf(setup) + " gives no right answer:\n" + kea.log());
            }
            socket.send(client.server, discover);
        }
        seconds[setup].push_back(now() - began);
        memory[setup].push_back(residentMebibytes(kea));
        kea.stop();
    }
    for (const Setup setup : setups) {
        figure("Time to the first right answer, 100,000 ports: " + nameOf(setup),
               median(seconds[setup]), "s");
        figure("Memory, 100,000 ports: " + nameOf(setup), median(memory[setup]), "MiB");
    }
    const double bare = median(memory[Setup::BARE]);
    atMost("Time to the first right answer / reservations",
           median(seconds[Setup::CIVIC]) / median(seconds[Setup::RESERVATIONS]), 1.0 / 20);
    atMost("Memory added / reservations",
           (median(memory[Setup::CIVIC]) - bare) / (median(memory[Setup::RESERVATIONS]) - bare),
           1.0 / 50);
}

} // namespace bench
