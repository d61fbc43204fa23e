// SPDX-License-Identifier: MPL-2.0
#include "db/scan.h"

// The rows of one table, in the order of the location's id in their first column.
typedef struct {
    sqlite3_stmt *row;
    bool has_row;
    int64_t id;
} cursor;

typedef struct {
    db_store *store;
    const config_switches *switches;
    cursor locations;
    cursor elements;
    cursor positions;
    cursor bindings;
    db_resolver resolver;
    base_arena scratch;
    base_buffer found; // Of db_binding.
} scan;

static void advance(db_store *store, cursor *c) {
    c->has_row = db_store_step(store, c->row);
    c->id = c->has_row ? sqlite3_column_int64(c->row, 0) : 0;
}

static cursor open_cursor(db_store *store, const char *query) {
    cursor c = {.row = db_store_query(store, query, NULL, 0)};
    advance(store, &c);
    return c;
}

static void read_location(scan *s, db_location *location, civic_draft *own, civic_draft *whole) {
    db_location_start(location, s->locations.row, own, &s->scratch);
    for (; s->elements.has_row && s->elements.id <= location->id; advance(s->store, &s->elements)) {
        if (s->elements.id == location->id) {
            db_location_add_element(location, s->elements.row, own, &s->scratch);
        }
    }
    for (; s->positions.has_row && s->positions.id <= location->id;
         advance(s->store, &s->positions)) {
        if (s->positions.id == location->id) {
            db_location_add_position(location, s->positions.row, &s->scratch);
        }
    }
    db_location_complete(&s->resolver, location, whole, &s->scratch);
    advance(s->store, &s->locations);
}

static bool visit_next(scan *s, db_visitor *visit, void *context) {
    db_location location;
    civic_draft own;
    civic_draft whole;
    if (s->locations.has_row && (!s->bindings.has_row || s->locations.id <= s->bindings.id)) {
        read_location(s, &location, &own, &whole);
    } else {
        db_location_read(s->store, s->bindings.id, &location, &s->scratch);
    }
    s->found.length = 0;
    for (; s->bindings.has_row && s->bindings.id == location.id; advance(s->store, &s->bindings)) {
        db_binding binding = db_binding_read(s->bindings.row, &s->scratch);
        db_binding_describe(&binding, s->switches, &s->scratch);
        base_buffer_put(&s->found, base_bytes_at(&binding, sizeof binding));
    }
    if (s->scratch.failed || s->found.failed) {
        db_store_out_of_memory(s->store);
    }
    // Only a file whose rows are out of order gets here without a payload or a problem.
    if (!location.problem && location.payload.length == 0) {
        location.problem = "its rows are out of order; the file is damaged, so restore it";
        location.culprit = &location;
    }
    return !s->store->failed && visit(context, &location, (const db_binding *)s->found.data,
                                      s->found.length / sizeof(db_binding));
}

bool db_scan(db_store *store, config_switches *switches, db_visitor *visit, void *context) {
    db_switches_load(store, switches);
    scan s = {
        .store = store,
        .switches = switches,
        .locations = open_cursor(store, "SELECT id, name, parent FROM location ORDER BY id"),
        .elements = open_cursor(
            store, "SELECT location, lang, name, value FROM element ORDER BY location, position"),
        .positions = store->format > 1 ? open_cursor(store, "SELECT " DB_POSITION_COLUMNS
                                                            " FROM position ORDER BY location")
                                       : (cursor){0},
        .bindings = open_cursor(store, DB_BINDINGS(store, "ORDER BY location, scope, value, port")),
        .resolver = {.store = store},
    };
    bool ok = true;
    while (ok && (s.locations.has_row || s.bindings.has_row)) {
        ok = visit_next(&s, visit, context);
        base_arena_reset(&s.scratch);
    }
    db_resolver_free(&s.resolver);
    base_arena_free(&s.scratch);
    base_buffer_free(&s.found);
    return ok && !store->failed;
}

size_t db_report_invalid(const db_store *store, const db_location *location,
                         const db_binding bindings[], size_t count, db_severity severity) {
    size_t problems = 0;
    if (location->problem) {
        BASE_BUFFER(text, 4 * BASE_MESSAGE_MAX);
        db_location_explain_problem(&text, location);
        db_store_report(store, base_buffer_string(&text), severity);
        problems++;
    }
    for (size_t i = 0; i < count; i++) {
        if (bindings[i].problem) {
            db_store_report(store, bindings[i].problem, severity);
            problems++;
        }
    }
    return problems;
}
