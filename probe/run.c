// SPDX-License-Identifier: MPL-2.0
#include "probe/run.h"

#include "base/clock.h"
#include "base/tool/list.h"
#include "civic/payload.h"

#include <unistd.h>

enum {
    // Kea works on one message of a client, lets one more wait, and drops any further one.
    AT_ONCE = 2,
    // In milliseconds. A message that is late no longer holds up the next, but is still awaited.
    LATE = 50,
    LOST = 1000,
    SILENCE = 3000,
    AWAITED_MAX = 32,
    ROUNDS = 3,
    PROGRESS_EVERY = 100,
    // A prime greater than any number of ports, so that its multiples meet each once.
    STRIDE = 16777259,
};

typedef struct {
    const probe_port *port; // NULL for a free place.
    int64_t sent;
} awaited;

typedef struct {
    probe_ports *ports;
    probe_port *all;
    size_t count;
    const probe_link *link;
    const probe_sender *sender;
    uint32_t first_transaction;
    awaited awaited[AWAITED_MAX];
    size_t answers;
    int64_t heard;
    int64_t shown;
    void (*progress)(const char *activity, size_t done);
} run;

static void take_answer(run *r, base_bytes message) {
    BASE_BUFFER(payload, CIVIC_PAYLOAD_MAX);
    probe_answer answer;
    if (!probe_answer_read(&answer, &payload, r->sender, message)) {
        return;
    }
    const size_t number = (answer.transaction - r->first_transaction) % PROBE_TRANSACTIONS;
    if (number >= r->count || r->all[number].result != PROBE_UNANSWERED) {
        return;
    }
    probe_ports_judge(r->ports, &r->all[number], &answer, base_buffer_bytes(&payload));
    r->answers++;
    r->heard = base_clock_milliseconds();
    if (r->heard - r->shown >= PROGRESS_EVERY) {
        r->progress("ports answered", r->answers);
        r->shown = r->heard;
    }
}

typedef struct {
    size_t fresh;
    size_t all;
    awaited *free;
} load;

static load survey(run *r, int64_t now) {
    load l = {0};
    for (awaited *a = r->awaited; a < r->awaited + AWAITED_MAX; a++) {
        if (!a->port || a->port->result != PROBE_UNANSWERED || now - a->sent >= LOST) {
            a->port = NULL;
            l.free = a;
        } else {
            l.all++;
            l.fresh += now - a->sent < LATE ? 1 : 0;
        }
    }
    return l;
}

// Takes answers until at most so many are awaited and another may be sent. Returns the place for
// that one, or NULL if the server has fallen silent.
static awaited *wait_for_room(run *r, size_t most) {
    for (int64_t now; (now = base_clock_milliseconds()) - r->heard < SILENCE;) {
        const load l = survey(r, now);
        if (l.fresh < AT_ONCE && l.all <= most) {
            return l.free;
        }
        uint8_t storage[2 * CIVIC_PAYLOAD_MAX];
        take_answer(r, probe_link_receive(r->link, LATE / 5, storage, sizeof storage));
    }
    return NULL;
}

// The ports go in a scattered order, so that one switch whose packets Kea drops is no silence.
static bool make_round(run *r, base_findings *findings) {
    for (uint64_t step = 0; step < r->count; step++) {
        const size_t number = (size_t)(step * STRIDE % r->count);
        const probe_port *port = &r->all[number];
        if (port->result != PROBE_UNANSWERED) {
            continue;
        }
        awaited *place = wait_for_room(r, AWAITED_MAX - 1);
        BASE_BUFFER(message, PROBE_MESSAGE_MAX);
        probe_message_write(&message, r->sender, port->ids,
                            (uint32_t)((r->first_transaction + number) % PROBE_TRANSACTIONS));
        if (!place || !probe_link_send(r->link, base_buffer_bytes(&message), findings)) {
            return false;
        }
        *place = (awaited){port, base_clock_milliseconds()};
    }
    return wait_for_room(r, 0) != NULL;
}

bool probe_run(probe_ports *ports, const probe_link *link, const probe_sender *sender,
               void (*progress)(const char *activity, size_t done), base_findings *findings) {
    const size_t errors = findings->errors;
    run r = {.ports = ports,
             .all = BASE_LIST_ITEMS(&ports->all, probe_port),
             .count = BASE_LIST_COUNT(&ports->all, probe_port),
             .link = link,
             .sender = sender,
             .heard = base_clock_milliseconds(),
             .progress = progress};
    // A late answer to an earlier run must not pass for one to this.
    if (getentropy(&r.first_transaction, sizeof r.first_transaction) != 0) {
        r.first_transaction = (uint32_t)r.heard;
    }
    bool goes_on = true;
    for (int round = 0; goes_on && round < ROUNDS; round++) {
        goes_on = make_round(&r, findings);
    }
    return ports->arena.failed ? base_out_of_memory(findings) : findings->errors == errors;
}
