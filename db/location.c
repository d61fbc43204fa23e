// SPDX-License-Identifier: MPL-2.0
#include "db/location.h"

#include "base/text.h"
#include "civic/payload.h"

static const char too_deep[] =
    "its parents form a cycle or a chain of more than the limit of 16 locations; shorten the chain";

static void set_problem(db_location *location, const char *problem, base_arena *arena) {
    if (!location->problem) {
        location->problem = base_arena_string(arena, base_bytes_of(problem));
        location->culprit = location;
    }
}

void db_location_start(db_location *location, sqlite3_stmt *row, civic_draft *own,
                       base_arena *arena) {
    const int parent_type = sqlite3_column_type(row, 2);
    *location = (db_location){.id = sqlite3_column_int64(row, 0),
                              .parent_id = sqlite3_column_int64(row, 2)};
    own->count = 0;
    location->own = civic_draft_address(own);
    if (sqlite3_column_type(row, 1) != SQLITE_NULL) {
        BASE_BUFFER(name, 4 * CIVIC_VALUE_MAX);
        base_text_escape(&name, db_column(row, 1));
        location->name = base_arena_string(arena, base_buffer_bytes(&name));
    }
    if (parent_type != SQLITE_INTEGER && parent_type != SQLITE_NULL) {
        set_problem(location, "its parent is no location's id; correct it", arena);
    }
    if (location->id <= 0) {
        set_problem(location, "its id is not above 0; give it another", arena);
    }
}

void db_location_add_element(db_location *location, sqlite3_stmt *row, civic_draft *own,
                             base_arena *arena) {
    base_first_error first;
    base_findings *findings = base_first_error_start(&first);
    const base_bytes lang = db_column(row, 1);
    const base_bytes name = db_column(row, 2);
    civic_field field = {.element = civic_element_named(name, arena),
                         .lang = base_arena_string(arena, lang)};
    if (!field.element) {
        base_error(findings, BASE_NOWHERE, "'%.300s' is no element; correct its name",
                   (const char *)name.data);
    } else if (lang.length > 0 && !civic_language_is_valid(lang)) {
        base_error(findings, BASE_NOWHERE, "'%.300s' is no language tag; correct it", field.lang);
    } else if (civic_field_set(&field, db_column(row, 3), arena, BASE_NOWHERE, findings)) {
        civic_draft_add(own, field, BASE_NOWHERE, findings);
    }
    if (findings->errors > 0) {
        set_problem(location, first.message, arena);
    }
    location->own = civic_draft_address(own);
}

void db_location_add_position(db_location *location, sqlite3_stmt *row, base_arena *arena) {
    for (int column = 1; column <= 3; column++) {
        if (sqlite3_column_type(row, column) == SQLITE_TEXT ||
            sqlite3_column_type(row, column) == SQLITE_BLOB) {
            set_problem(location, "its position is no number; correct it", arena);
        }
    }
    const base_bytes elin = db_column(row, 4);
    civic_position *own = &location->own_position;
    *own = (civic_position){.has_point = sqlite3_column_type(row, 1) != SQLITE_NULL,
                            .latitude = sqlite3_column_double(row, 1),
                            .longitude = sqlite3_column_double(row, 2),
                            .radius = sqlite3_column_double(row, 3)};
    memcpy(own->elin, elin.data, elin.length <= CIVIC_ELIN_MAX ? elin.length : 0);
    const char *problem = own->has_point != (sqlite3_column_type(row, 2) != SQLITE_NULL) ||
                                  elin.length > CIVIC_ELIN_MAX
                              ? "its position is incomplete, or its ELIN too long; correct it"
                              : civic_position_problem(own);
    if (problem) {
        set_problem(location, problem, arena);
        *own = (civic_position){0};
    }
}

static void lay_over(db_location *location, const db_location *parent, civic_draft *whole,
                     base_arena *arena) {
    location->parent = parent;
    location->depth = parent ? parent->depth + 1 : 1;
    location->address = location->own;
    location->position = location->own_position;
    if (parent && !civic_position_is_empty(&parent->position) &&
        !civic_address_contradicts(parent->address, location->own, CIVIC_LEVEL_STREET)) {
        civic_position_inherit(&location->position, &parent->position);
    }
    if (parent && parent->problem && !location->problem) {
        location->problem = parent->problem;
        location->culprit = parent->problem == too_deep ? location : parent->culprit;
    } else if (parent && !parent->name) {
        set_problem(location, "its parent has no name; give it one", arena);
    } else if (location->depth > DB_DEPTH_MAX) {
        set_problem(location, too_deep, arena);
    }
    if (location->problem) {
        return;
    }
    base_first_error first;
    base_findings *findings = base_first_error_start(&first);
    if (parent &&
        civic_draft_inherit(whole, parent->address, location->own, BASE_NOWHERE, findings)) {
        location->address = civic_draft_address(whole);
    }
    BASE_BUFFER(payload, CIVIC_PAYLOAD_MAX);
    if (findings->errors == 0 && civic_payload_encode(&payload, location->address,
                                                      CIVIC_WHAT_CLIENT, BASE_NOWHERE, findings)) {
        const void *copy = base_arena_copy(arena, payload.data, payload.length);
        location->payload = base_bytes_at(copy, copy ? payload.length : 0);
    } else {
        set_problem(location, first.message, arena);
    }
}

void db_location_complete(db_resolver *resolver, db_location *location, civic_draft *whole,
                          base_arena *arena) {
    lay_over(location,
             location->parent_id != 0 ? db_location_get(resolver, location->parent_id) : NULL,
             whole, arena);
}

bool db_location_read(db_store *store, int64_t id, db_location *location, base_arena *arena) {
    sqlite3_stmt *row =
        DB_QUERY(store, "SELECT id, name, parent FROM location WHERE id = ?", DB_NUMBER(id));
    if (!db_store_step(store, row)) {
        *location = (db_location){.id = id};
        set_problem(location, "it does not exist; import it again, or remove what points to it",
                    arena);
        return false;
    }
    civic_draft own;
    db_location_start(location, row, &own, arena);
    row = DB_QUERY(
        store,
        "SELECT location, lang, name, value FROM element WHERE location = ? ORDER BY position",
        DB_NUMBER(id));
    while (db_store_step(store, row)) {
        db_location_add_element(location, row, &own, arena);
    }
    location->own = civic_address_copy(location->own, arena);
    row = store->format > 1
              ? DB_QUERY(store, "SELECT " DB_POSITION_COLUMNS " FROM position WHERE location = ?",
                         DB_NUMBER(id))
              : NULL;
    if (row && db_store_step(store, row)) {
        db_location_add_position(location, row, arena);
    }
    return true;
}

static db_location *cached(const db_resolver *resolver, int64_t id) {
    return base_map_get(&resolver->cache, base_bytes_at(&id, sizeof id));
}

// Lists `id` and its ancestors up to the first that is cached, and returns how many. If they come
// round to one of the list again, `*cycle_from` is its index.
static size_t climb(db_resolver *resolver, int64_t id, int64_t chain[DB_DEPTH_MAX + 1],
                    size_t *cycle_from) {
    size_t count = 0;
    while (id != 0 && count <= DB_DEPTH_MAX && !cached(resolver, id)) {
        for (size_t i = 0; i < count; i++) {
            if (chain[i] == id) {
                *cycle_from = i;
                return count;
            }
        }
        chain[count++] = id;
        id = db_store_number(
            resolver->store,
            DB_QUERY(resolver->store, "SELECT parent FROM location WHERE id = ?", DB_NUMBER(id)));
    }
    return count;
}

const db_location *db_location_get(db_resolver *resolver, int64_t id) {
    static const db_location unreachable = {.problem = too_deep, .culprit = &unreachable};
    const db_location *known = cached(resolver, id);
    if (known) {
        return known;
    }
    int64_t chain[DB_DEPTH_MAX + 1];
    size_t cycle_from = SIZE_MAX;
    const size_t count = climb(resolver, id, chain, &cycle_from);
    // Of too long a chain only the start is known to be too deep; the rest may be sound.
    const bool overlong = count > DB_DEPTH_MAX;
    for (size_t i = overlong ? 1 : count; i-- > 0;) {
        db_location *location = base_map_put(&resolver->cache, base_bytes_at(&chain[i], sizeof id),
                                             sizeof *location, NULL);
        if (!location) {
            db_store_out_of_memory(resolver->store);
            return &unreachable;
        }
        db_location_read(resolver->store, chain[i], location, &resolver->arena);
        if (i >= cycle_from) {
            set_problem(location, "it is its own ancestor; break the cycle of parents",
                        &resolver->arena);
        }
        civic_draft whole;
        lay_over(location, overlong ? &unreachable : cached(resolver, location->parent_id), &whole,
                 &resolver->arena);
        location->address = civic_address_copy(location->address, &resolver->arena);
        known = location;
    }
    if (resolver->arena.failed) {
        db_store_out_of_memory(resolver->store);
    }
    return known && !resolver->arena.failed ? known : &unreachable;
}

void db_location_label(base_buffer *out, const db_location *location) {
    if (location->name) {
        base_buffer_printf(out, "location '%s'", location->name);
    } else if (location->parent && location->parent->name) {
        base_buffer_printf(out, "nameless location %lld in '%s'", (long long)location->id,
                           location->parent->name);
    } else {
        base_buffer_printf(out, "location %lld", (long long)location->id);
    }
}

void db_location_explain_problem(base_buffer *out, const db_location *location) {
    db_location_label(out, location);
    base_buffer_text(out, " is invalid");
    if (location->culprit != location) {
        base_buffer_text(out, " through its ancestor, ");
        db_location_label(out, location->culprit);
    }
    base_buffer_printf(out, ": %s", location->problem);
}

void db_resolver_free(db_resolver *resolver) {
    base_map_free(&resolver->cache);
    base_arena_free(&resolver->arena);
}
