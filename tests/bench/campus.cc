// SPDX-License-Identifier: MPL-2.0
#include "tests/bench/bench.h"

#include <filesystem>

namespace bench {

namespace {

constexpr size_t PORTS_A_SWITCH = 50;
constexpr size_t PORTS_A_BUILDING = 1000;

using std::to_string;

// The first ports are also bound in Cisco's default form.
constexpr size_t CISCO_PORTS = 1000;

string switchOf(size_t port) {
    return port == 0 ? "sw" : "sw" + to_string(100000 + port / PORTS_A_SWITCH);
}

// Unique on the campus, because a reservation cannot look at the switch too.
string circuitOf(size_t port) {
    return port == 0 ? "1"
                     : "Gi" + to_string(100000 + port / PORTS_A_SWITCH) + "/0/" +
                           to_string(10 + port % PORTS_A_SWITCH);
}

string switchMacOf(size_t port) {
    return unhex("00005e0053") + bigEndian(port / PORTS_A_SWITCH, 1);
}

string buildingOf(size_t port) {
    return "Hall " + to_string(1000 + port / PORTS_A_BUILDING);
}

string floorOf(size_t port) {
    return to_string(port % PORTS_A_BUILDING / 100);
}

json optionFor(int family, size_t port) {
    return {
        {{"code", family == 4 ? 99 : 36}, {"csv-format", false}, {"data", hex(addressOf(port))}}};
}

} // namespace

string roomNumberOf(size_t port) {
    return to_string(1000000 + port);
}

string nameOf(Setup setup) {
    const char *names[] = {"bare Kea",           "one static option",
                           "reservations",       "reservations that keep the port",
                           "client classes",     "kea-civic",
                           "described switches", "kea-civic without notes"};
    return names[static_cast<int>(setup)];
}

string addressOf(size_t port) {
    return payload("US", {{0, "en"},
                          {1, "OR"},
                          {3, "Exampleton"},
                          {18, "Avenue"},
                          {19, "410"},
                          {24, "97000"},
                          {25, buildingOf(port)},
                          {27, floorOf(port)},
                          {28, roomNumberOf(port)},
                          {34, "University"}});
}

Client4 client4(uint32_t number, size_t port, bool cisco) {
    Client4 client =
        cisco ? Client4(number, unhex("0004006401") + bigEndian(port % PORTS_A_SWITCH, 1),
                        unhex("0006") + switchMacOf(port))
              : Client4(number, circuitOf(port), switchOf(port));
    client.relay = "198.18.0.1";
    return client;
}

Client6 client6(uint32_t number, size_t port) {
    Client6 client(number, circuitOf(port), switchOf(port));
    client.relays[0].link = "2001:db8:4::1";
    return client;
}

string sheetOf(size_t ports) {
    string file = "campus-" + to_string(ports) + ".csv";
    if (!std::filesystem::exists(file)) {
        // The subnet is for a perfdhcp that cannot send a DHCPv6 port.
        string sheet =
            "name,parent,subnet,switch,port,lang,country,A1,A3,RD,STS,HNO,PC,BLD,FLR,ROOM\n"
            "campus,,,,,en,US,OR,Exampleton,University,Avenue,410,97000,,,\n"
            "," +
            buildingOf(0) + ",2001:db8:4::/64,,,,,,,,,,,," + floorOf(0) + "," + roomNumberOf(0) +
            "\n";
        for (size_t port = 0; port < ports; port++) {
            const string room = ",,,,,,,,,," + floorOf(port) + "," + roomNumberOf(port) + "\n";
            if (port % PORTS_A_BUILDING == 0) {
                sheet += buildingOf(port) + ",campus,,,,,,,,,,,," + buildingOf(port) + ",,\n";
            }
            sheet += "," + buildingOf(port) + ",," + switchOf(port) + "," + circuitOf(port) + room;
            if (port < CISCO_PORTS) {
                sheet += "," + buildingOf(port) + ",,0x" + hex(switchMacOf(port)) + ",1/" +
                         to_string(port % PORTS_A_SWITCH) + room;
            }
        }
        writeFile(file, sheet);
    }
    return file;
}

string databaseOf(size_t ports) {
    string file = "campus-" + to_string(ports) + ".db";
    if (!std::filesystem::exists(file)) {
        sh("kea-civic --db " + file + " import " + sheetOf(ports));
    }
    return file;
}

string describedDatabase() {
    string file = "described.db";
    if (!std::filesystem::exists(file)) {
        string sheet =
            "switch,switch-id,switch-format,port,lang,country,A1,A3,RD,STS,HNO,PC,BLD,FLR,ROOM\n";
        for (size_t port = 0; port < CISCO_PORTS; port++) {
            const string address = ",en,US,OR,Exampleton,University,Avenue,410,97000," +
                                   buildingOf(port) + "," + floorOf(port) + "," +
                                   roomNumberOf(port) + "\n";
            sheet += switchOf(port) + ",,text," + circuitOf(port) + address;
            sheet += "cisco" + to_string(port / PORTS_A_SWITCH) + "," + hex(switchMacOf(port)) +
                     ",cisco-from-1,Gi1/0/" + to_string(port % PORTS_A_SWITCH) + address;
        }
        writeFile("described.csv", sheet);
        sh("kea-civic --db " + file + " import described.csv");
    }
    return file;
}

json configOf(Setup setup, int family, size_t ports) {
    json parameters = {{"remember-ports", setup != Setup::FORGETTING}};
    if (setup >= Setup::CIVIC) {
        parameters["database"] =
            setup == Setup::DESCRIBED ? describedDatabase() : databaseOf(ports);
    }
    json config = keaConfig(family, parameters);
    config["loggers"][0]["severity"] = "ERROR";
    if (setup < Setup::CIVIC) {
        config.erase("hooks-libraries");
    }
    const bool reserves = setup == Setup::RESERVATIONS || setup == Setup::KEEPING;
    json &subnet = config["subnet" + to_string(family)][3];
    if (setup == Setup::STATIC) {
        subnet["option-data"] = optionFor(family, 0);
    }
    for (size_t port = 0; reserves && port < ports; port++) {
        // Kea has no DHCPv6 reservation by port without a further hook; the DUID stands in.
        const string id = family == 4 ? circuitOf(port) : client6(port + 1, port).duid;
        subnet["reservations"].push_back({{family == 4 ? "circuit-id" : "duid", hex(id)},
                                          {"option-data", optionFor(family, port)}});
    }
    if (setup == Setup::KEEPING) {
        config["store-extended-info"] = true;
    }
    if (setup == Setup::KEEPING && HAS_STASH) {
        config["stash-agent-options"] = true;
    }
    if (reserves) {
        config["host-reservation-identifiers"] = {family == 4 ? "circuit-id" : "duid"};
    }
    for (size_t port = 0; setup == Setup::CLASSES && port < ports; port++) {
        const string test = (family == 4 ? "relay4[1].hex == '" : "relay6[0].option[18].hex == '") +
                            circuitOf(port) + "'";
        config["client-classes"].push_back({{"name", "p" + to_string(port)},
                                            {"test", test},
                                            {"option-data", optionFor(family, port)}});
    }
    return config;
}

json withLeaseFile(json config) {
    sh("rm -f leases.csv*");
    config["lease-database"] = {{"type", "memfile"},
                                {"lfc-interval", 0},
                                {"name", std::filesystem::absolute("leases.csv")}};
    return config;
}

} // namespace bench
