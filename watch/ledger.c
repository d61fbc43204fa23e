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

// A doubt about moves stays the same one while its witnesses come and go.
static int64_t find_id(db_store *logbook, const watch_doubt *all, const watch_doubt *doubt) {
    if (doubt->subject) {
        return db_store_number(logbook, DB_QUERY(logbook, "SELECT id FROM doubt WHERE subject = ?",
                                                 DB_TEXT(doubt->subject)));
    }
    for (const watch_witness *w = doubt->witnesses; w; w = w->next) {
        const int64_t id = w->move->to->first->doubt;
        if (id != 0 && !is_taken(all, id)) {
            return id;
        }
    }
    return 0;
}

bool watch_verdict_reach(watch_verdict *verdict, db_store *logbook) {
    *verdict = (watch_verdict){0};
    if (!watch_history_load(&verdict->history, logbook)) {
        return false;
    }
    if (!watch_rules_apply(&verdict->history, &verdict->doubts, &verdict->arena)) {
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

static void store_witness(db_store *logbook, const watch_doubt *doubt,
                          const watch_witness *witness) {
    const watch_stay *arrival = witness->move->to->first;
    const watch_place *before = watch_witness_old_place(witness);
    const watch_place *now = watch_witness_new_place(witness);
    DB_RUN(logbook,
           "UPDATE stay SET doubt = ?1 WHERE client = ? AND serial = ? AND doubt IS NOT ?1",
           DB_NUMBER(doubt->id), DB_TEXT(arrival->client->key), DB_NUMBER(arrival->serial));
    // The jacks without a witness may have been moved too.
    mark_doubted(logbook, doubt, before->switch_name, "");
    drop_tests(logbook, doubt, before->switch_name, before->port);
    if (now->port[0]) {
        mark_doubted(logbook, doubt, now->switch_name, now->port);
        drop_tests(logbook, doubt, now->switch_name, now->port);
    }
}

void watch_ledger_raise(db_store *logbook, watch_doubt *doubt) {
    DB_RUN(logbook, "INSERT OR REPLACE INTO doubt VALUES (?, ?, ?, ?, ?, ?, ?, 'open', NULL)",
           doubt->id != 0 ? DB_NUMBER(doubt->id) : DB_TEXT(NULL), DB_TEXT(doubt->subject),
           DB_TEXT(watch_kind_names[doubt->kind]), DB_TEXT(doubt->switch_name),
           DB_NUMBER(doubt->since), DB_NUMBER((int64_t)doubt->clients), DB_TEXT(doubt->message));
    doubt->id = sqlite3_last_insert_rowid(logbook->sql);
    DB_RUN(logbook, "DELETE FROM doubted WHERE doubt = ?", DB_NUMBER(doubt->id));
    for (const watch_witness *w = doubt->witnesses; w; w = w->next) {
        store_witness(logbook, doubt, w);
    }
    if (doubt->kind != WATCH_REPATCHED && doubt->kind != WATCH_SILENT) {
        mark_doubted(logbook, doubt, doubt->switch_name, doubt->port ? doubt->port : "");
        drop_tests(logbook, doubt, doubt->switch_name, doubt->port ? doubt->port : "");
    }
}

void watch_ledger_end(db_store *logbook, int64_t id, watch_ending ending, int64_t time) {
    static const char *const states[] = {
        [WATCH_APPLIED] = "applied", [WATCH_DISMISSED] = "dismissed", [WATCH_GONE] = "gone"};
    DB_RUN(logbook, "UPDATE doubt SET state = ?, ended = ? WHERE id = ?", DB_TEXT(states[ending]),
           DB_NUMBER(time), DB_NUMBER(id));
    DB_RUN(logbook, "DELETE FROM doubted WHERE doubt = ?", DB_NUMBER(id));
    DB_RUN(logbook, "DELETE FROM test WHERE doubt = ?", DB_NUMBER(id));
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
    db_store_run_script(
        logbook,
        "DELETE FROM doubted WHERE doubt NOT IN (SELECT id FROM doubt WHERE state = 'open')");
    // This outlasts the stays, which are forgotten.
    for (const watch_switch *device = history->switches; device; device = device->next) {
        DB_RUN(logbook, "UPDATE switch SET last_client = ? WHERE name = ?",
               DB_NUMBER(device->last_client), DB_TEXT(device->name));
    }
}

static watch_kind kind_named(const char *name) {
    watch_kind kind = 0;
    while (kind + 1 < WATCH_KIND_COUNT && strcmp(name, watch_kind_names[kind]) != 0) {
        kind++;
    }
    return kind;
}

size_t watch_ledger_list(db_store *logbook, int64_t id,
                         void (*receive)(void *context, const watch_doubt *doubt), void *context) {
    sqlite3_stmt *row = DB_QUERY(
        logbook,
        "SELECT id, kind, switch, since, clients, message FROM doubt WHERE state = 'open' AND "
        "?1 IN (0, id) ORDER BY kind = ?2, since, id",
        DB_NUMBER(id), DB_TEXT(watch_kind_names[WATCH_SILENT]));
    size_t count = 0;
    for (; db_store_step(logbook, row); count++) {
        receive(context, &(watch_doubt){.id = sqlite3_column_int64(row, 0),
                                        .kind = kind_named(db_column_text(row, 1)),
                                        .switch_name = db_column_text(row, 2),
                                        .since = sqlite3_column_int64(row, 3),
                                        .clients = (size_t)sqlite3_column_int64(row, 4),
                                        .message = db_column_text(row, 5)});
    }
    return count;
}

int64_t watch_ledger_doubt_on(db_store *logbook, const char *switch_name, const char *port) {
    sqlite3_stmt *row =
        DB_QUERY(logbook, "SELECT doubt, port FROM doubted WHERE switch = ? ORDER BY doubt",
                 DB_TEXT(switch_name));
    while (db_store_step(logbook, row)) {
        const base_bytes doubted = db_column(row, 1);
        if (doubted.length == 0 || config_label_same(doubted, base_bytes_of(port))) {
            return sqlite3_column_int64(row, 0);
        }
    }
    return 0;
}

sqlite3_stmt *watch_ledger_doubted(db_store *logbook) {
    return db_store_query(logbook, "SELECT DISTINCT switch, port FROM doubted", NULL, 0);
}
