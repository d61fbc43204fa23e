// SPDX-License-Identifier: MPL-2.0
#include "watch/pass.h"

#include "base/clock.h"
#include "base/tool/forwarder.h"
#include "base/tool/times.h"
#include "watch/ledger.h"
#include "watch/walk.h"

static void list_switches(db_store *logbook, db_store *store, int64_t now) {
    db_store_run_script(
        logbook,
        "CREATE TEMP TABLE IF NOT EXISTS bound (name TEXT PRIMARY KEY); DELETE FROM bound");
    sqlite3_stmt *row = db_store_query(
        store, "SELECT DISTINCT value FROM binding WHERE scope = 'switch' AND port != ''", NULL, 0);
    while (db_store_step(store, row)) {
        DB_RUN(logbook, "INSERT INTO bound VALUES (?)", DB_TEXT(db_column_text(row, 0)));
    }
    if (!store->failed) {
        db_store_run_script(logbook, "DELETE FROM switch WHERE name NOT IN bound");
        DB_RUN(logbook, "INSERT OR IGNORE INTO switch (name, listed) SELECT name, ? FROM bound",
               DB_NUMBER(now));
    }
}

static void list_repairs(db_store *logbook, db_store *store) {
    sqlite3_stmt *row = db_store_query(
        store,
        "SELECT value, port, scope = 'switch' AND value IN (SELECT name FROM switch), since, made "
        "FROM repaired_port",
        NULL, 0);
    while (db_store_step(store, row)) {
        DB_RUN(logbook, "INSERT INTO repaired VALUES (?, ?, ?, ?, ?)",
               DB_TEXT(db_column_text(row, 0)), DB_TEXT(db_column_text(row, 1)),
               DB_NUMBER(sqlite3_column_int64(row, 2)), DB_NUMBER(sqlite3_column_int64(row, 3)),
               DB_NUMBER(sqlite3_column_int64(row, 4)));
    }
}

static void list_unplaced(db_store *logbook, db_resolver *resolver) {
    sqlite3_stmt *row = db_store_query(
        resolver->store, "SELECT location, label FROM jack WHERE standing = 'unplaced'", NULL, 0);
    while (db_store_step(resolver->store, row)) {
        const db_location *location = db_location_get(resolver, sqlite3_column_int64(row, 0));
        const char *label = db_column_text(row, 1);
        const char *parent = db_location_nearest_name(location);
        const watch_keys keys = watch_keys_of(location->address, label, parent ? parent : "");
        BASE_BUFFER(room, WATCH_WORDS_MAX);
        DB_RUN(logbook, "INSERT OR IGNORE INTO unplaced VALUES (?), (?), (?)", DB_NUMBER(keys.jack),
               DB_NUMBER(keys.named),
               DB_NUMBER(watch_former_key(watch_room_spell(&room, location->address), label)));
    }
    db_store_run_script(logbook, "DELETE FROM unplaced WHERE key = 0");
}

enum { STAMP_MAX = 128 };

static const char *stamp_of(base_buffer *out, const char *database) {
    const struct stat status = db_file_state_of(database).status;
    base_buffer_printf(out, "%llu %lld %lld.%09ld", (unsigned long long)status.st_ino,
                       (long long)status.st_size, (long long)status.st_ctim.tv_sec,
                       status.st_ctim.tv_nsec);
    return base_buffer_string(out);
}

static bool is_new_stamp(db_store *logbook, const char *stamp) {
    return db_store_number(
               logbook, DB_QUERY(logbook, "SELECT inventory != ? FROM state", DB_TEXT(stamp))) != 0;
}

bool watch_inventory_has_changed(db_store *logbook, const char *database) {
    BASE_BUFFER(stamp, STAMP_MAX);
    return is_new_stamp(logbook, stamp_of(&stamp, database));
}

bool watch_has_unplaced(db_store *logbook) {
    return db_store_number(logbook, db_store_query(logbook, "SELECT 1 FROM unplaced", NULL, 0)) !=
           0;
}

static void follow_inventory(db_store *logbook, const char *database, int64_t now) {
    // A change while the file is read shows at the next pass.
    BASE_BUFFER(stamp, STAMP_MAX);
    if (!is_new_stamp(logbook, stamp_of(&stamp, database))) {
        return;
    }
    base_forwarder forwarder = {
        .to = logbook->findings, .errors = BASE_AS_WARNING, .warnings = BASE_DROPPED};
    db_store store;
    if (db_store_open(&store, database, base_forwarder_start(&forwarder))) {
        match_file_source file;
        match_file_source_start(&file, &store);
        list_switches(logbook, &store, now);
        db_store_run_script(logbook, "DELETE FROM repaired; DELETE FROM unplaced");
        if (store.format >= DB_FORMAT_WITH_JACKS) {
            list_repairs(logbook, &store);
            list_unplaced(logbook, &file.resolver);
        }
        watch_ledger_follow_undo(logbook);
        watch_tests_check(logbook, &file, now);
        match_file_source_free(&file);
    }
    if (!store.failed) {
        DB_RUN(logbook, "UPDATE state SET inventory = ?", DB_TEXT(base_buffer_string(&stamp)));
    }
    db_store_close(&store);
}

// It reads all the stays, so it is not done at every pass.
static bool is_time_to_forget(watch_state pass, int64_t last_pass) {
    const int64_t share = pass.keep / 100 + 1;
    const int64_t step = share < BASE_HOUR ? share : BASE_HOUR;
    return pass.time / step != last_pass / step;
}

// Stays must follow one another. After a small step back, time stands still until it has caught up.
static bool check_clock(const db_store *logbook, const watch_settings *settings,
                        int64_t last_pass) {
    char time[BASE_CLOCK_TEXT_SIZE];
    return last_pass - settings->now <= settings->patience ||
           base_error(
               logbook->findings, base_origin_in(logbook->path, 0),
               "the clock is earlier than the last pass, at %s, so nothing is recorded; set the "
               "clock or wait, or if that time was wrong, move the logbook away",
               base_clock_format(time, last_pass));
}

bool watch_pass(db_store *logbook, watch_census *census, const watch_settings *settings,
                watch_counts *counts) {
    watch_state pass = watch_logbook_state(logbook);
    const int64_t last_pass = pass.time;
    pass.time = settings->now > last_pass ? settings->now : last_pass;
    pass.patience = settings->patience;
    if (!check_clock(logbook, settings, last_pass) ||
        !watch_record(logbook, census, pass, counts)) {
        return false;
    }
    follow_inventory(logbook, settings->database, pass.time);
    watch_verdict verdict;
    if (watch_verdict_reach(&verdict, logbook)) {
        watch_ledger_update(logbook, &verdict);
    }
    watch_verdict_free(&verdict);
    if (is_time_to_forget(pass, last_pass)) {
        watch_logbook_forget(logbook, settings->now - pass.keep);
    }
    return !logbook->failed;
}
