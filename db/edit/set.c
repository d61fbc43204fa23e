// SPDX-License-Identifier: MPL-2.0
#include "db/edit/set.h"

#include "base/tool/list.h"
#include "civic/rules/fields.h"
#include "db/edit/export.h"
#include "db/edit/values.h"
#include "db/find/binding.h"
#include "db/find/location.h"
#include "db/find/standing.h"
#include "db/find/typed.h"
#include "sheet/jacks.h"
#include "sheet/selector.h"
#include "sheet/switch_row.h"

enum { UNBOUND_NAMED_MAX = 200 };

typedef struct {
    db_store *store;
    const db_setting *setting;
    db_resolver resolver;
    config_switches switches;
    sheet_inventory inventory;
    base_map seen; // For db_standing_of().
    size_t chosen_count;
    base_buffer named;      // The chosen db_binding of each named location,
    base_map chosen_counts; // and by its id, how many there are.
    size_t unbound_count;   // Of the ports of a range,
    config_selector first_unbound;
    base_buffer unbound_ports; // and their labels.
    const char *first_parent;  // Of the first that is chosen,
    const db_location *first;  // and its location.
    bool has_warned;
} editor;

// Room 204 and jack A05 may exist in every building.
static void check_building(editor *ed, const db_location *location) {
    const db_location *parent = location->parent;
    if (ed->setting->selector || !parent || ed->has_warned) {
        return;
    }
    const civic_address address = location->address;
    if (!ed->first_parent) {
        ed->first_parent = base_arena_text(&ed->inventory.arena, parent->name);
        ed->first = db_location_get(&ed->resolver, location->id);
    } else if (!civic_same_building(ed->first->address, address)) {
        ed->has_warned = true;
        base_warning(ed->store->findings, base_origin_in(ed->store->path, 0),
                     "the choice has bindings in several buildings, such as %s and %s; if one is "
                     "meant, add --where parent=NAME",
                     ed->first_parent, parent->name);
    }
}

// A named location is changed through its bindings only if --where has chosen all that it serves.
static bool is_chosen_whole(editor *ed, int64_t id) {
    const int64_t *chosen = base_map_get(&ed->chosen_counts, base_bytes_at(&id, sizeof id));
    const int64_t bound = db_store_number(
        ed->store,
        DB_QUERY(ed->store, "SELECT count(*) FROM binding WHERE location = ?", DB_NUMBER(id)));
    return ed->setting->where.count > 0 && chosen && *chosen == bound &&
           !db_location_has_children(ed->store, id);
}

static bool changes_location(const sheet_row *row, const db_location *location) {
    return !civic_address_equal(row->address, location->own) ||
           !civic_position_equal(&row->position, &location->own_position) ||
           !base_string_same(row->parent, location->parent ? location->parent->name : NULL);
}

// Adds the location's row as it is to be. `binding` is the one by which it was found, or NULL.
static bool add_row(editor *ed, const db_location *location, const db_binding *binding) {
    db_store *store = ed->store;
    if (db_report_invalid(store, location, NULL, 0, DB_AS_ERROR) > 0) {
        return false;
    }
    db_edit e = {.whole = location->address,
                 .checker = ed->setting->checker,
                 .arena = &ed->inventory.arena,
                 .findings = store->findings};
    e.row = db_export_row(store, e.arena, location, &e.own);
    const bool is_off_port = binding && db_is_off_port(binding);
    if (binding) {
        e.row.selector = is_off_port ? NULL : &binding->selector;
        e.row.what = binding->what;
        e.row.lacks_room_column = !civic_address_has_room(location->address);
    }
    if (is_off_port) {
        e.row.jack = base_arena_text(e.arena, binding->jack);
        e.row.patching = binding->standing == DB_SPARE ? SHEET_SPARE : SHEET_UNPLACED;
    }
    db_edit_assign(&e, ed->setting->assignments, ed->setting->count);
    if (!e.has_new_position && !civic_position_is_empty(&e.row.position) &&
        civic_address_contradicts(location->address, e.row.address, CIVIC_LEVEL_STREET)) {
        base_warning(store->findings, e.row.origin,
                     "the street address changes, but its position and ELIN stay; if it is another "
                     "place, set or empty those too");
    }
    if (location->name && binding && changes_location(&e.row, location) &&
        !is_chosen_whole(ed, location->id)) {
        base_error(store->findings, e.row.origin,
                   "the binding is to the location '%s', which others may share; give that "
                   "name to change it",
                   location->name);
    }
    if (store->findings->errors > 0) {
        return false;
    }
    if (!is_off_port) {
        return sheet_inventory_add(&ed->inventory, &e.row, store->findings);
    }
    sheet_jack *jack = sheet_jacks_append(&ed->inventory, &e.row);
    if (!jack) {
        return db_store_out_of_memory(store);
    }
    jack->location.id = location->id;
    sheet_inventory_link(&ed->inventory, &jack->location);
    return true;
}

static bool choose(editor *ed, const db_location *location, const db_binding *binding) {
    if (!db_where_holds(ed->setting->where, location, binding)) {
        return true;
    }
    ed->chosen_count++;
    check_building(ed, location);
    db_binding kept = *binding;
    kept.selector = sheet_selector_copy(&binding->selector, &ed->inventory.arena);
    if (!location->name) {
        return add_row(ed, location, &kept);
    }
    int64_t *count =
        base_map_put(&ed->chosen_counts, base_bytes_at(&kept.location, sizeof kept.location),
                     sizeof *count, NULL);
    BASE_LIST_ADD(&ed->named, kept);
    if (!count || ed->named.failed) {
        return db_store_out_of_memory(ed->store);
    }
    *count += 1;
    return true;
}

static bool choose_among(void *context, const db_location *location, const db_binding bindings[],
                         size_t count) {
    editor *ed = context;
    const config_selector *device = ed->setting->selector;
    const sheet_location *last = ed->inventory.last_location;
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++) {
        if (!bindings[i].problem &&
            (!device || db_binding_has_switch(&bindings[i], device->value))) {
            ok = choose(ed, location, &bindings[i]);
        }
    }
    // That spares the importer a search for each.
    if (count == 1 && ed->inventory.last_location != last) {
        ed->inventory.last_location->id = location->id;
    }
    return ok;
}

static void pass_over(editor *ed, const config_selector *selector) {
    if (ed->unbound_count == 0) {
        ed->first_unbound = sheet_selector_copy(selector, &ed->inventory.arena);
    }
    ed->unbound_count++;
    base_buffer_text(&ed->unbound_ports, ed->unbound_count > 1 ? ", " : "");
    config_part_format(&ed->unbound_ports, CONFIG_PORT, selector->port);
}

static bool choose_typed(void *context, const config_selector *selector) {
    editor *ed = context;
    db_binding binding = db_binding_get(ed->store, selector, &ed->inventory.arena);
    if (binding.location == 0) {
        pass_over(ed, selector);
        return true;
    }
    db_binding_describe(&binding, &ed->switches, &ed->inventory.arena);
    const db_location *location = db_location_get(&ed->resolver, binding.location);
    if (db_report_invalid(ed->store, location, &binding, 1, DB_AS_ERROR) > 0) {
        return false;
    }
    binding.standing = db_standing_of(location, &binding, &ed->switches, &ed->seen);
    return choose(ed, location, &binding);
}

static bool choose_bindings(editor *ed) {
    const config_selector *selector = ed->setting->selector;
    const base_origin origin = base_origin_in(ed->store->path, 0);
    // Beside --where, a switch narrows the choice to its ports, as it does for `list`.
    const bool narrows = selector && ed->setting->where.count > 0 &&
                         selector->scope == CONFIG_SWITCH && selector->port.length == 0;
    const bool ok = selector && !narrows
                        ? db_switches_load(ed->store, &ed->switches) &&
                              db_typed_visit(ed->store, selector, choose_typed, ed)
                        : db_scan_jacks(ed->store, &ed->switches, choose_among, ed);
    if (!ok) {
        return false;
    }
    if (ed->chosen_count == 0 && ed->unbound_count > 0 && ed->setting->where.count == 0) {
        return db_typed_report_unbound(ed->store,
                                       ed->unbound_count == 1 ? &ed->first_unbound : selector);
    }
    if (ed->chosen_count == 0) {
        return base_error(ed->store->findings, origin,
                          "no binding has all these values; try them with 'kea-civic list'");
    }
    if (ed->unbound_count > 0) {
        base_notice(ed->store->findings, origin,
                    "ports that are not bound are passed over, %zu in all: %.*s", ed->unbound_count,
                    UNBOUND_NAMED_MAX, base_buffer_string(&ed->unbound_ports));
    }
    return true;
}

static bool add_named_rows(editor *ed) {
    BASE_LIST_EACH (const db_binding, binding, &ed->named) {
        if (!add_row(ed, db_location_get(&ed->resolver, binding->location), binding)) {
            return false;
        }
    }
    return true;
}

// Each assignment is as a row of a sheet of switches, so two give a switch two ids.
static bool describe_switch(editor *ed) {
    db_store *store = ed->store;
    const db_setting *setting = ed->setting;
    const config_selector *selector = setting->selector;
    db_switches_load(store, &ed->switches);
    if (!selector || selector->port.length > 0 || setting->where.count > 0 ||
        !config_switches_of(&ed->switches, selector)) {
        return base_error(store->findings, base_origin_in(store->path, 0),
                          "these values are a described switch's; give only --switch and its name, "
                          "or import a row for a new one");
    }
    db_spelling name;
    db_binding_spell(&name, selector);
    const config_parts parts = {.texts[CONFIG_SWITCH] = name.value};
    for (size_t i = 0; i < setting->count; i++) {
        const sheet_assignment *a = &setting->assignments[i];
        if (a->column.kind != SHEET_COLUMN_SWITCH) {
            return base_error(store->findings, BASE_NOWHERE,
                              "'%s' is not the switch's own; set it in another command", a->text);
        }
        sheet_switch_cells cells = {0};
        cells.texts[a->column.index] = a->value[0] ? a->value : NULL;
        cells.columns[a->column.index] = 1;
        sheet_switch_row_read(&ed->inventory.switches, &cells, &parts,
                              base_origin_in(store->path, 0), store->findings);
    }
    return store->findings->errors == 0;
}

static bool add_rows(editor *ed) {
    const db_setting *setting = ed->setting;
    for (size_t i = 0; i < setting->count; i++) {
        if (setting->assignments[i].column.kind == SHEET_COLUMN_SWITCH) {
            return describe_switch(ed);
        }
    }
    if (!setting->name) {
        return choose_bindings(ed) && add_named_rows(ed);
    }
    const int64_t id =
        db_location_require(ed->store, setting->name, base_origin_in(ed->store->path, 0));
    return id != 0 && add_row(ed, db_location_get(&ed->resolver, id), NULL);
}

bool db_set(db_store *store, db_changes *changes, const db_setting *setting) {
    editor ed = {.store = store, .setting = setting, .resolver.store = store};
    db_import import = {.inventory = &ed.inventory,
                        .checker = setting->checker,
                        .is_edit = true,
                        .changes = changes};
    const bool changed = add_rows(&ed) && db_import_run(store, &import);
    db_resolver_free(&ed.resolver);
    config_switches_free(&ed.switches);
    sheet_inventory_free(&ed.inventory);
    base_map_free(&ed.seen);
    base_buffer_free(&ed.named);
    base_map_free(&ed.chosen_counts);
    base_buffer_free(&ed.unbound_ports);
    return changed;
}
