// SPDX-License-Identifier: MPL-2.0
#include "tests/simulation/site.h"

#include "tests/support/dhcp.h"

extern "C" {
#include "base/clock.h"
#include "match/whereabouts.h"
#include "watch/ledger.h"
}

#include <sstream>

namespace simulation {

namespace {

base_bytes viewOf(const string &text) {
    return base_bytes_at(text.data(), text.size());
}

string textOf(base_bytes bytes) {
    return {bytes.data, bytes.data + bytes.length};
}

string spelled(config_part part, base_bytes value) {
    BASE_BUFFER(text, CONFIG_VALUE_TEXT_MAX);
    config_part_format(&text, part, value);
    return base_buffer_string(&text);
}

string payloadOf(const match_result &match) {
    BASE_BUFFER(bytes, 1024);
    match_payload(&bytes, &match);
    return textOf(base_buffer_bytes(&bytes));
}

string keyOf(size_t client) {
    return "0200" + hex(bigEndian(client + 1, 4));
}

void fail(void *, const base_finding *finding) {
    fprintf(stderr, "%s\n", finding->message);
    abort();
}

} // namespace

// A third of the rooms have two jacks.
Site::Site(int64_t lease_time) : lease_time_(lease_time) {
    std::ostringstream sites;
    std::ostringstream ports;
    sites << "name,subnet,country,A3,RD,HNO\n";
    ports << "parent,switch,switch-id,switch-format,port,jack,room\n";
    for (size_t building = 0; building < BUILDINGS; building++) {
        sites << "b" << building << ",10." << building << ".0.0/16,CH,Biel,Elm," << building + 1
              << "\n";
    }
    for (size_t device = 0; device < SWITCHES; device++) {
        const string mac = unhex("00005e0053") + bigEndian(device, 1);
        switches.push_back({unhex("0006") + mac});
        for (size_t port = 1; port <= PORTS; port++) {
            const size_t room = 100 * (device + 1) + port - port / 4;
            const Jack jack = {device / (SWITCHES / BUILDINGS),
                               static_cast<char>('A' + device) +
                                   std::to_string(100 + port).substr(1),
                               std::to_string(room),
                               {device, port}};
            jacks.push_back(jack);
            ports << "b" << jack.building << ",sw" << device << ","
                  << spelled(CONFIG_MAC, viewOf(mac)) << ",cisco-from-3,Gi1/0/" << port << ","
                  << jack.label << "," << jack.room << "\n";
        }
    }
    writeFile("sites.csv", sites.str());
    writeFile("jacks.csv", ports.str());
    tool("import sites.csv jacks.csv");
}

Site::~Site() {
    match_index_free(index_);
}

Result Site::tool(const string &arguments) {
    Result result = run(Clock::prefix() + "kea-civic " + arguments);
    base_findings findings{};
    findings.receive = fail;
    match_index_free(index_);
    index_ = match_index_load("civic.db", nullptr, nullptr, &findings);
    return result;
}

string Site::circuitIdOf(const Port &port) const {
    return switches[port.device].is_juniper
               ? "ge-0/0/" + std::to_string(port.number - 1) + ".0:office"
               : unhex("0004001401") + bigEndian(port.number + 2, 1);
}

void Site::plugIn(Client &client, size_t jack) {
    const Port &port = jacks[jack].port;
    client = {jack,
              true,
              clock.now,
              clock.now,
              jacks[jack].building,
              switches[port.device].remote_id,
              circuitIdOf(port)};
}

void Site::advanceTo(int64_t time) {
    clock.advance(time - clock.now);
    for (Client &client : clients) {
        while (client.is_on && client.granted + lease_time_ / 2 <= time) {
            client.granted += lease_time_ / 2;
        }
    }
}

string Site::servedAt(const Jack &jack) const {
    const string circuit_id = circuitIdOf(jack.port);
    match_client client{};
    match_result match;
    client.attachment.switch_id = viewOf(switches[jack.port.device].remote_id);
    client.attachment.port = viewOf(circuit_id);
    return match_by_port(&match, &index_->source, &client) ? roomOf(payloadOf(match)) : "";
}

string Site::addressOf(size_t number) const {
    return "10." + std::to_string(clients[number].building) + "." + std::to_string(number / 250) +
           "." + std::to_string(number % 250 + 1);
}

// As civic-clients has it.
json_t *Site::entryOf(size_t number, bool is_brief, int64_t &place) const {
    const Client &client = clients[number];
    const string address = addressOf(number);
    const string relay = "10.0.0.1";
    base_findings findings{};
    match_client facts{};
    config_address_parse(address.c_str(), &facts.address, "", BASE_NOWHERE, &findings);
    config_address_parse(relay.c_str(), &facts.attachment.relay, "", BASE_NOWHERE, &findings);
    facts.attachment.switch_id = viewOf(client.remote_id);
    facts.attachment.port = viewOf(client.circuit_id);
    facts.noted = client.seen;
    match_whereabouts found;
    match_whereabouts_find(&found, &index_->source, &facts);
    place = static_cast<int64_t>(found.digest);
    if (is_brief) {
        return nullptr;
    }
    char seen[BASE_CLOCK_TEXT_SIZE];
    const match_entry *entry = found.match.entry;
    return json_pack(
        "{s:s, s:s, s:s, s:I, s:I, s:s, s:s, s:{s:s, s:s, s:s}, s:s, s:s, s:s?, s:s?, s:i, s:s, "
        "s:s, s:b, s:b, s:b}",
        "ip", address.c_str(), "client", keyOf(number).c_str(), "digest",
        hex(bigEndian(found.digest >> 32, 4) + bigEndian(found.digest, 4)).c_str(), "heard",
        json_int_t{client.granted}, "named", json_int_t{client.seen}, "mac",
        spelled(CONFIG_MAC, viewOf(unhex(keyOf(number)))).c_str(), "seen",
        base_clock_format(seen, client.seen), "sent", "relay", relay.c_str(), "switch",
        ("0x" + hex(client.remote_id)).c_str(), "port", ("0x" + hex(client.circuit_id)).c_str(),
        "switch", spelled(found.switch_part, found.switch_id).c_str(), "port",
        spelled(CONFIG_PORT, found.port).c_str(), "jack", entry ? entry->jack : nullptr, "location",
        entry ? entry->name : nullptr, "rank", found.match.rank, "payload",
        entry ? hex(payloadOf(found.match)).c_str() : "", "subnet-payload",
        found.subnet_entry ? hex(payloadOf(found.subnet_match)).c_str() : "", "described",
        found.is_described, "misfit", found.is_misfit, "wireless", found.is_wireless);
}

json_t *Site::describe(void *self, const watch_server *, json_t *addresses) {
    const auto &site = *static_cast<const Site *>(self);
    json_t *entries = json_array();
    for (size_t i = 0; i < json_array_size(addresses); i++) {
        int64_t place = 0;
        const size_t number = site.by_address_.at(json_string_value(json_array_get(addresses, i)));
        json_array_append_new(entries, site.entryOf(number, false, place));
    }
    return json_pack("{s:o}", "clients", entries);
}

nlohmann::json Site::pass() {
    watch_server server = {"kea4", 4, 0, nullptr, 0, 0};
    watch_census census{&server, 1, {}, describe, this, {}};
    for (size_t number = 0; number < clients.size(); number++) {
        const Client &client = clients[number];
        if (client.granted + lease_time_ <= clock.now) {
            continue;
        }
        const string address = addressOf(number);
        by_address_[address] = number;
        watch_lease lease = {base_arena_text(&census.arena, keyOf(number).c_str()),
                             base_arena_text(&census.arena, address.c_str()),
                             0,
                             client.granted,
                             client.seen,
                             &server};
        entryOf(number, true, lease.place);
        base_buffer_put(&census.leases, base_bytes_at(&lease, sizeof lease));
    }
    base_findings findings{};
    findings.receive = fail;
    const watch_settings settings = {clock.now, 12 * HOUR, "civic.db"};
    db_store logbook;
    watch_counts counts;
    watch_logbook_open(&logbook, "logbook.db", WATCH_TO_CHANGE_OR_MAKE, &findings);
    watch_pass(&logbook, &census, &settings, &counts);
    nlohmann::json doubts = nlohmann::json::array();
    const auto collect = [](void *list, const watch_doubt *doubt) {
        static_cast<nlohmann::json *>(list)->push_back({{"id", doubt->id},
                                                        {"kind", watch_kind_names[doubt->kind]},
                                                        {"switch", doubt->switch_name},
                                                        {"message", doubt->message}});
    };
    watch_ledger_list(&logbook, 0, collect, &doubts);
    db_store_finish(&logbook);
    db_store_close(&logbook);
    watch_census_free(&census);
    return doubts;
}

} // namespace simulation
