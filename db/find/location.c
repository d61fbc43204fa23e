// SPDX-License-Identifier: MPL-2.0
#include "db/find/location.h"

int64_t db_location_id(db_store *store, const char *name) {
    return db_store_number(
        store, DB_QUERY(store, "SELECT id FROM location WHERE name = ?", DB_TEXT(name)));
}

int64_t db_location_require(db_store *store, const char *name, base_origin origin) {
    const int64_t id = db_location_id(store, name);
    if (id != 0) {
        return id;
    }
    sqlite3_stmt *other =
        DB_QUERY(store, "SELECT name FROM location WHERE name = ? COLLATE NOCASE", DB_TEXT(name));
    if (db_store_step(store, other)) {
        base_error(store->findings, origin,
                   "there is no location '%s'; letter case matters, so write '%s'", name,
                   (const char *)db_column(other, 0).data);
    } else if (!store->failed) {
        base_error(
            store->findings, origin,
            "there is no location '%s'; import it first, or see 'kea-civic list' for the names",
            name);
    }
    return 0;
}

bool db_location_is_bound(db_store *store, int64_t id) {
    return db_store_number(store, DB_QUERY(store, "SELECT 1 FROM binding WHERE location = ?",
                                           DB_NUMBER(id))) != 0;
}

bool db_location_has_children(db_store *store, int64_t id) {
    return db_store_number(store, DB_QUERY(store, "SELECT 1 FROM location WHERE parent = ?",
                                           DB_NUMBER(id))) != 0;
}

bool db_location_is_only_parent(db_store *store, int64_t id) {
    return !db_location_is_bound(store, id) && db_location_has_children(store, id);
}

bool db_is_stranded(db_store *store, int64_t id) {
    return db_store_number(store, DB_QUERY(store, "SELECT name IS NULL FROM location WHERE id = ?",
                                           DB_NUMBER(id))) &&
           !db_location_is_bound(store, id) && !db_location_has_children(store, id);
}
