// SPDX-License-Identifier: MPL-2.0
#include "held/server/kea.h"

#include "base/clock.h"
#include "base/file/json.h"
#include "base/system.h"
#include "config/kea/control.h"

#include <pthread.h>
#include <stdio.h>
#include <sys/param.h>
#include <sys/socket.h>

// The order in which the servers are asked. The other family's are asked too if none has answered,
// since sockets may be swapped.
typedef enum { OF_THE_FAMILY, UNKNOWN, OF_THE_OTHER, TURNS } turn;

typedef struct {
    int channel;
    base_ring queries;
    held_query *unsent; // It and those after it.
    uint32_t last_id;
} line;

static struct {
    pthread_mutex_t lock;
    line lines[HELD_LANES][HELD_SOCKETS_MAX];
    size_t count;
    uint8_t
        families[HELD_SOCKETS_MAX]; // Each server's size of address, once an answer has shown it.
    int alarm;                      // Ends the poll.
    int64_t due;                    // When it ends anyway.
} kea = {.lock = PTHREAD_MUTEX_INITIALIZER};

// The query after this link, which may be the head; or NULL.
static held_query *query_after(const line *l, const base_ring *link) {
    return base_ring_item(&l->queries, link->next, offsetof(held_query, link));
}

bool held_kea_start(const held_channels *channels, size_t socket_count) {
    kea.count = socket_count;
    for (held_lane lane = 0; lane < HELD_LANES; lane++) {
        for (size_t i = 0; i < socket_count; i++) {
            kea.lines[lane][i].channel = channels->kea[lane][i];
            base_ring_start(&kea.lines[lane][i].queries);
        }
    }
    kea.alarm = base_alarm_open();
    return kea.alarm >= 0;
}

// As many as the channel takes.
static void send_questions(line *l) {
    for (; l->unsent; l->unsent = query_after(l, &l->unsent->link)) {
        held_question question = l->unsent->question;
        question.deadline = l->unsent->deadline;
        if (send(l->channel, &question, sizeof question, MSG_DONTWAIT) < 0) {
            return;
        }
    }
}

static void enqueue(line *l, held_query *query) {
    const int64_t now = base_clock_milliseconds();
    // One that hangs leaves the others their share of the time.
    query->deadline = now + (query->question.deadline - now) / MAX(query->likely, 1);
    query->likely--;
    l->last_id++;
    query->question.id = l->last_id;
    base_ring_insert_after(l->queries.previous, &query->link);
    const bool was_full = l->unsent != NULL;
    if (!was_full) {
        l->unsent = query;
        send_questions(l);
    }
    if ((l->unsent && !was_full) || query->deadline < kea.due) {
        base_alarm_ring(kea.alarm);
    }
}

static bool has_an_answer(const held_query *query) {
    return held_is_lookup(&query->question) ? query->best != NULL
                                            : base_json_text(query->best, "basis", NULL) != NULL;
}

// After a turn that has found a lease, no other is needed. After one that has found only a subnet,
// a server whose family is not yet known may still have the lease.
static bool is_worth_asking(const held_query *query, turn current) {
    return !query->is_settled ||
           (current != OF_THE_OTHER && !json_object_get(query->best, "granted"));
}

// Turns to the next server that may know more, or ends the query. Each step is one server in one
// turn.
static void go_on(held_query *query) {
    while (query->step < TURNS * kea.count) {
        const turn current = (turn)(query->step / kea.count);
        const size_t server = query->step % kea.count;
        query->step++;
        if (server == 0) {
            query->is_settled = has_an_answer(query);
        }
        if (query->turns[server] == current && is_worth_asking(query, current)) {
            enqueue(&kea.lines[query->lane][server], query);
            return;
        }
    }
    query->done(query);
}

// The size of an address of the family that may know.
static uint8_t family_of(const held_question *question) {
    if (question->kind == HELD_BY_DUID || question->kind == HELD_BY_CLIENT4) {
        return question->kind == HELD_BY_DUID ? CONFIG_IPV6_SIZE : CONFIG_IPV4_SIZE;
    }
    return question->subject.length;
}

static turn turn_of(size_t server, const held_question *question) {
    const uint8_t family = kea.families[server];
    if (question->kind == HELD_BY_MAC || question->kind == HELD_BY_SUBNET ||
        family == family_of(question)) {
        return OF_THE_FAMILY;
    }
    return family == 0 ? UNKNOWN : OF_THE_OTHER;
}

void held_kea_ask(held_lane lane, held_query *query) {
    query->lane = lane;
    pthread_mutex_lock(&kea.lock);
    for (size_t i = 0; i < kea.count; i++) {
        query->turns[i] = (uint8_t)turn_of(i, &query->question);
        if (query->turns[i] != OF_THE_OTHER) {
            query->likely++;
        }
    }
    go_on(query);
    pthread_mutex_unlock(&kea.lock);
}

// A server gives a basis only for an address of its own family.
static void learn_family(size_t server, const held_question *question, const json_t *arguments) {
    const uint8_t asked = question->subject.length;
    const uint8_t other = asked == CONFIG_IPV4_SIZE ? CONFIG_IPV6_SIZE : CONFIG_IPV4_SIZE;
    kea.families[server] = base_json_text(arguments, "basis", NULL) ? asked : other;
}

static bool tells_more(const held_query *query, const json_t *arguments) {
    if (held_is_lookup(&query->question)) {
        return arguments && !json_is_true(json_object_get(query->best, "match"));
    }
    return config_kea_knows_better(arguments, query->best);
}

// `answer` is NULL once the time is up.
static void take(size_t server, held_query *query, const json_t *answer) {
    line *l = &kea.lines[query->lane][server];
    const held_question *question = &query->question;
    json_t *arguments = json_object_get(answer, "arguments");
    l->unsent = l->unsent == query ? query_after(l, &query->link) : l->unsent;
    base_ring_remove(&query->link);
    if (!arguments) {
        query->timed_out |= base_clock_milliseconds() >= query->deadline;
        snprintf(query->failure, sizeof query->failure, "%s",
                 base_json_text(answer, "error", "Kea hangs or is busy; see its log"));
    } else if (question->kind == HELD_BY_ADDRESS) {
        learn_family(server, question, arguments);
    }
    if (tells_more(query, arguments)) {
        json_decref(query->best);
        query->best = json_incref(arguments);
    }
    go_on(query);
}

// An answer that comes too late finds no query with its id, so it is never taken for another's.
static void receive(line *l, size_t server) {
    static char message[HELD_MESSAGE_MAX];
    ssize_t length;
    while ((length = recv(l->channel, message, sizeof message, MSG_DONTWAIT)) > 0) {
        json_t *answer = json_loadb(message, (size_t)length, 0, NULL);
        const json_t *id = json_object_get(answer, "id");
        held_query *query = id ? query_after(l, &l->queries) : NULL;
        while (query && query->question.id != json_integer_value(id)) {
            query = query_after(l, &query->link);
        }
        if (query) {
            take(server, query, answer);
        }
        json_decref(answer);
    }
}

void held_kea_collect(const struct pollfd waiting[HELD_KEA_POLLED]) {
    if (waiting[0].revents) {
        base_alarm_silence(kea.alarm);
    }
    pthread_mutex_lock(&kea.lock);
    const int64_t now = base_clock_milliseconds();
    for (size_t i = 0; i < HELD_LANES * kea.count; i++) {
        line *l = &kea.lines[i / kea.count][i % kea.count];
        if (waiting[1 + i].revents & POLLIN) {
            receive(l, i % kea.count);
        }
        for (held_query *query = query_after(l, &l->queries), *next; query; query = next) {
            next = query_after(l, &query->link);
            if (query->deadline <= now) {
                take(i % kea.count, query, NULL);
            }
        }
        send_questions(l);
    }
    pthread_mutex_unlock(&kea.lock);
}

int64_t held_kea_prepare(struct pollfd waiting[HELD_KEA_POLLED], int64_t latest) {
    waiting[0] = (struct pollfd){kea.alarm, POLLIN, 0};
    for (size_t i = 1; i < HELD_KEA_POLLED; i++) {
        waiting[i].fd = -1;
    }
    pthread_mutex_lock(&kea.lock);
    for (size_t i = 0; i < HELD_LANES * kea.count; i++) {
        const line *l = &kea.lines[i / kea.count][i % kea.count];
        waiting[1 + i] = (struct pollfd){l->channel, l->unsent ? POLLIN | POLLOUT : POLLIN, 0};
        for (const held_query *query = query_after(l, &l->queries); query;
             query = query_after(l, &query->link)) {
            latest = query->deadline < latest ? query->deadline : latest;
        }
    }
    kea.due = latest;
    pthread_mutex_unlock(&kea.lock);
    return latest;
}

config_prefix held_address_in(const json_t *object, const char *key) {
    config_prefix address;
    return config_address_parse(base_json_text(object, key, ""), &address, "", BASE_NOWHERE,
                                &(base_findings){0})
               ? address
               : (config_prefix){0};
}
