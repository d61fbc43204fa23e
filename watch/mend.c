// SPDX-License-Identifier: MPL-2.0
#include "watch/mend.h"

#include "base/tool/list.h"
#include "db/edit/rewire.h"
#include "db/find/binding.h"
#include "sheet/port_list.h"
#include "sheet/selector.h"
#include "watch/lost.h"
#include "watch/replacement.h"
#include "watch/sent.h"
#include "watch/walk.h"

typedef enum {
    UNKNOWN,  // Nothing tells what its jack is to get.
    RIGHT,    // Its new port has its jack already.
    BOUND,    // Another port has its jack.
    RECALLED, // Only the logbook has it.
} jack_state;

// What one witness shows.
typedef struct {
    const watch_port *from;
    config_selector to;
    bool has_target;
    jack_state state;
    db_binding old; // If it is BOUND.
    sheet_row row;  // If it is RECALLED.
} testimony;

typedef struct {
    db_store *store;
    const watch_mending *job;
    const watch_doubt *doubt;
    match_file_source file;
    const config_switch *device; // The one that is replaced, if it is described.
    watch_replacement replacement;
    base_buffer testimonies;
    base_buffer cables;   // Of db_cable.
    base_buffer recalled; // Of sheet_row.
    base_map filled;      // The ports that get a jack.
    base_map cleared;     // By selector,
    base_buffer to_clear; // and as a list of them.
    base_map witnessed;   // The old ports that someone speaks for.
    base_arena arena;
} mender;

static bool has_selector(const base_map *set, const config_selector *selector) {
    uint8_t key[CONFIG_SELECTOR_KEY_MAX];
    return base_map_get(set, config_selector_key(selector, key)) != NULL;
}

static void add_selector(mender *m, base_map *set, const config_selector *selector) {
    uint8_t key[CONFIG_SELECTOR_KEY_MAX];
    m->arena.failed |= !base_map_put(set, config_selector_key(selector, key), 1, NULL);
}

static bool is_same_selector(const config_selector *a, const config_selector *b) {
    return a->scope == b->scope && base_bytes_equal(a->value, b->value) &&
           base_bytes_equal(a->port, b->port);
}

static void clear(mender *m, const config_selector *selector) {
    if (!has_selector(&m->cleared, selector)) {
        add_selector(m, &m->cleared, selector);
        BASE_LIST_ADD(&m->to_clear, *selector);
    }
}

static base_bytes parse_part(mender *m, config_part part, const char *text) {
    BASE_BUFFER(bytes, CONFIG_IDENTIFIER_MAX);
    config_part_parse(&bytes, part, text, BASE_NOWHERE, &(base_findings){0});
    const char *kept = base_arena_string(&m->arena, base_buffer_bytes(&bytes));
    return base_bytes_at(kept, m->arena.failed ? 0 : bytes.length);
}

// By its names, since the switch may have been given another id meanwhile.
static db_binding find_old_binding(mender *m, const watch_witness *witness) {
    const watch_place *place = watch_witness_old_place(witness);
    const config_selector named = {CONFIG_SWITCH, parse_part(m, CONFIG_SWITCH, place->switch_name),
                                   parse_part(m, CONFIG_PORT, place->port)};
    const config_switch *device = config_switches_of(&m->file.switches, &named);
    uint8_t storage[CONFIG_LABEL_KEY_MAX];
    if (device && !device->problem) {
        const base_bytes key = config_format_key(device->format, named.port, storage);
        return key.length > 0 ? db_label_find(m->store, device, key, &m->arena) : (db_binding){0};
    }
    match_client client = {.attachment =
                               watch_sent_read(witness->move->origin->last->sent, &m->arena)};
    match_result match;
    const bool is_bound = match_by_port(&match, &m->file.source, &client);
    return db_binding_get(m->store, is_bound ? &match.selector : &named, &m->arena);
}

// The narrowest selector for the port that the witness is on now. False if there is none.
static bool find_target(mender *m, const watch_witness *witness, config_selector *target) {
    match_client client = {.attachment = watch_sent_read(witness->move->to->last->sent, &m->arena)};
    config_selector found = {.scope = CONFIG_SWITCH};
    config_label label;
    match_result match;
    if (m->replacement.format.text &&
        watch_sojourn_port(witness->move->to)->device == m->doubt->successor) {
        config_format_read(m->replacement.format.format, client.attachment.port, base_bytes_of(""),
                           &label);
        found.value = m->device->name;
        found.port = config_label_bytes(&label);
    } else if (match_by_port(&match, &m->file.source, &client) &&
               match.selector.scope == CONFIG_SWITCH) {
        found = match.selector;
    } else {
        match_name_jack(&match, &found.value, &found.port);
        // An unknown switch may send a described one's name, and must not get its ports.
        const config_switch *named = config_switches_of(&m->file.switches, &found);
        if (match.jack.misfit || named != match.jack.device ||
            (named && !sheet_port_list_is_single(named, found.port))) {
            return false;
        }
    }
    if (found.value.length == 0 && !config_prefix_is_zero(&client.attachment.relay)) {
        found.scope = CONFIG_RELAY;
        found.value = config_prefix_key(&client.attachment.relay);
    }
    *target = sheet_selector_copy(&found, &m->arena);
    return found.value.length > 0 && found.port.length > 0;
}

static jack_state trace_jack(mender *m, const watch_witness *witness, testimony *t) {
    db_resolver *resolver = &m->file.resolver;
    const watch_place *home = witness->move->home;
    if (watch_binding_has_jack(resolver, &t->old, home)) {
        return BOUND;
    }
    if (!t->has_target) {
        return UNKNOWN;
    }
    const db_binding there = db_binding_get(m->store, &t->to, &m->arena);
    if (there.location != 0 && (watch_binding_has_jack(resolver, &there, home) ||
                                watch_move_is_explained(witness->move))) {
        return RIGHT;
    }
    const size_t ports = watch_lost_find(resolver, home, &t->old, &m->arena);
    if (ports > 0) {
        return ports == 1 ? BOUND : UNKNOWN;
    }
    return watch_lost_recall(&t->row, m->job->logbook, resolver, home, &m->arena) ? RECALLED
                                                                                  : UNKNOWN;
}

static void hear_witnesses(mender *m) {
    for (const watch_witness *w = m->doubt->witnesses; w; w = w->next) {
        testimony t = {.from = watch_sojourn_port(w->move->origin), .old = find_old_binding(m, w)};
        t.has_target = find_target(m, w, &t.to);
        t.state = trace_jack(m, w, &t);
        BASE_LIST_ADD(&m->testimonies, t);
    }
}

static bool are_of_one_jack(const testimony *a, const testimony *b) {
    if (a->state == BOUND && b->state == BOUND) {
        return is_same_selector(&a->old.selector, &b->old.selector);
    }
    return a->from == b->from;
}

// One cable cannot go to two ports, nor two cables to one.
static bool is_contradicted(const mender *m, const testimony *t) {
    BASE_LIST_EACH (const testimony, other, &m->testimonies) {
        if (other->has_target && other->state != UNKNOWN &&
            are_of_one_jack(other, t) != is_same_selector(&other->to, &t->to)) {
            return true;
        }
    }
    return false;
}

// A binding for a port on any switch serves others too.
static bool is_of_one_switch(const config_selector *selector) {
    return selector->scope == CONFIG_SWITCH || selector->scope == CONFIG_RELAY;
}

static void fill(mender *m, const config_selector *port) {
    add_selector(m, &m->filled, port);
    clear(m, port);
}

static void add_cable(mender *m, const db_binding *binding, const config_selector *to) {
    const db_cable cable = {*binding, *to};
    BASE_LIST_ADD(&m->cables, cable);
    fill(m, to);
    if (is_of_one_switch(&binding->selector)) {
        clear(m, &binding->selector);
    }
}

static void follow_cables(mender *m) {
    BASE_LIST_EACH (const testimony, t, &m->testimonies) {
        if (t->state == RIGHT) {
            add_selector(m, &m->witnessed, &t->to);
        }
    }
    BASE_LIST_EACH (testimony, t, &m->testimonies) {
        if (!t->has_target || t->state == RIGHT) {
            continue;
        }
        if (t->state == UNKNOWN) {
            clear(m, &t->to); // Whichever its jack is, it is not this one.
        } else if (is_contradicted(m, t) || has_selector(&m->filled, &t->to)) {
            continue;
        } else if (t->state == RECALLED) {
            t->row.selector = &t->to;
            BASE_LIST_ADD(&m->recalled, t->row);
            fill(m, &t->to);
        } else if (!has_selector(&m->witnessed, &t->old.selector)) {
            add_selector(m, &m->witnessed, &t->old.selector);
            add_cable(m, &t->old, &t->to);
        }
    }
}

typedef void binding_visitor(mender *m, const db_binding *binding, base_buffer *names);

static void visit_ports(mender *m, const char *switch_name, binding_visitor *visit,
                        base_buffer *names) {
    sqlite3_stmt *row =
        db_bindings_of_switch(m->store, parse_part(m, CONFIG_SWITCH, switch_name), &m->arena);
    while (db_store_step(m->store, row)) {
        const db_binding binding = db_binding_read(row, &m->arena);
        if (!binding.problem && binding.selector.port.length > 0) {
            visit(m, &binding, names);
        }
    }
}

// On another make of switch, or one that was cabled anew, the old labels would give wrong rooms.
static void clear_port(mender *m, const db_binding *binding, base_buffer *names) {
    (void)names;
    clear(m, &binding->selector);
}

static void flush_names(const mender *m, base_buffer *names, const char *fate) {
    if (names->length > 0) {
        base_notice(m->store->findings, BASE_NOWHERE, "no witness for these jacks, which %s: %s",
                    fate, base_buffer_string(names));
    }
    names->length = 0;
}

static const char kept_fate[] = "keep their ports; test them with 'kea-civic verify'";
static const char cleared_fate[] = "have no port now; trace them, and import them again";

static void name_jack(mender *m, const db_binding *binding, base_buffer *names, const char *fate) {
    BASE_BUFFER(room, WATCH_MESSAGE_MAX);
    if (names->length > BASE_MESSAGE_MAX / 2) {
        flush_names(m, names, fate);
    }
    base_buffer_text(names, names->length > 0 ? "; " : "");
    watch_place_spell(
        names, binding->jack,
        watch_room_spell(&room, db_location_get(&m->file.resolver, binding->location)->address));
    base_buffer_text(names, fate == kept_fate ? " on " : ", last on ");
    config_part_format(names, binding->selector.scope, binding->selector.value);
    base_buffer_text(names, " ");
    config_part_format(names, CONFIG_PORT, binding->selector.port);
    watch_test_drop(m->job->logbook, &binding->selector);
}

static void name_if_kept(mender *m, const db_binding *binding, base_buffer *names) {
    if (!has_selector(&m->witnessed, &binding->selector) &&
        !has_selector(&m->cleared, &binding->selector)) {
        name_jack(m, binding, names, kept_fate);
    }
}

static void name_unwitnessed(mender *m) {
    base_buffer names = {0};
    BASE_LIST_EACH (const config_selector, selector, &m->to_clear) {
        const db_binding binding = db_binding_get(m->store, selector, &m->arena);
        if (binding.location != 0 && !binding.problem && !has_selector(&m->witnessed, selector)) {
            name_jack(m, &binding, &names, cleared_fate);
        }
    }
    flush_names(m, &names, cleared_fate);
    for (const watch_witness *w = m->doubt->witnesses; w; w = w->next) {
        const watch_switch *device = watch_sojourn_port(w->move->origin)->device;
        const watch_witness *same = w->next;
        while (same && watch_sojourn_port(same->move->origin)->device != device) {
            same = same->next;
        }
        if (!same) {
            visit_ports(m, device->name, name_if_kept, &names);
        }
    }
    flush_names(m, &names, kept_fate);
    base_buffer_free(&names);
}

static void plan(mender *m, db_rewiring *rewiring) {
    const config_switch *device = config_switches_named(
        &m->file.switches, parse_part(m, CONFIG_SWITCH, m->doubt->switch_name));
    m->device = m->doubt->successor && device && !device->problem ? device : NULL;
    if (m->device) {
        m->replacement = watch_replacement_find(m->doubt, m->device, &m->arena);
    }
    const bool keeps_ports = m->replacement.keeps_ports;
    hear_witnesses(m);
    if (keeps_ports) {
        BASE_LIST_EACH (const testimony, t, &m->testimonies) {
            add_selector(m, &m->witnessed, &t->old.selector);
        }
    } else {
        follow_cables(m);
    }
    if (m->replacement.format.text) {
        rewiring->switch_name = m->doubt->switch_name;
        rewiring->description = m->replacement.description;
    }
    if (m->replacement.format.text && !keeps_ports) {
        visit_ports(m, m->doubt->switch_name, clear_port, NULL);
    }
}

static bool changes_anything(mender *m) {
    BASE_LIST_EACH (const config_selector, port, &m->to_clear) {
        if (db_binding_get(m->store, port, &m->arena).location != 0) {
            return true;
        }
    }
    return m->filled.count > 0;
}

bool watch_mend(db_store *store, db_changes *changes, void *mending) {
    mender m = {.store = store, .job = mending};
    db_rewiring rewiring = {.checker = m.job->checker};
    m.doubt = m.job->doubt;
    match_file_source_start(&m.file, store);
    plan(&m, &rewiring);
    rewiring.cables = BASE_LIST_ITEMS(&m.cables, db_cable);
    rewiring.cable_count = BASE_LIST_COUNT(&m.cables, db_cable);
    rewiring.rows = BASE_LIST_ITEMS(&m.recalled, sheet_row);
    rewiring.row_count = BASE_LIST_COUNT(&m.recalled, sheet_row);
    rewiring.cleared = BASE_LIST_ITEMS(&m.to_clear, config_selector);
    rewiring.cleared_count = BASE_LIST_COUNT(&m.to_clear, config_selector);
    if (m.arena.failed || m.testimonies.failed || m.cables.failed || m.recalled.failed ||
        m.to_clear.failed) {
        db_store_out_of_memory(store);
    } else if (!changes_anything(&m) && !rewiring.switch_name) {
        base_error(
            store->findings, base_origin_in(store->path, 0),
            "there is nothing to apply: the inventory has changed since the last pass, or the "
            "witnesses contradict each other; run 'kea-civic watch', or correct the jacks with an "
            "import");
    } else {
        name_unwitnessed(&m);
    }
    const bool has_changed = store->findings->errors == 0 && db_rewire(store, changes, &rewiring);
    match_file_source_free(&m.file);
    base_buffer_free(&m.testimonies);
    base_buffer_free(&m.cables);
    base_buffer_free(&m.to_clear);
    base_buffer_free(&m.recalled);
    base_map_free(&m.filled);
    base_map_free(&m.cleared);
    base_map_free(&m.witnessed);
    base_arena_free(&m.arena);
    return has_changed;
}
