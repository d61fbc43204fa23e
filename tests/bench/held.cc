// SPDX-License-Identifier: MPL-2.0
// 10,000 phones that ask kea-civic-held within 10 s, each over a connection of its own.
#include "tests/support/held.h"
#include "tests/bench/bench.h"

#include <gnutls/gnutls.h>

namespace bench {

namespace {

constexpr uint32_t PHONES = 10000;
constexpr int SECONDS = 10;
const string PLAIN = "--plain";
const string TLS = "--cert held.pem --key held.key";

string overTls(const Connection &connection, const string &request) {
    static const auto shared = [] {
        std::pair<gnutls_certificate_credentials_t, gnutls_priority_t> made;
        gnutls_certificate_allocate_credentials(&made.first);
        gnutls_priority_init(&made.second, "NORMAL:-GROUP-ALL:+GROUP-X25519:+GROUP-SECP256R1",
                             nullptr);
        return made;
    }();
    const auto [trust, priority] = shared;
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
    return response;
}

bool isLocated(uint32_t phone, bool has_tls) {
    static const string request = httpPost(heldRequest());
    const Connection connection(leaseFor(phone));
    const string response = has_tls                    ? overTls(connection, request)
                            : connection.send(request) ? connection.receive()
                                                       : "";
    if (contains(response, "<ROOM>") &&
        !contains(response, "<ROOM>" + roomNumberOf(phone % 1000) + "<")) {
        throw std::logic_error("a phone got a wrong room");
    }
    return contains(response, "<ROOM>");
}

// The milliseconds from when each phone was due to ask until its answer, sorted; without those that
// got none.
std::vector<double> askAll(bool has_tls) {
    std::vector<double> waits(PHONES, -1);
    std::atomic<uint32_t> next{0};
    std::vector<std::thread> askers(64);
    const double began = now() + 0.1;
    for (std::thread &asker : askers) {
        asker = std::thread([&] {
            for (uint32_t phone = 0; (phone = next++) < PHONES;) {
                const double due = began + 1.0 * SECONDS * phone / PHONES;
                std::this_thread::sleep_for(std::chrono::duration<double>(due - now()));
                waits[phone] = isLocated(phone, has_tls) ? (now() - due) * 1000 : -1;
            }
        });
    }
    std::for_each(askers.begin(), askers.end(), std::mem_fn(&std::thread::join));
    waits.erase(std::remove(waits.begin(), waits.end(), -1), waits.end());
    std::sort(waits.begin(), waits.end());
    return waits;
}

} // namespace

void held(int host) {
    const double half = highestRate(host, configOf(Setup::CIVIC, 4, 1000)) / 2;
    makeCertificate("held");
    figure("perfdhcp beside the phones", half, "/s");
    double usual_drops = 0;
    for (const auto &[flags, has_load] : std::vector<std::pair<string, bool>>{
             {"", true}, {PLAIN, true}, {TLS, false}, {TLS, true}}) {
        const string how = (flags.empty()  ? "no phones"
                            : flags == TLS ? "with TLS"
                                           : "without TLS") +
                           string(has_load ? ", beside perfdhcp" : "");
        Kea kea(host, 4, configWithLeases(PHONES));
        kea.start();
        const auto server =
            flags.empty() ? nullptr : startHeld(host, flags + " --socket kea4.socket");
        Process load(has_load ? loadAt(4, half, SECONDS) : "true", "perfdhcp.log");
        if (server) {
            const std::vector<double> waits = askAll(flags == TLS);
            atLeast("Phones answered over HELD, " + how, static_cast<double>(waits.size()), PHONES);
            atMost("Milliseconds for 99% of them", waits.at(waits.size() * 99 / 100), 50);
        }
        load.stop(0);
        if (has_load) {
            const Outcome outcome = outcomeOf(readFile("perfdhcp.log"));
            usual_drops = server ? usual_drops : outcome.begun - outcome.completed;
            atMost("perfdhcp's drops in 10 s, " + how, outcome.begun - outcome.completed,
                   usual_drops);
        }
    }
}

} // namespace bench
