// SPDX-License-Identifier: MPL-2.0
#include "watch/stays.h"

#include "base/clock.h"
#include "watch/sent.h"

#define STAYS_AT                                                                                   \
    "SELECT " WATCH_PLACE_COLUMNS                                                                  \
    ", answer, address, mac, sent, since, until, heard FROM stay CROSS JOIN "                      \
    "place ON place.id = stay.place WHERE (until IS NULL OR (until > ?1 AND ?1 != 0)) AND "        \
    "(since <= ?1 OR ?1 = 0) AND (until IS NOT NULL OR server IN (SELECT id FROM server WHERE "    \
    "answered >= ?1)) "

static sqlite3_stmt *start_query(db_store *logbook, watch_question q) {
    if (q.address) {
        return DB_QUERY(logbook, STAYS_AT "AND address = ?2 ORDER BY since DESC", DB_NUMBER(q.time),
                        DB_TEXT(q.address));
    }
    if (q.mac) {
        return DB_QUERY(logbook, STAYS_AT "AND mac = ?2 ORDER BY port = '', since DESC",
                        DB_NUMBER(q.time), DB_TEXT(q.mac));
    }
    return DB_QUERY(logbook, STAYS_AT, DB_NUMBER(q.time));
}

void watch_stays_find(db_store *logbook, watch_question question,
                      void (*receive)(void *context, const watch_entry *entry), void *context) {
    enum { FIRST = WATCH_PLACE_COLUMN_COUNT };
    base_arena arena = {0};
    sqlite3_stmt *row = start_query(logbook, question);
    while (db_store_step(logbook, row)) {
        receive(context, &(watch_entry){.place = watch_place_read(row),
                                        .answer = db_column_text(row, FIRST),
                                        .address = db_column_text(row, FIRST + 1),
                                        .mac = db_column_text(row, FIRST + 2),
                                        .sent = watch_sent_read(db_column(row, FIRST + 3), &arena),
                                        .since = sqlite3_column_int64(row, FIRST + 4),
                                        .until = sqlite3_column_int64(row, FIRST + 5),
                                        .heard = sqlite3_column_int64(row, FIRST + 6)});
        base_arena_reset(&arena);
    }
    if (arena.failed) {
        db_store_out_of_memory(logbook);
    }
    base_arena_free(&arena);
}

static int64_t ask_watched(db_store *logbook, const char *query, int family, int64_t time) {
    return db_store_number(logbook, DB_QUERY(logbook, query, DB_NUMBER(family), DB_NUMBER(time)));
}

bool watch_require_watched(db_store *logbook, int family, int64_t time, base_findings *findings) {
#define OF_FAMILY " FROM watched WHERE ?1 IN (0, family) AND "
    if (ask_watched(logbook, "SELECT 1" OF_FAMILY "?2 BETWEEN since AND until", family, time) !=
            0 ||
        logbook->failed) {
        return !logbook->failed;
    }
    const int64_t before =
        ask_watched(logbook, "SELECT max(until)" OF_FAMILY "until < ?2", family, time);
    const int64_t after =
        ask_watched(logbook, "SELECT min(since)" OF_FAMILY "since > ?2", family, time);
    char text[BASE_CLOCK_TEXT_SIZE];
    BASE_BUFFER(nearest, 256);
    if (before != 0) {
        base_buffer_printf(&nearest, "; the last pass before it was at %s",
                           base_clock_format(text, before));
    }
    if (after != 0) {
        base_buffer_printf(&nearest, "; the first pass after it that the logbook has is at %s",
                           base_clock_format(text, after));
    }
    return base_error(findings, base_origin_in(logbook->path, 0), "nobody watched at %s%s",
                      base_clock_format(text, time), base_buffer_string(&nearest));
}

sqlite3_stmt *watch_stays_ports(db_store *logbook) {
    return db_store_query(
        logbook, "SELECT DISTINCT switch, port FROM place WHERE id IN (SELECT place FROM stay)",
        NULL, 0);
}

watch_device watch_stay_device(db_store *logbook, const watch_stay *stay, base_arena *arena) {
    watch_device device = {"", "", ""};
    sqlite3_stmt *row =
        DB_QUERY(logbook, "SELECT address, mac, hostname FROM stay WHERE client = ? AND serial = ?",
                 DB_TEXT(stay->client->key), DB_NUMBER(stay->serial));
    while (db_store_step(logbook, row)) {
        device = (watch_device){base_arena_string(arena, db_column(row, 0)),
                                base_arena_string(arena, db_column(row, 1)),
                                base_arena_string(arena, db_column(row, 2))};
    }
    return device;
}

const char *watch_client_spell(base_buffer *out, db_store *logbook, const watch_stay *stay) {
    base_arena arena = {0};
    const watch_device device = watch_stay_device(logbook, stay, &arena);
    base_buffer_text(out, device.mac[0] ? device.mac : device.address);
    if (device.hostname[0]) {
        base_buffer_printf(out, " (%s)", device.hostname);
    }
    base_arena_free(&arena);
    return base_buffer_string(out);
}
