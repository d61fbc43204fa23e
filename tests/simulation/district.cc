// SPDX-License-Identifier: MPL-2.0
#include "tests/simulation/district.h"

#include "tests/support/dhcp.h"

extern "C" {
#include "base/clock.h"
#include "config/identify/formats.h"
#include "match/whereabouts.h"
#include "watch/ledger.h"
}

#include <sstream>

namespace simulation {

namespace {

const string CONTROLLER = "10.99.0.1";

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

string formatFor(const string &circuit_id) {
    if (circuit_id.size() == 2) {
        return "procurve";
    }
    if (circuit_id[0] == 0) {
        return "cisco-from-3";
    }
    return circuit_id[0] == 'g' ? "juniper" : "extreme";
}

string accessPoint(size_t number) {
    return spelled(CONFIG_MAC, viewOf(unhex("00005e00") + bigEndian(number, 2)));
}

string streetOf(size_t site) {
    return "Street " + std::to_string(site);
}

void fail(void *, const base_finding *finding) {
    fprintf(stderr, "%s\n", finding->message);
    abort();
}

} // namespace

District::District(int64_t lease_time) : lease_time_(lease_time) {
    std::istringstream rows(readFile(SOURCE_DIR "/tests/fixtures/sheets/district/truth.csv"));
    std::map<string, size_t> sites;
    std::map<string, size_t> devices;
    string line;
    for (std::getline(rows, line); std::getline(rows, line);) {
        std::istringstream row(line.substr(0, line.find('\r')));
        string cells[6];
        for (string &cell : cells) {
            std::getline(row, cell, ',');
        }
        const size_t site = sites.emplace(cells[2], sites.size()).first->second;
        const Port port = {devices.emplace(cells[0], devices.size()).first->second,
                           unhex(cells[1].substr(2))};
        if (port.device == switches.size()) {
            switches.push_back({cells[2] + "-" + std::to_string(port.device),
                                unhex(cells[0].substr(2)), formatFor(port.circuit_id), site});
        }
        jacks.push_back(
            {site, cells[3], cells[4], cells[5].empty() ? "Gym" : cells[5], port, port});
    }
    site_count = sites.size();
    import();
}

District::~District() {
    match_index_free(index_);
}

string District::tool(const string &arguments) {
    string output = sh(Clock::prefix() + "kea-civic " + arguments);
    base_findings findings = {fail, nullptr, false, 0, 0};
    match_index_free(index_);
    index_ = match_index_load("civic.db", nullptr, nullptr, &findings);
    return output;
}

void District::import() {
    std::ostringstream sites;
    std::ostringstream devices;
    std::ostringstream ports;
    sites << "name,subnet,country,A3,RD,HNO\n";
    for (size_t site = 0; site < site_count; site++) {
        sites << "site" << site << ",10." << site << ".0.0/16,CH,Biel," << streetOf(site) << ",1\n";
    }
    devices << "switch,switch-id,switch-relay,switch-format\nwlc,," << CONTROLLER
            << ",access-point\n";
    base_arena arena{};
    base_findings findings{};
    std::vector<const config_format *> formats;
    for (const Switch &device : switches) {
        BASE_BUFFER(id, CONFIG_VALUE_TEXT_MAX);
        devices << device.name << "," << config_switch_id_spell(&id, viewOf(device.remote_id))
                << ",," << device.format << "\n";
        formats.push_back(
            config_format_compile(device.format.c_str(), &arena, BASE_NOWHERE, &findings));
    }
    ports << "parent,switch,port,jack,floor,room\n";
    for (const Jack &jack : jacks) {
        config_label label;
        config_format_read(formats[jack.listed.device], viewOf(jack.listed.circuit_id),
                           base_bytes_of(""), &label);
        ports << "site" << jack.site << "," << switches[jack.listed.device].name << ",'"
              << textOf(config_label_bytes(&label)) << "," << jack.label << "," << jack.floor << ","
              << jack.room << "\n";
    }
    for (size_t number = 0; number < ACCESS_POINTS; number++) {
        ports << "site0,wlc," << accessPoint(number) << ",,1,Hall " << number << "\n";
    }
    base_arena_free(&arena);
    writeFile("sites.csv", sites.str());
    writeFile("switches.csv", devices.str());
    writeFile("jacks.csv", ports.str());
    tool("import --replace sites.csv switches.csv jacks.csv");
}

Client &District::addClient(Role role, size_t jack) {
    Client &client = clients.emplace_back();
    client.role = role;
    client.jack = jack;
    client.host = clients.size();
    return client;
}

void District::plugIn(Client &client, int64_t time) {
    client.is_on = true;
    client.granted = time;
    client.seen = time;
    if (client.role == Role::WIRELESS) {
        client.circuit_id = accessPoint(client.jack);
        return;
    }
    const Jack &jack = jacks[client.jack];
    client.site = jack.site;
    client.remote_id = switches[jack.port.device].remote_id;
    client.circuit_id = jack.port.circuit_id;
}

string District::servedAt(const Jack &jack) const {
    match_client client{};
    match_result match;
    client.attachment.switch_id = viewOf(switches[jack.port.device].remote_id);
    client.attachment.port = viewOf(jack.port.circuit_id);
    if (!match_by_port(&match, &index_->source, &client)) {
        return "";
    }
    const string bytes = payloadOf(match);
    return element(bytes, 34) + " " + match.entry->jack + " " + element(bytes, 27) + " " +
           roomOf(bytes);
}

string District::truthOf(const Jack &jack) {
    return streetOf(jack.site) + " " + jack.label + " " + jack.floor + " " + jack.room;
}

string District::addressOf(size_t number) const {
    const Client &client = clients[number];
    if (client.is_ipv6) {
        return "2001:db8::" + std::to_string(client.site + 1) + ":" +
               std::to_string(number % 9000 + 1000) + ":" + std::to_string(number / 9000 + 1);
    }
    return "10." + std::to_string(client.site) + "." + std::to_string(number / 250) + "." +
           std::to_string(number % 250 + 1);
}

string District::keyOf(size_t number) const {
    return "0200" + hex(bigEndian(clients[number].host, 4)) + (clients[number].is_ipv6 ? "/1" : "");
}

// As civic-clients has it.
json_t *District::entryOf(size_t number, bool is_brief, int64_t &place) const {
    const Client &client = clients[number];
    const string address = addressOf(number);
    const string relay = client.role == Role::WIRELESS ? CONTROLLER : "10.0.0.1";
    base_findings findings{};
    match_client facts{};
    config_address_parse(address.c_str(), &facts.address, "", BASE_NOWHERE, &findings);
    config_address_parse(relay.c_str(), &facts.attachment.relay, "", BASE_NOWHERE, &findings);
    facts.attachment.switch_id = viewOf(client.remote_id);
    facts.attachment.port = viewOf(client.circuit_id);
    match_whereabouts found;
    match_whereabouts_find(&found, &index_->source, &facts);
    place = static_cast<int64_t>(found.digest);
    if (is_brief) {
        return nullptr;
    }
    char seen[BASE_CLOCK_TEXT_SIZE];
    const match_entry *entry = found.match.entry;
    return json_pack(
        "{s:s, s:s, s:s, s:I, s:s, s:s, s:{s:s, s:s, s:s}, s:s, s:s, s:s?, s:i, s:s, s:s, s:b, "
        "s:b, s:b}",
        "ip", address.c_str(), "client", keyOf(number).c_str(), "digest",
        hex(bigEndian(found.digest >> 32, 4) + bigEndian(found.digest, 4)).c_str(), "heard",
        json_int_t{client.granted}, "mac",
        spelled(CONFIG_MAC, viewOf(unhex("0200") + bigEndian(client.host, 4))).c_str(), "seen",
        base_clock_format(seen, client.seen), "sent", "relay", relay.c_str(), "switch",
        ("0x" + hex(client.remote_id)).c_str(), "port", ("0x" + hex(client.circuit_id)).c_str(),
        "switch", spelled(found.switch_part, found.switch_id).c_str(), "port",
        spelled(CONFIG_PORT, found.port).c_str(), "jack", entry ? entry->jack : nullptr, "rank",
        found.match.rank, "payload", entry ? hex(payloadOf(found.match)).c_str() : "",
        "subnet-payload", found.subnet_entry ? hex(payloadOf(found.subnet_match)).c_str() : "",
        "described", found.is_described, "misfit", found.is_misfit, "wireless", found.is_wireless);
}

json_t *District::describe(void *self, const watch_server *, json_t *addresses) {
    const auto &district = *static_cast<const District *>(self);
    json_t *entries = json_array();
    for (size_t i = 0; i < json_array_size(addresses); i++) {
        int64_t place = 0;
        const size_t number =
            district.by_address_.at(json_string_value(json_array_get(addresses, i)));
        json_array_append_new(entries, district.entryOf(number, false, place));
    }
    return json_pack("{s:o}", "clients", entries);
}

nlohmann::json District::passAt(int64_t time) {
    clock.advance(time - clock.now);
    watch_server servers[] = {{"one4", is_up[0] ? 4 : 0, 0, nullptr, 0, 0},
                              {"two4", is_up[1] ? 4 : 0, 0, nullptr, 0, 0},
                              {"one6", is_up[0] ? 6 : 0, 0, nullptr, 0, 0},
                              {"two6", is_up[1] ? 6 : 0, 0, nullptr, 0, 0}};
    watch_census census{servers, 4, {}, describe, this, {}};
    for (size_t number = 0; number < clients.size(); number++) {
        Client &client = clients[number];
        while (client.is_on && client.granted + lease_time_ / 2 <= time) {
            client.granted += lease_time_ / 2;
        }
        if (client.granted + lease_time_ <= time) {
            continue;
        }
        const string address = addressOf(number);
        by_address_[address] = number;
        watch_lease lease = {base_arena_text(&census.arena, keyOf(number).c_str()),
                             base_arena_text(&census.arena, address.c_str()), 0, client.granted,
                             nullptr};
        entryOf(number, true, lease.place);
        for (size_t partner = 0; partner < 2; partner++) {
            lease.server = &servers[(client.is_ipv6 ? 2 : 0) + partner];
            if (is_up[partner]) {
                base_buffer_put(&census.leases, base_bytes_at(&lease, sizeof lease));
            }
        }
    }
    base_findings findings = {fail, nullptr, false, 0, 0};
    const watch_settings settings = {time, 3 * DAY, 12 * HOUR, 90 * DAY, "civic.db"};
    db_store logbook;
    watch_counts counts;
    watch_logbook_open(&logbook, "logbook.db", WATCH_TO_CHANGE_OR_MAKE, &findings);
    if (is_up[0] || is_up[1]) {
        watch_pass(&logbook, &census, &settings, &counts);
    } else {
        watch_record_failure(&logbook);
    }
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
