// SPDX-License-Identifier: MPL-2.0
#include "watch/moves.h"

#include "base/tool/list.h"
#include "base/tool/times.h"
#include "watch/grouping.h"

enum {
    WINDOW_MAX = 2 * BASE_HOUR,
    SIGNS_OF_ROAMING = 2,
};

// The first two hosts that came or went on their own.
typedef struct {
    size_t count;
    uint64_t hosts[2];
    int64_t times[2];
} visitors;

typedef struct {
    watch_moves *result;
    int64_t settled;
    visitors *visitors; // By port.
    watch_grouping grouping;
    base_arena *arena;
} finder;

// An import may rename a port under its client, and another VLAN may send other bytes.
static bool is_same_port(const watch_stay *a, const watch_stay *b) {
    return a->client == b->client && (a->sent == b->sent || a->outlet->port == b->outlet->port);
}

static void find_sojourns(watch_moves *result) {
    const watch_history *history = result->history;
    watch_sojourn *current = NULL;
    int64_t held_since = 0;
    int64_t held_until = 0;
    for (size_t i = 0; i < history->stay_count; i++) {
        const watch_stay *stay = &history->stays[i];
        const bool is_new = !current || !is_same_port(current->last, stay);
        if (is_new) {
            current = &result->sojourns[result->sojourn_count++];
            current->first = stay;
        }
        held_since = is_new || stay->since > held_until ? stay->since : held_since;
        held_until = is_new || stay->until > held_until ? stay->until : held_until;
        current->last = stay;
        if (held_until - held_since > current->unbroken) {
            current->unbroken = held_until - held_since;
        }
    }
}

static bool was_served(const watch_move *move, watch_keys keys) {
    for (const watch_stay *stay = move->trusted.first; stay < move->trusted.end; stay++) {
        if (watch_keys_agree(stay->outlet->place.keys, keys)) {
            return true;
        }
    }
    return false;
}

// The sheet may be changed before the cables are, or after. It may then be changed again, which is
// no matter unless that takes the first change back.
bool watch_move_is_explained(const watch_move *move) {
    const watch_keys on_arrival = move->to->first->outlet->place.keys;
    const watch_keys latest = move->to->last->outlet->place.keys;
    if (on_arrival.jack == latest.jack && on_arrival.room == latest.room) {
        return was_served(move, latest);
    }
    for (const watch_stay *stay = move->to->first; stay <= move->to->last; stay++) {
        if (was_served(move, stay->outlet->place.keys)) {
            return true;
        }
    }
    return false;
}

// A port has another's jack from a re-patch until its repair. It has one, too, once its cable has
// been moved under a client that did not notice.
static watch_span trusted_stays(const finder *f, const watch_move *move) {
    const watch_sojourn *sojourn = move->from;
    const watch_move *before = move->previous;
    const int64_t recabled = watch_passages_recabled(&f->grouping.passages, move);
    watch_span span = {sojourn->first, sojourn->first};
    while (span.end <= sojourn->last && span.end->since < recabled) {
        span.end++;
    }
    for (const watch_stay *stay = span.first;
         before && watch_move_was_with_others(before) && stay < span.end; stay++) {
        if (was_served(before, stay->outlet->place.keys)) {
            span.first = stay;
            break;
        }
    }
    return span;
}

// The home is the last jack that the port was bound to for long. A later one may be a correction,
// or a re-patch that was entered ahead.
static void set_home(const finder *f, watch_move *move) {
    const watch_stay *start = move->trusted.first;
    const watch_outlet *latest = NULL;
    for (const watch_stay *stay = start; stay < move->trusted.end; stay++) {
        if (!watch_keys_are_one_jack(start->outlet->place.keys, stay->outlet->place.keys)) {
            start = stay;
        }
        if (stay->outlet->place.keys.room == 0) {
            continue;
        }
        latest = stay->outlet;
        if (!move->home || watch_keys_are_one_jack(move->home->place.keys, latest->place.keys) ||
            stay->until - start->since >= WATCH_LONG_SETTLED * f->settled) {
            move->home = latest;
        }
    }
    if (latest && !watch_keys_are_one_jack(latest->place.keys, move->home->place.keys)) {
        move->rival_home = latest;
    }
}

static void add_visitor(const finder *f, const watch_sojourn *sojourn, int64_t time) {
    visitors *v = &f->visitors[watch_sojourn_port(sojourn)->number];
    const uint64_t host = sojourn->first->client->host;
    if (v->count == 0 || (v->count == 1 && v->hosts[0] != host)) {
        v->hosts[v->count] = host;
        v->times[v->count] = time;
        v->count++;
    }
}

// Those who moved just now do not count: a cable takes all its clients along.
static bool is_shared_desk(const finder *f, const watch_sojourn *sojourn, int64_t time) {
    const visitors *v = &f->visitors[watch_sojourn_port(sojourn)->number];
    for (size_t i = 0; i < v->count; i++) {
        if (v->hosts[i] != sojourn->first->client->host && v->times[i] + f->result->window < time) {
            return true;
        }
    }
    return false;
}

// A laptop with a long lease seems to stay at its desk while it is away.
static bool seems_to_roam(const finder *f, const watch_move *move) {
    size_t signs = 0;
    for (const watch_move *earlier = move->previous; earlier && signs < SIGNS_OF_ROAMING;
         earlier = earlier->previous) {
        if (!watch_move_was_with_others(earlier)) {
            signs++;
        }
    }
    // At a shared desk, the phone is the one that has never moved, and keeps being heard.
    const bool stays_on =
        !move->previous && move->from->last->heard - move->from->first->since >= f->settled;
    if (!stays_on && is_shared_desk(f, move->from, move->time)) {
        signs++;
    }
    if (is_shared_desk(f, move->to, move->time)) {
        signs++;
    }
    return signs >= SIGNS_OF_ROAMING;
}

static bool is_settled(const finder *f, const watch_move *move) {
    const int64_t unbroken = move->from->unbroken;
    return unbroken >= WATCH_LONG_SETTLED * f->settled ||
           (unbroken >= f->settled && !seems_to_roam(f, move));
}

// Sets the origin and the home, if the client is a witness.
static void find_home(const finder *f, watch_move *move) {
    const watch_move *before = move->previous;
    const bool still_witness =
        before && before->group &&
        (watch_move_was_with_others(before) || move->time - before->time <= f->result->window);
    move->origin = move->from;
    move->trusted = trusted_stays(f, move);
    if (still_witness && !before->group->is_dismissed && !watch_move_is_explained(before)) {
        move->origin = before->origin;
        move->trusted = before->trusted;
        move->home = before->home;
        move->rival_home = before->rival_home;
    } else if (still_witness &&
               watch_keys_agree(before->home->place.keys, move->from->last->outlet->place.keys)) {
        move->home = move->from->last->outlet;
    } else if (still_witness || is_settled(f, move)) {
        set_home(f, move);
    }
}

static int compare_times(const void *left, const void *right) {
    const watch_move *a = *(watch_move *const *)left;
    const watch_move *b = *(watch_move *const *)right;
    if (a->time != b->time) {
        return a->time < b->time ? -1 : 1;
    }
    return a->to < b->to ? -1 : 1;
}

// Lists a pointer to each move.
static void list_moves(const finder *f, base_buffer *list) {
    const watch_moves *result = f->result;
    watch_move *previous = NULL;
    for (size_t i = 1; i < result->sojourn_count; i++) {
        const watch_sojourn *to = &result->sojourns[i];
        watch_move *move = to[-1].first->client == to->first->client
                               ? base_arena_alloc(f->arena, sizeof *move)
                               : NULL;
        if (move) {
            *move = (watch_move){.from = &to[-1],
                                 .to = to,
                                 .time = to->first->since,
                                 .is_latest = true,
                                 .previous = previous};
            base_buffer_put(list, base_bytes_at(&move, sizeof(watch_move *)));
        }
        if (move && previous) {
            previous->is_latest = false;
        }
        previous = move;
    }
}

bool watch_moves_find(watch_moves *moves, const watch_history *history, base_arena *arena) {
    *moves = (watch_moves){
        .history = history,
        .window = history->settled < WINDOW_MAX ? history->settled : WINDOW_MAX,
        .sojourns = base_arena_zeroed(arena, history->stay_count, sizeof *moves->sojourns)};
    const finder f = {.result = moves,
                      .settled = history->settled,
                      .visitors = base_arena_zeroed(arena, history->port_count, sizeof *f.visitors),
                      .grouping = watch_grouping_start(moves, arena),
                      .arena = arena};
    if (!f.visitors || arena->failed) {
        return false;
    }
    base_buffer in_order = {0};
    find_sojourns(moves);
    list_moves(&f, &in_order);
    base_list_sort(&in_order, sizeof(watch_move *), compare_times);
    BASE_LIST_EACH (watch_move *, entry, &in_order) {
        watch_move *move = *entry;
        find_home(&f, move);
        if (move->home) {
            watch_grouping_add(&f.grouping, move);
        } else {
            add_visitor(&f, move->from, move->time);
            add_visitor(&f, move->to, move->time);
        }
    }
    BASE_LIST_EACH (watch_move *, entry, &in_order) {
        (*entry)->is_superseded = watch_grouping_supersedes(&f.grouping, *entry);
    }
    const bool ok = !in_order.failed && !arena->failed;
    base_buffer_free(&in_order);
    return ok;
}
