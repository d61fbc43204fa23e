// SPDX-License-Identifier: MPL-2.0
#include "watch/rules.h"

#include "base/tool/list.h"
#include "base/tool/times.h"
#include "watch/cabling.h"

enum {
    CROWD_MIN = 8,
    // Clients count as there at once if each was heard this soon before the last one came.
    CROWD_MOMENT = 10 * BASE_MINUTE,
};

typedef struct {
    const watch_history *history;
    watch_doubt **doubts;
    bool *is_in_doubt; // By switch: its moves are in doubt, which would account for the rest.
    base_arena *arena;
} judge;

// Some open stays that share a subject, each host's together.
typedef struct {
    const watch_stay *const *stays;
    size_t count;
} gathering;

typedef struct {
    bool (*concerns)(const watch_stay *stay);
    int (*compare_subjects)(const watch_stay *a, const watch_stay *b);
    void (*examine)(const judge *j, gathering g);
} rule;

static int compare_numbers(uint64_t a, uint64_t b) {
    if (a == b) {
        return 0;
    }
    return a < b ? -1 : 1;
}

// Counts the hosts with a stay that was there at `time`; or all, if that is 0.
static size_t count_hosts(gathering g, int64_t time) {
    size_t count = 0;
    const watch_client *counted = NULL;
    for (size_t i = 0; i < g.count; i++) {
        const watch_stay *stay = g.stays[i];
        const bool was_there =
            time == 0 || (stay->since <= time && time <= stay->heard + CROWD_MOMENT);
        if (was_there && (!counted || counted->host != stay->client->host)) {
            counted = stay->client;
            count++;
        }
    }
    return count;
}

static int64_t first_arrival(gathering g) {
    int64_t since = INT64_MAX;
    for (size_t i = 0; i < g.count; i++) {
        since = g.stays[i]->since < since ? g.stays[i]->since : since;
    }
    return since;
}

// A client that has not asked since its answer changed may have been left behind.
static bool is_in_other_building(const watch_stay *stay) {
    return stay->outlet->place.subnet_street[0] != '\0' && stay->heard >= stay->since;
}

static int compare_switch_and_street(const watch_stay *a, const watch_stay *b) {
    const int order =
        compare_numbers(a->outlet->port->device->number, b->outlet->port->device->number);
    return order != 0 ? order
                      : strcmp(a->outlet->place.subnet_street, b->outlet->place.subnet_street);
}

static void examine_building(const judge *j, gathering g) {
    const watch_place *place = &g.stays[0]->outlet->place;
    const size_t hosts = count_hosts(g, 0);
    if (hosts < WATCH_WITNESSES_MIN) {
        return;
    }
    BASE_BUFFER(subject, WATCH_MESSAGE_MAX);
    BASE_BUFFER(message, WATCH_MESSAGE_MAX);
    base_buffer_printf(&subject, "other-building\n%s\n%s", place->switch_name,
                       place->subnet_street);
    base_buffer_printf(
        &message,
        "%zu clients of %s are given %s, but their subnet is bound to %s. If the switch "
        "was taken there, apply this doubt, and import its jacks anew. If the subnet serves both, "
        "dismiss this doubt.",
        hosts, watch_switch_spell(place->switch_name), place->street, place->subnet_street);
    watch_doubt_add(j->doubts,
                    &(watch_doubt){.kind = WATCH_OTHER_BUILDING,
                                   .switch_name = place->switch_name,
                                   .subject = base_buffer_string(&subject),
                                   .since = first_arrival(g),
                                   .clients = hosts,
                                   .message = base_buffer_string(&message)},
                    j->arena);
}

static bool is_at_desk(const watch_stay *stay) {
    return stay->outlet->place.keys.room != 0 && !(stay->outlet->place.flags & WATCH_NEARBY);
}

static int compare_ports(const watch_stay *a, const watch_stay *b) {
    return compare_numbers(a->outlet->port->number, b->outlet->port->number);
}

// Long leases pile up at a shared desk, so only clients that were there at once make a crowd.
static void examine_crowd(const judge *j, gathering g) {
    bool is_crowded = false;
    for (size_t i = 0; g.count >= CROWD_MIN && i < g.count && !is_crowded; i++) {
        is_crowded = count_hosts(g, g.stays[i]->since) >= CROWD_MIN;
    }
    if (!is_crowded) {
        return;
    }
    const watch_place *place = &g.stays[0]->outlet->place;
    const size_t hosts = count_hosts(g, 0);
    BASE_BUFFER(subject, WATCH_MESSAGE_MAX);
    BASE_BUFFER(message, WATCH_MESSAGE_MAX);
    base_buffer_printf(&subject, "crowded\n%s\n%s", place->switch_name, place->port);
    base_buffer_printf(&message, "%zu clients are on port %s of %s, and all are given ", hosts,
                       place->port, watch_switch_spell(place->switch_name));
    watch_place_spell(&message, place->jack, place->room);
    base_buffer_text(&message,
                     ". Look for another switch on that port, and check the format with "
                     "'kea-civic identify'. If they are all in that room, dismiss this doubt.");
    watch_doubt_add(j->doubts,
                    &(watch_doubt){.kind = WATCH_CROWDED,
                                   .switch_name = place->switch_name,
                                   .port = place->port,
                                   .subject = base_buffer_string(&subject),
                                   .since = first_arrival(g),
                                   .clients = hosts,
                                   .message = base_buffer_string(&message)},
                    j->arena);
}

static int compare_stays(const void *left, const void *right, void *context) {
    const rule *r = context;
    const watch_stay *a = *(const watch_stay *const *)left;
    const watch_stay *b = *(const watch_stay *const *)right;
    const int order = r->compare_subjects(a, b);
    return order != 0 ? order : compare_numbers(a->client->host, b->client->host);
}

static void apply_to_open_stays(const judge *j, rule r) {
    const watch_stay **stays =
        base_arena_zeroed(j->arena, j->history->stay_count, sizeof(watch_stay *));
    if (!stays) {
        return;
    }
    size_t count = 0;
    for (size_t i = 0; i < j->history->stay_count; i++) {
        const watch_stay *stay = &j->history->stays[i];
        if (stay->is_open && !j->is_in_doubt[stay->outlet->port->device->number] &&
            r.concerns(stay)) {
            stays[count++] = stay;
        }
    }
    qsort_r(stays, count, sizeof(watch_stay *), compare_stays, &r);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && r.compare_subjects(stays[first], stays[end]) == 0) {
            end++;
        }
        r.examine(j, (gathering){&stays[first], end - first});
    }
}

static void examine_silence(const judge *j, const watch_switch *device) {
    const int64_t since =
        device->last_client > device->listed ? device->last_client : device->listed;
    if (device->listed == 0 || j->is_in_doubt[device->number] ||
        j->history->now - since < j->history->settled) {
        return;
    }
    BASE_BUFFER(subject, WATCH_MESSAGE_MAX);
    BASE_BUFFER(message, WATCH_MESSAGE_MAX);
    base_buffer_printf(&subject, "silent\n%s\n%lld", device->name, (long long)since);
    base_buffer_printf(&message, "%s has bound jacks, but has had no client for ", device->name);
    base_duration_format(&message, j->history->now - since);
    base_buffer_text(&message,
                     ". If it is in use, check that it sends option 82, and look for its id in "
                     "'kea-civic unmatched --format switches'.");
    watch_doubt_add(j->doubts,
                    &(watch_doubt){.kind = WATCH_SILENT,
                                   .switch_name = device->name,
                                   .subject = base_buffer_string(&subject),
                                   .since = since,
                                   .message = base_buffer_string(&message)},
                    j->arena);
}

bool watch_rules_apply(const watch_habits *habits, watch_doubt **doubts, base_arena *arena) {
    const watch_history *history = habits->history;
    const judge j = {history, doubts, base_arena_zeroed(arena, history->switch_count, sizeof(bool)),
                     arena};
    *doubts = NULL;
    watch_cabling_doubts(doubts, habits, arena);
    if (!j.is_in_doubt || arena->failed) {
        return false;
    }
    for (const watch_doubt *doubt = *doubts; doubt; doubt = doubt->next) {
        for (const watch_habit *h = doubt->moved; h && doubt->kind != WATCH_FOUND; h = h->next) {
            j.is_in_doubt[h->usual->port->device->number] = true;
            j.is_in_doubt[h->now->outlet->port->device->number] |= h->is_witness;
        }
    }
    apply_to_open_stays(&j,
                        (rule){is_in_other_building, compare_switch_and_street, examine_building});
    apply_to_open_stays(&j, (rule){is_at_desk, compare_ports, examine_crowd});
    for (const watch_switch *device = history->switches; device; device = device->next) {
        examine_silence(&j, device);
    }
    return !arena->failed;
}
