// SPDX-License-Identifier: MPL-2.0
#include "db/edit/jacks.h"

#include "civic/rules/fields.h"
#include "db/edit/export.h"
#include "db/find/jacks.h"
#include "db/find/location.h"
#include "sheet/jacks.h"
#include "sheet/selector.h"

#include <stdio.h>

enum { NAMED_MAX = 5 };

// The first few of many jacks, for one message.
typedef struct {
    size_t count;
    base_origin origin;
    char labels[BASE_MESSAGE_MAX / 2];
} roll;

static void enrol(roll *r, const char *label, base_origin origin) {
    const size_t length = strlen(r->labels);
    if (r->count == 0) {
        r->origin = origin;
    }
    if (r->count < NAMED_MAX) {
        snprintf(r->labels + length, sizeof r->labels - length, "%s%.60s", length > 0 ? ", " : "",
                 label);
    } else if (r->count == NAMED_MAX) {
        snprintf(r->labels + length, sizeof r->labels - length, " and more");
    }
    r->count++;
}

static void load_unless_replaced(db_jacks *jacks, db_store *store, const db_import *import) {
    *jacks = (db_jacks){.store = store, .resolver.store = store};
    if (!import->replace) {
        db_jacks_load(jacks, store);
    }
}

// NULL unless all its ports agree.
static const db_location *stored_room(db_jacks *jacks, const db_jack *ports) {
    const db_location *room = NULL;
    for (const db_jack_port *jack = ports ? ports->first : NULL; jack; jack = jack->next) {
        const db_location *location = db_location_get(&jacks->resolver, jack->binding.location);
        if (!jack->is_nameless || location->problem ||
            (room && !base_bytes_equal(room->payload, location->payload))) {
            return NULL;
        }
        room = location;
    }
    return room;
}

// Whether a named location, of the input or else of the database, is a room or lies in one.
static bool is_room(db_jacks *jacks, const sheet_inventory *inventory, const char *name) {
    for (size_t depth = 0; name && depth < DB_DEPTH_MAX; depth++) {
        const sheet_location *listed = sheet_inventory_location(inventory, name);
        if (!listed) {
            const int64_t id = db_location_id(jacks->store, name);
            return id != 0 &&
                   civic_address_value(db_location_get(&jacks->resolver, id)->address, CIVIC_ROOM);
        }
        if (civic_address_value(listed->address, CIVIC_ROOM)) {
            return true;
        }
        name = listed->parent;
    }
    return false;
}

// Returns whether the database has a room for it.
static bool take_stored_room(db_jacks *jacks, sheet_inventory *inventory, sheet_binding *binding) {
    const db_location *room =
        stored_room(jacks, db_jacks_find(jacks, binding->nameless->parent, binding->jack));
    if (!room || room->own.count == 0 || !binding->only_patches ||
        !sheet_label_is_key(binding->jack)) {
        return false;
    }
    civic_draft draft;
    const sheet_row row = db_export_row(jacks->store, &inventory->arena, room, &draft);
    sheet_binding_take_room(inventory, binding, row.address, &row.position, jacks->store->findings);
    return true;
}

// Without a sheet of rooms in the input, the site may keep no rooms and still label its jacks.
static void report_unplaced(db_jacks *jacks, const sheet_inventory *inventory,
                            const sheet_binding *binding, roll *roomless) {
    const sheet_location *own = binding->nameless;
    if (is_room(jacks, inventory, own->parent)) {
        return;
    }
    if (inventory->jacks) {
        base_warning(jacks->store->findings, binding->origin,
                     "no row places jack %s%s%s, so this port gets no room; add one, or correct "
                     "the jack's name",
                     binding->jack, own->parent ? " of " : "", own->parent ? own->parent : "");
    } else if (binding->only_patches) {
        enrol(roomless, binding->jack, binding->origin);
    }
}

static bool has_no_address(const sheet_binding *binding) {
    const sheet_location *own = binding->nameless;
    return own && !own->parent && own->address.count == 0 && civic_position_is_empty(own->position);
}

static bool needs_stored_rooms(const sheet_inventory *inventory) {
    const sheet_binding *binding = inventory->bindings;
    while (binding && !(binding->only_patches && sheet_binding_awaits_jack(binding))) {
        binding = binding->next;
    }
    return binding != NULL;
}

void db_jacks_complete_patching(db_store *store, const db_import *import) {
    sheet_inventory *inventory = import->inventory;
    db_jacks jacks = {.store = store, .resolver.store = store};
    roll roomless = {0};
    if (needs_stored_rooms(inventory)) {
        load_unless_replaced(&jacks, store, import);
    }
    for (sheet_binding *binding = inventory->bindings; binding; binding = binding->next) {
        const bool is_unplaced = sheet_binding_awaits_jack(binding) && !binding->nameless->faulty &&
                                 !take_stored_room(&jacks, inventory, binding);
        if (has_no_address(binding) && !binding->nameless->faulty && binding->jack) {
            binding->nameless->faulty = true;
            base_error(store->findings, binding->origin,
                       "the row has no address, and no row places jack %s; give it a parent or "
                       "some elements",
                       binding->jack);
        } else if (is_unplaced) {
            report_unplaced(&jacks, inventory, binding, &roomless);
        }
    }
    if (roomless.count > 0) {
        base_notice(store->findings, roomless.origin,
                    "no row places these jacks, so they get no room, %zu in all: %s; if another "
                    "sheet has their rooms, import it too",
                    roomless.count, roomless.labels);
    }
    db_jacks_free(&jacks);
}

// Returns whether the database has the jack on any port that the input leaves alone.
static bool complete_placing(db_jacks *jacks, sheet_inventory *inventory, const sheet_jack *jack) {
    const db_jack *ports = db_jacks_find(jacks, jack->location->parent, jack->label);
    bool is_patched = false;
    for (const db_jack_port *stored = ports ? ports->first : NULL; stored; stored = stored->next) {
        if (!stored->is_nameless || sheet_inventory_binding(inventory, &stored->binding.selector)) {
            continue;
        }
        const config_selector selector =
            sheet_selector_copy(&stored->binding.selector, &inventory->arena);
        const sheet_row row = {.parent = jack->location->parent,
                               .address = jack->location->address,
                               .position = *jack->location->position,
                               .selector = &selector,
                               .comment = jack->comment,
                               .what = stored->binding.what,
                               .faulty = jack->location->faulty,
                               .origin = jack->location->origin};
        sheet_inventory_add(inventory, &row, jacks->store->findings);
        is_patched = true;
    }
    return is_patched;
}

// A notice for each sheet, so that a whole building does not go unnoticed behind another's spare
// jacks.
static void report_unpatched(const sheet_inventory *inventory, base_findings *findings) {
    for (const sheet_jack *jack = sheet_jacks_first(inventory); jack;) {
        const char *file = jack->location->origin.file;
        roll spare = {0};
        for (; jack && jack->location->origin.file == file; jack = jack->next) {
            if (!jack->is_patched) {
                enrol(&spare, jack->label, jack->location->origin);
            }
        }
        if (spare.count > 0) {
            base_notice(findings, spare.origin,
                        "jacks that are on no port are not kept, %zu in this sheet: %s",
                        spare.count, spare.labels);
        }
    }
}

void db_jacks_complete_rooms(db_store *store, const db_import *import) {
    sheet_inventory *inventory = import->inventory;
    sheet_jack *jack = sheet_jacks_first(inventory);
    while (jack && jack->is_patched) {
        jack = jack->next;
    }
    if (!jack) {
        return;
    }
    db_jacks jacks;
    load_unless_replaced(&jacks, store, import);
    for (; jack; jack = jack->next) {
        jack->is_patched = jack->is_patched || complete_placing(&jacks, inventory, jack);
    }
    report_unpatched(inventory, store->findings);
    db_jacks_free(&jacks);
}
