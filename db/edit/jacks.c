// SPDX-License-Identifier: MPL-2.0
#include "db/edit/jacks.h"

#include "base/text.h"
#include "civic/rules/fields.h"
#include "db/edit/repairs.h"
#include "db/edit/room.h"
#include "db/edit/rows.h"
#include "db/edit/tally.h"
#include "db/find/jacks.h"
#include "sheet/jacks.h"
#include "sheet/selector.h"

typedef struct {
    db_store *store;
    const db_import *import;
    sheet_inventory *inventory;
    const config_switches *switches;
    base_findings *findings;
    db_jacks stored;
    // For the rows that name no parent or building: the one jack with a label, or NULL if several
    // have it. They are filled when such a row is met.
    base_map listed_by_label;
    base_map stored_by_label;
    bool has_labels_mapped;
    bool has_rooms; // The input has a sheet of rooms.
    db_resolver resolver;
    db_tally roomless;
    db_tally spare;
    db_tally given_up;
} joiner;

// One jack, as the input and the database have it. Either may be NULL.
typedef struct {
    sheet_jack *listed;
    db_jack *stored;
} jack_pair;

static bool is_nowhere(const sheet_location *own) {
    return !own->parent && !civic_address_value(own->address, CIVIC_COUNTRY);
}

static void **slot_for(joiner *j, base_map *map, const char *label, bool *is_new) {
    BASE_BUFFER(key, SHEET_JACK_KEY_MAX);
    base_text_fold(&key, base_bytes_of(label));
    void **slot = base_map_put(map, base_buffer_bytes(&key), sizeof *slot, is_new);
    j->inventory->arena.failed |= !slot;
    return slot;
}

static void map_label(joiner *j, base_map *map, const char *label, void *jack) {
    bool is_new = false;
    void **slot = slot_for(j, map, label, &is_new);
    if (slot) {
        *slot = is_new ? jack : NULL;
    }
}

static void map_labels(joiner *j) {
    for (sheet_jack *jack = j->inventory->jacks; jack; jack = jack->next) {
        if (!is_nowhere(&jack->location)) {
            map_label(j, &j->listed_by_label, jack->label, jack);
        }
    }
    for (db_jack *jack = j->stored.all; jack; jack = jack->next) {
        map_label(j, &j->stored_by_label, jack->first->label, jack);
    }
    j->has_labels_mapped = true;
}

static jack_pair find_by_key(const joiner *j, const sheet_location *own, const char *label) {
    BASE_BUFFER(storage, SHEET_JACK_KEY_MAX);
    const base_bytes key = sheet_jack_key(&storage, own->parent, own->address, label);
    return (jack_pair){base_map_get(&j->inventory->by_jack, key),
                       base_map_get(&j->stored.by_key, key)};
}

// A row that does not say where its jack is means the one jack of that label.
static jack_pair find_jack(joiner *j, sheet_location *own, const char *label) {
    if (!is_nowhere(own)) {
        return find_by_key(j, own, label);
    }
    if (!j->has_labels_mapped) {
        map_labels(j);
    }
    BASE_BUFFER(key, SHEET_JACK_KEY_MAX);
    base_text_fold(&key, base_bytes_of(label));
    sheet_jack **listed = base_map_get(&j->listed_by_label, base_buffer_bytes(&key));
    db_jack **stored =
        j->import->replace ? NULL : base_map_get(&j->stored_by_label, base_buffer_bytes(&key));
    if (listed && *listed) {
        return find_by_key(j, &(*listed)->location, label);
    }
    if (!listed && stored && *stored) {
        return (jack_pair){NULL, *stored};
    }
    if ((listed || stored) && !own->faulty) {
        own->faulty = true;
        base_error(j->findings, own->origin,
                   "several parents have a jack %s; give this row its parent", label);
    }
    return (jack_pair){0};
}

// The input's binding for the port of a stored row; or NULL.
static const sheet_binding *binding_at(const joiner *j, const db_jack_row *row) {
    return row->is_off_port ? NULL : sheet_inventory_binding(j->inventory, &row->selector);
}

// Whether a stored row is on a port of which the input says nothing.
static bool stays_on_port(const joiner *j, const db_jack_row *row) {
    return !j->import->replace && !row->is_off_port && !binding_at(j, row);
}

// The stored row whose room counts for a binding, or for no binding; or NULL. If a label stands on
// jacks in several rooms, only the binding's own port tells which is meant.
static const db_jack_row *row_with_room(const joiner *j, const db_jack *jack,
                                        const sheet_binding *binding) {
    const db_jack_row *row = jack && !j->import->replace ? jack->first : NULL;
    if (row && jack->count > 1 && !db_jack_has_one_room(jack)) {
        while (row && !(binding && binding_at(j, row) == binding)) {
            row = row->next;
        }
    }
    return row && row->is_nameless ? row : NULL;
}

static const char *keep(const joiner *j, const char *text) {
    return text[0] ? base_arena_text(&j->inventory->arena, text) : "";
}

static void take_listed_room(joiner *j, sheet_binding *binding, const sheet_jack *jack) {
    if (jack->patching != SHEET_PORT_UNSAID &&
        !civic_address_has_room(binding->nameless->address) &&
        civic_address_has_room(jack->location.address)) {
        base_warning(j->findings, binding->origin,
                     "jack %s is patched here, but spare at %.500s:%u, whose room it gets; if they "
                     "are two jacks, give each its own label",
                     jack->label, jack->location.origin.file, jack->location.origin.line);
    }
    db_room_give(&jack->location, binding, j->inventory, j->findings);
    binding->nameless->origin = jack->location.origin;
    binding->jack = jack->label;
    if (jack->comment && !(binding->comment && binding->comment[0])) {
        binding->comment = jack->comment;
    }
}

static void take_stored_room(joiner *j, sheet_binding *binding, const db_jack *jack) {
    const db_jack_row *row = row_with_room(j, jack, binding);
    if (!row) {
        return;
    }
    const sheet_location room = db_room_read(j->store, j->inventory, row->location);
    if (db_room_fits(&room, binding->nameless)) {
        db_room_give(&room, binding, j->inventory, j->findings);
        binding->comment = binding->comment ? binding->comment : keep(j, row->comment);
    }
}

// Without a sheet of rooms in the input, the rooms may follow, or the site may keep none.
static void check_room(joiner *j, sheet_binding *binding, bool is_placed) {
    sheet_location *own = binding->nameless;
    if (own->faulty) {
        return;
    }
    if (!own->parent && own->address.count == 0 && civic_position_is_empty(own->position)) {
        own->faulty = true;
        base_error(
            j->findings, binding->origin,
            "the row has no address, and no row places jack %s; give it a parent or some elements",
            binding->jack);
    } else if (is_placed || binding->selector.port.length == 0 ||
               civic_address_level(own->address) >= CIVIC_LEVEL_PART ||
               db_is_room(&j->resolver, j->inventory, own->parent)) {
        return;
    } else if (j->has_rooms) {
        base_warning(j->findings, binding->origin,
                     "no row places jack %s%s%s, so this port gets no room; add one, or correct "
                     "the jack's name",
                     binding->jack, own->parent ? " of " : "", own->parent ? own->parent : "");
    } else if (binding->lacks_room_column) {
        db_tally_add(&j->roomless, binding->jack, binding->origin);
    }
}

static void leave_port(joiner *j, const db_jack_row *row, base_origin origin) {
    BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX);
    config_selector_format(&text, &row->selector);
    base_notice(j->findings, origin, "jack %s leaves %s, which is unbound", row->label,
                base_buffer_string(&text));
    db_binding_remove(j->store, j->import->changes, &row->selector, row->location);
}

static bool is_described_port(const joiner *j, const sheet_binding *binding) {
    return binding->selector.port.length > 0 && config_switches_of(j->switches, &binding->selector);
}

// A row that has a room of its own may be about another jack with the same label. And on a switch
// that is not described, one jack has a binding for each family or VLAN.
static void follow_patching(joiner *j, const sheet_binding *binding, const db_jack *jack,
                            const db_jack_row *row) {
    const sheet_location *own = binding->nameless;
    const bool may_be_one = db_jack_may_be_one(jack);
    bool is_same_room = binding->is_joined;
    if (!is_same_room && may_be_one && row->is_nameless) {
        is_same_room = civic_address_equal(
            db_room_read(j->store, j->inventory, row->location).address, own->address);
    }
    if (is_same_room && row->is_described && is_described_port(j, binding) && !j->import->is_edit) {
        leave_port(j, row, binding->origin);
    } else if (may_be_one) {
        // The first of two labels that are swapped with `set` is on two ports for a moment.
        BASE_BUFFER(text, 2 * CONFIG_SELECTOR_TEXT_MAX + BASE_MESSAGE_MAX);
        db_jack_explain_twins(&text, binding->jack, &binding->selector, &row->selector,
                              !is_same_room);
        (is_same_room || j->import->is_edit ? base_notice : base_warning)(
            j->findings, binding->origin, "%s", base_buffer_string(&text));
    }
}

// Two closets may each have a jack of this label, and only one of them that room.
static void check_second_port(joiner *j, const sheet_binding *binding,
                              const sheet_binding **first) {
    const base_origin row = binding->origin;
    if (!binding->is_joined || !is_described_port(j, binding)) {
        return;
    }
    const bool is_range =
        *first && (*first)->origin.line == row.line && (*first)->origin.file == row.file;
    if (*first && !is_range && sheet_label_is_distinct(binding->jack)) {
        BASE_BUFFER(text, 2 * CONFIG_SELECTOR_TEXT_MAX + BASE_MESSAGE_MAX);
        base_warning(j->findings, row, "%s",
                     db_jack_explain_twins(&text, binding->jack, &binding->selector,
                                           &(*first)->selector, false));
    }
    *first = binding;
}

static void join_binding(joiner *j, sheet_binding *binding) {
    const jack_pair jack = find_jack(j, binding->nameless, binding->jack);
    const bool is_placed = jack.listed && jack.listed->has_room;
    if (is_placed) {
        take_listed_room(j, binding, jack.listed);
    } else if (binding->lacks_room_column && binding->selector.port.length > 0) {
        take_stored_room(j, binding, jack.stored);
    }
    check_room(j, binding, is_placed);
    if (is_placed || (jack.stored && jack.stored->count == 1)) {
        check_second_port(j, binding, is_placed ? &jack.listed->patched : &jack.stored->patched);
    }
    if (jack.listed) {
        jack.listed->is_settled = true;
    }
}

// The binding takes the place of a jack that was on no port.
static void patch_jack(joiner *j, const sheet_binding *binding, const db_jack_row *row) {
    const civic_address room = db_room_read(j->store, j->inventory, row->location).address;
    const civic_address own = binding->nameless->address;
    if (j->import->is_edit && !civic_address_equal(room, own)) {
        base_error(
            j->findings, binding->origin,
            "there is a jack %s on no port, with another room; choose another label, or drop "
            "it with 'kea-civic remove --where jack=%s'",
            row->label, row->label);
    } else if (civic_address_has_room(room) && !civic_address_has_room(own) &&
               !j->import->replace) {
        base_warning(j->findings, binding->origin,
                     "jack %s loses its room, since this row has none; fill it in, or leave the "
                     "column out",
                     row->label);
    }
    db_location_remove(j->store, j->import->changes, row->location);
}

static void follow_binding(joiner *j, const sheet_binding *binding) {
    db_jack *jack = find_by_key(j, binding->nameless, binding->jack).stored;
    if (!jack || jack->is_mentioned) {
        return;
    }
    jack->is_mentioned = true;
    for (const db_jack_row *row = jack->first; row; row = row->next) {
        if (row->is_off_port) {
            patch_jack(j, binding, row);
        } else if (stays_on_port(j, row)) {
            follow_patching(j, binding, jack, row);
        }
    }
}

static void give_room_to_port(joiner *j, const sheet_jack *jack, const db_jack_row *row) {
    const config_selector selector = sheet_selector_copy(&row->selector, &j->inventory->arena);
    sheet_row added = sheet_jack_row(jack);
    added.selector = &selector;
    added.jack = NULL;
    added.what = row->what;
    sheet_inventory_add(j->inventory, &added, j->findings);
}

static void refuse_other_room(joiner *j, const sheet_jack *jack, const db_jack_row *live) {
    BASE_BUFFER(port, CONFIG_SELECTOR_TEXT_MAX);
    config_selector_format(&port, &live->selector);
    base_error(
        j->findings, jack->location.origin,
        "jack %s is on %s with another room; if they are two jacks, give each its own label, as "
        "with --join 'jack={Closet}-{Jack}', or else unbind that port first",
        jack->label, base_buffer_string(&port));
}

// Returns whether the stored jack is on a port afterwards.
static bool settle_ports(joiner *j, const sheet_jack *jack, const db_jack *stored) {
    bool is_patched = false;
    for (const db_jack_row *row = stored->first; row; row = row->next) {
        const sheet_binding *binding = binding_at(j, row);
        if (!stays_on_port(j, row)) {
            is_patched |= binding && !binding->jack && !j->import->replace;
            continue;
        }
        const bool is_spare = jack->patching != SHEET_PORT_UNSAID;
        const sheet_location room = db_room_read(j->store, j->inventory, row->location);
        if (!db_jack_has_one_room(stored) || (is_spare && !db_room_fits(&room, &jack->location))) {
            refuse_other_room(j, jack, row);
            return true;
        }
        if (is_spare) {
            leave_port(j, row, jack->location.origin);
        } else if (jack->has_room && row->is_nameless) {
            give_room_to_port(j, jack, row);
        } else if (jack->has_room) {
            base_warning(j->findings, jack->location.origin,
                         "jack %s is bound to a named location, so this row gives it no room; "
                         "change that location instead",
                         jack->label);
        }
        is_patched |= !is_spare;
    }
    return is_patched;
}

static void adopt_room(joiner *j, sheet_jack *jack, const db_jack_row *row) {
    const base_origin origin = jack->location.origin;
    jack->location = db_room_read(j->store, j->inventory, row->location);
    jack->location.origin = origin;
    jack->location.jack = jack;
    jack->what = row->what;
}

// For a jack of the input that none of its bindings has.
static void settle_jack(joiner *j, sheet_jack *jack) {
    const jack_pair found = find_jack(j, &jack->location, jack->label);
    if (found.listed && found.listed != jack) {
        found.listed->patching = jack->patching;
        return;
    }
    const db_jack_row *with_room = row_with_room(j, found.stored, NULL);
    sheet_jack as_listed = *jack;
    if (with_room && !jack->has_room) {
        adopt_room(j, jack, with_room);
    }
    // A note reaches a port's binding together with a room.
    if (with_room && jack->comment && jack->patching == SHEET_PORT_UNSAID) {
        as_listed = *jack;
        as_listed.has_room = true;
    }
    if (found.stored) {
        found.stored->is_mentioned = true;
        if (settle_ports(j, &as_listed, found.stored)) {
            return;
        }
    }
    if (is_nowhere(&jack->location) && !jack->has_room) {
        base_notice(j->findings, jack->location.origin,
                    "jack %s has no address, so it is not kept; give it a parent", jack->label);
        return;
    }
    for (const db_jack_row *row = found.stored ? found.stored->first : NULL; row; row = row->next) {
        jack->location.id = row->is_off_port ? row->location : jack->location.id;
        if (row->is_unplaced && jack->patching == SHEET_SPARE) {
            db_tally_add(&j->given_up, jack->label, jack->location.origin);
        }
    }
    if (with_room && !jack->comment) {
        jack->comment = keep(j, with_room->comment);
    }
    if (jack->patching == SHEET_PORT_UNSAID && jack->location.id == 0) {
        db_tally_add(&j->spare, jack->label, jack->location.origin);
    }
    sheet_inventory_link(j->inventory, &jack->location);
}

// Whether the binding gives the port to another jack, and does not just correct its label.
static bool displaces(joiner *j, const sheet_binding *binding, const db_jack_row *row) {
    if (!binding || !binding->jack || !binding->jack[0] || !row->is_nameless ||
        strcasecmp(binding->jack, row->label) == 0) {
        return false;
    }
    return binding->is_joined || !binding->nameless ||
           !civic_address_equal(db_room_read(j->store, j->inventory, row->location).address,
                                binding->nameless->address);
}

static void keep_if_displaced(joiner *j, const db_jack *stored) {
    for (const db_jack_row *row = stored->first; row; row = row->next) {
        if (!displaces(j, binding_at(j, row), row)) {
            return;
        }
    }
    const db_jack_row *row = stored->first;
    if (!row) {
        return;
    }
    const sheet_row spare = {.jack = keep(j, row->label),
                             .comment = keep(j, row->comment),
                             .patching = SHEET_SPARE,
                             .origin = binding_at(j, row)->origin};
    sheet_jack *jack = sheet_jacks_append(j->inventory, &spare);
    if (jack) {
        adopt_room(j, jack, row);
        sheet_inventory_link(j->inventory, &jack->location);
        base_notice(j->findings, spare.origin, "jack %s is on no port now, and is kept as spare",
                    row->label);
    }
}

static bool has_label(const sheet_binding *binding) {
    return binding->nameless && binding->jack && binding->jack[0];
}

static bool has_any_label(const sheet_inventory *inventory) {
    const sheet_binding *binding = inventory->bindings;
    while (binding && !has_label(binding)) {
        binding = binding->next;
    }
    return binding || inventory->by_jack.count > 0;
}

// Every room is read before any stored row goes.
static void give_rooms(joiner *j) {
    const sheet_inventory *inventory = j->inventory;
    for (const sheet_jack *jack = inventory->jacks; jack; jack = jack->next) {
        j->has_rooms |= jack->has_room && jack->patching == SHEET_PORT_UNSAID;
    }
    for (sheet_binding *binding = inventory->bindings; binding; binding = binding->next) {
        if (has_label(binding)) {
            join_binding(j, binding);
        }
    }
}

static void settle_all(joiner *j) {
    const sheet_inventory *inventory = j->inventory;
    for (const sheet_binding *binding = inventory->bindings; binding && j->stored.all;
         binding = binding->next) {
        if (has_label(binding)) {
            follow_binding(j, binding);
        }
    }
    if (j->import->is_edit) {
        return;
    }
    // Those that name no parent only speak of the others, so they come first.
    for (int round = 0; round < 2; round++) {
        for (sheet_jack *jack = inventory->jacks; jack; jack = jack->next) {
            if (!jack->is_settled && (round > 0 || is_nowhere(&jack->location))) {
                settle_jack(j, jack);
                jack->is_settled = true;
            }
        }
    }
    for (const db_jack *jack = j->stored.all; jack && !j->import->replace; jack = jack->next) {
        if (!jack->is_mentioned) {
            keep_if_displaced(j, jack);
        }
    }
}

const sheet_binding *db_jacks_join(db_store *store, db_import *import,
                                   const config_switches *switches) {
    joiner j = {.store = store,
                .import = import,
                .inventory = import->inventory,
                .switches = switches,
                .findings = store->findings,
                .resolver.store = store};
    if (has_any_label(import->inventory) &&
        (!import->replace ||
         db_store_number(store, db_store_query(store, "SELECT 1 FROM jack", NULL, 0)))) {
        db_jacks_load(&j.stored, store);
    }
    give_rooms(&j);
    db_repairs_uphold(store, import, switches);
    const sheet_binding *last_own = import->inventory->last_binding;
    settle_all(&j);
    db_tally_report(&j.roomless, "no row places these jacks yet, so they get no room", j.findings);
    db_tally_report(&j.spare, "no row patches these jacks yet, so they are spare", j.findings);
    db_tally_report(&j.given_up,
                    "unplaced jacks count as spare now, since their rows have neither a port nor "
                    "'unplaced' in a column 'standing'",
                    j.findings);
    db_jacks_free(&j.stored);
    base_map_free(&j.listed_by_label);
    base_map_free(&j.stored_by_label);
    db_resolver_free(&j.resolver);
    return last_own;
}
