// SPDX-License-Identifier: MPL-2.0
#include "db/edit/jack_rooms.h"

#include "civic/rules/fields.h"
#include "db/edit/room.h"

static void take_listed_room(db_joiner *j, sheet_binding *binding, const sheet_jack *jack) {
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

static void take_stored_room(db_joiner *j, sheet_binding *binding, const db_jack *jack) {
    const db_jack_row *row = db_joiner_row_with_room(j, jack, binding);
    if (!row) {
        return;
    }
    const sheet_location room = db_room_read(j->store, j->inventory, row->location);
    if (db_room_fits(&room, binding->nameless)) {
        db_room_give(&room, binding, j->inventory, j->findings);
        binding->comment = binding->comment ? binding->comment : db_joiner_keep(j, row->comment);
    }
}

// Without a sheet of rooms in the input, the rooms may follow, or the site may keep none.
static void check_room(db_joiner *j, sheet_binding *binding, bool is_placed) {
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

// Two closets may each have a jack of this label, and only one of them that room.
static void check_second_port(db_joiner *j, const sheet_binding *binding,
                              const sheet_binding **first) {
    const base_origin row = binding->origin;
    if (!binding->is_joined || !db_joiner_is_described_port(j, binding)) {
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

static void join_binding(db_joiner *j, sheet_binding *binding) {
    const db_jack_pair jack = db_joiner_find(j, binding->nameless, binding->jack);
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

void db_jacks_give_rooms(db_joiner *j) {
    const sheet_inventory *inventory = j->inventory;
    for (const sheet_jack *jack = inventory->jacks; jack; jack = jack->next) {
        j->has_rooms |= jack->has_room && jack->patching == SHEET_PORT_UNSAID;
    }
    for (sheet_binding *binding = inventory->bindings; binding; binding = binding->next) {
        if (db_has_label(binding)) {
            join_binding(j, binding);
        }
    }
}
