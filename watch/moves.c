// SPDX-License-Identifier: MPL-2.0
#include "watch/moves.h"

#include "base/tool/list.h"
#include "base/tool/times.h"

enum {
    WINDOW_MAX = 2 * BASE_HOUR,
    // A client that has stayed this many times `settled` is a witness even at a shared desk.
    LONG_SETTLED = 10,
    SIGNS_OF_ROAMING = 2,
};

// The first two hosts that came or went on their own.
typedef struct {
    size_t count;
    uint64_t hosts[2];
    int64_t times[2];
} visitors;

// A witness that has left a port or taken it.
typedef struct passage {
    const struct passage *earlier;
    const watch_move *move;
} passage;

typedef struct {
    watch_moves *result;
    int64_t settled;
    visitors *visitors;         // By port.
    const passage **passages;   // By port.
    watch_group **latest_group; // By switch.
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

static bool was_served(const watch_sojourn *sojourn, watch_keys keys) {
    for (const watch_stay *stay = sojourn->first; stay <= sojourn->last; stay++) {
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
        return was_served(move->origin, latest);
    }
    for (const watch_stay *stay = move->to->first; stay <= move->to->last; stay++) {
        if (was_served(move->origin, stay->outlet->place.keys)) {
            return true;
        }
    }
    return false;
}

static bool was_with_others(const watch_move *move) {
    return move->group && move->group->port_count >= WATCH_WITNESSES_MIN;
}

static void add_passage(const finder *f, const watch_sojourn *sojourn, const watch_move *move) {
    const passage **latest = &f->passages[watch_sojourn_port(sojourn)->number];
    const passage added = {*latest, move};
    *latest = base_arena_copy(f->arena, &added, sizeof added);
}

// When other witnesses first showed that the port's cable had been moved; or INT64_MAX. A client
// that did not notice keeps the port in its lease, whatever jack that is given afterwards.
static int64_t time_of_recabling(const finder *f, const watch_sojourn *sojourn) {
    int64_t time = INT64_MAX;
    for (const passage *p = f->passages[watch_sojourn_port(sojourn)->number];
         p && p->move->time > sojourn->first->since + f->result->window; p = p->earlier) {
        if (was_with_others(p->move) && !p->move->group->is_dismissed) {
            time = p->move->time;
        }
    }
    return time;
}

// The last jack that the port was bound to for long. A later one may be a re-patch that was entered
// ahead.
static const watch_place *home_in(const finder *f, const watch_sojourn *sojourn) {
    const watch_place *first = NULL;
    const watch_place *lasting = NULL;
    const watch_stay *start = sojourn->first;
    const int64_t recabled = time_of_recabling(f, sojourn);
    for (const watch_stay *stay = sojourn->first; stay <= sojourn->last && stay->since < recabled;
         stay++) {
        const watch_place *place = &stay->outlet->place;
        if (!watch_keys_are_one_jack(start->outlet->place.keys, place->keys)) {
            start = stay;
        }
        if (place->keys.room != 0) {
            first = first ? first : place;
            lasting = stay->until - start->since >= f->settled ? place : lasting;
        }
    }
    return lasting ? lasting : first;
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
        if (!was_with_others(earlier)) {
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
    return unbroken >= LONG_SETTLED * f->settled ||
           (unbroken >= f->settled && !seems_to_roam(f, move));
}

// Sets the origin and the home, if the client is a witness.
static void find_home(const finder *f, watch_move *move) {
    const watch_move *before = move->previous;
    const bool still_witness =
        before && before->group &&
        (was_with_others(before) || move->time - before->time <= f->result->window);
    move->origin = move->from;
    if (still_witness && !before->group->is_dismissed && !watch_move_is_explained(before)) {
        move->origin = before->origin;
        move->home = before->home;
    } else if (still_witness &&
               watch_keys_agree(before->home->keys, move->from->last->outlet->place.keys)) {
        move->home = &move->from->last->outlet->place;
    } else if (still_witness || is_settled(f, move)) {
        move->home = home_in(f, move->from);
    }
}

static bool has_left_port(const watch_group *group, const watch_port *port) {
    for (const watch_move *move = group->moves; move; move = move->next) {
        if (watch_sojourn_port(move->origin) == port) {
            return true;
        }
    }
    return false;
}

static void join_group(const finder *f, watch_move *move) {
    const watch_port *port = watch_sojourn_port(move->origin);
    watch_group *group = f->latest_group[port->device->number];
    if (!group || move->time - group->until > f->result->window) {
        group = base_arena_zeroed(f->arena, 1, sizeof *group);
        if (!group) {
            return;
        }
        *group =
            (watch_group){.next = f->result->groups, .device = port->device, .since = move->time};
        f->result->groups = group;
        f->latest_group[port->device->number] = group;
    }
    if (!has_left_port(group, port)) {
        group->port_count++;
    }
    group->until = move->time;
    group->is_dismissed |= move->to->first->is_dismissed;
    move->group = group;
    move->next = group->moves;
    group->moves = move;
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
                      .passages = base_arena_zeroed(arena, history->port_count, sizeof(passage *)),
                      .latest_group =
                          base_arena_zeroed(arena, history->switch_count, sizeof(watch_group *)),
                      .arena = arena};
    if (!f.visitors || !f.passages || !f.latest_group || arena->failed) {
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
            join_group(&f, move);
            add_passage(&f, move->from, move);
            add_passage(&f, move->to, move);
        } else {
            add_visitor(&f, move->from, move->time);
            add_visitor(&f, move->to, move->time);
        }
    }
    const bool ok = !in_order.failed && !arena->failed;
    base_buffer_free(&in_order);
    return ok;
}
