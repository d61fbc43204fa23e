// SPDX-License-Identifier: MPL-2.0
#include "watch/claims.h"

#include "base/tool/list.h"
#include "watch/walk.h"

// Where this many jacks were left for each that is held, its clients may just have noticed nothing.
enum { AWAY_FOR_EACH_MAX = 3 };

typedef struct {
    bool is_involved;
    size_t away; // Of its jacks.
    size_t staying;
    size_t arrived; // Clients from other switches.
} switch_facts;

typedef struct {
    const watch_hearing *hearing;
    base_buffer *claims;
    switch_facts *switches;
    bool *is_held;  // By port: a usual client is staying.
    bool *was_left; // Likewise: one is away.
} court;

bool watch_is_excepted(const char *const excepted[], const char *label, const char *room) {
    const char *number = strrchr(room, ' ');
    const char *name = number && !label[0] ? number + 1 : label;
    while (*excepted && strcasecmp(*excepted, name) != 0) {
        excepted++;
    }
    return *excepted != NULL;
}

static bool is_on_successor(const court *c, const char *switch_name) {
    const watch_switch *successor = c->hearing->doubt->successor;
    return c->hearing->format && successor && strcmp(switch_name, successor->name) == 0;
}

// Sets the claim's port and its holder. False if it has none that could be bound.
static bool find_port(const court *c, const char *switch_name, const match_attachment *sent,
                      watch_claim *claim) {
    const watch_hearing *h = c->hearing;
    const config_format *format = is_on_successor(c, switch_name) ? h->format : NULL;
    if (!watch_roster_port(h->roster, sent, h->device, format, &claim->port)) {
        return false;
    }
    claim->holder = watch_roster_on(h->roster, &claim->port);
    return true;
}

// If a sheet has lately had another jack there that still exists, either may have been right.
static const watch_jack *usual_jack(const watch_roster *roster, const watch_habit *habit) {
    const watch_jack *jack = watch_roster_find(roster, &habit->usual->place);
    const watch_jack *rival = habit->rival ? watch_roster_find(roster, &habit->rival->place) : NULL;
    return rival && rival != jack ? NULL : jack;
}

static void hear_client(const court *c, const watch_habit *habit, watch_strength strength) {
    watch_claim claim = {.jack = usual_jack(c->hearing->roster, habit),
                         .since = habit->arrival ? watch_habit_arrived(habit) : habit->now->named,
                         .strength = strength,
                         .stay = habit->now};
    if (!find_port(c, habit->now->outlet->place.switch_name, habit->now->sent, &claim)) {
        return;
    }
    // A client at home only vouches for what the database has, unless its port is read anew.
    const bool is_read_anew = is_on_successor(c, habit->now->outlet->place.switch_name);
    const bool is_free =
        !claim.holder || c->was_left[habit->now->outlet->port->number] || is_read_anew;
    if (habit->arrival ? strength > WATCH_CLAIM_WEAK || (claim.jack && is_free)
                       : claim.jack && (claim.jack == claim.holder || is_read_anew)) {
        BASE_LIST_ADD(c->claims, claim);
    }
}

// A cable seldom goes to another switch alone, and a laptop often does.
static bool has_gone_alone(const court *c, const watch_habit *habit) {
    const watch_switch *from = habit->usual->port->device;
    const watch_switch *to = habit->now->outlet->port->device;
    const bool had_company =
        to->repaired != 0 ? to->repaired == from->repaired : to->has_repaired_port;
    return from != to && !had_company && c->switches[to->number].arrived < WATCH_WITNESSES_MIN;
}

static void hear_moved(const court *c, const watch_habit *habit) {
    if (watch_is_excepted(c->hearing->excepted, habit->usual->place.jack,
                          habit->usual->place.room)) {
        return;
    }
    if (!habit->is_fixed && has_gone_alone(c, habit)) {
        return;
    }
    if (habit->is_witness) {
        hear_client(c, habit, habit->is_fixed ? WATCH_CLAIM_FIXED : WATCH_CLAIM_STEADY);
    } else if (!habit->has_roamed) {
        hear_client(c, habit, WATCH_CLAIM_WEAK);
    }
}

static bool is_fresh(const court *c, const watch_habit *habit) {
    return habit->now->named >= c->hearing->doubt->midway;
}

static bool is_staying(const court *c, const watch_habit *habit) {
    return !habit->arrival && (is_fresh(c, habit) || (habit->is_fixed && habit->now->is_open));
}

// A client that an earlier repair went by notices when its cable is moved. On a replaced switch,
// any other old note is the old switch's.
static void hear_at_home(const court *c, const watch_habit *habit) {
    const watch_doubt *doubt = c->hearing->doubt;
    const watch_port *port = habit->now->outlet->port;
    const bool is_replaced =
        doubt->successor && strcmp(port->device->name, doubt->switch_name) == 0;
    if (is_replaced && doubt->has_new_id) {
        return;
    }
    const switch_facts *facts = &c->switches[port->device->number];
    if (is_fresh(c, habit)) {
        hear_client(c, habit, habit->is_fixed ? WATCH_CLAIM_FIXED : WATCH_CLAIM_FRESH);
    } else if (port->recabled != 0 ||
               (!is_replaced && facts->away <= AWAY_FOR_EACH_MAX * facts->staying)) {
        hear_client(c, habit, WATCH_CLAIM_STEADY);
    }
}

static const watch_jack *tested_jack(watch_roster *roster, const watch_test *test) {
    civic_draft served;
    watch_payload_decode(test->payload, &served, &roster->arena);
    const db_where where = watch_test_conditions(test, &roster->arena);
    return where.count > 0 && served.count > 0
               ? watch_roster_where(roster, where, civic_draft_address(&served))
               : NULL;
}

static void hear_test(void *context, const watch_test *test) {
    const court *c = context;
    const watch_doubt *doubt = c->hearing->doubt;
    const watch_switch *device =
        base_map_get(&c->hearing->habits->history->by_name, base_bytes_of(test->switch_name));
    const bool counts = doubt->moved ? test->time >= doubt->midway && device &&
                                           c->switches[device->number].is_involved
                                     : test->doubt == doubt->id;
    watch_claim claim = {.since = test->time - WATCH_TEST_AGE_MAX, .strength = WATCH_CLAIM_WALKED};
    if (!counts || !find_port(c, test->switch_name, &test->sent, &claim)) {
        return;
    }
    claim.jack = test->has_passed ? claim.holder : tested_jack(c->hearing->roster, test);
    BASE_LIST_ADD(c->claims, claim);
}

static bool contradict(const watch_claim *a, const watch_claim *b) {
    const bool share_port = config_selector_equal(&a->port, &b->port);
    if (!a->jack || !b->jack) {
        return share_port && a->holder && (a->jack == a->holder || b->jack == a->holder);
    }
    return share_port != (a->jack == b->jack);
}

static int compare_strengths(const void *left, const void *right) {
    return (int)((const watch_claim *)right)->strength - (int)((const watch_claim *)left)->strength;
}

static void decide(base_buffer *claims) {
    base_list_sort(claims, sizeof(watch_claim), compare_strengths);
    BASE_LIST_EACH (watch_claim, claim, claims) {
        BASE_LIST_EACH (const watch_claim, other, claims) {
            claim->is_beaten |=
                other->strength > claim->strength && !other->is_beaten && contradict(claim, other);
        }
    }
    BASE_LIST_EACH (watch_claim, claim, claims) {
        BASE_LIST_EACH (const watch_claim, other, claims) {
            if (!claim->is_beaten && !other->is_beaten && contradict(claim, other)) {
                claim->rival = other;
            }
        }
    }
}

void watch_claims_hear(base_buffer *claims, const watch_hearing *hearing) {
    const watch_habits *habits = hearing->habits;
    base_arena *arena = &hearing->roster->arena;
    court c = {hearing, claims,
               base_arena_zeroed(arena, habits->history->switch_count, sizeof(switch_facts)),
               base_arena_zeroed(arena, habits->history->port_count, sizeof(bool)),
               base_arena_zeroed(arena, habits->history->port_count, sizeof(bool))};
    if (!c.switches || !c.is_held || !c.was_left) {
        return;
    }
    for (const watch_habit *habit = hearing->doubt->moved; habit; habit = habit->next) {
        c.switches[habit->usual->port->device->number].is_involved = true;
        c.switches[habit->usual->port->device->number].away +=
            !habit->usual->is_unplaced && !c.was_left[habit->usual->port->number];
        c.switches[habit->now->outlet->port->device->number].is_involved |=
            watch_habit_is_reliable(habit);
        c.switches[habit->now->outlet->port->device->number].arrived +=
            watch_habit_is_reliable(habit) &&
            habit->now->outlet->port->device != habit->usual->port->device;
        c.was_left[habit->usual->port->number] = true;
    }
    for (const watch_habit *habit = hearing->doubt->moved; habit; habit = habit->next) {
        hear_moved(&c, habit);
    }
    const watch_habit *end = habits->all + habits->count;
    for (const watch_habit *habit = habits->all; habit < end; habit++) {
        const watch_port *port = habit->usual->port;
        if (is_staying(&c, habit) && !c.is_held[port->number] && !c.was_left[port->number]) {
            c.is_held[port->number] = true;
            c.switches[port->device->number].staying++;
        }
    }
    for (const watch_habit *habit = habits->all; habit < end; habit++) {
        if (is_staying(&c, habit) && c.switches[habit->usual->port->device->number].is_involved) {
            hear_at_home(&c, habit);
        }
    }
    watch_tests_list(hearing->logbook, hear_test, &c);
    decide(claims);
}
