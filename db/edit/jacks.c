// SPDX-License-Identifier: MPL-2.0
#include "db/edit/jacks.h"

#include "base/tool/list.h"
#include "civic/rules/fields.h"
#include "db/edit/export.h"
#include "db/edit/single.h"
#include "db/find/location.h"
#include "db/switches.h"
#include "sheet/jacks.h"
#include "sheet/selector.h"

enum {
    NAMED_MAX = 5,
    // A label on more ports than this is not meant to be a jack's own.
    PORTS_OF_JACK_MAX = 5,
};

typedef struct stored_jack {
    struct stored_jack *next; // With the same parent and label.
    db_binding binding;
    bool is_nameless;
} stored_jack;

typedef struct jack_ports {
    struct jack_ports *next;
    stored_jack *first;
    size_t count;
} jack_ports;

typedef struct {
    db_store *store;
    base_map by_key; // Of jack_ports.
    jack_ports *all;
    bool has_told_of_no_rooms;
    db_resolver resolver;
    base_arena arena;
} stored_jacks;

static void load(stored_jacks *jacks, db_store *store) {
    *jacks = (stored_jacks){.store = store, .resolver.store = store};
    sqlite3_stmt *row = db_store_query(
        store,
        "SELECT " DB_BINDING_COLUMNS
        ", own.name IS NULL, above.name FROM binding JOIN location AS own ON "
        "own.id = location LEFT JOIN location AS above ON above.id = own.parent WHERE jack != ''",
        NULL, 0);
    while (db_store_step(store, row)) {
        const db_binding binding = db_binding_read(row, &jacks->arena);
        if (binding.problem) {
            continue;
        }
        BASE_BUFFER(key, SHEET_JACK_KEY_MAX);
        jack_ports *ports =
            base_map_put(&jacks->by_key, sheet_jack_key(&key, db_column_text(row, 8), binding.jack),
                         sizeof *ports, NULL);
        stored_jack *added = base_arena_alloc(&jacks->arena, sizeof *added);
        if (!ports || !added) {
            db_store_out_of_memory(store);
            return;
        }
        *added = (stored_jack){ports->first, binding, sqlite3_column_int(row, 7) != 0};
        if (ports->count == 0) {
            ports->next = jacks->all;
            jacks->all = ports;
        }
        ports->first = added;
        ports->count++;
    }
}

static void free_jacks(stored_jacks *jacks) {
    if (jacks->arena.failed) {
        db_store_out_of_memory(jacks->store);
    }
    base_map_free(&jacks->by_key);
    db_resolver_free(&jacks->resolver);
    base_arena_free(&jacks->arena);
}

static const jack_ports *find(const stored_jacks *jacks, const char *parent, const char *label) {
    BASE_BUFFER(key, SHEET_JACK_KEY_MAX);
    return base_map_get(&jacks->by_key, sheet_jack_key(&key, parent, label));
}

// NULL unless all its ports agree.
static const db_location *stored_room(stored_jacks *jacks, const jack_ports *ports) {
    const db_location *room = NULL;
    for (const stored_jack *jack = ports ? ports->first : NULL; jack; jack = jack->next) {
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
static bool is_room(stored_jacks *jacks, const sheet_inventory *inventory, const char *name) {
    for (size_t depth = 0; name && depth < DB_DEPTH_MAX; depth++) {
        const sheet_location *listed = sheet_inventory_location(inventory, name);
        if (!listed) {
            const int64_t id = db_location_id(jacks->store, name);
            return id != 0 &&
                   civic_address_has_room(db_location_get(&jacks->resolver, id)->address);
        }
        if (civic_address_has_room(listed->address)) {
            return true;
        }
        name = listed->parent;
    }
    return false;
}

static bool any_has_room(stored_jacks *jacks) {
    return db_store_number(jacks->store,
                           db_store_query(jacks->store,
                                          "SELECT 1 FROM binding JOIN element USING (location) "
                                          "WHERE jack != '' AND name = 'ROOM'",
                                          NULL, 0)) != 0;
}

// A site that keeps no rooms at all may still label its jacks.
static void report_unplaced(stored_jacks *jacks, const sheet_binding *binding, bool keeps_rooms) {
    if (keeps_rooms) {
        base_warning(jacks->store->findings, binding->origin,
                     "no row places jack %s of %s, so this port gets no room; add one, or correct "
                     "the jack's name",
                     binding->jack, binding->nameless->parent);
    } else if (!jacks->has_told_of_no_rooms) {
        jacks->has_told_of_no_rooms = true;
        base_notice(jacks->store->findings, binding->origin,
                    "no row places jack %s, and maybe others, so they get no room; if another "
                    "sheet has the rooms, import it too",
                    binding->jack);
    }
}

static void complete_patch(stored_jacks *jacks, sheet_inventory *inventory, sheet_binding *binding,
                           bool keeps_rooms) {
    sheet_location *own = binding->nameless;
    const db_location *room = stored_room(jacks, find(jacks, own->parent, binding->jack));
    base_findings *findings = jacks->store->findings;
    const bool has_own_values = own->address.count > 0 || !civic_position_is_empty(own->position);
    if (room && (has_own_values ? civic_address_has_room(room->own) : room->own.count > 0)) {
        civic_draft draft;
        const sheet_row row = db_export_row(jacks->store, &inventory->arena, room, &draft);
        const civic_position *position =
            base_arena_copy(&inventory->arena, &row.position, sizeof row.position);
        sheet_binding_take_room(inventory, binding, row.address,
                                position ? position : own->position, findings);
    } else if (own->faulty) {
        return;
    } else if (!own->parent && !has_own_values) {
        own->faulty = true;
        base_error(
            findings, binding->origin,
            "the row has no address, and no row places jack %s; give it a parent or some elements",
            binding->jack);
    } else if (own->parent && !is_room(jacks, inventory, own->parent)) {
        report_unplaced(jacks, binding, keeps_rooms && (inventory->jacks || !has_own_values));
    }
}

// Returns whether the database has the jack on any port that the input leaves alone.
static bool complete_placing(stored_jacks *jacks, sheet_inventory *inventory,
                             const sheet_jack *jack) {
    const jack_ports *ports = find(jacks, jack->location->parent, jack->label);
    bool is_patched = false;
    for (const stored_jack *stored = ports ? ports->first : NULL; stored; stored = stored->next) {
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
        const sheet_jack *first = NULL;
        BASE_BUFFER(labels, BASE_MESSAGE_MAX / 2);
        size_t count = 0;
        for (; jack && jack->location->origin.file == file; jack = jack->next) {
            if (!jack->is_patched && count < NAMED_MAX) {
                first = first ? first : jack;
                base_buffer_printf(&labels, "%s%.60s", count > 0 ? ", " : "", jack->label);
            }
            count += jack->is_patched ? 0 : 1;
        }
        if (first) {
            base_notice(findings, first->location->origin,
                        "jacks that are on no port are not kept, %zu in this sheet: %s%s", count,
                        base_buffer_string(&labels), count > NAMED_MAX ? " and more" : "");
        }
    }
}

static bool needs_stored(const sheet_inventory *inventory) {
    const sheet_jack *jack = sheet_jacks_first(inventory);
    while (jack && jack->is_patched) {
        jack = jack->next;
    }
    const sheet_binding *binding = inventory->bindings;
    while (binding && !sheet_binding_awaits_jack(binding)) {
        binding = binding->next;
    }
    return jack || binding;
}

void db_jacks_complete(db_store *store, const db_import *import) {
    sheet_inventory *inventory = import->inventory;
    if (import->is_edit || !needs_stored(inventory)) {
        return;
    }
    stored_jacks jacks = {.store = store, .resolver.store = store};
    if (!import->replace) {
        load(&jacks, store);
    }
    const bool keeps_rooms = inventory->jacks || any_has_room(&jacks);
    for (sheet_binding *binding = inventory->bindings; binding; binding = binding->next) {
        if (sheet_binding_awaits_jack(binding)) {
            complete_patch(&jacks, inventory, binding, keeps_rooms);
        }
    }
    for (sheet_jack *jack = sheet_jacks_first(inventory); jack; jack = jack->next) {
        jack->is_patched = jack->is_patched || complete_placing(&jacks, inventory, jack);
    }
    report_unpatched(inventory, store->findings);
    free_jacks(&jacks);
}

static bool share_building(civic_address a, civic_address b) {
    return !civic_position_is_elsewhere(a, b) &&
           base_string_same(civic_address_value(a, CIVIC_BLD), civic_address_value(b, CIVIC_BLD));
}

// Returns whether it has said anything.
static bool check_pair(stored_jacks *jacks, const sheet_inventory *inventory, const db_binding *a,
                       const db_binding *b) {
    const sheet_binding *listed =
        inventory ? sheet_inventory_binding(inventory, &a->selector) : NULL;
    if (inventory && (!listed || sheet_inventory_binding(inventory, &b->selector))) {
        return false;
    }
    const db_location *first = db_location_get(&jacks->resolver, a->location);
    const db_location *second = db_location_get(&jacks->resolver, b->location);
    if (first->problem || second->problem || !share_building(first->address, second->address)) {
        return false;
    }
    const bool has_two_rooms = !base_bytes_equal(first->payload, second->payload);
    BASE_BUFFER(one, CONFIG_SELECTOR_TEXT_MAX);
    BASE_BUFFER(other, CONFIG_SELECTOR_TEXT_MAX);
    config_selector_format(&one, &a->selector);
    config_selector_format(&other, &b->selector);
    // With one room, it may be one jack under the identifiers of both families.
    if (listed || has_two_rooms) {
        (listed && has_two_rooms ? base_warning : base_notice)(
            jacks->store->findings, listed ? listed->origin : base_origin_in(jacks->store->path, 0),
            "jack %s is on %s, and also on %s%s; if it was patched anew, unbind the old port",
            a->jack, base_buffer_string(&one), base_buffer_string(&other),
            has_two_rooms ? " with another room" : "");
    }
    return listed || has_two_rooms;
}

static void check_ports(stored_jacks *jacks, const sheet_inventory *inventory,
                        const jack_ports *ports) {
    for (const stored_jack *a = ports->first; a; a = a->next) {
        for (const stored_jack *b = ports->first; b; b = b->next) {
            if (a != b && check_pair(jacks, inventory, &a->binding, &b->binding)) {
                return;
            }
        }
    }
}

static bool may_be_one_jack(const jack_ports *ports) {
    return ports->count > 1 && ports->count <= PORTS_OF_JACK_MAX;
}

void db_jacks_check(db_store *store) {
    if (store->format < 2) {
        return;
    }
    stored_jacks jacks;
    load(&jacks, store);
    for (const jack_ports *ports = jacks.all; ports && !store->failed; ports = ports->next) {
        if (may_be_one_jack(ports)) {
            check_ports(&jacks, NULL, ports);
        }
    }
    free_jacks(&jacks);
}

// A jack on a switch that is not described may be bound once for each family, so it stays.
static bool leave_old_port(db_store *store, const db_import *import,
                           const config_switches *switches, const jack_ports *ports) {
    const stored_jack *pair[] = {ports->first, ports->first->next};
    for (size_t i = 0; ports->count == 2 && i < 2; i++) {
        const sheet_binding *listed =
            sheet_inventory_binding(import->inventory, &pair[i]->binding.selector);
        const config_selector *old = &pair[1 - i]->binding.selector;
        if (listed && listed->has_placed_jack && listed->only_patches && old->port.length > 0 &&
            config_switches_of(switches, old) && !sheet_inventory_binding(import->inventory, old)) {
            return db_unbind(store, import->changes, old);
        }
    }
    return false;
}

void db_jacks_follow(db_store *store, const db_import *import, const config_switches *switches,
                     const base_buffer *displaced) {
    stored_jacks jacks;
    load(&jacks, store);
    for (const jack_ports *ports = jacks.all; ports && !store->failed; ports = ports->next) {
        if (may_be_one_jack(ports) && !leave_old_port(store, import, switches, ports)) {
            check_ports(&jacks, import->inventory, ports);
        }
    }
    BASE_LIST_EACH (const db_displaced_jack, jack, displaced) {
        if (!store->failed && !find(&jacks, jack->by->nameless->parent, jack->label)) {
            base_notice(store->findings, jack->by->origin,
                        "jack %s is on no port now, so its room is not kept; import the rooms "
                        "again when it is patched",
                        jack->label);
        }
    }
    free_jacks(&jacks);
}
