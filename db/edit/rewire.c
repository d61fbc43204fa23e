// SPDX-License-Identifier: MPL-2.0
#include "db/edit/rewire.h"

#include "base/tool/list.h"
#include "db/edit/difference.h"
#include "db/edit/repairs.h"
#include "db/edit/rows.h"
#include "db/find/standing.h"

#define FORMER_LABEL "was on "

const char *db_former_label(base_buffer *out, const char *switch_name, const char *port) {
    base_buffer_printf(out, FORMER_LABEL "%s%s%s", switch_name, switch_name[0] ? " " : "", port);
    return base_buffer_string(out);
}

typedef struct {
    db_store *store;
    db_changes *changes;
    const db_rewiring *rewiring;
    db_resolver resolver;
    db_writer writer;
} rewirer;

static bool stays(const db_move *move) {
    return !db_is_off_port(&move->jack) && config_selector_equal(&move->jack.selector, &move->to);
}

static void mark_port(const rewirer *r, const config_selector *port, int64_t since) {
    db_spelling s;
    db_binding_spell(&s, port);
    DB_RUN(r->store, "INSERT OR REPLACE INTO repaired_port VALUES (?, ?, ?, ?, ?)",
           DB_TEXT(config_part_names[port->scope]), DB_TEXT(s.value), DB_TEXT(s.port),
           DB_NUMBER(since), DB_NUMBER(r->rewiring->now));
}

static void take_off(rewirer *r, const db_binding *jack) {
    if (db_is_off_port(jack)) {
        DB_RUN(r->store, "DELETE FROM jack WHERE location = ?", DB_NUMBER(jack->location));
        return;
    }
    db_difference_unbound(r->changes, &r->resolver, jack);
    db_binding_delete(r->store, &jack->selector);
    mark_port(r, &jack->selector, r->rewiring->now);
}

static void put_on(rewirer *r, db_binding jack, const config_selector *port) {
    const db_location *location = db_location_get(&r->resolver, jack.location);
    sheet_location own = {.parent = db_location_nearest_name(location)};
    const sheet_binding listed = {
        .selector = *port, .name = location->name, .nameless = location->name ? NULL : &own};
    jack.selector = *port;
    jack.jack = strncmp(jack.jack, FORMER_LABEL, strlen(FORMER_LABEL)) == 0 ? "" : jack.jack;
    db_difference_bound(r->changes, &r->resolver, &listed, &(db_binding){0}, &jack);
    db_binding_insert(&r->writer, &jack);
    db_writer_flush(&r->writer);
}

// A jack on no port has a location of its own. Returns its id.
static int64_t unplace(rewirer *r, db_binding jack) {
    const db_location *location = db_location_get(&r->resolver, jack.location);
    if (location->name) {
        jack.location = db_store_number(
            r->store, db_store_query(r->store, "SELECT max(id) + 1 FROM location", NULL, 0));
        db_location_insert(&r->writer, jack.location, NULL, location->id);
        db_writer_flush(&r->writer);
    }
    BASE_BUFFER(label, DB_FORMER_LABEL_MAX);
    db_spelling s;
    db_binding_spell(&s, &jack.selector);
    const bool has_switch =
        jack.selector.scope == CONFIG_SWITCH || jack.selector.scope == CONFIG_RELAY;
    jack.jack =
        jack.jack[0] ? jack.jack : db_former_label(&label, has_switch ? s.value : "", s.port);
    jack.standing = DB_UNPLACED;
    db_jack_write(r->store, &jack);
    return jack.location;
}

static bool describe(const rewirer *r) {
    sheet_inventory inventory = {0};
    const config_parts parts = {.texts[CONFIG_SWITCH] = r->rewiring->switch_name};
    sheet_switch_row_read(&inventory.switches, &r->rewiring->description, &parts,
                          base_origin_in(r->store->path, 0), r->store->findings);
    db_repairs_remember_switch(r->store, inventory.switches.first);
    db_import import = {.inventory = &inventory,
                        .checker = r->rewiring->checker,
                        .is_edit = true,
                        .changes = r->changes};
    const bool has_changed = db_import_run(r->store, &import);
    sheet_inventory_free(&inventory);
    return has_changed;
}

bool db_rewire(db_store *store, db_changes *changes, const db_rewiring *rewiring) {
    rewirer r = {store, changes, rewiring, .resolver.store = store, .writer.store = store};
    base_buffer memories = {0}; // For each move, its row of the table `repair`.
    bool has_changed = false;
    for (size_t i = 0; i < rewiring->move_count; i++) {
        const db_move *move = &rewiring->moves[i];
        const int64_t memory = stays(move) ? 0 : db_repairs_remember(&r.resolver, &move->jack);
        BASE_LIST_ADD(&memories, memory);
        if (!stays(move)) {
            take_off(&r, &move->jack);
            has_changed = true;
        }
    }
    if (memories.failed) {
        db_store_out_of_memory(store);
    }
    has_changed |= rewiring->switch_name && describe(&r);
    for (size_t i = 0; memories.data && i < rewiring->move_count && !store->failed; i++) {
        const db_move *move = &rewiring->moves[i];
        const int64_t memory = BASE_LIST_ITEMS(&memories, int64_t)[i];
        if (move->to.port.length == 0) {
            db_repairs_settle(store, memory, &move->to, unplace(&r, move->jack));
            continue;
        }
        mark_port(&r, &move->to, move->since);
        if (!stays(move)) {
            put_on(&r, move->jack, &move->to);
            db_repairs_settle(store, memory, &move->to, 0);
        }
    }
    base_buffer_free(&memories);
    db_resolver_free(&r.resolver);
    return has_changed;
}
