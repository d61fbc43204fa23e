// SPDX-License-Identifier: MPL-2.0
// The probe at size.
#include "tests/bench/bench.h"

#include <filesystem>

namespace bench {

namespace {

double probeSeconds(int host, int family, const string &database, size_t ports) {
    json config = keaConfig(family, {{"database", database}});
    config["loggers"][0]["severity"] = "WARN";
    Kea kea(host, family, config);
    kea.start();
    std::vector<double> times;
    for (int round = 0; round < 3; round++) {
        const double began = now();
        const string result = sh("kea-civic --db " + database + " probe " +
                                 (family == 4 ? "198.51.100.1" : "2001:db8:ff::1"));
        times.push_back(now() - began);
        if (std::stoul(result) < ports || !contains(result, " 0 wrong, 0 unanswered, 0 untried")) {
            throw std::runtime_error("the probe says: " + result);
        }
    }
    return median(times);
}

} // namespace

void probe(int host) {
    const auto absolute = [](const string &name) {
        return std::filesystem::absolute(name).string();
    };
    sh("kea-civic --db district.db import --mapping " SOURCE_DIR
       "/examples/district.mapping " SOURCE_DIR "/tests/fixtures/sheets/district/district.xlsx");
    for (const int family : {4, 6}) {
        const string name = "DHCPv" + std::to_string(family);
        atMost("Seconds to probe the district's 6,000 jacks, " + name,
               probeSeconds(host, family, absolute("district.db"), 6000), 5);
        const double few = probeSeconds(host, family, absolute(databaseOf(10000)), 10000);
        const double many = probeSeconds(host, family, absolute(databaseOf(100000)), 100000);
        figure("101,000 ports", many, "s");
        atMost("  against 11,000", many / few, 11);
    }
}

} // namespace bench
