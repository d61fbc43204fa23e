// SPDX-License-Identifier: MPL-2.0
#include "watch/successor.h"

#include "watch/sent.h"

enum {
    // One phone that is carried to an unknown switch is no replacement.
    PORTS_MIN = 2,
    // Fewer may all have been moved two ports along by chance.
    RENUMBERED_PORTS_MIN = 8,
};

static const watch_switch *new_switch_of(const watch_witness *witness) {
    return watch_sojourn_port(witness->move->to)->device;
}

static bool is_unreadable(const watch_witness *witness, const watch_switch *device) {
    const watch_place *place = watch_witness_new_place(witness);
    if (new_switch_of(witness) == device && !watch_witness_has_lost_switch(witness)) {
        return (place->flags & WATCH_MISFIT) != 0;
    }
    return !(place->flags & WATCH_DESCRIBED) && place->keys.room == 0;
}

// Counts the old ports of the witnesses that went to `successor`; or to anywhere, if that is NULL.
static size_t count_ports(const watch_doubt *doubt, const watch_switch *successor) {
    size_t count = 0;
    for (const watch_witness *w = doubt->witnesses; w; w = w->next) {
        const watch_witness *same = w->next;
        while (same &&
               watch_sojourn_port(same->move->origin) != watch_sojourn_port(w->move->origin)) {
            same = same->next;
        }
        if (!same && (!successor || new_switch_of(w) == successor)) {
            count++;
        }
    }
    return count;
}

// Counts the switch's ports whose latest arrival had settled by then, and has not been seen to
// leave.
static size_t count_stayers(const watch_doubt *doubt, const watch_switch *device,
                            const watch_moves *moves, base_arena *arena) {
    const watch_history *history = moves->history;
    const watch_sojourn **latest =
        base_arena_zeroed(arena, history->port_count, sizeof(watch_sojourn *));
    for (size_t i = 0; latest && i < moves->sojourn_count; i++) {
        const watch_sojourn *s = &moves->sojourns[i];
        const watch_port *port = watch_sojourn_port(s);
        const watch_sojourn *rival = latest[port->number];
        if (port->device == device && s->first->since < doubt->since &&
            (!rival || s->last->heard > rival->last->heard)) {
            latest[port->number] = s;
        }
    }
    for (const watch_witness *w = doubt->witnesses; latest && w; w = w->next) {
        latest[watch_sojourn_port(w->move->origin)->number] = NULL;
    }
    size_t count = 0;
    for (size_t i = 0; latest && i < history->port_count; i++) {
        const watch_sojourn *s = latest[i];
        if (s && s->last->is_open && s->first->since + history->settled <= doubt->since) {
            count++;
        }
    }
    return count;
}

bool watch_format_keeps_labels(const config_format *format, const watch_doubt *doubt,
                               base_arena *arena) {
    for (const watch_witness *w = doubt->witnesses; w; w = w->next) {
        const match_attachment sent = watch_sent_read(w->move->to->last->sent, arena);
        if (!config_format_gives(format, sent.port, base_bytes_of(""),
                                 base_bytes_of(watch_witness_old_place(w)->port))) {
            return false;
        }
    }
    return true;
}

static bool any_format_keeps_labels(const watch_doubt *doubt, base_arena *arena) {
    for (const config_candidate *c = config_candidates(arena); c && c->text; c++) {
        if (watch_format_keeps_labels(c->format, doubt, arena)) {
            return true;
        }
    }
    return false;
}

static bool all_have_new_id(const watch_doubt *doubt, base_arena *arena) {
    for (const watch_witness *w = doubt->witnesses; w; w = w->next) {
        const match_attachment before = watch_sent_read(w->move->origin->last->sent, arena);
        const match_attachment after = watch_sent_read(w->move->to->last->sent, arena);
        if (base_bytes_equal(before.switch_id, after.switch_id)) {
            return false;
        }
    }
    return true;
}

// The switch from which most of the witnesses come that cannot be read; and their number.
static size_t find_unreadable(const watch_doubt *doubt, const watch_switch *device,
                              const watch_switch **successor) {
    size_t most = 0;
    for (const watch_witness *w = doubt->witnesses; w; w = w->next) {
        size_t count = 0;
        for (const watch_witness *other = w; other; other = other->next) {
            if (new_switch_of(other) == new_switch_of(w) && is_unreadable(other, device)) {
                count++;
            }
        }
        if (count > most) {
            most = count;
            *successor = new_switch_of(w);
        }
    }
    return most;
}

static bool has_any_lost_switch(const watch_doubt *doubt, const watch_switch *successor) {
    const watch_witness *w = doubt->witnesses;
    while (w && !(new_switch_of(w) == successor && watch_witness_has_lost_switch(w))) {
        w = w->next;
    }
    return w != NULL;
}

void watch_successor_find(watch_doubt *doubt, const watch_switch *device, const watch_moves *moves,
                          base_arena *arena) {
    const size_t moved = count_ports(doubt, NULL);
    const watch_switch *successor = device;
    const size_t unreadable = find_unreadable(doubt, device, &successor);
    const size_t arrived = count_ports(doubt, successor);
    if (arrived < PORTS_MIN) {
        return;
    }
    const size_t stayed = count_stayers(doubt, device, moves, arena);
    if (2 * arrived <= moved + stayed) {
        return;
    }
    const bool fits = arrived == moved && any_format_keeps_labels(doubt, arena);
    // A model that counts from another number has readable bytes. So has a row of cables that were
    // each moved two ports along, but that leaves the others where they were.
    const bool counts_anew = fits && successor == device &&
                             (unreadable > 0 || all_have_new_id(doubt, arena) ||
                              (stayed == 0 && moved >= RENUMBERED_PORTS_MIN));
    if (counts_anew || 2 * unreadable > moved) {
        doubt->successor = successor;
        doubt->has_new_id = successor != device || has_any_lost_switch(doubt, device);
        doubt->keeps_labels = arrived == moved;
    }
}
