// SPDX-License-Identifier: MPL-2.0
#include "watch/passages.h"

typedef enum { LEFT, TAKEN } direction;

struct watch_passage {
    const watch_passage *earlier;
    const watch_move *move;
    direction direction;
};

watch_passages watch_passages_start(const watch_moves *moves, base_arena *arena) {
    return (watch_passages){
        base_arena_zeroed(arena, moves->history->port_count, sizeof(watch_passage *)),
        moves->window, arena};
}

// An import may rename a port under its client, so a sojourn can have several.
static bool is_new_port(const watch_sojourn *sojourn, const watch_stay *stay) {
    return stay == sojourn->first || stay->outlet->port != stay[-1].outlet->port;
}

static void add(const watch_passages *passages, const watch_sojourn *sojourn,
                const watch_move *move, direction way) {
    for (const watch_stay *stay = sojourn->first; stay <= sojourn->last; stay++) {
        if (is_new_port(sojourn, stay)) {
            const watch_passage **latest = &passages->by_port[stay->outlet->port->number];
            const watch_passage added = {*latest, move, way};
            *latest = base_arena_copy(passages->arena, &added, sizeof added);
        }
    }
}

void watch_passages_add(const watch_passages *passages, const watch_move *move) {
    add(passages, move->from, move, LEFT);
    add(passages, move->to, move, TAKEN);
}

typedef bool test(const watch_passage *passage, const watch_move *move);

// The earliest passage of a sojourn's port after `time` that passes the test; or NULL.
static const watch_move *find(const watch_passages *passages, const watch_sojourn *sojourn,
                              int64_t time, test *suits, const watch_move *move) {
    const watch_move *found = NULL;
    for (const watch_stay *stay = sojourn->first; stay <= sojourn->last; stay++) {
        const watch_passage *p =
            is_new_port(sojourn, stay) ? passages->by_port[stay->outlet->port->number] : NULL;
        for (; p && p->move->time > time; p = p->earlier) {
            if (p->move != move && (!found || p->move->time <= found->time) && suits(p, move)) {
                found = p->move;
            }
        }
    }
    return found;
}

static bool is_repatch(const watch_passage *passage) {
    return watch_move_was_with_others(passage->move) && !passage->move->group->is_dismissed;
}

// The late witnesses of a re-patch from before the client came say nothing about its cable.
static bool was_missed(const watch_passage *passage, const watch_move *move) {
    return is_repatch(passage) && passage->move->group->since > move->from->first->since;
}

int64_t watch_passages_recabled(const watch_passages *passages, const watch_move *move) {
    const watch_move *first =
        find(passages, move->from, move->from->first->since + passages->window, was_missed, move);
    return first ? first->time : INT64_MAX;
}

static bool has_same_home(const watch_move *a, const watch_move *b) {
    return watch_keys_are_one_jack(a->home->place.keys, b->home->place.keys);
}

static bool has_port(const watch_sojourn *sojourn, const watch_port *port) {
    for (const watch_stay *stay = sojourn->first; stay <= sojourn->last; stay++) {
        if (stay->outlet->port == port) {
            return true;
        }
    }
    return false;
}

static bool went_same_way(const watch_passage *passage, const watch_move *move) {
    return passage->direction == LEFT && has_same_home(passage->move, move) &&
           has_port(passage->move->to, move->to->first->outlet->port);
}

const watch_move *watch_passages_companion(const watch_passages *passages, const watch_move *move) {
    return find(passages, move->from, move->from->first->since, went_same_way, move);
}

static bool took_port(const watch_passage *passage, const watch_move *move) {
    return passage->direction == TAKEN && was_missed(passage, move) &&
           !has_same_home(passage->move, move);
}

// A port that has since been given another jack is just another desk.
static bool freed_port(const watch_passage *passage, const watch_move *move) {
    const watch_keys keys = move->to->first->outlet->place.keys;
    return passage->direction == LEFT && was_missed(passage, move) &&
           (keys.room == 0 || watch_keys_are_one_jack(keys, passage->move->home->place.keys));
}

const watch_move *watch_passages_forerunner(const watch_passages *passages,
                                            const watch_move *move) {
    const int64_t since = move->from->first->since + passages->window;
    const watch_move *taker = find(passages, move->from, since, took_port, move);
    const watch_sojourn arrival = {.first = move->to->first, .last = move->to->first};
    return taker ? taker : find(passages, &arrival, since, freed_port, move);
}

static bool supersedes(const watch_passage *passage, const watch_move *move) {
    const watch_move *other = passage->move;
    if (!is_repatch(passage)) {
        return false;
    }
    if (passage->direction == LEFT) {
        return has_same_home(other, move) && other->from->first->since >= move->group->since;
    }
    return (other->group != move->group || other->is_late) && !has_same_home(other, move);
}

bool watch_passages_supersede(const watch_passages *passages, const watch_move *move) {
    return find(passages, move->to, move->time, supersedes, move) != NULL;
}
