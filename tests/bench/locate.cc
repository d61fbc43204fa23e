// SPDX-License-Identifier: MPL-2.0
// civic-locate among many leases.
#include "tests/bench/bench.h"

namespace bench {

string leaseFor(uint32_t number) {
    const uint32_t address = number + 256;
    return "198." + std::to_string(18 + address / 65536) + "." +
           std::to_string(address / 256 % 256) + "." + std::to_string(address % 256);
}

json configWithLeases(uint32_t count) {
    string leases = "address,hwaddr,client_id,valid_lifetime,expire,subnet_id,fqdn_fwd,fqdn_rev,"
                    "hostname,state,user_context\n";
    for (uint32_t number = 0; number < count; number++) {
        const Client4 client = client4(number, number % 1000);
        string mac = "02:01";
        for (const char byte : bigEndian(number, 4)) {
            mac += ":" + hex(string(1, byte));
        }
        leases += leaseFor(number) + "," + mac + ",,86400," +
                  std::to_string(time(nullptr) + 86400) +
                  ",4,0,0,,0,{ \"civic-port\": \"c6120001:" + hex(client.agent[1].second) + ":" +
                  hex(client.agent[0].second) + "\" }\n";
    }
    json config = withLeaseFile(configOf(Setup::CIVIC, 4, 1000));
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

} // namespace bench
