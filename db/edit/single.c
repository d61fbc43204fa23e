// SPDX-License-Identifier: MPL-2.0
#include "db/edit/single.h"

#include "base/tool/list.h"
#include "db/edit/difference.h"
#include "db/edit/import.h"
#include "db/edit/rows.h"
#include "db/find/binding.h"
#include "db/find/location.h"
#include "db/find/standing.h"
#include "db/find/typed.h"

enum { USERS_NAMED_MAX = 3 };

static base_origin origin_of(const db_store *store) {
    return base_origin_in(store->path, 0);
}

bool db_bind(db_store *store, db_changes *changes, civic_checker *checker, const char *name,
             const config_selector *selector, uint8_t what) {
    const int64_t id = db_location_require(store, name, origin_of(store));
    if (id == 0) {
        return false;
    }
    db_resolver resolver = {.store = store};
    const db_location *location = db_location_get(&resolver, id);
    const size_t errors = store->findings->errors;
    if (db_report_invalid(store, location, NULL, 0, DB_AS_ERROR) == 0 &&
        db_location_is_only_parent(store, id)) {
        civic_check_complete(checker, location->address, origin_of(store), store->findings);
    }
    db_resolver_free(&resolver);
    sheet_inventory inventory = {0};
    const sheet_row row = {
        .name = name, .selector = selector, .what = what, .origin = origin_of(store)};
    const bool changed =
        store->findings->errors == errors &&
        sheet_inventory_add(&inventory, &row, store->findings) &&
        db_import_run(
            store, &(db_import){.inventory = &inventory, .checker = checker, .changes = changes});
    sheet_inventory_free(&inventory);
    return changed;
}

typedef struct {
    db_store *store;
    db_changes *changes;
} unbinding;

static bool unbind_one(void *context, const config_selector *selector) {
    db_store *store = ((unbinding *)context)->store;
    db_changes *changes = ((unbinding *)context)->changes;
    int64_t what;
    const int64_t id = db_binding_find(store, selector, &what);
    if (id == 0) {
        return db_typed_report_unbound(store, selector);
    }
    db_binding_remove(store, changes, selector, id);
    return true;
}

bool db_unbind(db_store *store, db_changes *changes, const config_selector *selector) {
    return db_typed_visit(store, selector, unbind_one, &(unbinding){store, changes});
}

bool db_remove_switch(db_store *store, db_changes *changes, base_bytes name) {
    db_spelling s;
    db_binding_spell(&s, &(config_selector){.scope = CONFIG_SWITCH, .value = name});
    if (db_store_number(store, DB_QUERY(store, "SELECT count(*) FROM switch WHERE name = ?",
                                        DB_TEXT(s.value))) == 0) {
        return base_error(store->findings, origin_of(store),
                          "switch %s is not described; see 'kea-civic export' for those that are",
                          s.value);
    }
    const int64_t count = db_store_number(
        store, DB_QUERY(store, "SELECT count(*) FROM binding WHERE scope = 'switch' AND value = ?",
                        DB_TEXT(s.value)));
    if (count > 0) {
        return base_error(store->findings, origin_of(store),
                          "switch %s has bindings, %lld in all; unbind those first", s.value,
                          (long long)count);
    }
    config_switches switches;
    db_switches_load(store, &switches);
    if (config_switches_named(&switches, name)) {
        db_difference_described(changes, config_switches_named(&switches, name), NULL);
    }
    config_switches_free(&switches);
    db_switch_delete(store, name);
    return true;
}

// Appends the first few bindings and children of a location, and returns how many it has.
static size_t name_users(db_store *store, int64_t id, base_buffer *out) {
    // A nameless child is known by its binding.
    sqlite3_stmt *row =
        DB_QUERY(store,
                 "SELECT " DB_BINDING_COLUMNS ", NULL FROM binding WHERE location = ?1 UNION ALL "
                 "SELECT " DB_BINDING_COLUMNS ", name FROM location LEFT JOIN binding "
                 "ON location = id AND name IS NULL WHERE parent = ?1",
                 DB_NUMBER(id));
    base_arena arena = {0};
    size_t count = 0;
    while (db_store_step(store, row)) {
        if (count++ >= USERS_NAMED_MAX) {
            continue;
        }
        base_buffer_text(out, count > 1 ? ", " : "");
        const db_binding binding = db_binding_read(row, &arena);
        if (sqlite3_column_type(row, 7) != SQLITE_NULL) {
            base_buffer_printf(out, "the child '%.100s'", (const char *)db_column(row, 7).data);
        } else if (sqlite3_column_type(row, 0) == SQLITE_NULL) {
            base_buffer_text(out, "a jack that is on no port");
        } else if (binding.problem) {
            base_buffer_text(out, "a row that 'kea-civic check' reports");
        } else {
            base_buffer_text(out, binding.location == id ? "the binding " : "the child at ");
            config_selector_format(out, &binding.selector);
        }
    }
    base_arena_free(&arena);
    return count;
}

bool db_remove(db_store *store, db_changes *changes, const char *name) {
    const int64_t id = db_location_require(store, name, origin_of(store));
    BASE_BUFFER(users, BASE_MESSAGE_MAX / 2);
    const size_t count = id != 0 ? name_users(store, id, &users) : 0;
    if (count > USERS_NAMED_MAX) {
        base_buffer_printf(&users, " and %zu more", count - USERS_NAMED_MAX);
    }
    if (count > 0) {
        return base_error(store->findings, origin_of(store),
                          "location '%s' is in use by %s; unbind or remove those first", name,
                          base_buffer_string(&users));
    }
    if (id != 0) {
        db_location_remove(store, changes, id);
    }
    return id != 0;
}

typedef struct {
    db_where where;
    base_buffer ids;
} choice;

static bool choose_jack(void *context, const db_location *location, const db_binding bindings[],
                        size_t count) {
    choice *c = context;
    if (count == 1 && db_is_off_port(bindings) && db_where_holds(c->where, location, bindings)) {
        BASE_LIST_ADD(&c->ids, location->id);
    }
    return true;
}

bool db_remove_jacks(db_store *store, db_changes *changes, db_where where) {
    choice c = {.where = where};
    config_switches switches;
    bool ok = db_scan_jacks(store, &switches, choose_jack, &c) &&
              (!c.ids.failed || db_store_out_of_memory(store));
    if (ok && c.ids.length == 0) {
        ok = base_error(store->findings, origin_of(store),
                        "no jack that is on no port has all these values; try them with 'kea-civic "
                        "list', or unbind its port");
    }
    BASE_LIST_EACH (const int64_t, id, &c.ids) {
        db_location_remove(store, changes, *id);
    }
    config_switches_free(&switches);
    base_buffer_free(&c.ids);
    return ok;
}

bool db_rename(db_store *store, db_changes *changes, const char *old_name, const char *new_name) {
    const int64_t id = db_location_require(store, old_name, origin_of(store));
    const int64_t other = db_location_id(store, new_name);
    if (id == 0 || id == other) {
        return false;
    }
    if (other != 0) {
        return base_error(store->findings, origin_of(store),
                          "there is a location '%s' already; choose another name", new_name);
    }
    db_difference_renamed(changes, old_name, new_name);
    DB_RUN(store, "UPDATE location SET name = ? WHERE id = ?", DB_TEXT(new_name), DB_NUMBER(id));
    return true;
}
