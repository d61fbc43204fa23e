// SPDX-License-Identifier: MPL-2.0
#include "watch/ledger.h"

#include "base/tool/times.h"
#include "config/label.h"
#include "watch/rules.h"

// After a repair, Kea takes a moment to load it, and an HA partner must be given the file.
enum { GRACE_MAX = 5 * BASE_MINUTE };

static bool is_taken(const watch_doubt *doubts, int64_t id) {
    while (doubts && doubts->id != id) {
        doubts = doubts->next;
    }
    return doubts != NULL;
}

// The open doubt about a switch's moves. If few have moved, they may also be late for the last one
// that was applied.
static int64_t doubt_of_switch(db_store *logbook, const watch_doubt *doubt, const char *name) {
    if (doubt->kind == WATCH_FOUND) {
        return db_store_number(
            logbook,
            DB_QUERY(logbook,
                     "SELECT id FROM doubt WHERE state = 'open' AND kind = 'found' AND switch = ?",
                     DB_TEXT(name)));
    }
    return db_store_number(
        logbook,
        DB_QUERY(
            logbook,
            "SELECT id FROM doubted JOIN doubt ON id = doubted.doubt WHERE doubted.switch "
            "= ?1 AND port = '' AND kind IN ('repatched', 'replaced') AND (state = 'open' OR (NOT "
            "?2 AND state != 'dismissed' AND id IN (SELECT doubt FROM mended))) ORDER BY state != "
            "'open', id DESC",
            DB_TEXT(name), DB_NUMBER(doubt->is_large)));
}

static bool is_alike(db_store *logbook, int64_t id, const watch_doubt *doubt) {
    return db_store_number(logbook,
                           DB_QUERY(logbook,
                                    "SELECT (kind = 'found') = ? FROM doubt WHERE id = ? "
                                    "AND state IN ('applied', 'gone')",
                                    DB_NUMBER(doubt->kind == WATCH_FOUND), DB_NUMBER(id))) != 0;
}

// A doubt about moves stays the same one while its clients come and go.
static int64_t find_id(db_store *logbook, const watch_doubt *all, const watch_doubt *doubt) {
    if (doubt->subject) {
        return db_store_number(logbook, DB_QUERY(logbook, "SELECT id FROM doubt WHERE subject = ?",
                                                 DB_TEXT(doubt->subject)));
    }
    int64_t ended = 0;
    for (const watch_habit *habit = doubt->moved; habit; habit = habit->next) {
        const int64_t known = doubt_of_switch(logbook, doubt, habit->usual->place.switch_name);
        const int64_t marked = habit->arrival->doubt;
        if (known != 0 && !is_taken(all, known)) {
            return known;
        }
        if (marked > ended && !is_taken(all, marked) && is_alike(logbook, marked, doubt)) {
            ended = marked;
        }
    }
    return ended;
}

bool watch_verdict_reach(watch_verdict *verdict, db_store *logbook) {
    *verdict = (watch_verdict){0};
    if (!watch_history_load(&verdict->history, logbook)) {
        return false;
    }
    if (!watch_habits_find(&verdict->habits, &verdict->history, &verdict->arena) ||
        !watch_rules_apply(&verdict->habits, &verdict->doubts, &verdict->arena)) {
        return db_store_out_of_memory(logbook);
    }
    for (watch_doubt *doubt = verdict->doubts; doubt; doubt = doubt->next) {
        doubt->id = find_id(logbook, verdict->doubts, doubt);
    }
    return !logbook->failed;
}

void watch_verdict_free(watch_verdict *verdict) {
    watch_history_free(&verdict->history);
    base_arena_free(&verdict->arena);
}

static void mark_doubted(db_store *logbook, const watch_doubt *doubt, const char *switch_name,
                         const char *port) {
    DB_RUN(logbook, "INSERT OR IGNORE INTO doubted VALUES (?, ?, ?)", DB_NUMBER(doubt->id),
           DB_TEXT(switch_name), DB_TEXT(port));
}

// A test that was made since then still holds.
static void drop_tests(db_store *logbook, const watch_doubt *doubt, const char *switch_name,
                       const char *port) {
    DB_RUN(
        logbook,
        "DELETE FROM test WHERE switch = ?1 AND ?2 IN ('', port) AND time <= ?3 AND doubt IS NULL",
        DB_TEXT(switch_name), DB_TEXT(port), DB_NUMBER(doubt->since));
}

static void store_moved(db_store *logbook, const watch_doubt *doubt, const watch_habit *habit) {
    const watch_place *usual = &habit->usual->place;
    const watch_place *now = &habit->now->outlet->place;
    DB_RUN(
        logbook, "UPDATE stay SET doubt = ?1 WHERE client = ? AND serial = ? AND doubt IS NOT ?1",
        DB_NUMBER(doubt->id), DB_TEXT(habit->now->client->key), DB_NUMBER(habit->arrival->serial));
    if (doubt->kind != WATCH_FOUND) {
        // The jacks without a witness may have been moved too.
        mark_doubted(logbook, doubt, usual->switch_name, "");
    }
    if (watch_habit_is_reliable(habit) && now->port[0]) {
        mark_doubted(logbook, doubt, now->switch_name, now->port);
        drop_tests(logbook, doubt, usual->switch_name, usual->port);
        drop_tests(logbook, doubt, now->switch_name, now->port);
    }
}

void watch_ledger_raise(db_store *logbook, watch_doubt *doubt) {
    DB_RUN(logbook,
           "INSERT OR REPLACE INTO doubt VALUES (?1, ?2, ?3, ?4, ifnull((SELECT min(since, ?5) "
           "FROM doubt WHERE id = ?1 AND subject IS NULL), ?5), ?6, ?7, 'open', NULL)",
           doubt->id != 0 ? DB_NUMBER(doubt->id) : DB_TEXT(NULL), DB_TEXT(doubt->subject),
           DB_TEXT(watch_kind_names[doubt->kind]), DB_TEXT(doubt->switch_name),
           DB_NUMBER(doubt->since), DB_NUMBER((int64_t)doubt->clients), DB_TEXT(doubt->message));
    doubt->id = sqlite3_last_insert_rowid(logbook->sql);
    DB_RUN(logbook, "DELETE FROM doubted WHERE doubt = ? AND port != ''", DB_NUMBER(doubt->id));
    for (const watch_habit *habit = doubt->moved; habit; habit = habit->next) {
        store_moved(logbook, doubt, habit);
    }
    if (doubt->kind != WATCH_REPATCHED && watch_kind_is_urgent(doubt->kind)) {
        mark_doubted(logbook, doubt, doubt->switch_name, doubt->port ? doubt->port : "");
        drop_tests(logbook, doubt, doubt->switch_name, doubt->port ? doubt->port : "");
    }
}

static const char *const states[] = {
    [WATCH_APPLIED] = "applied", [WATCH_DISMISSED] = "dismissed", [WATCH_GONE] = "gone"};

void watch_ledger_end(db_store *logbook, int64_t id, watch_ending ending, int64_t time) {
    DB_RUN(logbook, "UPDATE doubt SET state = ?, ended = ? WHERE id = ?", DB_TEXT(states[ending]),
           DB_NUMBER(time), DB_NUMBER(id));
}

bool watch_ledger_reopen(db_store *logbook, int64_t id, watch_ending ending) {
    DB_RUN(logbook,
           "UPDATE doubt SET state = 'open', ended = NULL WHERE id = ?1 AND state = ? AND (kind != "
           "'failed-test' OR EXISTS (SELECT 1 FROM test WHERE doubt = ?1))",
           DB_NUMBER(id), DB_TEXT(states[ending]));
    return !logbook->failed && sqlite3_changes(logbook->sql) > 0;
}

void watch_ledger_follow_undo(db_store *logbook) {
    db_store_run_script(
        logbook,
        "UPDATE doubt SET state = 'open', ended = NULL WHERE state = 'applied' AND kind != "
        "'failed-test' AND ended > (SELECT ifnull(max(made), 0) FROM repaired)");
}

void watch_ledger_except(db_store *logbook, const watch_habit *habit) {
    DB_RUN(logbook, "UPDATE stay SET is_excepted = 1 WHERE client = ? AND serial = ?",
           DB_TEXT(habit->now->client->key), DB_NUMBER(habit->arrival->serial));
}

static bool is_decided(db_store *logbook, const watch_history *history, int64_t id) {
    const int64_t grace = history->settled < GRACE_MAX ? history->settled : GRACE_MAX;
    return db_store_number(logbook, DB_QUERY(logbook,
                                             "SELECT state = 'dismissed' OR (state = 'applied' AND "
                                             "ended > ?) FROM doubt WHERE id = ?",
                                             DB_NUMBER(history->now - grace), DB_NUMBER(id))) != 0;
}

void watch_ledger_update(db_store *logbook, watch_verdict *verdict) {
    const watch_history *history = &verdict->history;
    // Those that still hold are opened again below.
    DB_RUN(logbook, "UPDATE doubt SET state = 'gone', ended = ? WHERE state = 'open' AND kind != ?",
           DB_NUMBER(history->now), DB_TEXT(watch_kind_names[WATCH_FAILED_TEST]));
    for (watch_doubt *doubt = verdict->doubts; doubt; doubt = doubt->next) {
        if (!is_decided(logbook, history, doubt->id)) {
            watch_ledger_raise(logbook, doubt);
        }
    }
    // This outlasts the stays, which are forgotten.
    for (const watch_switch *device = history->switches; device; device = device->next) {
        DB_RUN(logbook, "UPDATE switch SET last_client = ? WHERE name = ?",
               DB_NUMBER(device->last_client), DB_TEXT(device->name));
    }
}

size_t watch_ledger_list(db_store *logbook, int64_t id,
                         void (*receive)(void *context, const watch_doubt *doubt), void *context) {
    sqlite3_stmt *row = DB_QUERY(
        logbook,
        "SELECT id, kind, switch, since, clients, message FROM doubt WHERE state = 'open' AND "
        "?1 IN (0, id) ORDER BY kind = 'silent', kind = 'found', since, id",
        DB_NUMBER(id));
    size_t count = 0;
    for (; db_store_step(logbook, row); count++) {
        const watch_kind kind = watch_kind_named(db_column_text(row, 1));
        receive(context, &(watch_doubt){.id = sqlite3_column_int64(row, 0),
                                        .kind = kind < WATCH_KIND_COUNT ? kind : WATCH_SILENT,
                                        .switch_name = db_column_text(row, 2),
                                        .since = sqlite3_column_int64(row, 3),
                                        .clients = (size_t)sqlite3_column_int64(row, 4),
                                        .message = db_column_text(row, 5)});
    }
    return count;
}

int64_t watch_ledger_doubt_on(db_store *logbook, const char *switch_name, const char *port,
                              int64_t time) {
    sqlite3_stmt *row = DB_QUERY(
        logbook,
        "SELECT id, port FROM doubted JOIN doubt ON id = doubted.doubt WHERE doubted.switch = ? "
        "AND iif(?2, state != 'dismissed' AND ?2 BETWEEN since AND ifnull(ended, ?2), state = "
        "'open') ORDER BY id",
        DB_TEXT(switch_name), DB_NUMBER(time));
    while (db_store_step(logbook, row)) {
        const base_bytes doubted = db_column(row, 1);
        if (doubted.length == 0 || config_label_same(doubted, base_bytes_of(port))) {
            return sqlite3_column_int64(row, 0);
        }
    }
    return 0;
}

sqlite3_stmt *watch_ledger_doubted(db_store *logbook) {
    return db_store_query(logbook,
                          "SELECT DISTINCT switch, port FROM doubted WHERE doubt IN (SELECT id "
                          "FROM doubt WHERE state = 'open')",
                          NULL, 0);
}

void watch_ledger_add_mended(db_store *logbook, int64_t id, const watch_mended *jack) {
    DB_RUN(logbook, "INSERT INTO mended VALUES (?, ?, ?, ?, ?, ?, ?, ?)", DB_NUMBER(id),
           DB_TEXT(jack->parent), DB_TEXT(jack->jack), DB_TEXT(jack->room),
           DB_TEXT(jack->old_switch), DB_TEXT(jack->old_port), DB_TEXT(jack->switch_name),
           DB_TEXT(jack->port));
}

size_t watch_ledger_list_mended(db_store *logbook, int64_t id, watch_mended_receiver *receive,
                                void *context) {
    sqlite3_stmt *row =
        DB_QUERY(logbook,
                 "SELECT parent, jack, room, old_switch, old_port, switch, port "
                 "FROM mended WHERE doubt = ? GROUP BY 1, 2, 3, 4, 5, 6, 7 ORDER BY max(rowid)",
                 DB_NUMBER(id));
    size_t count = 0;
    for (; db_store_step(logbook, row); count++) {
        receive(context, &(watch_mended){db_column_text(row, 0), db_column_text(row, 1),
                                         db_column_text(row, 2), db_column_text(row, 3),
                                         db_column_text(row, 4), db_column_text(row, 5),
                                         db_column_text(row, 6)});
    }
    return count;
}
