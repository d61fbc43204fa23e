// SPDX-License-Identifier: MPL-2.0
#include "watch/mend.h"

#include "base/tool/list.h"
#include "db/edit/rewire.h"
#include "db/find/binding.h"
#include "watch/replacement.h"
#include "watch/testimony.h"
#include "watch/walk.h"

typedef struct {
    db_store *store;
    const watch_mending *job;
    const watch_doubt *doubt;
    match_file_source file;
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

static void clear(mender *m, const config_selector *selector) {
    if (!has_selector(&m->cleared, selector)) {
        add_selector(m, &m->cleared, selector);
        BASE_LIST_ADD(&m->to_clear, *selector);
    }
}

// One cable cannot go to two ports, nor two cables to one. Without labels, only their old ports
// tell two jacks of one room apart.
static bool contradict(const watch_testimony *a, const watch_testimony *b) {
    const bool share_jack_or_room =
        watch_keys_are_one_jack(a->home->place.keys, b->home->place.keys);
    if (config_selector_equal(&a->to, &b->to)) {
        return !share_jack_or_room;
    }
    const bool have_labels = a->home->place.jack[0] && b->home->place.jack[0];
    return share_jack_or_room && (have_labels || a->home->port == b->home->port);
}

static bool is_contradicted(const mender *m, const watch_testimony *t) {
    BASE_LIST_EACH (const watch_testimony, other, &m->testimonies) {
        if (other->has_target && other->state != WATCH_JACK_UNKNOWN && contradict(other, t)) {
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
    BASE_LIST_EACH (const watch_testimony, t, &m->testimonies) {
        if (t->state == WATCH_JACK_RIGHT) {
            add_selector(m, &m->filled, &t->to);
            add_selector(m, &m->witnessed, &t->to);
        }
    }
    BASE_LIST_EACH (watch_testimony, t, &m->testimonies) {
        if (!t->has_target || t->state == WATCH_JACK_RIGHT) {
            continue;
        }
        if (t->state == WATCH_JACK_UNKNOWN) {
            // Whichever its jack is, it is not this one.
            if (!has_selector(&m->filled, &t->to)) {
                clear(m, &t->to);
            }
        } else if (is_contradicted(m, t) || has_selector(&m->filled, &t->to)) {
            continue;
        } else if (t->state == WATCH_JACK_RECALLED) {
            t->row.selector = &t->to;
            BASE_LIST_ADD(&m->recalled, t->row);
            fill(m, &t->to);
        } else if (!has_selector(&m->witnessed, &t->binding.selector)) {
            add_selector(m, &m->witnessed, &t->binding.selector);
            add_cable(m, &t->binding, &t->to);
        }
    }
}

typedef void binding_visitor(mender *m, const db_binding *binding, base_buffer *names);

static void visit_ports(mender *m, const char *switch_name, binding_visitor *visit,
                        base_buffer *names) {
    sqlite3_stmt *row = db_bindings_of_switch(
        m->store, watch_part_parse(CONFIG_SWITCH, switch_name, &m->arena), &m->arena);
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
    if (!has_selector(&m->filled, &binding->selector)) {
        clear(m, &binding->selector);
    }
}

static void flush_names(const mender *m, base_buffer *names, const char *fate) {
    if (names->length > 0) {
        base_warning(m->store->findings, BASE_NOWHERE, "no witness for these jacks, which %s: %s",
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
    const watch_doubt *doubt = m->doubt;
    const config_switch *device = config_switches_named(
        &m->file.switches, watch_part_parse(CONFIG_SWITCH, doubt->switch_name, &m->arena));
    watch_replacement replacement = {0};
    if (doubt->successor && device && !device->problem) {
        replacement = watch_replacement_find(doubt, &m->file.switches, device, &m->arena);
    }
    const watch_hearing hearing = {&m->file,         m->job->logbook,           device,
                                   doubt->successor, replacement.format.format, &m->arena};
    for (const watch_witness *w = doubt->witnesses; w; w = w->next) {
        const watch_testimony t = watch_testimony_hear(&hearing, w);
        BASE_LIST_ADD(&m->testimonies, t);
    }
    follow_cables(m);
    if (replacement.format.text) {
        rewiring->switch_name = doubt->switch_name;
        rewiring->description = replacement.description;
    }
    if (replacement.format.text && !replacement.keeps_ports) {
        visit_ports(m, doubt->switch_name, clear_port, NULL);
    }
}

static bool changes_anything(mender *m) {
    BASE_LIST_EACH (const config_selector, port, &m->to_clear) {
        if (db_binding_get(m->store, port, &m->arena).location != 0) {
            return true;
        }
    }
    return m->recalled.length + m->cables.length > 0;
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
        base_error(store->findings, base_origin_in(store->path, 0),
                   "there is nothing to apply: the witnesses contradict each other, or their jacks "
                   "have been changed meanwhile; correct the jacks with an import, or dismiss the "
                   "doubt if they are right");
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
