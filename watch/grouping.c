// SPDX-License-Identifier: MPL-2.0
#include "watch/grouping.h"

#include "watch/sent.h"

static bool has_left_port(const watch_group *group, const watch_port *port) {
    for (const watch_move *move = group->moves; move; move = move->next) {
        if (watch_sojourn_port(move->origin) == port) {
            return true;
        }
    }
    return false;
}

static void add_to_group(const watch_grouping *g, watch_group *group, watch_move *move) {
    if (!has_left_port(group, watch_sojourn_port(move->origin))) {
        group->port_count++;
    }
    group->is_dismissed |= move->to->first->is_dismissed;
    move->group = group;
    move->next = group->moves;
    group->moves = move;
    if (group->port_count >= WATCH_WITNESSES_MIN) {
        g->latest_event[group->device->number] = group;
    }
}

// Whether the move is to an unbound port of the other switch that an earlier group went to.
static bool follows_to_switch(const watch_group *group, const watch_move *move) {
    const char *before = move->from->last->sent;
    const char *after = move->to->first->sent;
    if (move->to->first->outlet->place.keys.room != 0 || watch_sent_same_switch(before, after)) {
        return false;
    }
    for (const watch_move *other = group->moves; other; other = other->next) {
        if (watch_sent_same_switch(other->from->last->sent, before) &&
            watch_sent_same_switch(other->to->first->sent, after)) {
            return true;
        }
    }
    return false;
}

// Whether the group has an earlier move of this client's.
static bool has_moved_before(const watch_group *group, const watch_move *move) {
    const watch_move *earlier = move->previous;
    while (earlier && earlier->group != group) {
        earlier = earlier->previous;
    }
    return earlier != NULL;
}

static bool share_client(const watch_group *earlier, const watch_group *later) {
    const watch_move *move = later->moves;
    while (move && !has_moved_before(earlier, move)) {
        move = move->next;
    }
    return move != NULL;
}

// The group of the event that had moved this witness long before it asked; or NULL. `current` is
// the group of those that have moved just now, if any.
static watch_group *find_earlier_event(const watch_grouping *g, const watch_move *move,
                                       const watch_group *current) {
    const watch_switch *device = move->home->port->device;
    watch_group *latest = g->latest_event[device->number];
    const watch_move *companion = watch_passages_companion(&g->passages, move);
    const watch_move *forerunner = watch_passages_forerunner(&g->passages, move);
    watch_group *group = NULL;
    if (companion) {
        group = companion->group;
    } else if (forerunner) {
        // It may have missed several events, and is now where the last has put it.
        group = latest && latest != current ? latest : forerunner->group;
    } else if (latest && follows_to_switch(latest, move)) {
        group = latest;
    }
    if (!group || group->device != device ||
        move->time - group->since > WATCH_LONG_SETTLED * g->moves->history->settled) {
        return NULL;
    }
    // A client moves once in one event.
    const bool is_another = has_moved_before(group, move) ||
                            (current && current != group && share_client(group, current));
    return is_another ? NULL : group;
}

static void merge_groups(const watch_grouping *g, watch_group *into, watch_group *other) {
    while (other->moves) {
        watch_move *move = other->moves;
        other->moves = move->next;
        move->is_late = true;
        add_to_group(g, into, move);
    }
}

static watch_group *start_group(const watch_grouping *g, const watch_move *move) {
    const watch_group group = {
        .next = g->moves->groups, .device = move->home->port->device, .since = move->time};
    watch_group *added = base_arena_copy(g->arena, &group, sizeof group);
    g->moves->groups = added ? added : g->moves->groups;
    return added;
}

// A late witness keeps its group going, but not for those who had moved with that long ago.
static bool is_going_on(const watch_grouping *g, const watch_group *group, const watch_move *move) {
    const int64_t window = g->moves->window;
    return move->time - group->until <= window &&
           !(has_moved_before(group, move) && move->time - move->previous->time > window);
}

static void join_group(const watch_grouping *g, watch_move *move) {
    watch_group **latest = &g->latest_group[move->home->port->device->number];
    watch_group *current = *latest && is_going_on(g, *latest, move) ? *latest : NULL;
    watch_group *earlier = find_earlier_event(g, move, current);
    if (earlier && earlier != current &&
        (earlier->is_dismissed || earlier->port_count < WATCH_WITNESSES_MIN)) {
        add_to_group(g, earlier, move);
        return;
    }
    if (earlier && current && earlier != current && !current->is_dismissed) {
        merge_groups(g, earlier, current);
    }
    move->is_late = earlier != NULL;
    *latest = earlier ? earlier : current;
    *latest = *latest ? *latest : start_group(g, move);
    if (*latest) {
        (*latest)->until = move->time;
        add_to_group(g, *latest, move);
    }
}

// Whether the switch that the witness went to has since been replaced by one that it has not asked.
static bool is_left_behind(const watch_grouping *g, const watch_move *move) {
    const watch_group *latest = g->latest_event[move->group->device->number];
    if (!latest || latest->is_dismissed ||
        (move->to->last->outlet->place.flags & WATCH_DESCRIBED)) {
        return false;
    }
    for (const watch_move *other = latest->moves; other; other = other->next) {
        if (other->time > move->time &&
            watch_sent_same_switch(other->from->last->sent, move->to->last->sent) &&
            !watch_sent_same_switch(other->to->first->sent, move->to->last->sent)) {
            return true;
        }
    }
    return false;
}

watch_grouping watch_grouping_start(watch_moves *moves, base_arena *arena) {
    const size_t count = moves->history->switch_count;
    return (watch_grouping){.moves = moves,
                            .passages = watch_passages_start(moves, arena),
                            .latest_group = base_arena_zeroed(arena, count, sizeof(watch_group *)),
                            .latest_event = base_arena_zeroed(arena, count, sizeof(watch_group *)),
                            .arena = arena};
}

void watch_grouping_add(const watch_grouping *g, watch_move *move) {
    join_group(g, move);
    watch_passages_add(&g->passages, move);
}

bool watch_grouping_supersedes(const watch_grouping *g, const watch_move *move) {
    return move->group && (watch_passages_supersede(&g->passages, move) || is_left_behind(g, move));
}
