// SPDX-License-Identifier: MPL-2.0
#include "held/server/kea.h"

#include "base/clock.h"
#include "config/kea/control.h"

#include <poll.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <sys/socket.h>

typedef struct {
    pthread_mutex_t lock;
    int channel;
    uint32_t last_id;
    char message[HELD_MESSAGE_MAX];
} line;

static line lines[HELD_LANES][HELD_SOCKETS_MAX];
static size_t server_count;

// The size of each server's addresses, as its answers have shown it; 0 until then.
static _Atomic uint8_t families[HELD_SOCKETS_MAX];

void held_kea_start(const held_channels *channels, size_t socket_count) {
    server_count = socket_count;
    for (held_lane lane = 0; lane < HELD_LANES; lane++) {
        for (size_t i = 0; i < socket_count; i++) {
            pthread_mutex_init(&lines[lane][i].lock, NULL);
            lines[lane][i].channel = channels->kea[lane][i];
        }
    }
}

// The broker's answer, or NULL once the time is up. An answer that came too late for an earlier
// question is known by its id, so it can never be taken for this one's.
static json_t *exchange(line *l, held_question *question, int64_t deadline) {
    const struct timespec until = {deadline / 1000, deadline % 1000 * 1000000};
    if (pthread_mutex_clocklock(&l->lock, CLOCK_MONOTONIC, &until) != 0) {
        return NULL;
    }
    json_t *answer = NULL;
    int64_t left = deadline - base_clock_milliseconds();
    question->id = ++l->last_id;
    question->milliseconds = (uint32_t)left;
    const bool sent = left > 0 && send(l->channel, question, sizeof *question, MSG_DONTWAIT) > 0;
    for (ssize_t length = 1; sent && !answer && length > 0 && left > 0;
         left = deadline - base_clock_milliseconds()) {
        length = poll(&(struct pollfd){l->channel, POLLIN, 0}, 1, (int)left) > 0
                     ? recv(l->channel, l->message, sizeof l->message, 0)
                     : 0;
        answer = length > 0 ? json_loadb(l->message, (size_t)length, 0, NULL) : NULL;
        if (json_integer_value(json_object_get(answer, "id")) != question->id) {
            json_decref(answer);
            answer = NULL;
        }
    }
    pthread_mutex_unlock(&l->lock);
    return answer;
}

static void ask_one(held_kea_result *result, held_lane lane, size_t server, held_question *question,
                    int64_t deadline) {
    json_t *answer = exchange(&lines[lane][server], question, deadline);
    json_t *arguments = json_object_get(answer, "arguments");
    const char *error = json_string_value(json_object_get(answer, "error"));
    if (!arguments) {
        result->timed_out |= !answer || base_clock_milliseconds() >= deadline;
        snprintf(result->failure, sizeof result->failure, "%s",
                 error ? error : "Kea hangs or is busy; see its log");
    } else if (question->kind == HELD_BY_ADDRESS) {
        const bool is_own = json_is_string(json_object_get(arguments, "basis"));
        families[server] = is_own == (question->subject.length == CONFIG_IPV4_SIZE)
                               ? CONFIG_IPV4_SIZE
                               : CONFIG_IPV6_SIZE;
    }
    if (question->kind == HELD_BY_PORT
            ? arguments && !json_is_true(json_object_get(result->best, "match"))
            : config_kea_knows_better(arguments, result->best)) {
        json_decref(result->best);
        result->best = json_incref(arguments);
    }
    json_decref(answer);
}

void held_kea_ask(held_kea_result *result, held_lane lane, held_question question) {
    enum { OF_THE_FAMILY, UNKNOWN, OF_THE_OTHER, TURNS };
    const int64_t deadline = base_clock_milliseconds() + question.milliseconds;
    int turns[HELD_SOCKETS_MAX];
    int64_t likely = 0;
    *result = (held_kea_result){0};
    for (size_t i = 0; i < server_count; i++) {
        const uint8_t family = families[i];
        turns[i] = question.kind == HELD_BY_MAC || family == question.subject.length ? OF_THE_FAMILY
                   : family == 0                                                     ? UNKNOWN
                                                                                     : OF_THE_OTHER;
        likely += turns[i] != OF_THE_OTHER;
    }
    // The other family's servers are asked too if none has answered, since sockets may be swapped.
    for (int turn = 0; turn < TURNS; turn++) {
        const bool is_settled =
            turn > 0 && (question.kind == HELD_BY_PORT
                             ? result->best != NULL
                             : json_is_string(json_object_get(result->best, "basis")));
        for (size_t i = 0; i < server_count && !(is_settled && turn == OF_THE_OTHER); i++) {
            const int64_t now = base_clock_milliseconds();
            if (turns[i] == turn && !(is_settled && json_object_get(result->best, "granted"))) {
                // One that hangs leaves the others their share of the time.
                ask_one(result, lane, i, &question,
                        now + (deadline - now) / (likely > 1 ? likely-- : 1));
            }
        }
    }
}
