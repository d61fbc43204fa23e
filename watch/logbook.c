// SPDX-License-Identifier: MPL-2.0
#include "watch/logbook.h"

#include "db/edit/scratch.h"
#include "watch/schema.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <unistd.h>

enum { LOCK_PATIENCE_MILLISECONDS = 60 * 1000 };

static const db_wording wording = {
    .noun = "logbook",
    .maker = "watch",
    .restore = "restore it from a copy, or move it away and let 'kea-civic watch' start another",
};

// The service runs as the folder's owner, who must be able to write a file that root has made.
static bool make_file(const char *path) {
    char copy[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    const char *folder = dirname(copy);
    struct stat status;
    if (stat(folder, &status) != 0 && (mkdir(folder, 0700) != 0 || stat(folder, &status) != 0)) {
        return false;
    }
    const int fd = open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    if (fd < 0) {
        return errno == EEXIST;
    }
    const bool ok =
        geteuid() != 0 || fchown(fd, status.st_uid, status.st_gid) == 0 || errno == EINVAL;
    close(fd);
    return ok;
}

static bool check_access(const char *path, watch_access wanted, base_findings *findings) {
    const base_origin origin = base_origin_in(path, 0);
    if (wanted == WATCH_TO_CHANGE_OR_MAKE && access(path, F_OK) != 0 && !make_file(path)) {
        return base_error(
            findings, origin,
            "cannot make the logbook: %s; use sudo, or name another file with --logbook",
            strerror(errno));
    }
    if (access(path, wanted == WATCH_TO_READ ? R_OK : R_OK | W_OK) == 0) {
        return true;
    }
    return base_error(findings, origin, "cannot open the logbook: %s; %s", strerror(errno),
                      errno == ENOENT ? "run 'kea-civic watch', or name the file with --logbook"
                                      : "run the command with sudo, or as Kea's user");
}

// A reader must not change the file, which an older watcher may still be writing.
static bool move_into_memory(db_store *logbook) {
    db_store file = *logbook;
    const bool ok = db_store_connect(logbook, ":memory:", file.path, file.findings) &&
                    db_scratch_copy(logbook, &file) && db_store_run_script(logbook, "BEGIN");
    logbook->wording = file.wording;
    logbook->format = file.format;
    db_store_close(&file);
    return ok;
}

bool watch_logbook_open(db_store *logbook, const char *path, watch_access access,
                        base_findings *findings) {
    *logbook = (db_store){.path = path, .findings = findings, .fd = -1, .failed = true};
    if (!check_access(path, access, findings) ||
        !db_store_connect_other(logbook, path, &wording, findings)) {
        return false;
    }
    sqlite3_busy_timeout(logbook->sql, LOCK_PATIENCE_MILLISECONDS);
    // Without spilling, a pass locks readers out only while it commits.
    db_store_run_script(logbook, "PRAGMA secure_delete = ON; PRAGMA cache_spill = OFF");
    db_store_run_script(logbook, access == WATCH_TO_READ ? "BEGIN" : "BEGIN IMMEDIATE");
    const bool is_empty =
        db_store_number(
            logbook, db_store_query(logbook, "SELECT count(*) FROM sqlite_schema", NULL, 0)) == 0;
    if (is_empty && access == WATCH_TO_CHANGE_OR_MAKE) {
        watch_schema_migrate(logbook);
    } else if (is_empty && !logbook->failed) {
        logbook->failed = true;
        return base_error(findings, base_origin_in(path, 0),
                          "the logbook is empty; run 'kea-civic watch' while Kea is up");
    }
    if (!db_store_check_format(logbook, WATCH_APPLICATION_ID, WATCH_FORMAT)) {
        return false;
    }
    return logbook->format == WATCH_FORMAT ||
           ((access != WATCH_TO_READ || move_into_memory(logbook)) &&
            watch_schema_migrate(logbook));
}

watch_state watch_logbook_state(db_store *logbook) {
    watch_state state = {0};
    sqlite3_stmt *row =
        db_store_query(logbook, "SELECT time, settled, patience, keep FROM state", NULL, 0);
    while (db_store_step(logbook, row)) {
        state = (watch_state){sqlite3_column_int64(row, 0), sqlite3_column_int64(row, 1),
                              sqlite3_column_int64(row, 2), sqlite3_column_int64(row, 3)};
    }
    return state;
}

void watch_logbook_configure(db_store *logbook, int64_t settled, int64_t keep) {
    DB_RUN(logbook, "UPDATE state SET settled = iif(?1, ?1, settled), keep = iif(?2, ?2, keep)",
           DB_NUMBER(settled), DB_NUMBER(keep));
}

void watch_logbook_forget(db_store *logbook, int64_t time) {
    static const char *const statements[] = {
        ("DELETE FROM stay WHERE until < ?1 AND client NOT IN (SELECT client FROM stay JOIN doubt "
         "ON doubt.id = stay.doubt WHERE stay.doubt IS NOT NULL AND state = 'open')"),
        "DELETE FROM watched WHERE until < ?1",
        "UPDATE watched SET since = ?1 WHERE since < ?1",
        // A dismissal holds for good, unless it is of moves, which are forgotten too.
        ("DELETE FROM doubt WHERE ended < ?1 AND (state != 'dismissed' OR subject IS NULL) AND "
         "NOT EXISTS (SELECT 1 FROM stay WHERE stay.doubt = doubt.id)"),
        "UPDATE doubt SET message = '' WHERE ended < ?1",
    };
    for (size_t i = 0; i < BASE_COUNT(statements); i++) {
        DB_RUN(logbook, statements[i], DB_NUMBER(time));
    }
    db_store_run_script(
        logbook,
        "DELETE FROM place WHERE id NOT IN (SELECT place FROM stay);"
        "DELETE FROM doubted WHERE doubt NOT IN (SELECT id FROM doubt);"
        "DELETE FROM mended WHERE doubt NOT IN (SELECT id FROM doubt);"
        "DELETE FROM test WHERE doubt NOT IN (SELECT id FROM doubt) AND doubt IS NOT NULL");
}
