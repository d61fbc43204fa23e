// SPDX-License-Identifier: MPL-2.0
#include "watch/walk.h"

#include "base/tool/list.h"
#include "watch/ledger.h"
#include "watch/sent.h"

static void drop(db_store *logbook, const char *switch_name, const char *port, int64_t now) {
    const int64_t doubt = db_store_number(
        logbook, DB_QUERY(logbook, "SELECT doubt FROM test WHERE switch = ? AND port = ?",
                          DB_TEXT(switch_name), DB_TEXT(port)));
    if (doubt != 0) {
        watch_ledger_end(logbook, doubt, WATCH_GONE, now);
    }
    DB_RUN(logbook, "DELETE FROM test WHERE switch = ? AND port = ?", DB_TEXT(switch_name),
           DB_TEXT(port));
}

static int64_t raise_doubt(db_store *logbook, const watch_place *place, const watch_test *test) {
    BASE_BUFFER(message, WATCH_MESSAGE_MAX);
    base_buffer_printf(&message, "%s tested port %s of %s and found %s, but it is given ",
                       test->user, place->port, watch_switch_spell(place->switch_name),
                       test->claim);
    watch_place_spell(&message, place->jack, place->room);
    base_buffer_text(&message,
                     ". Correct that jack with 'kea-civic set' or an import, and test it again.");
    watch_doubt doubt = {.kind = WATCH_FAILED_TEST,
                         .switch_name = place->switch_name,
                         .port = place->port,
                         .since = test->time,
                         .clients = 1,
                         .message = base_buffer_string(&message)};
    watch_ledger_raise(logbook, &doubt);
    return doubt.id;
}

int64_t watch_test_record(db_store *logbook, const json_t *client, const watch_test *test) {
    base_arena arena = {0};
    const watch_place p = watch_place_of(client, &arena);
    if (arena.failed) {
        db_store_out_of_memory(logbook);
    }
    drop(logbook, p.switch_name, p.port, test->time);
    const int64_t doubt = test->has_passed ? 0 : raise_doubt(logbook, &p, test);
    BASE_BUFFER(sent, WATCH_SENT_MAX);
    DB_RUN(logbook, "INSERT INTO test VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, 0))",
           DB_TEXT(p.switch_name), DB_TEXT(p.port), DB_TEXT(p.jack), DB_TEXT(p.room),
           DB_NUMBER(p.keys.jack), DB_NUMBER(p.keys.room),
           DB_TEXT(watch_sent_spell(&sent, json_object_get(client, "sent"))), DB_NUMBER(test->time),
           DB_TEXT(test->user), DB_TEXT(test->claim), DB_NUMBER(doubt));
    base_arena_free(&arena);
    return doubt;
}

// A binding for a subnet's port cannot be found without the client's address, and so is never sure.
static watch_keys keys_now(match_file_source *file, const char *sent, base_arena *arena) {
    match_client client = {.attachment = watch_sent_read(sent, arena)};
    match_result match;
    if (!match_by_port(&match, &file->source, &client)) {
        return (watch_keys){0};
    }
    return watch_keys_of(file->location->address, match.entry->jack ? match.entry->jack : "", "");
}

void watch_tests_check(db_store *logbook, match_file_source *file, int64_t now) {
    typedef struct {
        const char *switch_name;
        const char *port;
    } jack;
    base_buffer changed = {0};
    base_arena arena = {0};
    sqlite3_stmt *row =
        db_store_query(logbook, "SELECT switch, port, jack_key, room_key, sent FROM test", NULL, 0);
    while (db_store_step(logbook, row)) {
        const watch_keys keys = keys_now(file, db_column_text(row, 4), &arena);
        if (keys.jack != sqlite3_column_int64(row, 2) ||
            keys.room != sqlite3_column_int64(row, 3)) {
            const jack tested = {base_arena_string(&arena, db_column(row, 0)),
                                 base_arena_string(&arena, db_column(row, 1))};
            BASE_LIST_ADD(&changed, tested);
        }
        base_arena_reset(&file->arena);
    }
    if (changed.failed || arena.failed) {
        db_store_out_of_memory(logbook);
    }
    BASE_LIST_EACH (const jack, tested, &changed) {
        if (!file->resolver.store->failed) {
            drop(logbook, tested->switch_name, tested->port, now);
        }
    }
    base_buffer_free(&changed);
    base_arena_free(&arena);
}

void watch_test_drop(db_store *logbook, const config_selector *port) {
    db_spelling s;
    db_binding_spell(&s, port);
    DB_RUN(logbook, "DELETE FROM test WHERE switch = ? AND port = ? AND doubt IS NULL",
           DB_TEXT(s.value), DB_TEXT(s.port));
}

void watch_tests_list(db_store *logbook, void (*receive)(void *context, const watch_test *test),
                      void *context) {
    sqlite3_stmt *row =
        db_store_query(logbook,
                       "SELECT switch, port, jack, room, time, user, claim, doubt "
                       "IS NULL, jack_key, room_key FROM test ORDER BY time, switch, port",
                       NULL, 0);
    while (db_store_step(logbook, row)) {
        receive(context, &(watch_test){.switch_name = db_column_text(row, 0),
                                       .port = db_column_text(row, 1),
                                       .jack = db_column_text(row, 2),
                                       .room = db_column_text(row, 3),
                                       .keys = {.jack = sqlite3_column_int64(row, 8),
                                                .room = sqlite3_column_int64(row, 9)},
                                       .time = sqlite3_column_int64(row, 4),
                                       .user = db_column_text(row, 5),
                                       .claim = db_column_text(row, 6),
                                       .has_passed = sqlite3_column_int(row, 7) != 0});
    }
}
