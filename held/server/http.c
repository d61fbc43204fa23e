// SPDX-License-Identifier: MPL-2.0
#include "held/server/http.h"

#include "base/clock.h"
#include "held/log.h"
#include "held/server/answer.h"
#include "held/server/certificate.h"
#include "held/server/connections.h"
#include "held/server/rate.h"

#include <microhttpd.h>
#include <netinet/in.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <unistd.h>

enum { HTTP_CONTENT_TOO_LARGE = 413, CHUNKS_MAX = 16 * HELD_BODY_MAX };

static const struct {
    unsigned connections_each;
    size_t connections;
    held_rate_limits requests;
} limits[HELD_LANES] = {
    [HELD_DEVICES] = {16, 1024, {10, 1500}},
    [HELD_CALL_SERVERS] = {128, 512, {250, 500}},
};

struct held_http {
    const held_options *options;
    held_lane lane;
    struct MHD_Daemon *daemon;
    held_connections connections;
    held_rate requests;
    held_rate handshakes; // Twice as many, so that a client is told before it is cut off.
    _Atomic int64_t quiet_until;
};

// One request. Its connection is suspended while Kea is asked.
typedef struct {
    held_inquiry inquiry;
    struct MHD_Connection *connection;
    size_t length; // It may exceed what is kept in `body`.
    base_buffer body;
    bool is_begun; // The inquiry, which is then yet to be ended.
    bool has_paused;
} exchange;

config_prefix held_http_address_of(const struct sockaddr *peer) {
    return held_address_unmapped(config_prefix_of(
        peer->sa_family == AF_INET
            ? base_bytes_at(&((const struct sockaddr_in *)peer)->sin_addr, CONFIG_IPV4_SIZE)
            : base_bytes_at(&((const struct sockaddr_in6 *)peer)->sin6_addr, CONFIG_IPV6_SIZE)));
}

static config_prefix source_of(struct MHD_Connection *connection) {
    return held_http_address_of(
        MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr);
}

// At most once a second, since a flood must not become one in the log.
static void log_refusal(held_http *http, const config_prefix *source, const char *why) {
    const int64_t now = base_clock_milliseconds();
    int64_t until = http->quiet_until;
    if (now >= until && atomic_compare_exchange_strong(&http->quiet_until, &until, now + 1000)) {
        BASE_BUFFER(text, CONFIG_PREFIX_TEXT_MAX);
        config_address_format(&text, source);
        held_log("%s was refused: %s", base_buffer_string(&text), why);
    }
}

static enum MHD_Result reply(struct MHD_Connection *connection, unsigned status,
                             const char *media_type, base_bytes body) {
    BASE_BUFFER(type, 64);
    base_buffer_printf(&type, "%s;charset=utf-8", media_type);
    const struct {
        bool applies;
        const char *name, *value;
    } headers[] = {
        {true, MHD_HTTP_HEADER_CONTENT_TYPE, base_buffer_string(&type)},
        {media_type == held_media_types[HELD_AS_HTML], "Content-Security-Policy",
         "default-src 'none'; style-src 'unsafe-inline'; form-action 'self'; frame-ancestors "
         "'none'"},
        {true, MHD_HTTP_HEADER_CACHE_CONTROL, "no-store"},
        {status == MHD_HTTP_UNAUTHORIZED, MHD_HTTP_HEADER_WWW_AUTHENTICATE,
         "Basic realm=\"kea-civic-held\""},
        {status == MHD_HTTP_METHOD_NOT_ALLOWED, MHD_HTTP_HEADER_ALLOW, MHD_HTTP_METHOD_POST},
        {status == MHD_HTTP_TOO_MANY_REQUESTS, MHD_HTTP_HEADER_RETRY_AFTER, "1"},
    };
    struct MHD_Response *response =
        MHD_create_response_from_buffer(body.length, (void *)body.data, MHD_RESPMEM_MUST_COPY);
    bool ok = response != NULL;
    for (size_t i = 0; ok && i < BASE_COUNT(headers); i++) {
        ok = !headers[i].applies ||
             MHD_add_response_header(response, headers[i].name, headers[i].value) == MHD_YES;
    }
    ok = ok && MHD_queue_response(connection, status, response) == MHD_YES;
    MHD_destroy_response(response);
    return ok ? MHD_YES : MHD_NO;
}

static const char *reason_for(unsigned status) {
    switch (status) {
    case MHD_HTTP_TOO_MANY_REQUESTS:
        return "too many requests; ask again in a second";
    case HTTP_CONTENT_TOO_LARGE:
        return "the body is over the limit of 16 KiB";
    case MHD_HTTP_SERVICE_UNAVAILABLE:
        return "the server is out of memory";
    default:
        return "send a POST with the Content-Type application/held+xml, and accept the same; or "
               "get /locate, and accept application/pidf+xml or application/json";
    }
}

static enum MHD_Result refuse(held_http *http, struct MHD_Connection *connection, unsigned status) {
    const config_prefix source = source_of(connection);
    log_refusal(http, &source, reason_for(status));
    return reply(connection, status, "text/plain", base_bytes_of(reason_for(status)));
}

static const char *header_of(struct MHD_Connection *connection, const char *name) {
    return MHD_lookup_connection_value(connection, MHD_HEADER_KIND, name);
}

static held_route route_of(const held_http *http, struct MHD_Connection *connection,
                           const char *method, const char *path) {
    const held_head head = {method, path, header_of(connection, MHD_HTTP_HEADER_CONTENT_TYPE),
                            header_of(connection, MHD_HTTP_HEADER_ACCEPT)};
    const char *length = header_of(connection, MHD_HTTP_HEADER_CONTENT_LENGTH);
    held_route route = held_route_find(&head, http->options);
    if (route.refusal == 0 && length && strtoull(length, NULL, 10) > HELD_BODY_MAX) {
        route.refusal = HTTP_CONTENT_TOO_LARGE;
    }
    return route;
}

static enum MHD_Result add_parameter(void *request, enum MHD_ValueKind kind, const char *key,
                                     const char *value) {
    (void)kind;
    held_route_add_parameter(request, key, value);
    return MHD_YES;
}

// Any user name will do.
static bool has_password(struct MHD_Connection *connection, const held_options *options) {
    char *given = NULL;
    char padded[sizeof options->password] = {0};
    MHD_free(MHD_basic_auth_get_username_password(connection, &given));
    if (given && strlen(given) < sizeof padded) {
        memcpy(padded, given, strlen(given));
    }
    MHD_free(given);
    return !options->password[0] || gnutls_memcmp(padded, options->password, sizeof padded) == 0;
}

static void on_located(held_query *query) {
    MHD_resume_connection(
        ((exchange *)((char *)query - offsetof(exchange, inquiry.kea)))->connection);
}

static enum MHD_Result end(held_http *http, exchange *e) {
    base_buffer answer = {0};
    const unsigned status = held_inquiry_end(&e->inquiry, &answer);
    e->is_begun = false;
    const enum MHD_Result result =
        answer.failed ? refuse(http, e->connection, MHD_HTTP_SERVICE_UNAVAILABLE)
                      : reply(e->connection, status, held_media_types[e->inquiry.route.form],
                              base_buffer_bytes(&answer));
    base_buffer_free(&answer);
    return result;
}

static enum MHD_Result ask_kea(const held_http *http, exchange *e) {
    MHD_suspend_connection(e->connection);
    held_kea_ask(http->lane, &e->inquiry.kea);
    return MHD_YES;
}

static enum MHD_Result begin(held_http *http, exchange *e, const char *path) {
    held_inquiry *inquiry = &e->inquiry;
    inquiry->asker = (held_asker){
        source_of(e->connection), http->lane, has_password(e->connection, http->options),
        MHD_get_connection_values(e->connection, MHD_GET_ARGUMENT_KIND, NULL, NULL) > 0};
    if (e->length > HELD_BODY_MAX || e->body.failed) {
        return refuse(http, e->connection,
                      e->body.failed ? MHD_HTTP_SERVICE_UNAVAILABLE : HTTP_CONTENT_TOO_LARGE);
    }
    if (!held_rate_take(&http->requests, &inquiry->asker.address, base_clock_milliseconds())) {
        return refuse(http, e->connection, MHD_HTTP_TOO_MANY_REQUESTS);
    }
    inquiry->request = held_request_empty();
    if (inquiry->route.purpose == HELD_FOR_LOCATE) {
        MHD_get_connection_values(e->connection, MHD_GET_ARGUMENT_KIND, add_parameter,
                                  &inquiry->request);
    }
    held_inquiry_begin(inquiry, path, base_buffer_bytes(&e->body));
    e->is_begun = true;
    return inquiry->error.code ? end(http, e) : ask_kea(http, e);
}

static enum MHD_Result on_head(held_http *http, struct MHD_Connection *connection, held_route route,
                               void **state) {
    if (route.refusal != 0) {
        return refuse(http, connection, route.refusal);
    }
    exchange *e = malloc(sizeof *e);
    if (!e) {
        return MHD_NO;
    }
    *e = (exchange){.inquiry = {.kea.done = on_located, .options = http->options, .route = route},
                    .connection = connection};
    *state = e;
    return MHD_YES;
}

// It is called for the headers, for each piece of the body, after the last until there is a reply,
// and on resuming.
static enum MHD_Result on_request(void *context, struct MHD_Connection *connection,
                                  const char *path, const char *method, const char *version,
                                  const char *piece, size_t *size, void **state) {
    (void)version;
    held_http *http = context;
    exchange *e = *state;
    if (!e) {
        return on_head(http, connection, route_of(http, connection, method, path), state);
    }
    if (e->is_begun) {
        return held_inquiry_go_on(&e->inquiry) ? ask_kea(http, e) : end(http, e);
    }
    // libmicrohttpd stops reading only after a call that does nothing. If it were suspended before
    // that, it would take a client's half-close for the end of the connection.
    if (*size == 0 && !e->has_paused) {
        e->has_paused = true;
        return MHD_YES;
    }
    if (*size == 0) {
        return begin(http, e, path);
    }
    e->length += *size;
    base_buffer_put(&e->body, base_bytes_at(piece, e->length <= HELD_BODY_MAX ? *size : 0));
    *size = 0;
    return e->length <= CHUNKS_MAX ? MHD_YES : MHD_NO;
}

static void on_completed(void *context, struct MHD_Connection *connection, void **state,
                         enum MHD_RequestTerminationCode how) {
    held_http *http = context;
    exchange *e = *state;
    if (e && e->is_begun) {
        base_buffer unsent = {0};
        held_inquiry_end(&e->inquiry, &unsent);
        base_buffer_free(&unsent);
    }
    if (e) {
        base_buffer_free(&e->body);
    }
    free(e);
    *state = NULL;
    if (how == MHD_REQUEST_TERMINATED_COMPLETED_OK) {
        held_connections_renew(
            &http->connections,
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_SOCKET_CONTEXT)
                ->socket_context);
    }
}

static void on_connection(void *context, struct MHD_Connection *connection, void **state,
                          enum MHD_ConnectionNotificationCode what) {
    held_http *http = context;
    if (what == MHD_CONNECTION_NOTIFY_STARTED) {
        *state = held_connections_add(
            &http->connections,
            MHD_get_connection_info(connection, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd);
    } else {
        held_connections_remove(&http->connections, *state);
    }
}

held_http *held_http_start(const held_options *options, held_lane lane) {
    static held_http lanes[HELD_LANES];
    held_http *http = &lanes[lane];
    http->options = options;
    http->lane = lane;
    http->connections.limit = limits[lane].connections;
    http->requests.limits = limits[lane].requests;
    http->handshakes.limits =
        (held_rate_limits){2 * limits[lane].requests.each, 2 * limits[lane].requests.all};
    pthread_mutex_init(&http->connections.lock, NULL);
    // With epoll, libmicrohttpd spins for as long as any TLS handshake waits for its client.
    http->daemon = MHD_start_daemon(
        MHD_USE_POLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME | MHD_USE_TURBO |
            MHD_USE_NO_LISTEN_SOCKET | MHD_USE_ITC | (options->certificate ? MHD_USE_TLS : 0),
        0, NULL, NULL, on_request, http, MHD_OPTION_NOTIFY_COMPLETED, on_completed, http,
        MHD_OPTION_NOTIFY_CONNECTION, on_connection, http, MHD_OPTION_CONNECTION_LIMIT,
        (unsigned)HELD_CONNECTIONS_MAX, MHD_OPTION_PER_IP_CONNECTION_LIMIT,
        limits[lane].connections_each,
        options->certificate ? MHD_OPTION_HTTPS_CERT_CALLBACK : MHD_OPTION_END,
        held_certificate_get, MHD_OPTION_HTTPS_PRIORITIES, "NORMAL:-VERS-TLS1.0:-VERS-TLS1.1",
        MHD_OPTION_END);
    if (!http->daemon) {
        held_log("error: libmicrohttpd does not start; it must be built with TLS, and be allowed "
                 "threads");
    }
    return http->daemon ? http : NULL;
}

void held_http_add(held_http *http, int socket, const struct sockaddr *peer, socklen_t size) {
    const config_prefix source = held_http_address_of(peer);
    if (!held_rate_take(&http->handshakes, &source, base_clock_milliseconds())) {
        close(socket);
        log_refusal(http, &source, "too many connections a second");
    } else if (MHD_add_connection(http->daemon, socket, peer, size) != MHD_YES) {
        log_refusal(http, &source, "too many open connections");
    }
}

void held_http_enforce_deadlines(held_http *http) {
    held_connections_cut_overdue(&http->connections);
}
