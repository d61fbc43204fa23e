// SPDX-License-Identifier: MPL-2.0
// civic-locate among many leases, and civic-clients among many subnets.
#include "tests/bench/bench.h"

extern "C" {
#include "match/note.h"
}

namespace bench {

string leaseFor(uint32_t number) {
    const uint32_t address = number + 256;
    return "198." + std::to_string(18 + address / 65536) + "." +
           std::to_string(address / 256 % 256) + "." + std::to_string(address % 256);
}

namespace {

string noteOf(const Client4 &client, const string &mac, time_t granted) {
    const auto view = [](const string &text) { return base_bytes_at(text.data(), text.size()); };
    match_note note{};
    note.attachment.relay = config_prefix_of(view(addressBytes(client.relay)));
    note.attachment.port = view(client.agent[0].second);
    note.attachment.switch_id = view(client.agent[1].second);
    note.seen = granted;
    BASE_BUFFER(text, MATCH_NOTE_TEXT_MAX);
    match_note_write(&text, &note, {static_cast<uint32_t>(granted), view(mac)});
    return base_buffer_string(&text);
}

} // namespace

json configWithLeases(uint32_t count, size_t ports) {
    const time_t granted = time(nullptr);
    string leases = "address,hwaddr,client_id,valid_lifetime,expire,subnet_id,fqdn_fwd,fqdn_rev,"
                    "hostname,state,user_context\n";
    for (uint32_t number = 0; number < count; number++) {
        const Client4 client = client4(number, number % ports);
        string mac = "02:01";
        for (const char byte : bigEndian(number, 4)) {
            mac += ":" + hex(string(1, byte));
        }
        leases += leaseFor(number) + "," + mac + ",,86400," + std::to_string(granted + 86400) +
                  ",4,0,0,,0,{ \"civic-note\": \"" +
                  noteOf(client, unhex("0201") + bigEndian(number, 4), granted) + "\" }\n";
    }
    json config = withLeaseFile(configOf(Setup::CIVIC, 4, ports));
    writeFile("leases.csv", leases);
    return config;
}

void locate(int host) {
    constexpr uint32_t LEASES = 100000;
    Kea kea(host, 4, configWithLeases(LEASES));
    kea.start();
    for (const string key : {"address", "mac"}) {
        std::vector<double> times;
        for (uint32_t number = 0; number < LEASES; number += 97) {
            const json question = {
                {key, key == "mac" ? "0201" + hex(bigEndian(number, 4)) : leaseFor(number)}};
            const double began = now();
            const json answer = kea.command("civic-locate", question);
            times.push_back((now() - began) * 1000);
            if (answer.at("arguments").at("payload") != hex(addressOf(number % 1000))) {
                throw std::runtime_error("civic-locate gave a wrong address");
            }
        }
        atMost("Milliseconds for civic-locate by " + key + ", 100,000 leases", median(times), 1);
    }
}

namespace {

double millisecondsForAPage(int host, const json &config) {
    constexpr size_t PAGE = 1000;
    Kea kea(host, 4, config);
    kea.start();
    std::vector<double> times;
    for (int run = 0; run < 21; run++) {
        const double began = now();
        const json answer = kea.command("civic-clients", {{"limit", PAGE}, {"brief", true}});
        times.push_back((now() - began) * 1000);
        if (answer.at("arguments").at("clients").size() != PAGE) {
            throw std::runtime_error("civic-clients gave a short page");
        }
    }
    return median(times);
}

} // namespace

void pages(int host) {
    json config = configWithLeases(2000);
    json &subnets = config["subnet4"];
    for (int i = 0; i < 4000; i++) {
        const string prefix = "10." + std::to_string(i / 256) + "." + std::to_string(i % 256);
        subnets.push_back({{"id", 100 + i}, {"subnet", prefix + ".0/24"}});
    }
    const double with_own = millisecondsForAPage(host, config);
    subnets.erase(3);
    figure("A page of 1,000 leases among 4,000 subnets", with_own, "ms");
    atMost("  once their own is removed, against that",
           millisecondsForAPage(host, config) / with_own, 2);
}

} // namespace bench
