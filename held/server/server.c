// SPDX-License-Identifier: MPL-2.0
#include "held/server/server.h"

#include "base/clock.h"
#include "base/system.h"
#include "held/log.h"
#include "held/server/certificate.h"
#include "held/server/http.h"
#include "held/server/kea.h"
#include "held/server/sandbox.h"

#include <errno.h>
#include <jansson.h>
#include <libxml/parser.h>
#include <poll.h>
#include <pthread.h>
#include <sys/resource.h>

enum { TICK_MILLISECONDS = 250, REST_MILLISECONDS = 2, ACCEPTS_AT_ONCE = 64, NICENESS = 5 };

// Returns the length of what came, and sets `loaded`.
static ssize_t receive_certificate(const held_options *options, int control, bool *loaded) {
    static uint8_t message[HELD_MESSAGE_MAX];
    const ssize_t length = recv(control, message, sizeof message, 0);
    *loaded = length > 0 && held_certificate_set(options, base_bytes_at(message, (size_t)length));
    explicit_bzero(message, sizeof message);
    return length;
}

// Returns whether there may be more. Without a file for it, the listener rests until the next tick.
static bool accept_one(const held_options *options, held_http *const lanes[],
                       struct pollfd *listener) {
    struct sockaddr_storage storage = {0};
    struct sockaddr *peer = (struct sockaddr *)&storage;
    socklen_t size = sizeof storage;
    const int socket = accept4(listener->fd, peer, &size, SOCK_NONBLOCK);
    if (socket >= 0) {
        const config_prefix source = held_http_address_of(peer);
        held_http_add(
            lanes[held_prefixes_contain(&options->call_servers, &source) ? HELD_CALL_SERVERS
                                                                         : HELD_DEVICES],
            socket, peer, size);
    } else if (errno == EMFILE || errno == ENFILE) {
        held_log("error: no more files can be opened; raise the limit to 8192");
        listener->events = 0;
    }
    return socket >= 0;
}

static void serve(const held_options *options, held_http *const lanes[], int control,
                  int listener) {
    enum { CONTROL, LISTENER, KEA };
    struct pollfd waiting[KEA + HELD_KEA_POLLED] = {{control, POLLIN, 0}, {listener, POLLIN, 0}};
    for (int64_t next_tick = 0;;) {
        bool loaded;
        const int64_t left = held_kea_prepare(&waiting[KEA], next_tick) - base_clock_milliseconds();
        if (poll(waiting, BASE_COUNT(waiting), left > 0 ? (int)left : 0) < 0) {
            continue;
        }
        held_kea_collect(&waiting[KEA]);
        if (waiting[CONTROL].revents && receive_certificate(options, control, &loaded) <= 0) {
            return;
        }
        int accepted = 0;
        while (waiting[LISTENER].revents && accepted < ACCEPTS_AT_ONCE &&
               accept_one(options, lanes, &waiting[LISTENER])) {
            accepted++;
        }
        if (base_clock_milliseconds() >= next_tick) {
            next_tick = base_clock_milliseconds() + TICK_MILLISECONDS;
            waiting[LISTENER].events = POLLIN;
            held_http_enforce_deadlines(lanes[HELD_DEVICES]);
            held_http_enforce_deadlines(lanes[HELD_CALL_SERVERS]);
        }
        // In a rush, the lanes' threads thus wake once for several connections.
        if (accepted > 0 && accepted < ACCEPTS_AT_ONCE) {
            poll(NULL, 0, REST_MILLISECONDS);
        }
    }
}

static void *start_at_low_priority(void *options) {
    base_thread_lower_priority(NICENESS);
    return held_http_start(options, HELD_DEVICES);
}

// Where the cores do not suffice, DHCP and the calls come before the phones. On Linux a priority is
// a thread's own, and those that it starts inherit it.
static held_http *start_devices(const held_options *options) {
    pthread_t thread;
    void *lane = NULL;
    if (pthread_create(&thread, NULL, start_at_low_priority, (void *)options) != 0) {
        held_log("error: cannot start a thread; raise the limit on processes");
        return NULL;
    }
    pthread_join(thread, &lane);
    return lane;
}

bool held_server_run(const held_options *options, const held_channels *channels, int listener) {
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) == 0) {
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){files.rlim_max, files.rlim_max});
    }
    xmlInitParser();
    json_object_seed(0);
    bool ok = held_kea_start(channels, options->socket_count);
    if (!ok) {
        held_log("error: cannot start the server: %s; raise the limit on files", strerror(errno));
    } else if (options->certificate) {
        receive_certificate(options, channels->control, &ok);
    }
    ok = ok && held_sandbox_become(options->user);
    held_http *lanes[HELD_LANES] = {[HELD_CALL_SERVERS] =
                                        ok ? held_http_start(options, HELD_CALL_SERVERS) : NULL};
    lanes[HELD_DEVICES] = lanes[HELD_CALL_SERVERS] ? start_devices(options) : NULL;
    ok = lanes[HELD_DEVICES] != NULL;
    if (!ok || !held_sandbox_close()) {
        return false;
    }
    held_log("listening on %s %s TLS", options->listen, options->certificate ? "with" : "without");
    serve(options, lanes, channels->control, listener);
    return true;
}
