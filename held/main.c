// SPDX-License-Identifier: MPL-2.0
#include "base/system.h"
#include "build_config.h"
#include "held/broker.h"
#include "held/log.h"
#include "held/server/server.h"

#include <errno.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

enum { EXIT_USAGE = 2 };

static int open_listener(const held_options *options) {
    const bool is_ipv4 = options->address.size == CONFIG_IPV4_SIZE;
    struct sockaddr_in four = {.sin_family = AF_INET, .sin_port = htons(options->port)};
    struct sockaddr_in6 six = {.sin6_family = AF_INET6, .sin6_port = htons(options->port)};
    memcpy(is_ipv4 ? (void *)&four.sin_addr : &six.sin6_addr, options->address.bytes,
           options->address.size);
    const int fd = socket(is_ipv4 ? AF_INET : AF_INET6, SOCK_STREAM | SOCK_NONBLOCK, 0);
    if (fd < 0 || setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
        (!is_ipv4 && setsockopt(fd, IPPROTO_IPV6, IPV6_V6ONLY, &(int){0}, sizeof(int)) != 0) ||
        bind(fd, is_ipv4 ? (const struct sockaddr *)&four : (const struct sockaddr *)&six,
             is_ipv4 ? sizeof four : sizeof six) != 0 ||
        listen(fd, SOMAXCONN) != 0) {
        held_log("error: cannot listen on %s: %s; give an address of this host and a free port, "
                 "and run as root for one below 1024",
                 options->listen, strerror(errno));
        return -1;
    }
    return fd;
}

static bool open_channel(int *one, int *other) {
    int pair[2] = {-1, -1};
    const bool ok = socketpair(AF_UNIX, SOCK_SEQPACKET, 0, pair) == 0;
    *one = pair[0];
    *other = pair[1];
    return ok;
}

static bool open_channels(held_channels *one, held_channels *other, size_t count) {
    bool ok = open_channel(&one->control, &other->control);
    for (size_t i = 0; i < HELD_LANES * count; i++) {
        ok = ok && open_channel(&one->kea[i / count][i % count], &other->kea[i / count][i % count]);
    }
    return ok;
}

static void close_channels(const held_channels *channels, size_t count) {
    close(channels->control);
    for (size_t i = 0; i < HELD_LANES * count; i++) {
        close(channels->kea[i / count][i % count]);
    }
}

static int run(const held_options *options, int listener) {
    held_channels broker;
    held_channels server;
    sigset_t signals;
    // The broker waits for these. The server leaves them blocked, and ends with its channel.
    sigemptyset(&signals);
    sigaddset(&signals, SIGHUP);
    sigaddset(&signals, SIGINT);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGCHLD);
    sigprocmask(SIG_BLOCK, &signals, NULL);
    sigaction(SIGCHLD, &(struct sigaction){.sa_handler = SIG_DFL, .sa_flags = SA_NOCLDSTOP}, NULL);
    sigaction(SIGPIPE, &(struct sigaction){.sa_handler = SIG_IGN}, NULL);
    const bool opened = open_channels(&broker, &server, options->socket_count);
    if (opened && options->certificate && !held_broker_send_certificate(options, broker.control)) {
        return EXIT_FAILURE;
    }
    const pid_t child = opened ? fork() : -1;
    if (child < 0) {
        held_log("error: cannot start the server: %s; raise the limits on files and processes",
                 strerror(errno));
        return EXIT_FAILURE;
    }
    close_channels(child == 0 ? &broker : &server, options->socket_count);
    if (child == 0) {
        base_thread_set_name("held-server");
        _exit(held_server_run(options, &server, listener) ? EXIT_SUCCESS : EXIT_FAILURE);
    }
    close(listener);
    return held_broker_run(options, &broker, child, &signals);
}

int main(int count, char *arguments[]) {
    static held_options options;
    base_findings findings = held_log_findings();
    if (count == 2 &&
        (strcmp(arguments[1], "--help") == 0 || strcmp(arguments[1], "--version") == 0)) {
        fputs(strcmp(arguments[1], "--help") == 0 ? held_usage
                                                  : "kea-civic-held " CIVIC_VERSION "\n",
              stdout);
        return EXIT_SUCCESS;
    }
    if (count == 0 || !held_options_parse(&options, arguments + 1, &findings)) {
        return EXIT_USAGE;
    }
    const int listener =
        held_options_read_secrets(&options, &findings) ? open_listener(&options) : -1;
    return listener < 0 ? EXIT_FAILURE : run(&options, listener);
}
