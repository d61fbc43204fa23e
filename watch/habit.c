// SPDX-License-Identifier: MPL-2.0
#include "watch/habit.h"

enum {
    USUAL_DAYS_MIN = 3,
    // Someone with an office is there on days with meetings too. One day elsewhere is free.
    DAYS_FOR_EACH_ELSEWHERE = 8,
};

// A port that a client has been on. After a repair has given it another cable, it is another spot.
typedef struct spot {
    const watch_stay *last;
    const watch_outlet *first_jack; // What it was given there; NULL if never a jack.
    const watch_outlet *jack;
    uint32_t days;      // A bit for each day, back from the horizon.
    bool was_doubted;   // Its being there was evidence for a doubt, so it did not wander.
    struct spot *tally; // The first spot that has the same jack.
} spot;

// One client's recent stays.
typedef struct {
    const watch_history *history;
    const watch_stay *stays;
    size_t count;
    int64_t horizon; // It learns nothing from later days.
    spot *spots;
    size_t spot_count;
    spot **spot_of; // By stay.
    int64_t link;   // The longest; but a laptop that was left on once loses it by roaming.
} reader;

static bool has_jack(const watch_outlet *outlet) {
    return outlet->place.keys.room != 0;
}

static bool are_one_jack(const watch_outlet *a, const watch_outlet *b) {
    return watch_keys_are_one_jack(a->place.keys, b->place.keys);
}

static bool is_on_new_cable(const watch_stay *stay) {
    return stay->named >= stay->outlet->port->recabled;
}

static uint32_t days_of(const reader *r, int64_t since, int64_t until) {
    const int64_t day = r->history->day;
    const int64_t newest = r->horizon / day - until / day;
    const int64_t oldest = r->horizon / day - since / day;
    uint32_t days = 0;
    for (int64_t age = newest > 0 ? newest : 0; age <= oldest && age < WATCH_DAYS; age++) {
        days |= UINT32_C(1) << age;
    }
    return days;
}

// An import may rename a port under its client, and another VLAN may send other bytes.
static spot *find_spot(const reader *r, size_t index) {
    const watch_stay *stay = &r->stays[index];
    if (index > 0 && stay[-1].sent == stay->sent && stay[-1].outlet->port != stay->outlet->port) {
        return r->spot_of[index - 1];
    }
    for (spot *s = r->spots; s < r->spots + r->spot_count; s++) {
        if (s->last->outlet->port == stay->outlet->port &&
            is_on_new_cable(s->last) == is_on_new_cable(stay)) {
            return s;
        }
    }
    return NULL;
}

static void list_spots(reader *r) {
    int64_t came = 0;
    int64_t link_here = 0;
    for (size_t i = 0; i < r->count; i++) {
        const watch_stay *stay = &r->stays[i];
        spot *s = find_spot(r, i);
        if (!s || s != r->spot_of[i - 1]) {
            r->link = s ? link_here : r->link;
            came = stay->since;
            link_here = 0;
        }
        if (!s) {
            s = &r->spots[r->spot_count++];
            *s = (spot){0};
        }
        r->spot_of[i] = s;
        link_here = stay->link > link_here ? stay->link : link_here;
        r->link = link_here > r->link ? link_here : r->link;
        s->last = stay;
        s->was_doubted |= stay->doubt != 0;
        s->days |= days_of(r, came, stay->heard);
        if (has_jack(stay->outlet)) {
            s->first_jack = s->first_jack ? s->first_jack : stay->outlet;
            s->jack = stay->outlet;
        }
    }
}

// The tally of the usual jack; or NULL. A client that wanders has none.
static const spot *find_usual(const reader *r, bool is_fixed) {
    const spot *best = NULL;
    const watch_port *here = r->stays[r->count - 1].outlet->port;
    uint32_t other_days = 0;
    for (spot *s = r->spots; s < r->spots + r->spot_count; s++) {
        other_days |= s->last->outlet->port != here && !s->was_doubted ? s->days : 0;
        if (!s->jack) {
            continue;
        }
        s->tally = r->spots;
        while (!s->tally->jack || !are_one_jack(s->tally->jack, s->jack)) {
            s->tally++;
        }
        s->tally->days |= s->days;
        if (!best || __builtin_popcount(s->tally->days) > __builtin_popcount(best->days)) {
            best = s->tally;
        }
    }
    if (!best) {
        return NULL;
    }
    const int days = __builtin_popcount(best->days);
    const int elsewhere = __builtin_popcount(other_days & ~best->days) - 1;
    return days >= USUAL_DAYS_MIN && (is_fixed || days >= DAYS_FOR_EACH_ELSEWHERE * elsewhere)
               ? best
               : NULL;
}

// Sets the arrival, and returns the spot where the client last had its usual jack; or NULL if that
// is the only one and the client is still there.
static const spot *trace_back(const reader *r, const spot *usual, watch_habit *habit) {
    const spot *here = r->spot_of[r->count - 1];
    const spot *home = NULL;
    for (size_t i = r->count; i-- > 0;) {
        const spot *s = r->spot_of[i];
        if (s == here) {
            habit->arrival = home ? habit->arrival : &r->stays[i];
        } else if (s->tally == usual) {
            home = home ? home : s;
        } else {
            habit->has_roamed = true;
        }
    }
    return home;
}

// Whether a person has said what is on this port since the client came to it.
static bool was_entered_since(const watch_habit *habit) {
    const watch_place *then = &habit->arrival->outlet->place;
    const watch_outlet *now = habit->now->outlet;
    return has_jack(now) && now->port->recabled == 0 &&
           (strcmp(then->jack, now->place.jack) != 0 || strcmp(then->room, now->place.room) != 0);
}

static bool was_heard_on_two_days(const reader *r, const watch_habit *habit) {
    const int64_t day = r->history->day;
    const int64_t since = habit->arrival->since;
    return habit->now->heard / day > since / day && habit->now->heard - since >= day / 2;
}

// False if the client has no usual jack, or if its lease is no evidence.
static bool read_habit(reader *r, watch_habit *habit) {
    list_spots(r);
    const watch_stay *now = &r->stays[r->count - 1];
    const spot *here = r->spot_of[r->count - 1];
    const watch_habit at_home = {
        .now = now, .usual = now->outlet, .is_fixed = r->link >= r->history->settled};
    const spot *usual = find_usual(r, at_home.is_fixed);
    *habit = at_home;
    if (!usual || are_one_jack(usual->jack, now->outlet)) {
        return usual != NULL;
    }
    const spot *home = trace_back(r, usual, habit);
    // A repair may have taken its jack off the port that its note still names.
    if (!home || (here->tally == usual && now->named < here->jack->port->recabled)) {
        return false;
    }
    habit->usual = home->jack;
    if (home == usual && !are_one_jack(home->first_jack, home->jack)) {
        habit->rival = home->first_jack;
    }
    // The sheet may be changed before the cables are.
    if (habit->rival && are_one_jack(habit->rival, now->outlet)) {
        *habit = at_home;
        return true;
    }
    habit->is_away = !watch_keys_agree(habit->usual->place.keys, now->outlet->place.keys);
    habit->is_witness = habit->is_fixed || was_heard_on_two_days(r, habit);
    return !was_entered_since(habit);
}

// Leaves the stays of the thirty days up to the horizon and all later ones, but none from before a
// move that was the client's own.
static void choose_stays(reader *r) {
    const watch_stay *end = r->stays + r->count;
    r->horizon = r->history->now;
    for (const watch_stay *stay = r->stays; stay < end; stay++) {
        const int64_t doubted = stay->outlet->port->device->doubted;
        r->horizon = doubted != 0 && doubted < r->horizon ? doubted : r->horizon;
    }
    const watch_stay *first = end - 1;
    while (first > r->stays && !first->is_dismissed &&
           first[-1].until > r->horizon - WATCH_DAYS * r->history->day) {
        first--;
    }
    r->stays = first;
    r->count = (size_t)(end - first);
}

typedef struct {
    const watch_outlet *jack; // That clients are at home on; or NULL.
    int64_t named;            // When a usual client of its jack last passed the relay there,
    bool has_fixed_client;    // and whether a fixed one is there.
    bool has_newcomer;        // Whose move there was its own.
} port_facts;

// A PC moves with its phone, or fails to notice that it has, and a laptop may move without.
static void weigh_company(watch_habits *habits, const port_facts ports[]) {
    size_t kept = 0;
    for (size_t i = 0; i < habits->count; i++) {
        watch_habit habit = habits->all[i];
        const port_facts *home = &ports[habit.usual->port->number];
        const bool is_held = home->jack && are_one_jack(home->jack, habit.usual);
        const bool is_outdated = is_held && habit.now->named < home->named;
        if (!habit.is_fixed && is_held && home->has_fixed_client) {
            habit.is_witness = false;
        }
        if (!habit.arrival ||
            (!is_outdated && !ports[habit.now->outlet->port->number].has_newcomer)) {
            habits->all[kept++] = habit;
        }
    }
    habits->count = kept;
}

bool watch_habits_find(watch_habits *habits, const watch_history *history, base_arena *arena) {
    *habits = (watch_habits){
        history, base_arena_zeroed(arena, history->client_count, sizeof(watch_habit)), 0};
    port_facts *ports = base_arena_zeroed(arena, history->port_count, sizeof *ports);
    spot *spots = base_arena_zeroed(arena, history->most_stays, sizeof *spots);
    spot **spot_of = base_arena_zeroed(arena, history->most_stays, sizeof(spot *));
    if (!habits->all || !ports || !spots || !spot_of) {
        return false;
    }
    for (size_t first = 0; first < history->stay_count;) {
        const watch_client *client = history->stays[first].client;
        reader r = {history, &history->stays[first], client->stay_count, .spots = spots,
                    .spot_of = spot_of};
        first += r.count;
        if (!client->is_on_port) {
            continue;
        }
        choose_stays(&r);
        watch_habit *habit = &habits->all[habits->count];
        const bool is_known = read_habit(&r, habit);
        port_facts *port = &ports[habit->now->outlet->port->number];
        port->has_newcomer |= r.stays->is_dismissed && r.spot_count == 1 &&
                              r.stays->since > history->now - WATCH_DAYS * history->day;
        if (is_known && !habit->arrival && (!port->jack || habit->now->is_open)) {
            port->jack = habit->usual;
            port->named = habit->now->named > port->named ? habit->now->named : port->named;
            port->has_fixed_client |= habit->is_fixed && habit->now->is_open;
        }
        habits->count += is_known;
    }
    weigh_company(habits, ports);
    return true;
}
