// SPDX-License-Identifier: MPL-2.0
#include "held/broker.h"

#include "base/file/input.h"
#include "config/kea/control.h"
#include "held/log.h"

#include <pthread.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/wait.h>

typedef struct {
    int channel;
    const char *socket;
} line;

static void add_hex(json_t *arguments, const char *name, const held_identifier *value) {
    BASE_BUFFER(text, 2 + 2 * CONFIG_IDENTIFIER_MAX);
    base_buffer_text(&text, "0x");
    base_buffer_hex(&text, held_identifier_bytes(value));
    if (value->length > 0) {
        json_object_set_new(arguments, name, json_string(base_buffer_string(&text)));
    }
}

// NULL for a question that the server's own code never asks.
static json_t *arguments_for(const held_question *question) {
    const uint8_t length = question->subject.length;
    json_t *arguments = NULL;
    if (question->kind == HELD_BY_MAC && length > 0) {
        arguments = json_object();
        add_hex(arguments, "mac", &question->subject);
    } else if (question->kind <= HELD_BY_PORT &&
               (length == CONFIG_IPV4_SIZE || length == CONFIG_IPV6_SIZE)) {
        const config_prefix address = config_prefix_of(held_identifier_bytes(&question->subject));
        BASE_BUFFER(text, CONFIG_PREFIX_TEXT_MAX);
        config_address_format(&text, &address);
        arguments = json_pack("{s:s}", "address", base_buffer_string(&text));
    }
    if (arguments && question->kind == HELD_BY_PORT) {
        json_object_set(arguments, "relay", json_object_get(arguments, "address"));
        add_hex(arguments, "port", &question->port);
        add_hex(arguments, "switch", &question->switch_id);
    }
    return arguments;
}

static void answer(const line *l, const held_question *question, const json_t *arguments) {
    base_first_error first;
    json_t *found =
        config_kea_ask(l->socket, question->kind == HELD_BY_PORT ? "civic-lookup" : "civic-locate",
                       arguments, (int)question->milliseconds, base_first_error_start(&first));
    json_t *whole =
        found ? json_pack("{s:I, s:o}", "id", (json_int_t)question->id, "arguments", found)
              : json_pack("{s:I, s:s}", "id", (json_int_t)question->id, "error", first.message);
    char *text = json_dumps(whole, JSON_COMPACT);
    if (text) {
        send(l->channel, text, strlen(text), MSG_NOSIGNAL);
    }
    free(text);
    json_decref(whole);
}

// One question at a time, which is what keeps Kea free for DHCP.
static void *serve_line(void *context) {
    const line *l = context;
    held_question question;
    while (recv(l->channel, &question, sizeof question, MSG_TRUNC) == sizeof question) {
        json_t *arguments =
            question.milliseconds <= HELD_PATIENCE_MILLISECONDS ? arguments_for(&question) : NULL;
        if (arguments) {
            answer(l, &question, arguments);
        }
        json_decref(arguments);
    }
    return NULL;
}

bool held_broker_send_certificate(const held_options *options, int control) {
    base_findings findings = held_log_findings();
    base_buffer both = {0};
    base_buffer key = {0};
    bool ok = base_input_read(options->certificate, HELD_MESSAGE_MAX / 2 - 1, &both, &findings) &&
              base_input_read(options->key, HELD_MESSAGE_MAX / 2 - 1, &key, &findings);
    base_buffer_byte(&both, '\0');
    base_buffer_put(&both, base_buffer_bytes(&key));
    ok = ok && !both.failed &&
         send(control, both.data, both.length, MSG_NOSIGNAL | MSG_DONTWAIT) >= 0;
    base_buffer_free(&both);
    base_buffer_free(&key);
    return ok;
}

int held_broker_run(const held_options *options, const held_channels *channels, pid_t server,
                    const sigset_t *signals) {
    static line lines[HELD_LANES][HELD_SOCKETS_MAX];
    bool ok = true;
    for (held_lane lane = 0; lane < HELD_LANES; lane++) {
        for (size_t i = 0; ok && i < options->socket_count; i++) {
            pthread_t thread;
            lines[lane][i] = (line){channels->kea[lane][i], options->sockets[i]};
            ok = pthread_create(&thread, NULL, serve_line, &lines[lane][i]) == 0 &&
                 pthread_detach(thread) == 0;
        }
    }
    int number = 0;
    while (ok && sigwait(signals, &number) == 0 && number == SIGHUP) {
        if (options->certificate && !held_broker_send_certificate(options, channels->control)) {
            held_log("the certificate in use stays");
        }
    }
    int status = 0;
    shutdown(channels->control, SHUT_RDWR);
    waitpid(server, &status, 0);
    if (WIFSIGNALED(status)) {
        held_log("error: the server ended by signal %d, so the broker ends too", WTERMSIG(status));
    }
    return ok && status == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
