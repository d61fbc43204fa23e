// SPDX-License-Identifier: MPL-2.0
#include "watch/schema.h"

#include "db/edit/scratch.h"
#include "watch/place.h"

// Each script leads from the format before it to its own.
static const char *const migrations[WATCH_FORMAT] = {
    "CREATE TABLE state (\n"
    "  time INTEGER NOT NULL,\n"
    "  settled INTEGER NOT NULL,\n"
    "  patience INTEGER NOT NULL,\n"
    "  inventory TEXT NOT NULL\n"
    ");\n"
    "INSERT INTO state VALUES (0, 0, 0, '');\n"
    "CREATE TABLE server (\n"
    "  id INTEGER PRIMARY KEY,\n"
    "  socket TEXT NOT NULL UNIQUE,\n"
    "  answered INTEGER NOT NULL DEFAULT 0\n"
    ");\n"
    "CREATE TABLE watched (\n"
    "  family INTEGER NOT NULL,\n"
    "  since INTEGER NOT NULL,\n"
    "  until INTEGER NOT NULL,\n"
    "  goes_on INTEGER NOT NULL\n"
    ");\n"
    "CREATE TABLE place (\n"
    "  id INTEGER PRIMARY KEY,\n"
    "  switch TEXT NOT NULL,\n"
    "  port TEXT NOT NULL,\n"
    "  jack TEXT NOT NULL,\n"
    "  room TEXT NOT NULL,\n"
    "  street TEXT NOT NULL,\n"
    "  subnet_street TEXT NOT NULL,\n"
    "  jack_key INTEGER NOT NULL,\n"
    "  room_key INTEGER NOT NULL,\n"
    "  flags INTEGER NOT NULL,\n"
    "  location TEXT NOT NULL,\n"
    "  payload TEXT NOT NULL,\n"
    "  answer TEXT NOT NULL\n"
    ");\n"
    "CREATE TABLE stay (\n"
    "  client TEXT NOT NULL,\n"
    "  serial INTEGER NOT NULL,\n"
    "  since INTEGER NOT NULL,\n"
    "  until INTEGER,\n"
    "  heard INTEGER NOT NULL,\n"
    "  place INTEGER NOT NULL REFERENCES place,\n"
    "  server INTEGER NOT NULL REFERENCES server,\n"
    "  doubt INTEGER REFERENCES doubt,\n"
    "  address TEXT NOT NULL,\n"
    "  mac TEXT NOT NULL,\n"
    "  sent TEXT NOT NULL,\n"
    "  PRIMARY KEY (client, serial)\n"
    ") WITHOUT ROWID;\n"
    "CREATE INDEX stay_address ON stay (address);\n"
    "CREATE INDEX stay_mac ON stay (mac);\n"
    "CREATE INDEX stay_doubt ON stay (doubt) WHERE doubt IS NOT NULL;\n"
    "CREATE TABLE switch (\n"
    "  name TEXT PRIMARY KEY,\n"
    "  listed INTEGER NOT NULL,\n"
    "  last_client INTEGER NOT NULL DEFAULT 0\n"
    ") WITHOUT ROWID;\n"
    "CREATE TABLE doubt (\n"
    "  id INTEGER PRIMARY KEY AUTOINCREMENT,\n"
    "  subject TEXT UNIQUE,\n"
    "  kind TEXT NOT NULL,\n"
    "  switch TEXT NOT NULL,\n"
    "  since INTEGER NOT NULL,\n"
    "  clients INTEGER NOT NULL,\n"
    "  message TEXT NOT NULL,\n"
    "  state TEXT NOT NULL,\n"
    "  ended INTEGER\n"
    ");\n"
    "CREATE TABLE doubted (\n"
    "  doubt INTEGER NOT NULL REFERENCES doubt,\n"
    "  switch TEXT NOT NULL,\n"
    "  port TEXT NOT NULL,\n"
    "  PRIMARY KEY (doubt, switch, port)\n"
    ") WITHOUT ROWID;\n"
    "CREATE TABLE test (\n"
    "  switch TEXT NOT NULL,\n"
    "  port TEXT NOT NULL,\n"
    "  jack TEXT NOT NULL,\n"
    "  room TEXT NOT NULL,\n"
    "  jack_key INTEGER NOT NULL,\n"
    "  room_key INTEGER NOT NULL,\n"
    "  sent TEXT NOT NULL,\n"
    "  time INTEGER NOT NULL,\n"
    "  user TEXT NOT NULL,\n"
    "  claim TEXT NOT NULL,\n"
    "  doubt INTEGER REFERENCES doubt,\n"
    "  PRIMARY KEY (switch, port)\n"
    ") WITHOUT ROWID;\n",

    "ALTER TABLE state ADD COLUMN keep INTEGER NOT NULL DEFAULT 0;\n"
    "ALTER TABLE stay ADD COLUMN named INTEGER NOT NULL DEFAULT 0;\n"
    "ALTER TABLE stay ADD COLUMN link INTEGER NOT NULL DEFAULT 0;\n"
    "ALTER TABLE stay ADD COLUMN hostname TEXT NOT NULL DEFAULT '';\n"
    "ALTER TABLE stay ADD COLUMN is_excepted INTEGER NOT NULL DEFAULT 0;\n"
    "ALTER TABLE test ADD COLUMN payload TEXT NOT NULL DEFAULT '';\n"
    "ALTER TABLE test ADD COLUMN conditions TEXT NOT NULL DEFAULT '';\n"
    "CREATE INDEX doubted_switch ON doubted (switch);\n"
    "CREATE TABLE unplaced (key INTEGER PRIMARY KEY);\n"
    "CREATE TABLE repaired (\n"
    "  switch TEXT NOT NULL,\n"
    "  port TEXT NOT NULL,\n"
    "  is_label INTEGER NOT NULL,\n"
    "  since INTEGER NOT NULL,\n"
    "  made INTEGER NOT NULL\n"
    ");\n"
    "CREATE TABLE mended (\n"
    "  doubt INTEGER NOT NULL REFERENCES doubt,\n"
    "  parent TEXT NOT NULL,\n"
    "  jack TEXT NOT NULL,\n"
    "  room TEXT NOT NULL,\n"
    "  old_switch TEXT NOT NULL,\n"
    "  old_port TEXT NOT NULL,\n"
    "  switch TEXT NOT NULL,\n"
    "  port TEXT NOT NULL\n"
    ");\n"
    // Format 1 did not store --keep, and whatever it has kept was meant to be.
    "UPDATE state SET settled = iif(settled = 0, 3 * 86400, settled), keep = "
    "max(90 "
    "* 86400, time - ifnull((SELECT min(since) FROM watched), time));"
    // Its witnesses stay witnesses.
    "UPDATE stay SET link = ifnull(until, since) - since WHERE client IN (SELECT client FROM stay "
    "JOIN doubt ON doubt.id = stay.doubt WHERE stay.doubt IS NOT NULL AND state = 'open');"
    "UPDATE doubt SET state = 'gone' WHERE state = 'applied';"
    "INSERT OR IGNORE INTO doubted SELECT id, switch, '' FROM doubt WHERE kind IN ('repatched', "
    "'replaced', 'other-building');"
    "UPDATE test SET payload = ifnull((SELECT payload FROM place WHERE place.room_key = "
    "test.room_key AND place.jack_key = test.jack_key), '') WHERE room_key != 0;" DB_DROP_STRICT,
};

// Format 1 told buildings apart by fewer elements.
static void renew_keys(db_store *logbook, const char *select, const char *update) {
    base_arena arena = {0};
    sqlite3_stmt *row = db_store_query(logbook, select, NULL, 0);
    while (db_store_step(logbook, row)) {
        civic_draft draft;
        watch_payload_decode(db_column_text(row, 0), &draft, &arena);
        watch_keys keys = watch_keys_of(civic_draft_address(&draft), db_column_text(row, 1), "");
        keys.room = draft.count > 0 ? keys.room : WATCH_UNKNOWN_KEY;
        DB_RUN(logbook, update, DB_NUMBER(keys.jack), DB_NUMBER(keys.room),
               DB_TEXT(base_arena_string(&arena, db_column(row, 2))),
               DB_TEXT(base_arena_string(&arena, db_column(row, 3))));
        if (arena.failed) {
            db_store_out_of_memory(logbook);
        }
        base_arena_reset(&arena);
    }
    base_arena_free(&arena);
}

bool watch_schema_migrate(db_store *logbook) {
    for (; logbook->format < WATCH_FORMAT; logbook->format++) {
        db_store_run_script(logbook, migrations[logbook->format]);
    }
    renew_keys(logbook, "SELECT payload, jack, id, port FROM place WHERE room_key != 0",
               "UPDATE place SET jack_key = ?, room_key = ? WHERE id = ? AND port = ?");
    renew_keys(logbook, "SELECT payload, jack, switch, port FROM test WHERE room_key != 0",
               "UPDATE test SET jack_key = ?, room_key = ? WHERE switch = ? AND port = ?");
    BASE_BUFFER(marks, 128);
    base_buffer_printf(&marks, "PRAGMA application_id = %d; PRAGMA user_version = %d",
                       WATCH_APPLICATION_ID, WATCH_FORMAT);
    return db_store_run_script(logbook, base_buffer_string(&marks));
}
