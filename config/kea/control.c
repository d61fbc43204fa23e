// SPDX-License-Identifier: MPL-2.0
#include "config/kea/control.h"

#include "base/clock.h"
#include "base/file/json.h"
#include "civic/hex/decode.h"
#include "civic/payload.h"
#include "civic/rules/position_check.h"
#include "config/kea/dialect.h"
#include "config/kea/hook_check.h"
#include "config/parameters.h"

#include <errno.h>
#include <glob.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <sys/un.h>
#include <unistd.h>

enum { ANSWER_MAX = 256 * 1024 * 1024 };

// Returns 0 or an errno. Kea closes the connection after its answer.
static int exchange(int fd, const char *path, const char *request, int milliseconds,
                    base_buffer *answer) {
    const int64_t deadline = base_clock_milliseconds() + milliseconds;
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    const struct timeval patience = {milliseconds / 1000, milliseconds % 1000 * 1000 + 1};
    if (strlen(path) >= sizeof address.sun_path) {
        return ENAMETOOLONG;
    }
    memcpy(address.sun_path, path, strlen(path));
    if (setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience) != 0 ||
        connect(fd, (const struct sockaddr *)&address, sizeof address) != 0 ||
        send(fd, request, strlen(request), MSG_NOSIGNAL) < 0) {
        return errno == EAGAIN ? ETIMEDOUT : errno;
    }
    for (;;) {
        uint8_t chunk[16 * 1024];
        const int64_t left = deadline - base_clock_milliseconds();
        const int ready = left > 0 ? poll(&(struct pollfd){fd, POLLIN, 0}, 1, (int)left) : 0;
        if (ready == 0) {
            return ETIMEDOUT;
        }
        const ssize_t count = ready > 0 ? recv(fd, chunk, sizeof chunk, 0) : -1;
        if (count == 0) {
            return 0;
        }
        if (count < 0 && errno != EINTR) {
            return errno;
        }
        base_buffer_put(answer, base_bytes_at(chunk, count > 0 ? (size_t)count : 0));
        if (answer->failed || answer->length > ANSWER_MAX) {
            return ENOMEM;
        }
    }
}

// Kea writes each byte of UTF-8 as \u00XX, which JSON takes for a character.
static void mend_escapes(base_buffer *out, base_bytes text) {
    enum { ESCAPE = sizeof "\\u0000" - 1 };
    while (text.length > 0) {
        const uint8_t *backslash = memchr(text.data, '\\', text.length);
        base_bytes piece;
        if (backslash != text.data) {
            base_bytes_take(&text, backslash ? (size_t)(backslash - text.data) : text.length,
                            &piece);
            base_buffer_put(out, piece);
        } else if (text.length >= ESCAPE && base_bytes_start_with(text, base_bytes_of("\\u00")) &&
                   text.data[4] >= '8') {
            base_bytes_take(&text, ESCAPE, &piece);
            base_buffer_unhex(out, base_bytes_after(piece, ESCAPE - 2));
        } else {
            base_bytes_take(&text, text.length > 1 ? 2 : 1, &piece);
            base_buffer_put(out, piece);
        }
    }
}

static json_t *parse_answer(base_buffer *text) {
    base_buffer mended = {0};
    mend_escapes(&mended, base_buffer_bytes(text));
    json_t *answer = json_loadb(base_buffer_string(&mended), mended.length, 0, NULL);
    base_buffer_free(&mended);
    return answer ? answer : json_loadb(base_buffer_string(text), text->length, 0, NULL);
}

static const char *remedy_for(int error) {
    switch (error) {
    case ENOENT:
        return "start Kea, or name its control socket with --socket";
    case ECONNREFUSED:
        return "Kea has stopped, or this is not its socket; start it, or see its log";
    case EACCES:
    case EPERM:
        return "run the command with sudo, or as Kea's user";
    case ETIMEDOUT:
        return "Kea hangs or is busy; see its log, and try again";
    default:
        return "check that this is Kea's control socket";
    }
}

static json_t *take_arguments(const json_t *answer, const char *command, base_origin origin,
                              base_findings *findings) {
    const json_t *result = json_object_get(answer, "result");
    const char *text = base_json_text(answer, "text", NULL);
    json_t *arguments = json_object_get(answer, "arguments");
    const json_int_t code = json_is_integer(result) ? json_integer_value(result) : -1;
    if ((code == CONFIG_KEA_SUCCESS || code == CONFIG_KEA_EMPTY) && json_is_object(arguments)) {
        return json_incref(arguments);
    }
    if (code == CONFIG_KEA_UNSUPPORTED) {
        base_error(findings, origin,
                   "this Kea does not know %s, so the hook is not loaded or is older; add "
                   "libdhcp_civic.so to hooks-libraries, or upgrade it",
                   command);
    } else if (code == CONFIG_KEA_ERROR && text) {
        base_error(findings, origin, "Kea refuses %s: %s", command, text);
    } else {
        base_error(findings, origin,
                   "the answer is not Kea's; check that this is its control socket");
    }
    return NULL;
}

json_t *config_kea_ask(const char *socket_path, const char *command, const json_t *arguments,
                       int milliseconds, base_findings *findings) {
    json_t *whole = json_pack("{s:s, s:O*}", "command", command, "arguments", arguments);
    char *request = json_dumps(whole, JSON_COMPACT);
    base_buffer text = {0};
    const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    int error = fd < 0 ? errno : 0;
    if (error == 0) {
        error = request ? exchange(fd, socket_path, request, milliseconds, &text) : ENOMEM;
    }
    json_t *answer = error == 0 ? parse_answer(&text) : NULL;
    json_t *result = error == 0
                         ? take_arguments(answer, command, base_origin_in(socket_path, 0), findings)
                         : NULL;
    if (error != 0) {
        base_error(findings, base_origin_in(socket_path, 0), "no answer from Kea: %s; %s",
                   strerror(error), remedy_for(error));
    }
    if (fd >= 0) {
        close(fd);
    }
    json_decref(answer);
    json_decref(whole);
    free(request);
    base_buffer_free(&text);
    return result;
}

typedef enum { NO_ANSWER, NO_BASIS, UNBOUND_SUBNET, BOUND_SUBNET, LEASE } weight;

static weight weight_of(const json_t *answer) {
    const char *basis = base_json_text(answer, "basis", NULL);
    if (!basis) {
        return answer ? NO_BASIS : NO_ANSWER;
    }
    if (strcmp(basis, "lease") == 0) {
        return LEASE;
    }
    return json_is_true(json_object_get(answer, "match")) ? BOUND_SUBNET : UNBOUND_SUBNET;
}

bool config_kea_knows_better(const json_t *answer, const json_t *other) {
    const char *own = base_json_text(answer, "granted", NULL);
    const char *theirs = base_json_text(other, "granted", NULL);
    if (weight_of(answer) != weight_of(other) || !own || !theirs) {
        return weight_of(answer) > weight_of(other);
    }
    // HA partners have one lease, but only one may have seen the last move.
    const char *own_seen = base_json_text(answer, "seen", NULL);
    const char *their_seen = base_json_text(other, "seen", NULL);
    return strcmp(own, theirs) != 0 ? strcmp(own, theirs) > 0
                                    : own_seen && (!their_seen || strcmp(own_seen, their_seen) > 0);
}

bool config_kea_read_match(const json_t *answer, civic_draft *draft, civic_position *position,
                           base_arena *arena, base_findings *findings) {
    const char *digits = base_json_text(answer, "payload", "");
    civic_position_texts texts = {0};
    for (civic_position_part part = 0; part < CIVIC_POSITION_PARTS; part++) {
        texts.texts[part] = base_json_text(answer, civic_position_names[part], NULL);
    }
    civic_position_parse(position, &texts, BASE_NOWHERE, &(base_findings){0});
    BASE_BUFFER(payload, CIVIC_PAYLOAD_MAX);
    uint8_t what;
    base_buffer_unhex(&payload, base_bytes_of(digits));
    return civic_payload_decode(base_buffer_bytes(&payload), &what, draft, arena, BASE_NOWHERE,
                                findings);
}

static bool has_hook(const json_t *server) {
    const json_t *entries = json_object_get(server, "hooks-libraries");
    bool has = false;
    for (size_t i = 0; i < json_array_size(entries); i++) {
        has |= config_kea_is_our_hook(json_array_get(entries, i));
    }
    return has;
}

// Kea 3.0 has a list of sockets, and from 2.6.3 a bare name is in its folder for them.
static void add_socket(base_buffer *paths, const json_t *server) {
    const json_t *list = json_object_get(server, "control-sockets");
    const char *name =
        base_json_text(json_object_get(server, "control-socket"), "socket-name", NULL);
    for (size_t i = 0; !name && i < json_array_size(list); i++) {
        name = base_json_text(json_array_get(list, i), "socket-name", NULL);
    }
    const char *folder = getenv("KEA_CONTROL_SOCKET_DIR");
    BASE_BUFFER(path, PATH_MAX);
    if (name && name[0] != '/') {
        base_buffer_printf(&path, "%s/", folder ? folder : "/run/kea");
    }
    base_buffer_text(&path, name ? name : "");
    if (path.length > 0 && !config_names_include(paths, base_buffer_bytes(&path))) {
        base_buffer_put(paths, base_buffer_bytes(&path));
        base_buffer_byte(paths, '\0');
    }
}

void config_kea_find_sockets(base_buffer *paths, const char *folder, base_findings *findings) {
    static const char *const families[] = {"Dhcp4", "Dhcp6"};
    BASE_BUFFER(pattern, PATH_MAX);
    base_buffer_printf(&pattern, "%s/*.conf", folder);
    base_buffer without_hook = {0};
    bool has_server = false;
    glob_t files = {0};
    glob(base_buffer_string(&pattern), 0, NULL, &files);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        base_findings quiet = {0};
        json_t *root = config_kea_load(files.gl_pathv[i], &quiet);
        for (size_t family = 0; family < BASE_COUNT(families); family++) {
            const json_t *server = json_object_get(root, families[family]);
            has_server |= server != NULL;
            add_socket(has_hook(server) ? paths : &without_hook, server);
        }
        json_decref(root);
    }
    if (paths->length == 0) {
        base_buffer_put(paths, base_buffer_bytes(&without_hook));
    }
    if (paths->length == 0) {
        base_error(findings, base_origin_in(folder, 0), "%s, or give one with --socket",
                   has_server
                       ? "no server there has a control socket that this tool can use; add one of "
                         "the socket-type 'unix'"
                       : "no file there that this user can read names a control socket; use sudo");
    }
    base_buffer_free(&without_hook);
    globfree(&files);
}
