// SPDX-License-Identifier: MPL-2.0
#include "watch/mend.h"

#include "base/tool/list.h"
#include "db/edit/rewire.h"
#include "db/find/standing.h"
#include "watch/claims.h"
#include "watch/stays.h"

// What the claims say of one jack.
typedef struct {
    const watch_claim *winner; // The earliest; or NULL.
    bool is_sure;              // One of its claims is more than an old note.
    bool is_contested;         // It may be elsewhere, or another jack may be on its port.
} fate;

// Jacks that are named in warnings, several in each.
typedef struct {
    const char *heading;
    base_buffer names;
} roll;

typedef struct {
    const watch_mending *job;
    base_findings *findings;
    watch_roster roster;
    watch_replacement replacement;
    base_buffer claims;
    base_map fates;     // By a jack's address.
    size_t moved_count; // Of jacks that a claim moves.
    base_map taken;     // By a switch's name, how many of its ports get another jack.
    base_buffer moves;  // Of db_move.
    roll unplaced;
    roll kept;
} mender;

static fate *fate_of(mender *m, const watch_jack *jack, fate *otherwise) {
    fate *f =
        jack ? base_map_put(&m->fates, base_bytes_at(&jack, sizeof(watch_jack *)), sizeof *f, NULL)
             : otherwise;
    m->roster.arena.failed |= !f;
    return f ? f : otherwise;
}

static void put_claim(base_buffer *out, const mender *m, const watch_claim *claim) {
    if (claim->stay) {
        watch_client_spell(out, m->job->logbook, claim->stay);
    } else {
        base_buffer_text(out, "a walk test");
    }
    base_buffer_text(out, " shows ");
    if (claim->jack) {
        watch_place_spell(out, claim->jack->binding.jack, claim->jack->room);
    } else {
        base_buffer_text(out, "another jack");
    }
    db_spelling s;
    db_binding_spell(&s, &claim->port);
    base_buffer_printf(out, " on %s %s", s.value, s.port);
}

static void count_move(mender *m, const watch_claim *claim) {
    m->moved_count++;
    size_t *count = claim->holder
                        ? base_map_put(&m->taken, base_bytes_of(claim->holder->switch_name),
                                       sizeof *count, NULL)
                        : NULL;
    m->roster.arena.failed |= claim->holder && !count;
    if (count) {
        ++*count;
    }
}

static void weigh_claims(mender *m) {
    BASE_LIST_EACH (const watch_claim, claim, &m->claims) {
        if (claim->is_beaten) {
            continue;
        }
        fate unused = {0};
        fate *own = fate_of(m, claim->jack, &unused);
        if (watch_claim_has_won(claim)) {
            if (!own->winner && claim->holder != claim->jack) {
                count_move(m, claim);
            }
            own->is_sure |= claim->holder != claim->jack || claim->strength > WATCH_CLAIM_STEADY;
            own->winner = own->winner && own->winner->since < claim->since ? own->winner : claim;
        }
        own->is_contested = true;
        fate_of(m, claim->holder, &unused)->is_contested = true;
        if (claim->rival && (claim < claim->rival || claim->rival->rival != claim)) {
            BASE_BUFFER(text, BASE_MESSAGE_MAX);
            put_claim(&text, m, claim);
            base_buffer_text(&text, ", but ");
            put_claim(&text, m, claim->rival);
            base_warning(m->findings, BASE_NOWHERE, "%s, so neither counts",
                         base_buffer_string(&text));
        }
    }
}

static bool is_on_doubted_switch(const mender *m, const watch_jack *jack) {
    const watch_doubt *doubt = m->job->doubt;
    const size_t *taken = base_map_get(&m->taken, base_bytes_of(jack->switch_name));
    if (taken && *taken >= WATCH_WITNESSES_MIN && !m->replacement.format.text) {
        return true;
    }
    const watch_habit *habit = doubt->moved;
    while (habit && strcmp(habit->usual->place.switch_name, jack->switch_name) != 0) {
        habit = habit->next;
    }
    return jack->switch_name[0] && (habit || strcmp(doubt->switch_name, jack->switch_name) == 0);
}

// Whether a jack of the switch that nothing speaks for may have been moved too.
static bool doubts_all(const mender *m) {
    const watch_doubt *doubt = m->job->doubt;
    if (m->replacement.format.text) {
        return !m->replacement.keeps_ports;
    }
    if (doubt->kind == WATCH_FOUND || doubt->kind == WATCH_FAILED_TEST) {
        return false;
    }
    return doubt->kind == WATCH_OTHER_BUILDING ||
           (!m->job->only_witnesses && (doubt->is_large || m->moved_count >= WATCH_WITNESSES_MIN));
}

static void call_roll(const mender *m, roll *r) {
    if (r->names.length > 0) {
        base_warning(m->findings, BASE_NOWHERE, "%s: %s", r->heading,
                     base_buffer_string(&r->names));
    }
    r->names.length = 0;
}

static void enrol(const mender *m, roll *r, const watch_jack *jack) {
    base_buffer_text(&r->names, r->names.length > 0 ? "; " : "");
    watch_place_spell(&r->names, jack->binding.jack, jack->room);
    if (r->names.length > BASE_MESSAGE_MAX / 2) {
        call_roll(m, r);
    }
}

// Without a port, it becomes unplaced.
static void move_jack(mender *m, const watch_jack *jack, config_selector port, int64_t since) {
    const db_move move = {jack->binding, port, since};
    db_spelling to = {"", ""};
    if (port.port.length > 0) {
        db_binding_spell(&to, &port);
    }
    BASE_LIST_ADD(&m->moves, move);
    m->job->receive(m->job->context,
                    &(watch_mended){jack->parent, jack->binding.jack, jack->room, jack->switch_name,
                                    jack->port, to.value, to.port});
}

// The notes from before a replacement name the old switch's ports.
static int64_t time_of_replacement(const watch_doubt *doubt) {
    int64_t time = doubt->midway;
    for (const watch_habit *habit = doubt->moved; habit; habit = habit->next) {
        const int64_t arrived = watch_habit_arrived(habit);
        time = watch_habit_is_reliable(habit) && arrived < time ? arrived : time;
    }
    return time;
}

static void plan_moves(mender *m) {
    static const fate unclaimed;
    const watch_doubt *doubt = m->job->doubt;
    const bool is_all_in_doubt = doubts_all(m);
    for (const watch_jack *jack = m->roster.jacks; jack; jack = jack->next) {
        const fate *f = base_map_get(&m->fates, base_bytes_at(&jack, sizeof(watch_jack *)));
        f = f ? f : &unclaimed;
        const bool is_doubted = is_on_doubted_switch(m, jack);
        const bool is_spared =
            watch_is_excepted(m->job->excepted, jack->binding.jack, jack->room) &&
            !m->replacement.format.text;
        if (f->winner && f->winner->holder != jack) {
            move_jack(m, jack, f->winner->port, f->winner->since);
        } else if (!f->winner && !db_is_off_port(&jack->binding) &&
                   (f->is_contested || (is_all_in_doubt && is_doubted && !is_spared))) {
            move_jack(m, jack, (config_selector){0}, 0);
            enrol(m, &m->unplaced, jack);
        } else if (is_doubted && m->replacement.format.text) {
            const int64_t since = time_of_replacement(doubt);
            move_jack(m, jack, jack->binding.selector,
                      f->winner && f->winner->since < since ? f->winner->since : since);
        } else if (is_all_in_doubt && is_doubted && f->winner && !f->is_sure) {
            enrol(m, &m->kept, jack);
        }
    }
    call_roll(m, &m->unplaced);
    call_roll(m, &m->kept);
}

static void check_exceptions(const mender *m) {
    for (const char *const *name = m->job->excepted; *name; name++) {
        const watch_jack *jack = m->roster.jacks;
        while (jack &&
               !(watch_is_excepted((const char *[]){*name, NULL}, jack->binding.jack, jack->room) &&
                 (is_on_doubted_switch(m, jack) || db_is_off_port(&jack->binding)))) {
            jack = jack->next;
        }
        if (!jack) {
            base_error(m->findings, BASE_NOWHERE,
                       "--except: this doubt has no jack %s; give its label, or its room if it has "
                       "none",
                       *name);
        }
    }
}

bool watch_mend(db_store *store, db_changes *changes, const watch_mending *job) {
    const watch_doubt *doubt = job->doubt;
    mender m = {.job = job,
                .findings = store->findings,
                .unplaced.heading =
                    "these jacks become unplaced, until their clients or a walk test find them",
                .kept.heading = "these jacks keep their ports only by clients that may not notice "
                                "a moved cable; restart those, or walk the jacks"};
    watch_roster_load(&m.roster, store);
    const config_switch *device =
        doubt->successor ? watch_roster_switch(&m.roster, doubt->switch_name) : NULL;
    if (device) {
        m.replacement = watch_replacement_find(doubt, device, &m.roster.arena);
    }
    check_exceptions(&m);
    if (m.findings->errors == 0) {
        watch_claims_hear(&m.claims,
                          &(watch_hearing){doubt, job->habits, job->logbook, &m.roster,
                                           job->excepted, device, m.replacement.format.format});
        weigh_claims(&m);
        plan_moves(&m);
    }
    if (m.roster.arena.failed || m.claims.failed || m.moves.failed) {
        db_store_out_of_memory(store);
    }
    const db_rewiring rewiring = {.moves = BASE_LIST_ITEMS(&m.moves, db_move),
                                  .move_count = BASE_LIST_COUNT(&m.moves, db_move),
                                  .switch_name =
                                      m.replacement.format.text ? doubt->switch_name : NULL,
                                  .description = m.replacement.description,
                                  .checker = job->checker,
                                  .now = job->now};
    const bool has_changed = m.findings->errors == 0 && db_rewire(store, changes, &rewiring);
    watch_roster_free(&m.roster);
    base_buffer_free(&m.claims);
    base_buffer_free(&m.moves);
    base_buffer_free(&m.unplaced.names);
    base_buffer_free(&m.kept.names);
    base_map_free(&m.taken);
    base_map_free(&m.fates);
    return has_changed;
}
