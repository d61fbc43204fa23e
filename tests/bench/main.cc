// SPDX-License-Identifier: MPL-2.0
#include "tests/bench/bench.h"

#include <algorithm>
#include <iostream>

namespace bench {

static int missed = 0;

double median(std::vector<double> values) {
    std::sort(values.begin(), values.end());
    return values.at(values.size() / 2);
}

double residentMebibytes(const Kea &kea) {
    return std::stod(sh("awk '/VmRSS/ { print $2 }' /proc/" + std::to_string(kea.process->pid) +
                        "/status")) /
           1024;
}

void figure(const string &measure, double value, const string &unit) {
    printf("| %-70s | %10.*f %-4s | %-20s |\n", measure.c_str(),
           value < 10     ? 3
           : value < 1000 ? 1
                          : 0,
           value, unit.c_str(), "");
}

static void judge(const string &measure, double value, const char *relation, double target,
                  bool met) {
    printf("| %-70s | %10.3f      | %s %-10g %-6s |\n", measure.c_str(), value, relation, target,
           met ? "met" : "MISSED");
    missed += !met;
}

void atMost(const string &measure, double value, double target) {
    judge(measure, value, "<=", target, value <= target);
}

void spread(const std::vector<double> &values) {
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    figure("  the lowest", *least, "");
    figure("  the highest", *most, "");
}

void atLeast(const string &measure, double value, double target) {
    judge(measure, value, ">=", target, value >= target);
}

} // namespace bench

// A missed target is a result. Only a wrong answer or a broken run is a failure.
int main(int argc, char **argv) try {
    using namespace bench;
    const std::vector<std::pair<string, void (*)(int)>> parts = {{"instructions", instructions},
                                                                 {"classes", classes},
                                                                 {"peer", peer},
                                                                 {"cpu", cpu},
                                                                 {"start", start},
                                                                 {"reload", reload},
                                                                 {"tool", tool},
                                                                 {"mapping", mapping},
                                                                 {"jacks", jacks},
                                                                 {"locate", locate},
                                                                 {"pages", pages},
                                                                 {"probe", probe},
                                                                 {"held", held},
                                                                 {"watch", watch},
                                                                 {"watch-more", watchMore},
                                                                 {"doubts", doubts}};
    const std::vector<string> wanted(argv + 1, argv + argc);
    for (const string &name : wanted) {
        if (std::none_of(parts.begin(), parts.end(),
                         [&](const auto &part) { return part.first == name; })) {
            throw std::runtime_error("there is no part '" + name + "'");
        }
    }
    setvbuf(stdout, nullptr, _IOLBF, 0);
    const Scratch scratch;
    Lan lan;
    const int host = lan.addHost(1);
    printf(
        "Kea " KEA_VERSION " on %s\n",
        sh("echo $(nproc) cores of $(sed -n '/^model name/{s/.*: //p;q}' /proc/cpuinfo)").c_str());
    printf("| %-70s | %15s | %-20s |\n|---|--:|---|\n", "Measure", "Result", "Target");
    for (const auto &[name, measure] : parts) {
        if (wanted.empty() || std::count(wanted.begin(), wanted.end(), name) > 0) {
            measure(host);
        }
    }
    printf("\nTargets missed: %d\n", missed);
    return 0;
} catch (const std::exception &error) {
    std::cerr << "bench: " << error.what() << "\n";
    return 1;
}
