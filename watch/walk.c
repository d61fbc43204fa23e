// SPDX-License-Identifier: MPL-2.0
#include "watch/walk.h"

#include "base/tool/list.h"
#include "watch/ledger.h"
#include "watch/sent.h"

static void drop(db_store *logbook, const char *switch_name, const char *port, int64_t now) {
    const int64_t doubt =
        db_store_number(logbook, DB_QUERY(logbook,
                                          "SELECT id FROM doubt WHERE state = 'open' AND id = "
                                          "(SELECT doubt FROM test WHERE switch = ? AND port = ?)",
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
    base_buffer_text(&message, ". Apply this doubt, or correct that jack with 'kea-civic set' or "
                               "an import. Then test it again.");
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
    const match_attachment sent = watch_sent_of(json_object_get(client, "sent"), &arena);
    if (arena.failed) {
        db_store_out_of_memory(logbook);
    }
    drop(logbook, p.switch_name, p.port, test->time);
    const int64_t doubt = test->has_passed ? 0 : raise_doubt(logbook, &p, test);
    BASE_BUFFER(text, WATCH_SENT_MAX);
    DB_RUN(logbook, "INSERT INTO test VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, nullif(?, 0), ?, ?)",
           DB_TEXT(p.switch_name), DB_TEXT(p.port), DB_TEXT(p.jack), DB_TEXT(p.room),
           DB_NUMBER(p.keys.jack), DB_NUMBER(p.keys.room), DB_TEXT(watch_sent_spell(&text, &sent)),
           DB_NUMBER(test->time), DB_TEXT(test->user), DB_TEXT(test->claim), DB_NUMBER(doubt),
           DB_TEXT(p.payload), DB_TEXT(test->conditions));
    base_arena_free(&arena);
    return doubt;
}

bool watch_test_is_of(const watch_test *test, civic_address address, const char *label) {
    BASE_BUFFER(room, WATCH_WORDS_MAX);
    const watch_keys keys = watch_keys_of(address, label, "");
    return test->keys.room == WATCH_UNKNOWN_KEY
               ? strcmp(test->jack, label) == 0 &&
                     strcmp(test->room, watch_room_spell(&room, address)) == 0
               : keys.jack == test->keys.jack && keys.room == test->keys.room;
}

db_where watch_test_conditions(const watch_test *test, base_arena *arena) {
    base_buffer texts = {0};
    for (base_bytes rest = base_bytes_of(test->conditions); rest.length > 0;) {
        const char *text = base_arena_string(arena, base_bytes_take_until(&rest, '\n'));
        base_buffer_put(&texts, base_bytes_at(&text, sizeof text));
    }
    db_where where = {.count = BASE_LIST_COUNT(&texts, const char *)};
    where.conditions = sheet_assignments_parse(BASE_LIST_ITEMS(&texts, const char *), where.count,
                                               arena, &(base_findings){0});
    arena->failed |= texts.failed;
    base_buffer_free(&texts);
    return where.conditions && !arena->failed ? where : (db_where){0};
}

typedef struct {
    const char *switch_name;
    const char *port;
} tested_port;

typedef struct {
    match_file_source *file;
    base_buffer changed; // Of tested_port.
    base_arena arena;
} checker;

// A binding for a subnet's port cannot be found without the client's address, and so is never sure.
static void check_test(void *context, const watch_test *test) {
    checker *c = context;
    match_client client = {.attachment = test->sent};
    match_result match;
    const bool holds = match_by_port(&match, &c->file->source, &client)
                           ? watch_test_is_of(test, c->file->location->address,
                                              match.entry->jack ? match.entry->jack : "")
                           : test->keys.room == 0;
    if (!holds) {
        const tested_port tested = {base_arena_text(&c->arena, test->switch_name),
                                    base_arena_text(&c->arena, test->port)};
        BASE_LIST_ADD(&c->changed, tested);
    }
    base_arena_reset(&c->file->arena);
}

void watch_tests_check(db_store *logbook, match_file_source *file, int64_t now) {
    checker c = {.file = file};
    watch_tests_list(logbook, check_test, &c);
    if (c.changed.failed || c.arena.failed) {
        db_store_out_of_memory(logbook);
    }
    BASE_LIST_EACH (const tested_port, tested, &c.changed) {
        if (!file->resolver.store->failed) {
            drop(logbook, tested->switch_name, tested->port, now);
        }
    }
    base_buffer_free(&c.changed);
    base_arena_free(&c.arena);
}

void watch_tests_list(db_store *logbook, void (*receive)(void *context, const watch_test *test),
                      void *context) {
    sqlite3_stmt *row = db_store_query(
        logbook,
        "SELECT switch, port, jack, room, time, user, claim, doubt, jack_key, room_key, sent, "
        "payload, conditions FROM test WHERE doubt IS NULL OR doubt IN (SELECT id FROM doubt WHERE "
        "state = 'open') ORDER BY time, switch, port",
        NULL, 0);
    base_arena arena = {0};
    while (db_store_step(logbook, row)) {
        receive(context, &(watch_test){.switch_name = db_column_text(row, 0),
                                       .port = db_column_text(row, 1),
                                       .jack = db_column_text(row, 2),
                                       .room = db_column_text(row, 3),
                                       .time = sqlite3_column_int64(row, 4),
                                       .user = db_column_text(row, 5),
                                       .claim = db_column_text(row, 6),
                                       .doubt = sqlite3_column_int64(row, 7),
                                       .has_passed = sqlite3_column_int64(row, 7) == 0,
                                       .keys = {.jack = sqlite3_column_int64(row, 8),
                                                .room = sqlite3_column_int64(row, 9)},
                                       .sent = watch_sent_read(db_column(row, 10), &arena),
                                       .payload = db_column_text(row, 11),
                                       .conditions = db_column_text(row, 12)});
    }
    if (arena.failed) {
        db_store_out_of_memory(logbook);
    }
    base_arena_free(&arena);
}
