// SPDX-License-Identifier: MPL-2.0
#include "db/edit/scratch.h"

#include <errno.h>

// docs/reference/database.md explains the tables. There are no CHECK constraints: whoever reads a
// row checks it, so that one bad edit costs one location and not the file. Each script leads from
// the format before it to its own.
static const char *const migrations[DB_FORMAT] = {
    "CREATE TABLE location (\n"
    "  id INTEGER PRIMARY KEY,\n"
    "  name TEXT,\n"
    "  parent INTEGER REFERENCES location\n"
    ");\n"
    "CREATE UNIQUE INDEX location_name ON location (name) WHERE name IS NOT NULL;\n"
    "CREATE INDEX location_parent ON location (parent);\n"
    "CREATE TABLE element (\n"
    "  location INTEGER NOT NULL REFERENCES location,\n"
    "  position INTEGER NOT NULL,\n"
    "  lang TEXT NOT NULL DEFAULT '',\n"
    "  name TEXT NOT NULL,\n"
    "  value TEXT NOT NULL,\n"
    "  PRIMARY KEY (location, position)\n"
    ") WITHOUT ROWID;\n"
    "CREATE TABLE binding (\n"
    "  location INTEGER NOT NULL REFERENCES location,\n"
    "  scope TEXT NOT NULL,\n"
    "  value TEXT NOT NULL DEFAULT '',\n"
    "  port TEXT NOT NULL DEFAULT '',\n"
    "  what INTEGER NOT NULL DEFAULT 2,\n"
    "  PRIMARY KEY (location, scope, value, port)\n"
    ") WITHOUT ROWID;\n"
    "CREATE UNIQUE INDEX binding_selector ON binding (scope, value, port);\n",

    "ALTER TABLE binding ADD COLUMN jack TEXT NOT NULL DEFAULT '';\n"
    "ALTER TABLE binding ADD COLUMN note TEXT NOT NULL DEFAULT '';\n"
    "CREATE TABLE switch (\n"
    "  name TEXT PRIMARY KEY,\n"
    "  format TEXT NOT NULL DEFAULT 'text'\n"
    ") WITHOUT ROWID;\n"
    "CREATE TABLE switch_alias (\n"
    "  switch TEXT NOT NULL REFERENCES switch,\n"
    "  kind TEXT NOT NULL,\n"
    "  value TEXT NOT NULL,\n"
    "  PRIMARY KEY (switch, kind, value)\n"
    ") WITHOUT ROWID;\n"
    "CREATE TABLE position (\n"
    "  location INTEGER PRIMARY KEY REFERENCES location,\n"
    "  latitude REAL,\n"
    "  longitude REAL,\n"
    "  radius REAL,\n"
    "  elin TEXT\n"
    ");\n"
    "CREATE TABLE history (\n"
    "  id INTEGER PRIMARY KEY,\n"
    "  time INTEGER NOT NULL,\n"
    "  user TEXT NOT NULL,\n"
    "  command TEXT NOT NULL,\n"
    "  files TEXT NOT NULL,\n"
    "  summary TEXT NOT NULL,\n"
    "  is_whole INTEGER NOT NULL,\n"
    "  digest TEXT NOT NULL\n"
    ");\n"
    "CREATE TABLE history_change (\n"
    "  history INTEGER NOT NULL REFERENCES history,\n"
    "  position INTEGER NOT NULL,\n"
    "  action TEXT NOT NULL,\n"
    "  kind TEXT NOT NULL,\n"
    "  subject TEXT NOT NULL,\n"
    "  location TEXT,\n"
    "  property TEXT,\n"
    "  old TEXT,\n"
    "  new TEXT,\n"
    "  PRIMARY KEY (history, position)\n"
    ") WITHOUT ROWID;\n",

    "CREATE TABLE jack (\n"
    "  location INTEGER PRIMARY KEY REFERENCES location,\n"
    "  label TEXT NOT NULL,\n"
    "  note TEXT NOT NULL DEFAULT '',\n"
    "  what INTEGER NOT NULL DEFAULT 2,\n"
    "  standing TEXT NOT NULL DEFAULT 'spare'\n"
    ");\n"
    "CREATE TABLE repair (\n"
    "  id INTEGER PRIMARY KEY,\n"
    "  scope TEXT NOT NULL,\n"
    "  value TEXT NOT NULL,\n"
    "  port TEXT NOT NULL,\n"
    "  label TEXT NOT NULL,\n"
    "  room INTEGER NOT NULL,\n"
    "  new_scope TEXT NOT NULL DEFAULT '',\n"
    "  new_value TEXT NOT NULL DEFAULT '',\n"
    "  new_port TEXT NOT NULL DEFAULT '',\n"
    "  location INTEGER NOT NULL DEFAULT 0\n"
    ");\n"
    "CREATE TABLE repaired_port (\n"
    "  scope TEXT NOT NULL,\n"
    "  value TEXT NOT NULL,\n"
    "  port TEXT NOT NULL,\n"
    "  since INTEGER NOT NULL,\n"
    "  made INTEGER NOT NULL,\n"
    "  PRIMARY KEY (scope, value, port)\n"
    ") WITHOUT ROWID;\n"
    "CREATE TABLE repaired_switch (\n"
    "  switch TEXT NOT NULL,\n"
    "  property INTEGER NOT NULL,\n"
    "  old INTEGER NOT NULL,\n"
    "  PRIMARY KEY (switch, property)\n"
    ") WITHOUT ROWID;\n" DB_DROP_STRICT,
};

static bool begin_writing(db_store *store) {
    // A scratch copy needs no journal: it is synced once, before it takes the file's place.
    if (!db_store_run_script(
            store, "PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size "
                   "= -131072; BEGIN")) {
        return false;
    }
    store->format = db_store_number(store, db_store_query(store, "PRAGMA user_version", NULL, 0));
    for (; store->format >= 0 && store->format < DB_FORMAT; store->format++) {
        db_store_run_script(store, migrations[store->format]);
    }
    BASE_BUFFER(marks, 128);
    base_buffer_printf(&marks, "PRAGMA application_id = %d; PRAGMA user_version = %d",
                       DB_APPLICATION_ID, DB_FORMAT);
    return db_store_run_script(store, base_buffer_string(&marks));
}

bool db_scratch_open(db_store *store, const char *scratch, const char *path,
                     base_findings *findings) {
    return db_store_connect(store, scratch, path, findings) && begin_writing(store);
}

bool db_scratch_copy(db_store *store, db_store *original) {
    sqlite3_backup *backup = sqlite3_backup_init(store->sql, "main", original->sql, "main");
    if (backup) {
        sqlite3_backup_step(backup, -1);
    }
    return ((backup && sqlite3_backup_finish(backup) == SQLITE_OK) || db_store_fail_sql(store)) &&
           db_store_finish(original);
}

bool db_scratch_open_trial(db_store *store, const char *path, base_findings *findings) {
    bool ok = db_store_connect(store, ":memory:", path, findings);
    if (ok && path && db_file_state_of(path).error != ENOENT) {
        db_store original;
        ok = db_store_open(&original, path, findings) && db_scratch_copy(store, &original);
        db_store_close(&original);
    }
    return ok && begin_writing(store);
}
