// SPDX-License-Identifier: MPL-2.0
#include "tests/support/held.h"

#include "tests/support/clock.h"

#include <arpa/inet.h>
#include <poll.h>
#include <unistd.h>

namespace support {

void makeCertificate(const string &name) {
    sh("openssl req -x509 -nodes -newkey ec -pkeyopt ec_paramgen_curve:P-256 -subj /CN=" + name +
       " -addext subjectAltName=IP:198.51.100.1,IP:2001:db8:ff::1 -out " + name + ".pem -keyout " +
       name + ".key");
}

std::unique_ptr<Process> startHeld(int host, const string &flags) {
    sh("rm -f held.log");
    auto process = std::make_unique<Process>(
        (getenv("TEST_CLOCK") ? Clock::prefix() : "") +
            "kea-civic-held --listen [::]:" + std::to_string(HELD_PORT) + " " + flags,
        "held.log", host);
    waitUntil("kea-civic-held listens", [&] {
        if (!process->running()) {
            throw std::runtime_error(readFile("held.log"));
        }
        return contains(readFile("held.log"), "listening on");
    });
    return process;
}

string heldRequest(const string &content, const string &attributes) {
    return "<locationRequest xmlns='urn:ietf:params:xml:ns:geopriv:held' " + attributes + ">" +
           content + "</locationRequest>";
}

string httpPost(const string &body) {
    return "POST / HTTP/1.1\r\nHost: held\r\nConnection: close\r\nContent-Type: "
           "application/held+xml\r\nContent-Length: " +
           std::to_string(body.size()) + "\r\n\r\n" + body;
}

Connection::Connection(const string &source) : fd(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
    const sockaddr_in from = {AF_INET, 0, {inet_addr(source.c_str())}, {}};
    const sockaddr_in to = {AF_INET, htons(HELD_PORT), {inet_addr("198.51.100.1")}, {}};
    const timeval patience = {30, 0};
    setsockopt(fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
    if (bind(fd, reinterpret_cast<const sockaddr *>(&from), sizeof from) != 0 ||
        connect(fd, reinterpret_cast<const sockaddr *>(&to), sizeof to) != 0) {
        close(fd);
        throw std::runtime_error("cannot connect from " + source);
    }
}

Connection::~Connection() {
    close(fd);
}

bool Connection::send(const string &bytes) const {
    return ::send(fd, bytes.data(), bytes.size(), MSG_NOSIGNAL) >= 0;
}

bool Connection::isOpen() const {
    pollfd ended{fd, POLLRDHUP, 0};
    return poll(&ended, 1, 0) == 0;
}

string Connection::receive() const {
    string all;
    char piece[4096];
    for (ssize_t length = 0; (length = recv(fd, piece, sizeof piece, 0)) > 0;) {
        all.append(piece, length);
    }
    return all;
}

} // namespace support
