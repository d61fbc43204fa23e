// SPDX-License-Identifier: MPL-2.0
// 10,000 phones that ask kea-civic-held within 10 s, each over a TLS connection of its own.
#include "tests/support/held.h"
#include "tests/bench/bench.h"

#include <gnutls/gnutls.h>

namespace bench {

namespace {

constexpr uint32_t PHONES = 10000;
constexpr int SECONDS = 10;

bool isLocated(uint32_t phone, gnutls_certificate_credentials_t trust,
               gnutls_priority_t priority) try {
    const Connection connection(leaseFor(phone));
    const string request = httpPost(heldRequest());
    string response;
    gnutls_session_t session = nullptr;
    gnutls_init(&session, GNUTLS_CLIENT | GNUTLS_NO_SIGNAL | GNUTLS_KEY_SHARE_TOP);
    gnutls_priority_set(session, priority);
    gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, trust);
    gnutls_transport_set_int(session, connection.fd);
    if (gnutls_handshake(session) == 0 &&
        gnutls_record_send(session, request.data(), request.size()) > 0) {
        char piece[4096];
        for (ssize_t length = 0; (length = gnutls_record_recv(session, piece, sizeof piece)) > 0;) {
            response.append(piece, length);
        }
    }
    gnutls_deinit(session);
    if (contains(response, "<ROOM>") &&
        !contains(response, "<ROOM>" + roomOf(addressOf(phone % 1000)) + "<")) {
        throw std::logic_error("a phone got a wrong room");
    }
    return contains(response, "<ROOM>");
} catch (const std::runtime_error &) {
    return false;
}

// The milliseconds from when each phone was due to ask until its answer, sorted; without those that
// got none.
std::vector<double> askAll() {
    gnutls_certificate_credentials_t trust = nullptr;
    gnutls_priority_t priority = nullptr;
    gnutls_certificate_allocate_credentials(&trust);
    gnutls_priority_init(&priority, "NORMAL:-GROUP-ALL:+GROUP-X25519:+GROUP-SECP256R1", nullptr);
    std::vector<double> waits(PHONES, -1);
    std::atomic<uint32_t> next{0};
    std::vector<std::thread> askers(64);
    const double began = now() + 0.1;
    for (std::thread &asker : askers) {
        asker = std::thread([&] {
            for (uint32_t phone = 0; (phone = next++) < PHONES;) {
                const double due = began + 1.0 * SECONDS * phone / PHONES;
                std::this_thread::sleep_for(std::chrono::duration<double>(due - now()));
                waits[phone] = isLocated(phone, trust, priority) ? (now() - due) * 1000 : -1;
            }
        });
    }
    std::for_each(askers.begin(), askers.end(), std::mem_fn(&std::thread::join));
    gnutls_priority_deinit(priority);
    gnutls_certificate_free_credentials(trust);
    waits.erase(std::remove(waits.begin(), waits.end(), -1), waits.end());
    std::sort(waits.begin(), waits.end());
    return waits;
}

} // namespace

void held(int host) {
    constexpr int RUNS = 3;
    const double half = highestRate(host, configOf(Setup::CIVIC, 4, 1000)) / 2;
    makeCertificate("held");
    figure("perfdhcp beside the phones", half, "/s");
    std::vector<double> drops[2];
    std::vector<double> answered[2];
    std::vector<double> slow[2];
    for (int round = 0; round < 3 * RUNS; round++) {
        const bool has_load = round % 3 != 0;
        const bool has_phones = round % 3 != 1;
        Kea kea(host, 4, configWithLeases(PHONES));
        kea.start();
        const auto server = startHeld(host, "--cert held.pem --key held.key --socket kea4.socket");
        Process load(has_load ? loadAt(4, half, SECONDS) : "true", "perfdhcp.log");
        if (has_phones) {
            const std::vector<double> waits = askAll();
            answered[has_load].push_back(static_cast<double>(waits.size()));
            slow[has_load].push_back(waits.at(waits.size() * 99 / 100));
        }
        load.stop(0);
        if (has_load) {
            const Outcome outcome = outcomeOf(readFile("perfdhcp.log"));
            drops[has_phones].push_back(outcome.begun - outcome.completed);
        }
    }
    for (const bool has_load : {false, true}) {
        const string beside = has_load ? ", beside perfdhcp" : ", alone";
        atLeast("Phones answered over HELD" + beside, median(answered[has_load]), PHONES);
        atMost("Milliseconds for 99% of them" + beside, median(slow[has_load]), 50);
    }
    figure("perfdhcp's drops in 10 s without the phones", median(drops[0]), "");
    atMost("Its drops with them", median(drops[1]), median(drops[0]));
}

} // namespace bench
