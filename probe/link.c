// SPDX-License-Identifier: MPL-2.0
#include "probe/link.h"

#include <errno.h>
#include <netinet/in.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

enum { PORT4 = 67, PORT6 = 547, ANY_PORT = 0 };

typedef union {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
} endpoint;

static bool is_ipv4(const config_prefix *address) {
    return address->size == CONFIG_IPV4_SIZE;
}

static uint16_t dhcp_port(const config_prefix *address) {
    return is_ipv4(address) ? PORT4 : PORT6;
}

static endpoint endpoint_of(const config_prefix *address, uint16_t port) {
    endpoint at;
    memset(&at, 0, sizeof at);
    if (is_ipv4(address)) {
        at.v4.sin_family = AF_INET;
        at.v4.sin_port = htons(port);
        memcpy(&at.v4.sin_addr, address->bytes, CONFIG_IPV4_SIZE);
    } else {
        at.v6.sin6_family = AF_INET6;
        at.v6.sin6_port = htons(port);
        memcpy(&at.v6.sin6_addr, address->bytes, CONFIG_IPV6_SIZE);
    }
    return at;
}

// Returns -1, and leaves errno as it is.
static int discard(int fd) {
    const int error = errno;
    close(fd);
    errno = error;
    return -1;
}

static int bound_socket(const config_prefix *address, uint16_t port) {
    const endpoint at = endpoint_of(address, port);
    const int fd = socket(at.any.sa_family, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    return fd < 0 || bind(fd, &at.any, sizeof at) == 0 ? fd : discard(fd);
}

static int connected_socket(const config_prefix *server) {
    const endpoint to = endpoint_of(server, dhcp_port(server));
    const int fd = socket(to.any.sa_family, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    return fd < 0 || connect(fd, &to.any, sizeof to) == 0 ? fd : discard(fd);
}

bool probe_server_parse(const char *text, config_prefix *server, base_findings *findings) {
    enum { FIRST_GROUP4 = 224, GROUP6 = 0xff };
    if (!config_address_parse(text, server, "SERVER", BASE_NOWHERE, findings)) {
        return false;
    }
    const bool is_group =
        is_ipv4(server) ? server->bytes[0] >= FIRST_GROUP4 : server->bytes[0] == GROUP6;
    return (!is_group && !config_prefix_is_zero(server)) ||
           base_error(findings, BASE_NOWHERE,
                      "%s is not the address of one server; give one on which Kea listens", text);
}

bool probe_find_source(const config_prefix *server, config_prefix *source,
                       base_findings *findings) {
    endpoint own;
    socklen_t size = sizeof own;
    const int fd = connected_socket(server);
    const bool found = fd >= 0 && getsockname(fd, &own.any, &size) == 0;
    if (found) {
        *source =
            config_prefix_of(is_ipv4(server) ? base_bytes_at(&own.v4.sin_addr, CONFIG_IPV4_SIZE)
                                             : base_bytes_at(&own.v6.sin6_addr, CONFIG_IPV6_SIZE));
    } else {
        base_error(
            findings, BASE_NOWHERE,
            "cannot reach the server: %s; give an address of it that this host has a route to",
            strerror(errno));
    }
    if (fd >= 0) {
        close(fd);
    }
    return found;
}

bool probe_is_own_address(const config_prefix *address) {
    const int fd = bound_socket(address, ANY_PORT);
    return fd >= 0 && close(fd) == 0;
}

// A DHCPv4 server answers to the relay's address, and a DHCPv6 server to the source of the packet.
bool probe_link_open(probe_link *link, const config_prefix *server, probe_sender *sender,
                     base_findings *findings) {
    *link =
        (probe_link){.socket = -1, .server = *server, .is_own_host = probe_is_own_address(server)};
    config_prefix source = sender->relay;
    if (!is_ipv4(server) && !probe_find_source(server, &source, findings)) {
        return false;
    }
    // On its own host, a Kea that starts meanwhile would find its port taken.
    if (!link->is_own_host) {
        link->socket = bound_socket(&source, dhcp_port(server));
    }
    const int refusal = errno;
    sender->has_own_port = link->socket < 0;
    if (sender->has_own_port) {
        link->socket = bound_socket(&source, ANY_PORT);
    }
    BASE_BUFFER(text, CONFIG_PREFIX_TEXT_MAX);
    config_address_format(&text, &source);
    if (link->socket < 0) {
        return base_error(findings, BASE_NOWHERE,
                          "cannot listen on %s, where Kea sends its answers: %s; give --from an "
                          "address of this host",
                          base_buffer_string(&text), strerror(errno));
    }
    if (sender->has_own_port && !link->is_own_host) {
        base_notice(findings, BASE_NOWHERE,
                    "cannot open the relay's port %u (%s), so Kea is asked to answer to another, "
                    "which a firewall may block; that port needs root or CAP_NET_BIND_SERVICE, and "
                    "no relay or DHCP server on this host",
                    dhcp_port(server), strerror(refusal));
    }
    return true;
}

bool probe_link_send(const probe_link *link, base_bytes message, base_findings *findings) {
    const endpoint to = endpoint_of(&link->server, dhcp_port(&link->server));
    return sendto(link->socket, message.data, message.length, 0, &to.any, sizeof to) >= 0 ||
           errno == ENOBUFS || errno == EINTR ||
           base_error(
               findings, BASE_NOWHERE,
               "cannot send to the server: %s; check the route from --from, and the firewall",
               strerror(errno));
}

base_bytes probe_link_receive(const probe_link *link, int milliseconds, uint8_t storage[],
                              size_t size) {
    struct pollfd ready = {.fd = link->socket, .events = POLLIN};
    const ssize_t length =
        poll(&ready, 1, milliseconds) > 0 ? recv(link->socket, storage, size, MSG_DONTWAIT) : 0;
    return base_bytes_at(storage, length > 0 ? (size_t)length : 0);
}

void probe_link_close(probe_link *link) {
    if (link->socket >= 0) {
        close(link->socket);
    }
    link->socket = -1;
}
