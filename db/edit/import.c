// SPDX-License-Identifier: MPL-2.0
#include "db/edit/import.h"

#include "civic/rules/fields.h"
#include "db/audit/overlap.h"
#include "db/edit/affected.h"
#include "db/edit/change_check.h"
#include "db/edit/describe.h"
#include "db/edit/difference.h"
#include "db/edit/jacks.h"
#include "db/edit/moves.h"
#include "db/edit/rows.h"
#include "db/find/binding.h"
#include "db/find/location.h"
#include "db/find/standing.h"
#include "db/find/typed.h"

enum { PROGRESS_STEP = 1 << 14 };

typedef struct {
    db_store *store;
    db_import *import;
    db_writer writer;
    db_touched touched;
    db_moves moves;
    bool has_named_waiting; // The writer may hold the rows of an ancestor.
    base_arena scratch;
    db_resolver before; // Names the locations that changes refer to.
} importer;

static bool existed(const importer *im, int64_t id) {
    return id <= im->touched.last_old_id;
}

// A nameless location is known by its selector, unless others share it.
static int64_t find_existing(const importer *im, const sheet_location *location) {
    db_store *store = im->store;
    if (location->name) {
        return db_location_id(store, location->name);
    }
    if (location->jack) {
        return 0;
    }
    int64_t what;
    const int64_t id = db_binding_find(store, &location->binding->selector, &what);
    return id == 0
               ? 0
               : db_store_number(
                     store, DB_QUERY(store,
                                     "SELECT id FROM location WHERE id = ?1 AND name IS NULL AND "
                                     "(SELECT count(*) FROM binding WHERE location = ?1) = 1",
                                     DB_NUMBER(id)));
}

static void assign_ids(importer *im) {
    // Rows that point to a location that was deleted by hand must not come to life again.
    const int64_t last = db_store_number(
        im->store, db_store_query(im->store,
                                  "SELECT max(0, ifnull((SELECT max(id) FROM location), 0), "
                                  "ifnull((SELECT max(parent) FROM location), 0),"
                                  " ifnull((SELECT max(location) FROM position), 0),"
                                  " ifnull((SELECT max(location) FROM jack), 0),"
                                  " ifnull((SELECT max(location) FROM element), 0), ifnull((SELECT "
                                  "max(location) FROM binding), 0))",
                                  NULL, 0));
    if (last > INT64_MAX / 2) {
        im->store->failed = !base_error(
            im->store->findings, base_origin_in(im->store->path, 0),
            "a location's id is too large; export the database and import it into a new file");
        return;
    }
    im->touched.last_old_id = last;
    int64_t next = last;
    for (sheet_location *location = im->import->inventory->locations; location;
         location = location->next) {
        if (location->id == 0 && last > 0) {
            location->id = find_existing(im, location);
        }
        if (location->id == 0) {
            location->id = ++next;
        } else if (!base_map_put(&im->touched.listed,
                                 base_bytes_at(&location->id, sizeof location->id), 1, NULL)) {
            db_store_out_of_memory(im->store);
        }
    }
}

// The id of a location that a row refers to, or 0 after reporting that there is none.
static int64_t refer_to(const importer *im, const char *name, const char *role,
                        base_origin origin) {
    const sheet_location *listed = sheet_inventory_location(im->import->inventory, name);
    if (listed) {
        return listed->id;
    }
    const int64_t id = im->import->replace ? 0 : db_location_id(im->store, name);
    if (id == 0 && !im->store->failed) {
        base_error(im->store->findings, origin,
                   "the %s '%s' is not defined%s; add a row or a file for it, or correct the name",
                   role, name, im->import->replace ? " in the input" : "");
    }
    return id;
}

static bool has_jacks(db_store *store, int64_t id) {
    return db_store_number(
               store, DB_QUERY(store, "SELECT 1 FROM binding WHERE location = ? AND port != ''",
                               DB_NUMBER(id))) != 0;
}

static const char *remark(const importer *im, const char *given, const char *stored) {
    if (given) {
        return given;
    }
    return stored && !im->import->replace ? stored : "";
}

static bool have_same_remarks(const db_binding *a, const db_binding *b) {
    return a->what == b->what && base_string_same(a->jack, b->jack) &&
           base_string_same(a->comment, b->comment);
}

// Returns whether the row of a jack on no port was there, and has changed.
static bool write_jack(importer *im, const sheet_location *location) {
    const sheet_jack *jack = location->jack;
    const db_binding old = existed(im, location->id)
                               ? db_jack_get(im->store, location->id, &im->scratch)
                               : (db_binding){0};
    const bool is_unplaced = jack->patching == SHEET_UNPLACED ||
                             (jack->patching == SHEET_PORT_UNSAID && old.standing == DB_UNPLACED);
    const db_binding now = {.location = location->id,
                            .what = jack->what,
                            .jack = jack->label,
                            .comment = remark(im, jack->comment, old.comment),
                            .standing = is_unplaced ? DB_UNPLACED : DB_SPARE};
    if (old.standing == now.standing && have_same_remarks(&old, &now)) {
        return false;
    }
    db_jack_write(im->store, &now);
    if (old.location != 0) {
        db_difference_jack(im->import->changes, location, &old, &now);
    }
    return old.location != 0;
}

static void check_move(importer *im, const db_location *old, int64_t parent_id,
                       const sheet_location *location) {
    const bool keeps_parent = old->parent_id == parent_id;
    // A named location that keeps its parent is being corrected, with all its jacks.
    if (location->name && !keeps_parent && has_jacks(im->store, location->id)) {
        db_moves_add(&im->moves, &im->before, location->id, location->id, NULL, location->origin);
    }
    if (location->binding && location->binding->selector.port.length > 0 &&
        !(keeps_parent && civic_address_key(old->own, CIVIC_LEVEL_BUILDING) ==
                              civic_address_key(location->address, CIVIC_LEVEL_BUILDING))) {
        db_moves_add(&im->moves, &im->before, location->id, location->id,
                     &location->binding->selector, location->origin);
    }
}

static void change_location(importer *im, const db_location *old, int64_t parent_id,
                            sheet_location *location) {
    db_store *store = im->store;
    if (im->has_named_waiting) {
        db_writer_flush(&im->writer);
        im->has_named_waiting = false;
    }
    db_difference_changed(im->import->changes, &im->before, old, location);
    check_move(im, old, parent_id, location);
    location->may_be_reused = !im->import->replace;
    if (!im->import->replace && !im->import->is_edit) {
        db_change_check_losses(store, old, location);
    }
    if (old->parent_id != parent_id || old->problem) {
        DB_RUN(store, "UPDATE location SET parent = ? WHERE id = ?",
               parent_id != 0 ? DB_NUMBER(parent_id) : DB_TEXT(NULL), DB_NUMBER(location->id));
    }
    db_location_clear_values(store, location->id);
    db_location_write_values(&im->writer, location->id, location->address, location->position);
    if (location->name) {
        base_buffer_put(&im->touched.changed, base_bytes_at(&location->id, sizeof location->id));
    }
}

static void write_location(importer *im, sheet_location *location) {
    const int64_t parent_id =
        location->parent ? refer_to(im, location->parent, "parent", location->origin) : 0;
    location->faulty |= location->parent && parent_id == 0;
    const bool has_new_remarks = location->jack && write_jack(im, location);
    db_location old;
    if (!existed(im, location->id)) {
        db_location_insert(&im->writer, location->id, location->name, parent_id);
        db_location_write_values(&im->writer, location->id, location->address, location->position);
        db_difference_added(im->import->changes, location);
    } else if (db_location_read(im->store, location->id, &old, &im->scratch) && !old.problem &&
               !has_new_remarks && old.parent_id == parent_id &&
               civic_address_equal(old.own, location->address) &&
               civic_position_equal(&old.own_position, location->position)) {
        im->import->changes->counts[DB_LOCATION][DB_UNCHANGED]++;
    } else {
        change_location(im, &old, parent_id, location);
    }
    im->has_named_waiting |= location->name != NULL;
}

static void remove_location(importer *im, int64_t id, const config_selector *bound_to) {
    db_difference_removed(im->import->changes, &im->before, id, bound_to);
    db_location_delete(im->store, id);
}

static void write_binding(importer *im, const sheet_binding *binding) {
    db_store *store = im->store;
    const config_selector *selector = &binding->selector;
    const int64_t id = binding->nameless ? binding->nameless->id
                                         : refer_to(im, binding->name, "location", binding->origin);
    if (id == 0) {
        return;
    }
    const db_binding old = im->touched.last_old_id > 0
                               ? db_binding_get(store, selector, &im->scratch)
                               : (db_binding){0};
    const db_binding now = {.location = id,
                            .selector = *selector,
                            .what = binding->what,
                            .jack = remark(im, binding->jack, old.jack),
                            .comment = remark(im, binding->comment, old.comment)};
    if (old.location == id && !old.problem && !binding->stored_port &&
        have_same_remarks(&old, &now)) {
        im->import->changes->counts[DB_BINDING][DB_UNCHANGED]++;
        return;
    }
    if (old.location != 0 && old.location != id && !binding->may_move && !im->import->replace) {
        db_typed_report_bound(store, selector, old.location, binding->origin);
        return;
    }
    db_difference_bound(im->import->changes, &im->before, binding, &old, &now);
    sheet_location *listed =
        binding->name ? sheet_inventory_location(im->import->inventory, binding->name) : NULL;
    if (old.location != id && listed && listed->may_be_reused) {
        listed->may_be_reused = false;
        db_change_check_reuse(store, im->import->inventory, id, binding);
    }
    if (old.location != 0 && old.location != id && selector->port.length > 0) {
        db_moves_add(&im->moves, &im->before, old.location, id, selector, binding->origin);
    }
    if (old.location != 0) {
        db_binding_delete(store, selector);
    }
    db_binding_insert(&im->writer, &now);
    if (old.location != 0 && old.location != id) {
        db_writer_flush(&im->writer); // A binding that waits may still need the old location.
        if (db_is_stranded(store, old.location)) {
            remove_location(im, old.location, selector);
        }
    }
}

// SQLite lets a scan go on while its current row is deleted.
static void remove_unlisted(importer *im) {
    db_store *store = im->store;
    sqlite3_stmt *row =
        DB_QUERY(store, "SELECT " DB_BINDING_COLUMNS " FROM binding WHERE location <= ?",
                 DB_NUMBER(im->touched.last_old_id));
    while (db_store_step(store, row)) {
        const db_binding binding = db_binding_read(row, &im->scratch);
        if (binding.problem || !sheet_inventory_binding(im->import->inventory, &binding.selector)) {
            const config_selector *selector = binding.problem ? NULL : &binding.selector;
            db_difference_unbound(im->import->changes, &im->before, &binding);
            DB_RUN(store, "DELETE FROM binding WHERE scope = ? AND value = ? AND port = ?",
                   DB_TEXT(base_arena_string(&im->scratch, db_column(row, 1))),
                   DB_TEXT(base_arena_string(&im->scratch, db_column(row, 2))),
                   DB_TEXT(base_arena_string(&im->scratch, db_column(row, 3))));
            if (db_is_stranded(store, binding.location)) {
                remove_location(im, binding.location, selector);
            }
        }
        base_arena_reset(&im->scratch);
    }
    row = DB_QUERY(store, "SELECT id FROM location WHERE id <= ?",
                   DB_NUMBER(im->touched.last_old_id));
    while (db_store_step(store, row)) {
        const int64_t id = sqlite3_column_int64(row, 0);
        if (!db_touched_is_listed(&im->touched, id)) {
            remove_location(im, id, NULL);
        }
    }
}

// The bindings after `last_own` are not the input's own: they only get their jacks' new rooms.
static size_t count_unmentioned(db_store *store, const sheet_inventory *inventory,
                                const sheet_binding *last_own) {
    base_map switches = {0};
    int64_t count = 0;
    bool is_own = true;
    for (const sheet_binding *binding = inventory->bindings; binding; binding = binding->next) {
        const config_selector *selector = &binding->selector;
        const bool is_port = selector->scope == CONFIG_SWITCH && selector->port.length > 0;
        bool is_new = false;
        if (is_port && is_own && !base_map_put(&switches, selector->value, 1, &is_new)) {
            db_store_out_of_memory(store);
        }
        if (is_new) {
            db_spelling name;
            db_binding_spell(&name, selector);
            count += db_store_number(store, DB_QUERY(store,
                                                     "SELECT count(*) FROM binding WHERE scope = "
                                                     "'switch' AND value = ? AND port != ''",
                                                     DB_TEXT(name.value)));
        }
        if (is_port && base_map_get(&switches, selector->value)) {
            count--;
        }
        is_own &= binding != last_own;
    }
    base_map_free(&switches);
    return count > 0 ? (size_t)count : 0;
}

static void show_progress(const importer *im, const char *activity, size_t done) {
    if (im->import->progress && done % PROGRESS_STEP == 0) {
        im->import->progress(activity, done);
    }
}

bool db_import_run(db_store *store, db_import *import) {
    importer im = {
        .store = store, .import = import, .writer = {.store = store}, .before = {.store = store}};
    config_switches switches;
    db_describe(store, import, &switches);
    const sheet_binding *last_own = db_jacks_join(store, import, &switches);
    if (import->inventory->arena.failed) {
        db_store_out_of_memory(store);
    }
    store->failed |= import->inventory->is_too_large;
    assign_ids(&im);
    size_t done = 0;
    for (sheet_location *location = import->inventory->locations; location && !store->failed;
         location = location->next) {
        write_location(&im, location);
        base_arena_reset(&im.scratch);
        show_progress(&im, "locations written", ++done);
    }
    db_writer_flush(&im.writer);
    done = 0;
    for (const sheet_binding *binding = import->inventory->bindings; binding && !store->failed;
         binding = binding->next) {
        write_binding(&im, binding);
        base_arena_reset(&im.scratch);
        show_progress(&im, "bindings written", ++done);
    }
    db_writer_flush(&im.writer);
    if (import->replace && !import->inventory->locations && im.touched.last_old_id > 0) {
        base_error(store->findings, base_origin_in(store->path, 0),
                   "the input has no location, so --replace would remove them all; check the "
                   "input, or delete the database");
    } else if (import->replace) {
        remove_unlisted(&im);
    }
    if (im.scratch.failed || im.touched.changed.failed || import->inventory->arena.failed) {
        db_store_out_of_memory(store);
    }
    db_affected_check(store, import, &im.touched);
    db_moves_report(&im.moves, store);
    if (store->findings->errors == 0) {
        db_overlap_check(store, &switches, import->inventory);
    }
    if (im.touched.last_old_id > 0 && last_own && !import->replace && !import->is_edit) {
        import->changes->unmentioned = count_unmentioned(store, import->inventory, last_own);
    }

    config_switches_free(&switches);
    db_resolver_free(&im.before);
    base_arena_free(&im.scratch);
    base_map_free(&im.touched.listed);
    base_buffer_free(&im.touched.changed);
    size_t differences = 0;
    for (db_outcome outcome = DB_ADDED; outcome < DB_UNCHANGED; outcome++) {
        for (db_kind kind = 0; kind < DB_KIND_COUNT; kind++) {
            differences += import->changes->counts[kind][outcome];
        }
    }
    return differences > 0 || import->has_ended_repair;
}
