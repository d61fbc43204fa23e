// SPDX-License-Identifier: MPL-2.0
#include "db/edit/repairs.h"

#include "base/tool/list.h"
#include "civic/rules/fields.h"
#include "db/find/binding.h"
#include "db/find/standing.h"
#include "sheet/jacks.h"
#include "sheet/labelling.h"
#include "sheet/selector.h"

#include <xxhash.h>

// What tells a jack without a label: the name of its location or its parent, and its own room. A
// floor may be added later.
static int64_t room_key(const char *name, civic_address own) {
    const uint64_t values =
        civic_address_key(own, CIVIC_LEVEL_ROOM) - civic_address_key(own, CIVIC_LEVEL_FLOOR);
    return (int64_t)(XXH3_64bits_withSeed(name ? name : "", name ? strlen(name) : 0, values) >> 1);
}

static int64_t stored_room_key(const db_location *location) {
    return room_key(db_location_nearest_name(location),
                    location->name ? (civic_address){0} : location->own);
}

int64_t db_repairs_remember(db_resolver *resolver, const db_binding *jack) {
    db_store *store = resolver->store;
    const bool is_off_port = db_is_off_port(jack);
    db_spelling s = {"", ""};
    if (!is_off_port) {
        db_binding_spell(&s, &jack->selector);
    }
    const char *scope = is_off_port ? "" : config_part_names[jack->selector.scope];
    const int64_t earlier = db_store_number(
        store, DB_QUERY(store,
                        "SELECT id FROM repair WHERE new_scope = ? AND new_value = ? AND new_port "
                        "= ? AND iif(new_port = '', location = ?, label = ?)",
                        DB_TEXT(scope), DB_TEXT(s.value), DB_TEXT(s.port),
                        DB_NUMBER(jack->location), DB_TEXT(jack->jack)));
    if (earlier != 0) {
        return earlier;
    }
    DB_RUN(store, "INSERT INTO repair (scope, value, port, label, room) VALUES (?, ?, ?, ?, ?)",
           DB_TEXT(scope), DB_TEXT(s.value), DB_TEXT(s.port), DB_TEXT(jack->jack),
           DB_NUMBER(stored_room_key(db_location_get(resolver, jack->location))));
    return sqlite3_last_insert_rowid(store->sql);
}

void db_repairs_settle(db_store *store, int64_t row, const config_selector *port,
                       int64_t location) {
    db_spelling s = {"", ""};
    if (location == 0) {
        db_binding_spell(&s, port);
    }
    DB_RUN(
        store,
        "UPDATE repair SET new_scope = ?, new_value = ?, new_port = ?, location = ? WHERE id = ?",
        DB_TEXT(location == 0 ? config_part_names[port->scope] : ""), DB_TEXT(s.value),
        DB_TEXT(s.port), DB_NUMBER(location), DB_NUMBER(row));
    DB_RUN(store,
           "DELETE FROM repair WHERE id = ? AND scope = new_scope AND value = new_value AND port = "
           "new_port",
           DB_NUMBER(row));
}

// The same for all spellings of a column's value.
static int64_t column_key(const config_switch *device, config_switch_column column) {
    const char *format = config_switch_format(device);
    const config_part part = column == SHEET_SWITCH_IDS ? CONFIG_SWITCH : CONFIG_RELAY;
    uint64_t key = column == SHEET_SWITCH_FORMAT ? XXH3_64bits(format, strlen(format)) : 0;
    for (const config_alias *alias = device->aliases; alias; alias = alias->next) {
        if (column != SHEET_SWITCH_FORMAT && alias->part == part) {
            key += XXH3_64bits(alias->value.data, alias->value.length);
        }
    }
    return (int64_t)(key >> 1);
}

void db_repairs_remember_switch(db_store *store, const config_switch *successor) {
    config_switches stored;
    const config_switch *old = db_switches_load(store, &stored) && successor
                                   ? config_switches_named(&stored, successor->name)
                                   : NULL;
    for (config_switch_column i = 0; old && i < SHEET_SWITCH_COLUMN_COUNT; i++) {
        db_spelling name;
        db_binding_spell(&name, &(config_selector){.scope = CONFIG_SWITCH, .value = old->name});
        if ((successor->stated & 1U << i) && column_key(old, i) != column_key(successor, i)) {
            DB_RUN(store, "INSERT OR IGNORE INTO repaired_switch VALUES (?, ?, ?)",
                   DB_TEXT(name.value), DB_NUMBER(i), DB_NUMBER(column_key(old, i)));
        }
    }
    config_switches_free(&stored);
}

unsigned db_repairs_uphold_switch(db_store *store, db_import *import, const config_switch *listed) {
    db_spelling name;
    db_binding_spell(&name, &(config_selector){.scope = CONFIG_SWITCH, .value = listed->name});
    unsigned upheld = 0;
    for (config_switch_column i = 0; !import->is_edit && i < SHEET_SWITCH_COLUMN_COUNT; i++) {
        if (!import->replace && !(listed->stated & 1U << i)) {
            continue;
        }
#define OF_COLUMN " FROM repaired_switch WHERE switch = ? AND property = ?"
        if (!import->force &&
            db_store_number(store, DB_QUERY(store, "SELECT 1" OF_COLUMN " AND old = ?",
                                            DB_TEXT(name.value), DB_NUMBER(i),
                                            DB_NUMBER(column_key(listed, i)))) != 0) {
            upheld |= 1U << i;
        } else if (import->replace || import->force) {
            DB_RUN(store, "DELETE" OF_COLUMN, DB_TEXT(name.value), DB_NUMBER(i));
            import->has_ended_repair |= sqlite3_changes(store->sql) > 0;
        }
    }
    if (upheld != 0) {
        base_warning(store->findings, listed->origin,
                     "switch %s was replaced, and keeps its new id and format; copy them into this "
                     "row from 'kea-civic export', or take the repair back with --force",
                     name.value);
    }
    return upheld;
}

typedef struct {
    int64_t id;
    config_selector old_port;
    config_selector port; // Empty if it is unplaced.
    const char *label;
    int64_t room;
    db_binding stored;      // The jack as it is now.
    sheet_binding *listed;  // The row that still has it on its old port; or NULL.
    sheet_jack *portless;   // The row that still has it on no port; or NULL.
    sheet_binding original; // That row, once it is withdrawn.
} repair;

typedef struct {
    db_store *store;
    db_import *import;
    sheet_inventory *inventory;
    const config_switches *switches;
    db_resolver *resolver;
} upholder;

static config_selector read_selector(sqlite3_stmt *row, int first, base_arena *arena) {
    const config_part scope = config_part_named(db_column_text(row, first));
    config_parts parts = {0};
    config_selector selector;
    if (scope == CONFIG_PART_COUNT) {
        return (config_selector){0};
    }
    parts.texts[scope] = db_column_text(row, first + 1);
    parts.texts[CONFIG_PORT] = db_column_text(row, first + 2);
    return config_selector_parse(&parts, &selector, arena, BASE_NOWHERE, &(base_findings){0})
               ? sheet_selector_copy(&selector, arena)
               : (config_selector){0};
}

// A port as the inventory spells it, if it has it.
static config_selector as_listed(const upholder *u, config_selector port) {
    const config_switch *device = config_switches_of(u->switches, &port);
    uint8_t storage[CONFIG_LABEL_KEY_MAX];
    const base_bytes key = device && device->format
                               ? config_format_key(device->format, port.port, storage)
                               : base_bytes_of("");
    const char *label = key.length > 0 ? sheet_inventory_spelling(u->inventory, device, key) : NULL;
    port.port = label ? base_bytes_of(label) : port.port;
    return port;
}

static bool has_label(const sheet_binding *listed) {
    return listed->jack && listed->jack[0];
}

static int64_t listed_room_key(const sheet_binding *listed) {
    const sheet_location *own = listed->nameless;
    return room_key(own ? own->parent : listed->name, own ? own->address : (civic_address){0});
}

// A row that gives no label leaves the stored one, so it is told by its room.
static bool is_row_of(const sheet_binding *listed, const char *label, int64_t room) {
    return label[0] && has_label(listed) ? strcasecmp(listed->jack, label) == 0
                                         : listed_room_key(listed) == room;
}

// Whether the row says what the database has on its port.
static bool is_corrected(const upholder *u, const sheet_binding *listed) {
    const db_binding holder = db_binding_get(u->store, &listed->selector, &u->inventory->arena);
    return holder.location != 0 && !holder.problem &&
           is_row_of(listed, holder.jack,
                     stored_room_key(db_location_get(u->resolver, holder.location)));
}

static repair read_repair(const upholder *u, sqlite3_stmt *row) {
    base_arena *arena = &u->inventory->arena;
    repair r = {.id = sqlite3_column_int64(row, 0),
                .old_port = as_listed(u, read_selector(row, 1, arena)),
                .port = as_listed(u, read_selector(row, 4, arena)),
                .label = db_remark_read(row, 7, arena),
                .room = sqlite3_column_int64(row, 8)};
    r.stored = r.port.port.length > 0 ? db_binding_get(u->store, &r.port, arena)
                                      : db_jack_get(u->store, sqlite3_column_int64(row, 9), arena);
    return r;
}

// A row that does not know the jack's port says nothing against a repair that has found it.
static sheet_jack *find_portless(const upholder *u, const repair *r) {
    if (r->port.port.length == 0 || sheet_inventory_binding(u->inventory, &r->port)) {
        return NULL;
    }
    const db_location *location = db_location_get(u->resolver, r->stored.location);
    BASE_BUFFER(key, SHEET_JACK_KEY_MAX);
    sheet_jack *jack = location->name
                           ? NULL
                           : base_map_get(&u->inventory->by_jack,
                                          sheet_jack_key(&key, db_location_nearest_name(location),
                                                         location->own, r->label));
    const bool was_on_no_port = r->old_port.port.length == 0;
    return jack && !jack->is_settled &&
                   (jack->patching == SHEET_UNPLACED ||
                    (jack->patching == SHEET_SPARE && was_on_no_port))
               ? jack
               : NULL;
}

static bool is_jack_off_port(const upholder *u, const sheet_binding *listed) {
    return has_label(listed) &&
           db_store_number(u->store,
                           DB_QUERY(u->store, "SELECT 1 FROM jack WHERE label = ? COLLATE NOCASE",
                                    DB_TEXT(listed->jack))) != 0;
}

// Sets `listed` or `portless` if the repair stands against a row. Returns whether it is to be
// remembered. Only a whole inventory ends it by having caught up, since the old sheet may still be
// around.
static bool weigh(const upholder *u, repair *r) {
    if (r->stored.location == 0 || r->stored.problem ||
        (r->label[0] && strcasecmp(r->stored.jack, r->label) != 0)) {
        return false;
    }
    sheet_binding *old =
        r->old_port.port.length > 0 ? sheet_inventory_binding(u->inventory, &r->old_port) : NULL;
    const sheet_binding *now =
        r->port.port.length > 0 ? sheet_inventory_binding(u->inventory, &r->port) : NULL;
    r->portless = u->import->force ? NULL : find_portless(u, r);
    if (r->portless) {
        return true;
    }
    const bool has_caught_up = now && is_row_of(now, r->label, r->room);
    const bool is_same_jack =
        old && r->label[0] && has_label(old) && is_row_of(old, r->label, r->room);
    if (!old || (!is_same_jack && (has_caught_up || is_corrected(u, old)))) {
        return !u->import->replace;
    }
    if (u->import->force) {
        return false;
    }
    // A jack may have been given another label or another room, but not both.
    if (is_same_jack || listed_room_key(old) == r->room) {
        r->listed = old;
        return true;
    }
    // Another jack has been traced to this port.
    if (is_jack_off_port(u, old)) {
        return false;
    }
    BASE_BUFFER(port, CONFIG_SELECTOR_TEXT_MAX);
    config_selector_format(&port, &r->port);
    base_warning(u->store->findings, old->origin,
                 "a repair has taken another jack or room off this port, and this row now wins; if "
                 "it only renames that one, %s%s",
                 r->port.port.length > 0 ? "give it " : "its port is wrong; walk it",
                 r->port.port.length > 0 ? base_buffer_string(&port) : "");
    return false;
}

static void warn(const upholder *u, const repair *r, bool is_placed) {
    BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX + 64);
    if (is_placed) {
        base_buffer_text(&text, "has moved it to ");
        config_selector_format(&text, &r->port);
    } else {
        base_buffer_text(&text, "has left it unplaced");
    }
    base_warning(
        u->store->findings, r->original.origin,
        "this row has %s%s on its old port, but a repair %s, which stands; %s, or take the "
        "repair back with --force",
        r->label[0] ? "jack " : "a jack", r->label, base_buffer_string(&text),
        is_placed ? "correct the row"
                  : "empty its port cell and write 'unplaced' into a column 'standing'");
}

// Another row may have taken its port meanwhile, and wins.
static void redirect(const upholder *u, const repair *r) {
    sheet_row row = sheet_binding_row(&r->original);
    const bool is_placed =
        r->port.port.length > 0 && !sheet_inventory_binding(u->inventory, &r->port);
    warn(u, r, is_placed);
    const char *label = has_label(&r->original) ? r->original.jack : r->label;
    DB_RUN(u->store, "UPDATE repair SET label = ?, room = ? WHERE id = ?", DB_TEXT(label),
           DB_NUMBER(listed_room_key(&r->original)), DB_NUMBER(r->id));
    if (is_placed) {
        row.selector = &r->port;
        row.may_move = true;
        sheet_inventory_add(u->inventory, &row, u->store->findings);
        return;
    }
    row.parent = row.name ? row.name : row.parent;
    row.name = NULL;
    row.selector = NULL;
    row.patching = SHEET_UNPLACED;
    row.jack = label[0] ? label : r->stored.jack;
    sheet_jack *jack = row.jack[0] ? sheet_jacks_append(u->inventory, &row) : NULL;
    if (jack) {
        jack->is_settled = true;
        jack->location.id = r->port.port.length > 0 ? 0 : r->stored.location;
        sheet_inventory_link(u->inventory, &jack->location);
    }
}

static void give_port(const upholder *u, const repair *r) {
    BASE_BUFFER(port, CONFIG_SELECTOR_TEXT_MAX);
    config_selector_format(&port, &r->port);
    base_warning(u->store->findings, r->portless->location.origin,
                 "this row has jack %s on no port, but a repair has found it on %s, which stands; "
                 "correct the row, or take the repair back with --force",
                 r->label, base_buffer_string(&port));
    sheet_row row = sheet_jack_row(r->portless);
    row.selector = &r->port;
    row.may_move = true;
    sheet_inventory_add(u->inventory, &row, u->store->findings);
    r->portless->is_settled = true;
}

void db_repairs_uphold(db_store *store, db_import *import, const config_switches *switches) {
    db_resolver resolver = {.store = store};
    const upholder u = {store, import, import->inventory, switches, &resolver};
    base_buffer repairs = {0};
    sqlite3_stmt *row = db_store_query(store,
                                       "SELECT id, scope, value, port, new_scope, new_value, "
                                       "new_port, label, room, location FROM repair",
                                       NULL, 0);
    while (!import->is_edit && db_store_step(store, row)) {
        repair r = read_repair(&u, row);
        if (!weigh(&u, &r)) {
            DB_RUN(store, "DELETE FROM repair WHERE id = ?", DB_NUMBER(r.id));
            import->has_ended_repair = true;
        } else if (r.portless) {
            give_port(&u, &r);
        } else if (r.listed) {
            r.original = *r.listed;
            BASE_LIST_ADD(&repairs, r);
        }
    }
    import->inventory->arena.failed |= repairs.failed;
    BASE_LIST_EACH (repair, r, &repairs) {
        r->original.is_withdrawn = r->listed->is_withdrawn;
        r->listed->is_withdrawn = true;
    }
    if (repairs.length > 0) {
        sheet_inventory_drop_withdrawn(import->inventory);
    }
    BASE_LIST_EACH (const repair, r, &repairs) {
        if (!r->original.is_withdrawn) {
            redirect(&u, r);
        }
    }
    base_buffer_free(&repairs);
    db_resolver_free(&resolver);
}
