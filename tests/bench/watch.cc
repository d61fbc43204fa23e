// SPDX-License-Identifier: MPL-2.0
// What a pass costs Kea, and how quickly a full logbook answers.
#include "tests/bench/bench.h"
#include "tests/support/sql.h"

#include <filesystem>

namespace bench {

namespace {

const string WATCH = "kea-civic watch --socket kea4.socket";

double secondsOf(const string &command) {
    const double began = now();
    const Result result = run(command + " >/dev/null");
    if (result.status != 0) {
        throw std::runtime_error(command + ": " + result.err);
    }
    return now() - began;
}

// The longest wait for an offer while this runs, in milliseconds.
double longestWaitDuring(const string &command) {
    Process process(command, "watch.log");
    double longest = 0;
    while (process.running()) {
        const double began = now();
        Client4().discover();
        longest = std::max(longest, now() - began);
    }
    if (process.stop(0) != 0) {
        throw std::runtime_error(readFile("watch.log"));
    }
    return longest * 1000;
}

// Kea may spend a second of CPU on each 100,000 leases.
void measurePasses(const Kea &kea, int leases, const string &of) {
    std::filesystem::remove("logbook.db");
    Client4().lease(); // In another subnet, whose pool is not full.
    figure(of + "the longest wait for an offer in the first pass", longestWaitDuring(WATCH), "ms");
    std::vector<double> waits;
    std::vector<double> costs;
    std::vector<double> times;
    for (int round = 0; round < 3; round++) {
        const double before = cpuSeconds(kea);
        times.push_back(secondsOf(WATCH));
        costs.push_back(cpuSeconds(kea) - before);
        waits.push_back(longestWaitDuring(WATCH));
    }
    atMost(of + "the longest wait in a later pass, ms", median(waits), 20);
    atMost(of + "Kea's CPU seconds for it", median(costs), leases / 100000.0);
    figure(of + "the pass takes", median(times), "s");
}

// A sixth of the clients have had another jack on each of the last 90 days.
void ageLogbook() {
    sh("sqlite3 logbook.db " +
       shellWord(
           "PRAGMA cache_size = -500000; UPDATE stay SET serial = 100; "
           "CREATE TEMP TABLE spots AS SELECT DISTINCT place, sent FROM stay; "
           "CREATE TEMP TABLE mobile AS SELECT * FROM stay LIMIT (SELECT count(*) / 6 FROM stay); "
           "INSERT INTO stay SELECT client, 100 - value, since - value * 86400, since - value * "
           "86400 + 30000, heard - value * 86400, spots.place, server, NULL, address, mac, "
           "spots.sent, heard - value * 86400, 0, hostname, 0 FROM mobile, generate_series(1, 89) "
           "JOIN spots ON spots.rowid = 1 + (mobile.rowid * 7 + value * 13) % (SELECT count(*) "
           "FROM spots); UPDATE watched SET since = since - 89 * 86400"));
}

void measureQuestions() {
    ageLogbook();
    figure("Stays in a logbook of 90 days",
           std::stod(sh("sqlite3 logbook.db 'SELECT count(*) FROM stay'")), "");
    figure("  its size", static_cast<double>(std::filesystem::file_size("logbook.db")) / 1048576,
           "MiB");
    figure("  a pass takes", secondsOf(WATCH), "s");
    const string then = " --at $(date -u -d '-30 days +1 hour' +%FT%TZ)";
    for (const string &question :
         {string("doubts"), "clients --where room=" + roomNumberOf(7),
          "clients --where room=" + roomNumberOf(7) + then, "locate " + leaseFor(7) + then}) {
        const string command = "kea-civic " + question + " --db " + databaseOf(100000) +
                               (question == "doubts" ? " || true" : "");
        atMost("  seconds for " + question.substr(0, question.find(" $")),
               median({secondsOf(command), secondsOf(command), secondsOf(command)}), 1);
    }
}

} // namespace

void watch(int host) {
    Kea kea(host, 4, configWithLeases(100000, 100000));
    kea.start();
    measurePasses(kea, 100000, "100,000 leases: ");
    measureQuestions();
}

void watchMore(int host) {
    {
        Kea kea(host, 4, configWithLeases(1000000, 100000));
        kea.start();
        measurePasses(kea, 1000000, "1,000,000 leases: ");
    }
    Kea kea(host, 4, configWithLeases(100000, 100000));
    kea.keepLeasesIn("postgresql");
    kea.start();
    runSql("postgresql", "kea4",
           "CREATE TEMP TABLE file (address inet, hwaddr text, client_id text, valid_lifetime "
           "bigint, expire bigint, subnet_id bigint, a int, b int, c text, state int, user_context "
           "text);\n"
           "\\copy file FROM PROGRAM 'sed s/,,/,-,/g leases.csv | tail -n +2' (DELIMITER ',')\n"
           "ALTER TABLE lease4 DISABLE TRIGGER USER; "
           "INSERT INTO lease4 (address, hwaddr, valid_lifetime, expire, subnet_id, fqdn_fwd, "
           "fqdn_rev, hostname, state, user_context) SELECT address - '0.0.0.0', "
           "decode(replace(hwaddr, ':', ''), 'hex'), valid_lifetime, to_timestamp(expire), "
           "subnet_id, false, false, '', state, user_context FROM file; ALTER TABLE lease4 ENABLE "
           "TRIGGER USER; ANALYZE lease4;\n");
    measurePasses(kea, 100000, "100,000 leases in PostgreSQL: ");
}

} // namespace bench
