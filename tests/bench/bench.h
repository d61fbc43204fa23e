// SPDX-License-Identifier: MPL-2.0
// The benchmark: a made-up campus in which every port has its own room, served in several ways.
#pragma once

#include "tests/support/dhcp.h"
#include "tests/support/held.h"
#include "tests/support/kea.h"
#include "tests/support/network.h"

namespace bench {

using namespace support;

// KEEPING is the only way in which Kea alone keeps a port through renewals, and needs HAS_STASH for
// it.
enum class Setup { BARE, STATIC, RESERVATIONS, KEEPING, CLASSES, CIVIC, DESCRIBED, FORGETTING };
const bool HAS_STASH = string(KEA_VERSION) >= "2.6";
string nameOf(Setup setup);

// The address of a port, of about 80 bytes. Port 0 is the one that perfdhcp sends.
string addressOf(size_t port);
string roomNumberOf(size_t port);

// The client with this number, on a port. `cisco` gives it Cisco's default binary identifiers.
Client4 client4(uint32_t number, size_t port, bool cisco = false);
Client6 client6(uint32_t number, size_t port);

// A database of 1,000 ports on described switches, for clients with Cisco's identifiers or without.
string describedDatabase();

// The names of a sheet with this many ports, and of its database. Each is made when first wanted.
string sheetOf(size_t ports);
string databaseOf(size_t ports);

json configOf(Setup setup, int family, size_t ports);

// The same with its leases in a file, which is removed first.
json withLeaseFile(json config);

// A DHCPv4 server with this many leases on this many ports, and the address of each.
json configWithLeases(uint32_t count, size_t ports = 1000);
string leaseFor(uint32_t number);

// Exchanges, as perfdhcp reports them.
struct Outcome {
    double begun;
    double completed;
};
Outcome outcomeOf(const string &report);

// perfdhcp on the last core, and the highest rate that Kea sustains on the others, to within 3%.
string loadAt(int family, double rate, int seconds);
double highestRate(int host, const json &config);

// The response, or what came of it.
string askOverTls(const Connection &connection, const string &request);

double median(std::vector<double> values);
double cpuSeconds(const Kea &kea);
double residentMebibytes(const Kea &kea);

// Prints a row of the table: a figure alone, or a figure against its target.
void figure(const string &measure, double value, const string &unit);
void atMost(const string &measure, double value, double target);
void atLeast(const string &measure, double value, double target);

// Prints the lowest and the highest of the runs behind the row above.
void spread(const std::vector<double> &values);

// The parts. Each gets the namespace of the server's host.
void instructions(int host);
void classes(int host);
void peer(int host);
void cpu(int host);
void start(int host);
void reload(int host);
void tool(int host);
void mapping(int host);
void jacks(int host);
void locate(int host);
void pages(int host);
void probe(int host);
void held(int host);
void watch(int host);
void watchMore(int host);
void doubts(int host);

} // namespace bench
