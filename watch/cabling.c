// SPDX-License-Identifier: MPL-2.0
#include "watch/cabling.h"

#include "base/clock.h"
#include "base/tool/list.h"
#include "watch/replacement.h"

// The evidence on one switch. Unplaced jacks do not count.
typedef struct tally {
    size_t usual_clients;
    size_t away_clients;
    size_t away_jacks;
    size_t witnessed_jacks;
    watch_doubt doubt;
    struct tally *joined;  // The switch whose doubt takes in this one's; or NULL.
    struct tally *visitor; // A switch in doubt whose witnesses are on this one; or NULL.
} tally;

typedef struct {
    bool is_away;
    bool is_witnessed;
} counted_jack;

static void count_client(tally *t, counted_jack *jack, const watch_habit *habit) {
    const bool is_witness = habit->is_away && habit->is_witness;
    if (habit->usual->is_unplaced) {
        return;
    }
    t->usual_clients++;
    t->away_clients += habit->is_away;
    t->away_jacks += habit->is_away && !jack->is_away;
    t->witnessed_jacks += is_witness && !jack->is_witnessed;
    jack->is_away |= habit->is_away;
    jack->is_witnessed |= is_witness;
}

static bool is_large(const tally *t) {
    return t->witnessed_jacks >= WATCH_WITNESSES_MIN ||
           (t->away_jacks >= WATCH_WITNESSES_MIN && 2 * t->away_clients > t->usual_clients);
}

// Less evidence keeps a doubt open, or puts a repair in question.
static bool is_in_doubt(const tally *t, const watch_switch *device, const watch_history *history) {
    if (device->doubted != 0) {
        return t->witnessed_jacks > 0 || t->away_jacks >= WATCH_WITNESSES_MIN;
    }
    const bool was_repaired = device->repaired > history->now - WATCH_DAYS * history->day;
    return is_large(t) || (was_repaired && t->witnessed_jacks > 0);
}

static tally *leader_of(tally *t) {
    while (t->joined) {
        t = t->joined;
    }
    return t;
}

// Switches that have exchanged cables, or sent them to the same one, have one doubt.
static void join(tally *from, tally *to) {
    tally *leader = leader_of(from);
    if (to->visitor && leader_of(to->visitor) != leader) {
        leader->joined = leader_of(to->visitor);
        leader->joined->doubt.is_large |= leader->doubt.is_large;
    }
    to->visitor = from;
}

static int compare_times(const void *left, const void *right) {
    const int64_t a = *(const int64_t *)left;
    const int64_t b = *(const int64_t *)right;
    return (a > b) - (a < b);
}

// The witnesses tell when it began. Without any, an early client may just have been in a meeting.
static void set_times(watch_doubt *doubt, base_arena *arena) {
    base_buffer lists[2] = {0};
    for (const watch_habit *habit = doubt->moved; habit; habit = habit->next) {
        BASE_LIST_ADD(&lists[habit->is_witness], habit->arrival->since);
    }
    const bool has_witness = lists[true].length > 0;
    base_list_sort(&lists[has_witness], sizeof(int64_t), compare_times);
    const int64_t *times = BASE_LIST_ITEMS(&lists[has_witness], int64_t);
    if (lists[false].failed || lists[true].failed || !times) {
        arena->failed = true;
    } else {
        doubt->midway = times[(BASE_LIST_COUNT(&lists[has_witness], int64_t) - 1) / 2];
        doubt->since = has_witness ? times[0] : doubt->midway;
    }
    base_buffer_free(&lists[false]);
    base_buffer_free(&lists[true]);
}

static size_t count_hosts(const watch_doubt *doubt) {
    size_t count = 0;
    for (const watch_habit *habit = doubt->moved; habit; habit = habit->next) {
        const watch_habit *same = habit->next;
        while (same && same->now->client->host != habit->now->client->host) {
            same = same->next;
        }
        count += !same;
    }
    return count;
}

static void put_other_switches(base_buffer *out, const watch_doubt *doubt) {
    const char *separator = ", some to ";
    for (const watch_habit *habit = doubt->moved; habit; habit = habit->next) {
        const watch_switch *device = habit->now->outlet->port->device;
        const watch_habit *same = habit->next;
        while (same && !(same->is_witness && same->now->outlet->port->device == device)) {
            same = same->next;
        }
        if (habit->is_witness && !same && strcmp(device->name, doubt->switch_name) != 0) {
            base_buffer_printf(out, "%s%s", separator, watch_switch_spell(device->name));
            separator = " and ";
        }
    }
}

static int weight_of(const watch_habit *habit) {
    return 2 * habit->is_witness + habit->is_away + !habit->usual->is_unplaced;
}

static void put_example(base_buffer *out, const watch_habit *example) {
    for (const watch_habit *habit = example->next; habit; habit = habit->next) {
        if (weight_of(habit) > weight_of(example)) {
            example = habit;
        }
    }
    const watch_place *usual = &example->usual->place;
    const watch_place *now = &example->now->outlet->place;
    base_buffer_text(out, "The one in ");
    watch_place_spell(out, usual->jack, usual->room);
    base_buffer_printf(out, " was on %s port %s, and is now on %s port %s, which ",
                       usual->switch_name, usual->port, now->switch_name,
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
    static const char *const causes[WATCH_KIND_COUNT] = {
        [WATCH_REPATCHED] = "the cables were moved",
        [WATCH_REPLACED] = "the switch was replaced",
        [WATCH_FOUND] = "they are on their usual jacks"};
    char time[BASE_CLOCK_TEXT_SIZE];
    base_buffer_printf(
        out, "%zu %s of %s %s ", doubt->clients, doubt->clients == 1 ? "client" : "clients",
        watch_switch_spell(doubt->switch_name), doubt->clients == 1 ? "has" : "have");
    if (doubt->kind == WATCH_FOUND) {
        base_buffer_text(out, "shown where unplaced jacks are");
    } else if (doubt->kind == WATCH_REPATCHED) {
        base_buffer_text(out, "changed jack");
        put_other_switches(out, doubt);
    } else if (doubt->has_new_id) {
        base_buffer_printf(out, "come from the unknown switch %s", doubt->successor->name);
    } else {
        base_buffer_text(out, "had their ports named in another way");
    }
    base_buffer_printf(out, ", since %s. ", base_clock_format(time, doubt->since));
    if (doubt->moved) {
        put_example(out, doubt->moved);
    }
    base_buffer_printf(out, " If %s, apply this doubt. If the clients were moved, dismiss it.",
                       causes[doubt->kind]);
}

static void add_doubt(watch_doubt **list, watch_doubt doubt, const watch_habits *habits,
                      base_arena *arena) {
    BASE_BUFFER(message, WATCH_MESSAGE_MAX);
    set_times(&doubt, arena);
    watch_replacement_detect(&doubt, habits, arena);
    doubt.clients = count_hosts(&doubt);
    describe(&message, &doubt);
    doubt.message = base_buffer_string(&message);
    watch_doubt_add(list, &doubt, arena);
}

static tally *tally_of(tally tallies[], const watch_outlet *outlet) {
    return &tallies[outlet->port->device->number];
}

void watch_cabling_doubts(watch_doubt **list, const watch_habits *habits, base_arena *arena) {
    const watch_history *history = habits->history;
    tally *tallies = base_arena_zeroed(arena, history->switch_count, sizeof *tallies);
    counted_jack *jacks = base_arena_zeroed(arena, history->port_count, sizeof *jacks);
    if (arena->failed) {
        return;
    }
    for (const watch_habit *h = habits->all; h < habits->all + habits->count; h++) {
        count_client(tally_of(tallies, h->usual), &jacks[h->usual->port->number], h);
    }
    for (const watch_switch *device = history->switches; device; device = device->next) {
        tally *t = &tallies[device->number];
        const bool is_repatched = is_in_doubt(t, device, history);
        t->doubt = (watch_doubt){.kind = is_repatched ? WATCH_REPATCHED : WATCH_FOUND,
                                 .switch_name = device->name,
                                 .is_large = is_large(t)};
        t->visitor = is_repatched ? t : NULL;
    }
    for (const watch_habit *h = habits->all; h < habits->all + habits->count; h++) {
        tally *t = tally_of(tallies, h->usual);
        if (h->is_witness && t->doubt.kind == WATCH_REPATCHED) {
            join(t, tally_of(tallies, h->now->outlet));
        }
    }
    for (size_t i = habits->count; i-- > 0;) {
        watch_habit *h = &habits->all[i];
        watch_doubt *doubt = &leader_of(tally_of(tallies, h->usual))->doubt;
        if (doubt->kind == WATCH_FOUND ? h->is_witness && h->usual->is_unplaced
                                       : h->arrival != NULL) {
            h->next = doubt->moved;
            doubt->moved = h;
        }
    }
    for (size_t i = 0; i < history->switch_count; i++) {
        if (tallies[i].doubt.moved) {
            add_doubt(list, tallies[i].doubt, habits, arena);
        }
    }
}
