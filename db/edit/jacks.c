// SPDX-License-Identifier: MPL-2.0
#include "db/edit/jacks.h"

#include "civic/rules/fields.h"
#include "db/edit/jack_rooms.h"
#include "db/edit/repairs.h"
#include "db/edit/room.h"
#include "db/edit/rows.h"
#include "sheet/selector.h"

// Whether a stored row is on a port of which the input says nothing.
static bool stays_on_port(const db_joiner *j, const db_jack_row *row) {
    return !j->import->replace && !row->is_off_port && !db_joiner_binding_at(j, row);
}

static void leave_port(db_joiner *j, const db_jack_row *row, base_origin origin) {
    BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX);
    config_selector_format(&text, &row->selector);
    base_notice(j->findings, origin, "jack %s leaves %s, which is unbound", row->label,
                base_buffer_string(&text));
    db_binding_remove(j->store, j->import->changes, &row->selector, row->location);
}

// A row that has a room of its own may be about another jack with the same label. And on a switch
// that is not described, one jack has a binding for each family or VLAN.
static void follow_patching(db_joiner *j, const sheet_binding *binding, const db_jack *jack,
                            const db_jack_row *row) {
    const sheet_location *own = binding->nameless;
    const bool may_be_one = db_jack_may_be_one(jack);
    bool is_same_room = binding->is_joined;
    if (!is_same_room && may_be_one && row->is_nameless) {
        is_same_room = civic_address_equal(
            db_room_read(j->store, j->inventory, row->location).address, own->address);
    }
    if (is_same_room && row->is_described && db_joiner_is_described_port(j, binding) &&
        !j->import->is_edit) {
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

// The binding takes the place of a jack that was on no port.
static void patch_jack(db_joiner *j, const sheet_binding *binding, const db_jack_row *row) {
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

static void follow_binding(db_joiner *j, const sheet_binding *binding) {
    db_jack *jack = db_joiner_find_by_key(j, binding->nameless, binding->jack).stored;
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

static void give_room_to_port(db_joiner *j, const sheet_jack *jack, const db_jack_row *row) {
    const config_selector selector = sheet_selector_copy(&row->selector, &j->inventory->arena);
    sheet_row added = sheet_jack_row(jack);
    added.selector = &selector;
    added.jack = NULL;
    added.what = row->what;
    sheet_inventory_add(j->inventory, &added, j->findings);
}

static void refuse_other_room(db_joiner *j, const sheet_jack *jack, const db_jack_row *live) {
    BASE_BUFFER(port, CONFIG_SELECTOR_TEXT_MAX);
    config_selector_format(&port, &live->selector);
    base_error(
        j->findings, jack->location.origin,
        "jack %s is on %s with another room; if they are two jacks, give each its own label, as "
        "with --join 'jack={Closet}-{Jack}', or else unbind that port first",
        jack->label, base_buffer_string(&port));
}

// Returns whether the stored jack is on a port afterwards.
static bool settle_ports(db_joiner *j, const sheet_jack *jack, const db_jack *stored) {
    bool is_patched = false;
    for (const db_jack_row *row = stored->first; row; row = row->next) {
        const sheet_binding *binding = db_joiner_binding_at(j, row);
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

static void adopt_room(db_joiner *j, sheet_jack *jack, const db_jack_row *row) {
    const base_origin origin = jack->location.origin;
    jack->location = db_room_read(j->store, j->inventory, row->location);
    jack->location.origin = origin;
    jack->location.jack = jack;
    jack->what = row->what;
}

// For a jack of the input that none of its bindings has.
static void settle_jack(db_joiner *j, sheet_jack *jack) {
    const db_jack_pair found = db_joiner_find(j, &jack->location, jack->label);
    if (found.listed && found.listed != jack) {
        found.listed->patching = jack->patching;
        return;
    }
    const db_jack_row *with_room = db_joiner_row_with_room(j, found.stored, NULL);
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
    if (db_is_nowhere(&jack->location) && !jack->has_room) {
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
        jack->comment = db_joiner_keep(j, with_room->comment);
    }
    if (jack->patching == SHEET_PORT_UNSAID && jack->location.id == 0) {
        db_tally_add(&j->spare, jack->label, jack->location.origin);
    }
    sheet_inventory_link(j->inventory, &jack->location);
}

// Whether the binding gives the port to another jack, and does not just correct its label.
static bool displaces(db_joiner *j, const sheet_binding *binding, const db_jack_row *row) {
    if (!binding || !binding->jack || !binding->jack[0] || !row->is_nameless ||
        strcasecmp(binding->jack, row->label) == 0) {
        return false;
    }
    return binding->is_joined || !binding->nameless ||
           !civic_address_equal(db_room_read(j->store, j->inventory, row->location).address,
                                binding->nameless->address);
}

static void keep_if_displaced(db_joiner *j, const db_jack *stored) {
    for (const db_jack_row *row = stored->first; row; row = row->next) {
        if (!displaces(j, db_joiner_binding_at(j, row), row)) {
            return;
        }
    }
    const db_jack_row *row = stored->first;
    if (!row) {
        return;
    }
    const sheet_row spare = {.jack = db_joiner_keep(j, row->label),
                             .comment = db_joiner_keep(j, row->comment),
                             .patching = SHEET_SPARE,
                             .origin = db_joiner_binding_at(j, row)->origin};
    sheet_jack *jack = sheet_jacks_append(j->inventory, &spare);
    if (jack) {
        adopt_room(j, jack, row);
        sheet_inventory_link(j->inventory, &jack->location);
        base_notice(j->findings, spare.origin, "jack %s is on no port now, and is kept as spare",
                    row->label);
    }
}

static bool has_any_label(const sheet_inventory *inventory) {
    const sheet_binding *binding = inventory->bindings;
    while (binding && !db_has_label(binding)) {
        binding = binding->next;
    }
    return binding || inventory->by_jack.count > 0;
}

static void settle_all(db_joiner *j) {
    const sheet_inventory *inventory = j->inventory;
    for (const sheet_binding *binding = inventory->bindings; binding && j->stored.all;
         binding = binding->next) {
        if (db_has_label(binding)) {
            follow_binding(j, binding);
        }
    }
    if (j->import->is_edit) {
        return;
    }
    // Those that name no parent only speak of the others, so they come first.
    for (int round = 0; round < 2; round++) {
        for (sheet_jack *jack = inventory->jacks; jack; jack = jack->next) {
            if (!jack->is_settled && (round > 0 || db_is_nowhere(&jack->location))) {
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
    db_joiner j = {.store = store,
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
    db_jacks_give_rooms(&j);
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
