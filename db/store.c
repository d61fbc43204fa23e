// SPDX-License-Identifier: MPL-2.0
#include "db/store.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <unistd.h>

static const db_wording database = {
    .noun = "database",
    .maker = "import",
    .restore = "restore it from a copy, or import your sheets into a new file; 'kea-civic undo' "
               "also gives a sound file, but loses the last change",
};

static bool fail(db_store *store, const char *cause, const char *detail, const char *remedy) {
    if (!store->failed) {
        base_error(store->findings, base_origin_in(store->path, 0), "%s%s%s; %s", cause,
                   detail[0] ? ": " : "", detail, remedy);
    }
    store->failed = true;
    return false;
}

void db_store_report(const db_store *store, const char *problem, db_severity severity) {
    if (severity == DB_AS_ERROR) {
        base_error(store->findings, base_origin_in(store->path, 0), "%s", problem);
    } else {
        base_warning(store->findings, base_origin_in(store->path, 0), "%s", problem);
    }
}

bool db_store_out_of_memory(db_store *store) {
    return fail(store, "out of memory", "", "free some and try again");
}

static bool fail_foreign(db_store *store) {
    BASE_BUFFER(cause, 64);
    BASE_BUFFER(remedy, 128);
    base_buffer_printf(&cause, "the file is not a kea-civic %s", store->wording->noun);
    base_buffer_printf(&remedy,
                       "check the path; 'kea-civic %s' makes a new one where there is no file",
                       store->wording->maker);
    return fail(store, base_buffer_string(&cause), "", base_buffer_string(&remedy));
}

// The cause is the name of the file's kind, between these words.
static bool fail_file(db_store *store, const char *before, const char *after, const char *detail,
                      const char *remedy) {
    BASE_BUFFER(cause, 128);
    base_buffer_printf(&cause, "%sthe %s%s", before, store->wording->noun, after);
    return fail(store, base_buffer_string(&cause), detail, remedy);
}

static bool fail_damaged(db_store *store, const char *detail) {
    return fail_file(store, "", " is damaged", detail, store->wording->restore);
}

bool db_store_fail_sql(db_store *store) {
    enum { FIRST_WITH_STRICT = 3037000 };
    const char *detail = sqlite3_errmsg(store->sql);
    if (sqlite3_libversion_number() < FIRST_WITH_STRICT && strstr(detail, "near \"STRICT\"")) {
        return fail_file(
            store, "", " has an older format, which needs SQLite 3.37", "",
            "have this release change it once on a system that has that, and copy it here");
    }
    switch (sqlite3_errcode(store->sql)) {
    case SQLITE_NOMEM:
        return db_store_out_of_memory(store);
    case SQLITE_NOTADB:
        return fail_foreign(store);
    case SQLITE_FULL:
    case SQLITE_IOERR:
    case SQLITE_CANTOPEN:
    case SQLITE_READONLY:
        return fail_file(store, "cannot use ", "", detail,
                         "check free space and permissions; nothing was changed");
    case SQLITE_BUSY:
        return fail_file(store, "", " is locked", "",
                         "let the other program finish, and try again");
    default:
        return fail_damaged(store, detail);
    }
}

bool db_store_run_script(db_store *store, const char *script) {
    return !store->failed && (sqlite3_exec(store->sql, script, NULL, NULL, NULL) == SQLITE_OK ||
                              db_store_fail_sql(store));
}

static bool connect_to(db_store *store, const char *name, int flags) {
    if (sqlite3_open_v2(name, &store->sql, flags | SQLITE_OPEN_NOMUTEX, NULL) != SQLITE_OK) {
        return db_store_fail_sql(store);
    }
    // The file is data: nothing in its schema gets to run.
    sqlite3_db_config(store->sql, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
    sqlite3_db_config(store->sql, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
    sqlite3_db_config(store->sql, SQLITE_DBCONFIG_TRUSTED_SCHEMA, 0, NULL);
    return db_store_run_script(store,
                               "PRAGMA temp_store = MEMORY; PRAGMA ignore_check_constraints = ON");
}

static int64_t pragma(db_store *store, const char *text) {
    return db_store_number(store, db_store_query(store, text, NULL, 0));
}

bool db_store_check_format(db_store *store, int64_t application_id, int64_t newest) {
    store->format = pragma(store, "PRAGMA user_version");
    if (pragma(store, "PRAGMA application_id") != application_id || store->format < 1) {
        return fail_foreign(store);
    }
    if (store->format > newest) {
        BASE_BUFFER(detail, 64);
        base_buffer_printf(&detail, "its format is %lld, and this version reads up to %lld",
                           (long long)store->format, (long long)newest);
        return fail_file(store, "", " is from a newer version of kea-civic",
                         base_buffer_string(&detail), "upgrade kea-civic");
    }
    return !store->failed;
}

// SQLite itself would read the missing end of a last page as zeros.
static bool check_length(db_store *store) {
    if (pragma(store, "PRAGMA page_count") * pragma(store, "PRAGMA page_size") >
        store->status.st_size) {
        return fail_damaged(store, "the file is truncated");
    }
    return !store->failed;
}

static bool fail_edited(db_store *store) {
    return fail(store, "the database is being edited, or an edit was cut short",
                "it has a live journal or WAL",
                "let the editor finish and close it, or open and query the file once with sqlite3");
}

static void put_uri(base_buffer *uri, const char *path) {
    base_buffer_text(uri, path[0] == '/' ? "file://" : "file:./");
    for (const char *c = path; *c; c++) {
        base_buffer_printf(uri, isalnum((unsigned char)*c) || *c == '/' ? "%c" : "%%%02x",
                           (unsigned char)*c);
    }
    base_buffer_text(uri, "?immutable=1");
}

// Connects to the file that `store->fd` is of. False, without a report, if it has been replaced.
static bool connect_to_same_file(db_store *store) {
    store->fd = open(store->path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (store->fd < 0 || fstat(store->fd, &store->status) != 0) {
        return fail(store, "cannot open the database", strerror(errno),
                    errno == ENOENT ? "check the path, or make it with 'kea-civic import'"
                                    : "make the file and its folder readable for this user");
    }
    if (!S_ISREG(store->status.st_mode)) {
        return fail_foreign(store);
    }
    if (db_file_state_of(store->path).being_edited) {
        return fail_edited(store);
    }
    BASE_BUFFER(uri, 3 * PATH_MAX + 32);
    put_uri(&uri, store->path);
    struct stat now;
    return connect_to(store, base_buffer_string(&uri), SQLITE_OPEN_READONLY | SQLITE_OPEN_URI) &&
           stat(store->path, &now) == 0 && now.st_ino == store->status.st_ino;
}

static void start(db_store *store, const char *path, base_findings *findings) {
    *store = (db_store){.wording = &database, .path = path, .findings = findings, .fd = -1};
}

static bool fail_changed(db_store *store) {
    return fail(store, "the database changed while it was read", "",
                "try again, and replace the file by renaming, as rsync does");
}

bool db_store_open(db_store *store, const char *path, base_findings *findings) {
    enum { ATTEMPTS = 5 };
    for (int attempt = 0; attempt < ATTEMPTS; attempt++) {
        start(store, path, findings);
        if (connect_to_same_file(store) || store->failed) {
            return !store->failed && db_store_check_format(store, DB_APPLICATION_ID, DB_FORMAT) &&
                   check_length(store);
        }
        db_store_close(store);
    }
    return fail_changed(store);
}

bool db_store_connect(db_store *store, const char *name, const char *path,
                      base_findings *findings) {
    start(store, path, findings);
    return connect_to(store, name, SQLITE_OPEN_READWRITE);
}

bool db_store_connect_other(db_store *store, const char *path, const db_wording *wording,
                            base_findings *findings) {
    BASE_BUFFER(name, PATH_MAX);
    // To SQLite, a name such as ":memory:" would be no file's.
    base_buffer_printf(&name, "%s%s", path[0] == '/' ? "" : "./", path);
    start(store, path, findings);
    store->wording = wording;
    return connect_to(store, base_buffer_string(&name), SQLITE_OPEN_READWRITE);
}

bool db_store_verify(db_store *store, db_depth depth) {
    sqlite3_stmt *check = db_store_query(
        store, depth == DB_THOROUGHLY ? "PRAGMA integrity_check(1)" : "PRAGMA quick_check(1)", NULL,
        0);
    if (db_store_step(store, check) &&
        !base_bytes_equal(db_column(check, 0), base_bytes_of("ok"))) {
        const char *verdict = (const char *)db_column(check, 0).data;
        const char *last_line = strrchr(verdict, '\n');
        fail_damaged(store, last_line ? last_line + 1 : verdict);
    }
    return !store->failed;
}

static sqlite3_stmt *next_statement(const db_store *store, sqlite3_stmt *after) {
    return store->sql ? sqlite3_next_stmt(store->sql, after) : NULL;
}

bool db_store_finish(db_store *store) {
    for (sqlite3_stmt *s = next_statement(store, NULL); s; s = next_statement(store, s)) {
        sqlite3_reset(s);
    }
    if (store->fd < 0) {
        return db_store_run_script(store, "COMMIT");
    }
    // A file that was renamed over is still whole; one that was written in place may not be.
    const bool being_edited = db_file_state_of(store->path).being_edited;
    struct stat now;
    if (fstat(store->fd, &now) != 0 || !db_file_same_content(&store->status, &now)) {
        return fail_changed(store);
    }
    return being_edited ? fail_edited(store) : !store->failed;
}

void db_store_close(db_store *store) {
    for (sqlite3_stmt *s; (s = next_statement(store, NULL));) {
        sqlite3_finalize(s);
    }
    base_map_free(&store->statements);
    sqlite3_close(store->sql);
    if (store->fd >= 0) {
        close(store->fd);
    }
    start(store, store->path, store->findings);
}

static sqlite3_stmt *prepared(db_store *store, const char *text) {
    sqlite3_stmt **kept =
        base_map_put(&store->statements, base_bytes_of(text), sizeof(sqlite3_stmt *), NULL);
    if (!kept) {
        db_store_out_of_memory(store);
        return NULL;
    }
    if (*kept) {
        sqlite3_reset(*kept);
    } else if (sqlite3_prepare_v2(store->sql, text, -1, kept, NULL) != SQLITE_OK) {
        db_store_fail_sql(store);
    }
    return *kept;
}

sqlite3_stmt *db_store_query(db_store *store, const char *text, const db_value values[],
                             size_t count) {
    sqlite3_stmt *statement = store->failed ? NULL : prepared(store, text);
    for (int i = 0; statement && i < (int)count; i++) {
        if ((values[i].is_number ? sqlite3_bind_int64(statement, i + 1, values[i].number)
                                 : sqlite3_bind_text(statement, i + 1, values[i].text, -1,
                                                     SQLITE_STATIC)) != SQLITE_OK) {
            db_store_fail_sql(store);
        }
    }
    return statement;
}

bool db_store_step(db_store *store, sqlite3_stmt *statement) {
    const int result = store->failed ? SQLITE_DONE : sqlite3_step(statement);
    return result == SQLITE_ROW || (result != SQLITE_DONE && db_store_fail_sql(store));
}

int64_t db_store_number(db_store *store, sqlite3_stmt *statement) {
    const int64_t number = db_store_step(store, statement) ? sqlite3_column_int64(statement, 0) : 0;
    sqlite3_reset(statement);
    return number;
}

base_bytes db_column(sqlite3_stmt *statement, int column) {
    sqlite3_value *value = sqlite3_column_value(statement, column);
    const unsigned char *text = sqlite3_value_text(value);
    return text ? base_bytes_at(text, (size_t)sqlite3_value_bytes(value)) : base_bytes_of("");
}
