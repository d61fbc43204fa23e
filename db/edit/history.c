// SPDX-License-Identifier: MPL-2.0
#include "db/edit/history.h"

#include "base/text.h"

#include <inttypes.h>
#include <time.h>
#include <xxhash.h>

enum { DIGEST_SIZE = 16, TEXT_MAX = 4096 };

static const char *digest_of(db_store *store, base_buffer *out) {
    static const char *const tables[] = {
        "SELECT * FROM location", "SELECT * FROM element",      "SELECT * FROM binding",
        "SELECT * FROM switch",   "SELECT * FROM switch_alias", "SELECT * FROM position",
        "SELECT * FROM jack",     "SELECT * FROM repaired_port"};
    enum { IN_FORMAT_2 = 6 };
    const size_t count = store->format < DB_FORMAT_WITH_JACKS ? IN_FORMAT_2 : BASE_COUNT(tables);
    uint64_t sum = 0;
    for (size_t table = 0; table < count; table++) {
        sqlite3_stmt *row = db_store_query(store, tables[table], NULL, 0);
        while (db_store_step(store, row)) {
            uint64_t hash = table;
            for (int i = 0; i < sqlite3_column_count(row); i++) {
                sqlite3_value *value = sqlite3_column_value(row, i);
                const int64_t number =
                    sqlite3_value_type(value) == SQLITE_INTEGER ? sqlite3_value_int64(value) : 0;
                const base_bytes bytes =
                    number != 0 ? base_bytes_at(&number, sizeof number) : db_column(row, i);
                hash = XXH3_64bits_withSeed(bytes.data, bytes.length, hash);
            }
            sum += hash;
        }
    }
    base_buffer_printf(out, "%016" PRIx64, sum);
    return base_buffer_string(out);
}

static int64_t last_id(db_store *store) {
    return db_store_number(store, db_store_query(store, "SELECT max(id) FROM history", NULL, 0));
}

bool db_history_is_outdated(db_store *store) {
    BASE_BUFFER(digest, DIGEST_SIZE);
    const int64_t last = store->format > 1 ? last_id(store) : 0;
    return last != 0 &&
           db_store_number(store, DB_QUERY(store, "SELECT digest != ? FROM history WHERE id = ?",
                                           DB_TEXT(digest_of(store, &digest)), DB_NUMBER(last))) !=
               0;
}

static void add_entry(db_store *store, int64_t id, time_t time, const db_author *author,
                      const char *summary, bool is_whole) {
    BASE_BUFFER(digest, DIGEST_SIZE);
    DB_RUN(store, "INSERT INTO history VALUES (?, ?, ?, ?, ?, ?, ?, ?)", DB_NUMBER(id),
           DB_NUMBER(time), DB_TEXT(author->user), DB_TEXT(author->command), DB_TEXT(author->files),
           DB_TEXT(summary), DB_NUMBER(is_whole), DB_TEXT(digest_of(store, &digest)));
}

static void add_outside_entry(db_store *store, time_t modified) {
    add_entry(store, last_id(store) + 1, modified, &(db_author){"", DB_HISTORY_OUTSIDE, ""}, "",
              false);
}

static void add_change(void *context, const db_difference *d) {
    db_history *h = context;
    if (++h->count <= DB_ENTRY_CHANGES_MAX) {
        DB_RUN(h->store, "INSERT OR REPLACE INTO history_change VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
               DB_NUMBER(h->id), DB_NUMBER(h->count), DB_TEXT(db_outcome_names[d->outcome]),
               DB_TEXT(db_kind_names[d->kind]), DB_TEXT(d->subject), DB_TEXT(d->parent),
               DB_TEXT(d->property), DB_TEXT(d->before), DB_TEXT(d->after));
    }
}

void db_history_begin(db_history *history, db_store *store, time_t modified, db_changes *changes) {
    if (db_history_is_outdated(store)) {
        add_outside_entry(store, modified);
    }
    *history = (db_history){store, last_id(store) + 1, 0};
    changes->differs = add_change;
    changes->context = history;
    // Room stays for changes and removals, whose old values are nowhere else.
    changes->additions_max = DB_ENTRY_CHANGES_MAX * 2 / 5;
}

static void drop_oldest(db_store *store) {
    DB_RUN(store, "DELETE FROM history WHERE id <= ?",
           DB_NUMBER(last_id(store) - DB_HISTORY_ENTRIES_MAX));
    DB_RUN(store,
           "UPDATE history SET is_whole = 0 WHERE id <= (SELECT history FROM history_change ORDER "
           "BY history DESC LIMIT 1 OFFSET ?)",
           DB_NUMBER(DB_HISTORY_CHANGES_MAX));
    DB_RUN(store,
           "DELETE FROM history_change WHERE history < (SELECT min(id) FROM history) OR history <= "
           "(SELECT history FROM history_change ORDER BY history DESC LIMIT 1 OFFSET ?)",
           DB_NUMBER(DB_HISTORY_CHANGES_MAX));
}

void db_history_end(db_history *history, const db_author *author, const db_changes *changes) {
    static const char *const plurals[DB_KIND_COUNT] = {"locations", "bindings", "switches"};
    BASE_BUFFER(summary, TEXT_MAX);
    bool is_whole = history->count <= DB_ENTRY_CHANGES_MAX;
    for (db_kind kind = 0; kind < DB_KIND_COUNT; kind++) {
        for (db_outcome outcome = 0; outcome < DB_UNCHANGED; outcome++) {
            const size_t count = changes->counts[kind][outcome];
            is_whole &= outcome != DB_ADDED || count <= changes->additions_max;
            if (count > 0) {
                base_buffer_printf(&summary, "%s%zu %s %s", summary.length > 0 ? ", " : "", count,
                                   count == 1 ? db_kind_names[kind] : plurals[kind],
                                   db_outcome_names[outcome]);
            }
        }
    }
    add_entry(history->store, history->id, time(NULL), author, base_buffer_string(&summary),
              is_whole);
    drop_oldest(history->store);
}

#define UNDO_SUMMARY "takes back entry "

void db_history_describe_last(base_buffer *out, db_store *store) {
    if (store->format < 2 || db_history_is_outdated(store)) {
        return;
    }
    const int64_t last = last_id(store);
    const int64_t undone = db_store_number(
        store, DB_QUERY(store,
                        "SELECT undone.id FROM history AS last, history AS undone WHERE last.id = "
                        "? AND last.summary = '" UNDO_SUMMARY "' || undone.id",
                        DB_NUMBER(last)));
    if (undone != 0) {
        base_buffer_printf(out, "#%" PRId64 ", the undo of ", last);
    }
    sqlite3_stmt *row = DB_QUERY(store, "SELECT id, command, summary FROM history WHERE id = ?",
                                 DB_NUMBER(undone != 0 ? undone : last));
    if (db_store_step(store, row)) {
        base_buffer_printf(out, "#%lld (", sqlite3_column_int64(row, 0));
        base_text_escape(out, db_column(row, 1));
        base_buffer_text(out, "): ");
        base_text_escape(out, db_column(row, 2));
    }
}

static void copy_rows(db_store *to, const char *insert, db_store *from, const char *select) {
    sqlite3_stmt *row = db_store_query(from, select, NULL, 0);
    while (db_store_step(from, row)) {
        sqlite3_stmt *statement = db_store_query(to, insert, NULL, 0);
        for (int i = 0; statement && i < sqlite3_column_count(row); i++) {
            sqlite3_bind_value(statement, i + 1, sqlite3_column_value(row, i));
        }
        db_store_step(to, statement);
    }
    to->failed |= from->failed;
}

void db_history_undo(db_store *copy, db_store *current, const db_author *author) {
    const bool carries = current && current->format > 1;
    if (carries) {
        db_store_run_script(copy, "DELETE FROM history_change; DELETE FROM history");
        copy_rows(copy, "INSERT INTO history VALUES (?, ?, ?, ?, ?, ?, ?, ?)", current,
                  "SELECT * FROM history");
        copy_rows(copy, "INSERT INTO history_change VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", current,
                  "SELECT * FROM history_change");
    }
    const int64_t undone = carries ? last_id(copy) : 0;
    const bool was_edited = carries && db_history_is_outdated(current);
    if (was_edited) {
        add_outside_entry(copy, current->status.st_mtime);
    }
    const int64_t id = last_id(copy) + 1;
    DB_RUN(
        copy,
        "INSERT OR REPLACE INTO history_change SELECT ?, position, CASE action WHEN 'added' "
        "THEN 'removed' WHEN 'removed' THEN 'added' ELSE action END, kind, iif(property = 'name', "
        "new, subject), location, property, new, old FROM history_change WHERE history = ?",
        DB_NUMBER(id), DB_NUMBER(undone));
    BASE_BUFFER(summary, TEXT_MAX);
    base_buffer_printf(
        &summary, undone != 0 ? UNDO_SUMMARY "%" PRId64 : "brings back the previous file", undone);
    add_entry(copy, id, time(NULL), author, base_buffer_string(&summary),
              !was_edited &&
                  db_store_number(copy, DB_QUERY(copy, "SELECT is_whole FROM history WHERE id = ?",
                                                 DB_NUMBER(undone))) != 0);
    drop_oldest(copy);
}

sqlite3_stmt *db_history_entries(db_store *store) {
    return db_store_query(
        store,
        "SELECT id, time, user, command, summary, is_whole, files FROM history ORDER BY id DESC",
        NULL, 0);
}

sqlite3_stmt *db_history_changes(db_store *store, int64_t entry, const char *name,
                                 const char *start, const char *switch_name) {
    return DB_QUERY(
        store,
        "SELECT action, kind, subject, property, old, new FROM history_change WHERE history = ?1 "
        "AND (?2 IN (subject, location) OR instr(subject, ?3) = 1 OR (kind = 'switch' AND subject "
        "= ?4) OR (property IN ('name', 'location', 'parent') AND ?2 IN (old, new))) ORDER BY "
        "position",
        DB_NUMBER(entry), DB_TEXT(name), DB_TEXT(start), DB_TEXT(switch_name));
}

const char *db_history_later_name(db_store *store, const char *name, base_arena *arena) {
    sqlite3_stmt *row = store->format > 1
                            ? DB_QUERY(store,
                                       "SELECT new FROM history_change WHERE property = 'name' AND "
                                       "old = ? ORDER BY history DESC",
                                       DB_TEXT(name))
                            : NULL;
    return row && db_store_step(store, row) ? base_arena_string(arena, db_column(row, 0)) : NULL;
}
