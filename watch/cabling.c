// SPDX-License-Identifier: MPL-2.0
#include "watch/cabling.h"

#include "base/clock.h"
#include "watch/successor.h"

static const watch_port *old_port(const watch_witness *witness) {
    return watch_sojourn_port(witness->move->origin);
}

static const watch_port *new_port(const watch_witness *witness) {
    return watch_sojourn_port(witness->move->to);
}

// The group as it stands now, the first to move first.
static watch_doubt draft_of(const watch_group *group, base_arena *arena) {
    watch_doubt draft = {.kind = WATCH_REPATCHED,
                         .switch_name = group->device->name,
                         .since = group->since,
                         .until = group->until};
    for (const watch_move *move = group->moves; move; move = move->next) {
        const watch_witness witness = {draft.witnesses, move};
        if (move->is_latest && !move->is_superseded && move->to->last->is_open) {
            draft.witnesses = base_arena_copy(arena, &witness, sizeof witness);
        }
    }
    return draft;
}

// A phone with a PC behind it is one jack.
static size_t count_unexplained_ports(const watch_doubt *doubt) {
    size_t count = 0;
    for (const watch_witness *w = doubt->witnesses; w; w = w->next) {
        const watch_witness *same = w->next;
        while (same && (old_port(same) != old_port(w) || watch_move_is_explained(same->move))) {
            same = same->next;
        }
        if (!same && !watch_move_is_explained(w->move)) {
            count++;
        }
    }
    return count;
}

// Fewer witnesses keep a doubt open that nobody has acted on. So does one that asks after the
// repair, and gets no room.
static bool needs_fewer(const watch_doubt *doubt) {
    bool was_raised = false;
    bool was_mended = false;
    for (const watch_witness *w = doubt->witnesses; w; w = w->next) {
        const watch_move *move = w->move;
        const bool is_explained = watch_move_is_explained(move);
        if (move->is_late && watch_move_was_with_others(move) && !is_explained &&
            watch_witness_new_place(w)->keys.room == 0) {
            return true;
        }
        was_raised |= move->to->first->doubt != 0 && !is_explained;
        was_mended |= is_explained && move->to->first->outlet != move->to->last->outlet;
    }
    return was_raised && !was_mended;
}

static size_t count_hosts(const watch_doubt *doubt) {
    size_t count = 0;
    for (const watch_witness *w = doubt->witnesses; w; w = w->next) {
        const watch_witness *same = w->next;
        while (same && same->move->to->last->client->host != w->move->to->last->client->host) {
            same = same->next;
        }
        if (!same) {
            count++;
        }
    }
    return count;
}

static bool share_switch(const watch_witness *a, const watch_witness *b) {
    return new_port(a)->device == old_port(b)->device ||
           old_port(a)->device == new_port(b)->device || new_port(a)->device == new_port(b)->device;
}

// One has taken the port that the other has left.
static bool share_port(const watch_witness *a, const watch_witness *b) {
    return new_port(a) == old_port(b) || old_port(a) == new_port(b);
}

typedef bool link(const watch_witness *a, const watch_witness *b);

static bool is_same_event(const watch_doubt *a, const watch_doubt *b, link *are_linked,
                          int64_t window) {
    if (a == b || a->kind != WATCH_REPATCHED || b->kind != WATCH_REPATCHED ||
        a->since > b->until + window || b->since > a->until + window) {
        return false;
    }
    for (const watch_witness *x = a->witnesses; x; x = x->next) {
        for (const watch_witness *y = b->witnesses; y; y = y->next) {
            if (are_linked(x, y)) {
                return true;
            }
        }
    }
    return false;
}

// Gives `doubt` the witnesses of the others that are linked to it. Returns whether there were any.
static bool absorb(watch_doubt *doubt, watch_doubt *others, link *are_linked, int64_t window) {
    bool has_grown = false;
    for (watch_doubt *other = others; other; other = other->next) {
        if (!is_same_event(doubt, other, are_linked, window)) {
            continue;
        }
        watch_witness **end = &doubt->witnesses;
        while (*end) {
            end = &(*end)->next;
        }
        *end = other->witnesses;
        other->witnesses = NULL;
        doubt->since = other->since < doubt->since ? other->since : doubt->since;
        doubt->until = other->until > doubt->until ? other->until : doubt->until;
        has_grown = true;
    }
    return has_grown;
}

// Appends " on" and the other switches that the witnesses are on now, if there are any.
static void put_other_switches(base_buffer *out, const watch_doubt *doubt) {
    const char *separator = ", some to ";
    for (const watch_witness *w = doubt->witnesses; w; w = w->next) {
        const watch_witness *same = w->next;
        while (same && new_port(same)->device != new_port(w)->device) {
            same = same->next;
        }
        if (!same && strcmp(new_port(w)->device->name, doubt->switch_name) != 0) {
            base_buffer_printf(out, "%s%s", separator,
                               watch_switch_spell(new_port(w)->device->name));
            separator = " and ";
        }
    }
}

static void put_example(base_buffer *out, const watch_doubt *doubt) {
    const watch_witness *w = doubt->witnesses;
    while (w->next && watch_move_is_explained(w->move)) {
        w = w->next;
    }
    const watch_place *before = watch_witness_old_place(w);
    const watch_place *now = watch_witness_new_place(w);
    base_buffer_text(out, "The one in ");
    watch_place_spell(out, w->move->home->place.jack, w->move->home->place.room);
    base_buffer_printf(out, " was on %s port %s, and is now on %s port %s, which ",
                       before->switch_name, before->port, now->switch_name,
                       now->port[0] ? now->port : "(none)");
    if (now->flags & WATCH_MISFIT) {
        base_buffer_text(out, "does not fit the switch's format.");
    } else if (now->keys.room == 0) {
        base_buffer_text(out, "is not bound.");
    } else {
        base_buffer_text(out, "the inventory has as ");
        watch_place_spell(out, now->jack, now->room);
        base_buffer_text(out, ".");
    }
}

static void describe(base_buffer *out, const watch_doubt *doubt) {
    char time[BASE_CLOCK_TEXT_SIZE];
    base_buffer_printf(out, "%zu settled %s of %s ", doubt->clients,
                       doubt->clients == 1 ? "client" : "clients",
                       watch_switch_spell(doubt->switch_name));
    if (doubt->kind == WATCH_REPATCHED) {
        base_buffer_text(out, "changed jack together");
        put_other_switches(out, doubt);
        base_buffer_text(out, ",");
    } else if (!doubt->has_new_id) {
        base_buffer_text(out, "have had their ports named in another way");
    } else {
        base_buffer_printf(out, "have come from the unknown switch %s", doubt->successor->name);
    }
    base_buffer_printf(out, " %s %s. ", doubt->kind == WATCH_REPATCHED ? "at" : "since",
                       base_clock_format(time, doubt->since));
    put_example(out, doubt);
    base_buffer_printf(out, " If %s, apply this doubt. If the clients were moved, dismiss it.",
                       doubt->kind == WATCH_REPATCHED ? "the cables were moved"
                                                      : "the switch was replaced");
}

void watch_cabling_doubts(watch_doubt **list, const watch_moves *moves, base_arena *arena) {
    watch_doubt *raised = NULL;
    watch_doubt *too_few = NULL;
    for (const watch_group *group = moves->groups; group; group = group->next) {
        watch_doubt draft = draft_of(group, arena);
        const size_t unexplained = count_unexplained_ports(&draft);
        if (group->is_dismissed || !draft.witnesses) {
            continue;
        }
        if (unexplained > 1) {
            watch_successor_find(&draft, group->device, moves, arena);
        }
        draft.kind = draft.successor ? WATCH_REPLACED : WATCH_REPATCHED;
        const bool is_enough =
            draft.successor || unexplained >= WATCH_WITNESSES_MIN || needs_fewer(&draft);
        watch_doubt_add(is_enough ? &raised : &too_few, &draft, arena);
    }
    for (watch_doubt *doubt = raised; doubt; doubt = doubt->next) {
        while (absorb(doubt, raised, share_switch, moves->window) ||
               absorb(doubt, too_few, share_port, moves->window)) {
        }
    }
    for (watch_doubt *doubt = raised; doubt; doubt = doubt->next) {
        if (doubt->witnesses) {
            BASE_BUFFER(message, WATCH_MESSAGE_MAX);
            doubt->clients = count_hosts(doubt);
            describe(&message, doubt);
            doubt->message = base_buffer_string(&message);
            watch_doubt_add(list, doubt, arena);
            doubt->message = NULL;
        }
    }
}
