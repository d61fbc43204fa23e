// SPDX-License-Identifier: MPL-2.0
#include "db/edit/publish.h"

#include "base/system.h"
#include "db/edit/editors.h"
#include "db/edit/scratch.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/sendfile.h>
#include <unistd.h>

enum { NEW_FILE_MODE = 0644, PATH_SIZE = 2 * PATH_MAX };

typedef struct {
    const char *path; // As the user gave it.
    base_findings *findings;
    char file[PATH_SIZE]; // With links resolved.
    char scratch[PATH_SIZE + 16];
    char previous[PATH_SIZE + 16];
    char next_previous[PATH_SIZE + 16];
    int folder;
    int copy;
    db_file_state before;
} publication;

static bool fail(const publication *p, const char *doing) {
    return base_error(p->findings, base_origin_in(p->path, 0),
                      "cannot %s: %s; check the folder, its permissions and its free space, or "
                      "choose another file with --db. Nothing was changed",
                      doing, strerror(errno));
}

// A link counts as the file that it points to, even if that is yet to be made.
static bool follow_links(char path[PATH_MAX]) {
    enum { LINKS_MAX = 40 };
    char target[PATH_MAX];
    ssize_t length;
    for (int count = 0; (length = readlink(path, target, sizeof target - 1)) > 0; count++) {
        const char *slash = strrchr(path, '/');
        const size_t kept = target[0] == '/' || !slash ? 0 : (size_t)(slash - path) + 1;
        if (count == LINKS_MAX || kept + (size_t)length >= PATH_MAX) {
            errno = ELOOP;
            return false;
        }
        memcpy(path + kept, target, (size_t)length);
        path[kept + (size_t)length] = '\0';
    }
    return true;
}

static bool take_turn(const publication *p) {
    if (flock(p->folder, LOCK_EX | LOCK_NB) == 0) {
        return true;
    }
    if (errno == EWOULDBLOCK) {
        base_notice(p->findings, base_origin_in(p->path, 0),
                    "waiting for another command that is changing a database in this folder");
    }
    return flock(p->folder, LOCK_EX) == 0 || fail(p, "lock the database's folder");
}

// sqlite3 and rsync do not know the writers' lock.
static bool is_undisturbed(const publication *p) {
    const db_file_state now = db_file_state_of(p->file);
    if (db_has_editor(p->file)) {
        return base_error(
            p->findings, base_origin_in(p->path, 0),
            "another program, such as sqlite3, has the database open, and would "
            "undo this change; close it and run the command again. Nothing was changed");
    }
    return (!now.being_edited && db_file_state_same(&p->before, &now)) ||
           base_error(p->findings, base_origin_in(p->path, 0),
                      "another program is changing the database; run the command again when "
                      "it has finished. Nothing was changed");
}

static bool begin(publication *p, const char *path, base_findings *findings) {
    *p = (publication){.path = path, .findings = findings, .folder = -1, .copy = -1};
    char given[PATH_MAX];
    char folder[PATH_MAX];
    snprintf(given, sizeof given, "%s", path);
    if (!follow_links(given)) {
        return fail(p, "follow the link to the database");
    }
    const char *slash = strrchr(given, '/');
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%s", slash ? slash + 1 : given);
    if (!realpath(dirname(given), folder) ||
        (p->folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC)) < 0) {
        return fail(p, "open the database's folder");
    }
    snprintf(p->file, sizeof p->file, "%s/%s", folder, name);
    snprintf(p->scratch, sizeof p->scratch, "%s.new", p->file);
    snprintf(p->previous, sizeof p->previous, "%s.previous", p->file);
    snprintf(p->next_previous, sizeof p->next_previous, "%s.previous.new", p->file);
    if (!take_turn(p)) {
        return false;
    }
    // Under the lock, scratch files can only be those of a writer that was killed.
    unlink(p->scratch);
    unlink(p->next_previous);
    p->before = db_file_state_of(p->file);
    return true;
}

static void end(const publication *p) {
    if (p->copy >= 0) {
        close(p->copy);
        unlink(p->scratch);
        unlink(p->next_previous);
    }
    if (p->folder >= 0) {
        close(p->folder);
    }
}

static bool copy_content(int to, int from) {
    off_t offset = 0;
    ssize_t count;
    while ((count = sendfile(to, from, &offset, INT_MAX)) > 0) {
    }
    return count == 0;
}

static int create(const char *path) {
    return open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
}

// `from` is the file to start from, or -1 for an empty one.
static bool make_copy(publication *p, int from) {
    p->copy = create(p->scratch);
    return (p->copy >= 0 && (from < 0 || copy_content(p->copy, from))) ||
           fail(p, "write a copy of the database");
}

// Gives a file the access rights of `model`; without one, rights that let Kea's user read it.
static bool set_access(const publication *p, int fd, const char *model) {
    struct stat status;
    if (stat(model, &status) != 0) {
        return fchmod(fd, NEW_FILE_MODE) == 0 || fail(p, "set the new file's mode");
    }
    // Only root can give a file away. That is harmless where everybody may read it anyway.
    if (fchown(fd, status.st_uid, status.st_gid) != 0 &&
        fchown(fd, (uid_t)-1, status.st_gid) != 0 && !(status.st_mode & S_IROTH)) {
        return fail(p, "keep the database's owner and group");
    }
    return (fchmod(fd, status.st_mode & 0777) == 0 && base_file_copy_acl(fd, model)) ||
           fail(p, "keep the database's mode");
}

// For file systems without hard links, and for a file that this user may not link.
static bool copy_as_previous(const publication *p) {
    const int from = open(p->file, O_RDONLY | O_CLOEXEC);
    const int to = from < 0 ? -1 : create(p->next_previous);
    const bool ok =
        to >= 0 && copy_content(to, from) && set_access(p, to, p->file) && fsync(to) == 0;
    const int error = errno;
    if (from >= 0) {
        close(from);
    }
    if (to >= 0) {
        close(to);
    }
    errno = error;
    return ok;
}

static bool keep_previous(const publication *p) {
    return ((link(p->file, p->next_previous) == 0 || copy_as_previous(p)) &&
            rename(p->next_previous, p->previous) == 0) ||
           fail(p, "keep the previous file");
}

static void sync_folder(const publication *p) {
    if (fsync(p->folder) != 0) {
        base_notice(p->findings, base_origin_in(p->path, 0),
                    "the change is made, but may not survive a power cut: %s; check the disk",
                    strerror(errno));
    }
}

static bool commit(const publication *p) {
    if (!set_access(p, p->copy, p->file) ||
        (fsync(p->copy) != 0 && !fail(p, "write the new file"))) {
        return false;
    }
    if (!is_undisturbed(p) || (p->before.error == 0 && !keep_previous(p))) {
        return false;
    }
    if (rename(p->scratch, p->file) != 0) {
        return fail(p, "put the new file in place");
    }
    sync_folder(p);
    return true;
}

static bool copy_database(publication *p, const char *path) {
    db_store original;
    const bool ok = db_store_open(&original, path, p->findings) &&
                    db_store_verify(&original, DB_QUICKLY) && make_copy(p, original.fd) &&
                    db_store_finish(&original);
    db_store_close(&original);
    return ok;
}

static bool run_job(const publication *p, db_job *job) {
    db_store store;
    db_history history;
    bool changed = db_scratch_open(&store, p->scratch, p->path, p->findings);
    if (changed) {
        db_history_begin(&history, &store, p->before.status.st_mtime, &job->changes);
        changed = (job->change(&store, &job->changes, job->context) || p->before.error != 0) &&
                  p->findings->errors == 0;
        job->changes.differs = NULL;
        job->changes.context = NULL;
    }
    if (changed) {
        db_history_end(&history, &job->author, &job->changes);
        changed = db_store_finish(&store);
    }
    db_store_close(&store);
    return changed;
}

bool db_publish(const char *path, db_job *job, base_findings *findings) {
    publication p;
    if (begin(&p, path, findings) &&
        (job->may_create && p.before.error == ENOENT ? make_copy(&p, -1)
                                                     : copy_database(&p, path)) &&
        run_job(&p, job)) {
        commit(&p);
    }
    end(&p);
    return findings->errors == 0;
}

// Returns its format, or 0 if it is not sound.
static int64_t sound_format(const char *path, base_findings *findings) {
    db_store store;
    const bool ok = db_store_open(&store, path, findings) && db_store_verify(&store, DB_QUICKLY) &&
                    db_store_finish(&store);
    const int64_t format = ok ? store.format : 0;
    db_store_close(&store);
    return format;
}

// Replaces the previous file with one that has the same tables, and the undo in its history.
static bool record_undo(publication *p, db_undone *undone, const db_author *author) {
    const bool can_read_file = undone->can_redo;
    base_findings *findings = p->findings;
    base_findings quiet = {0};
    db_store copy = {.fd = -1};
    db_store current = {.fd = -1};
    p->findings = &quiet;
    bool ok = copy_database(p, p->previous) &&
              db_scratch_open(&copy, p->scratch, p->path, &quiet) &&
              (!can_read_file || db_store_open(&current, p->file, &quiet));
    if (ok && can_read_file) {
        db_history_describe_last(&undone->change, &current);
    }
    if (ok) {
        db_history_undo(&copy, can_read_file ? &current : NULL, author);
        ok = db_store_finish(&copy);
    }
    db_store_close(&copy);
    db_store_close(&current);
    ok = ok && set_access(p, p->copy, p->previous) && fsync(p->copy) == 0 &&
         rename(p->scratch, p->previous) == 0;
    unlink(p->scratch);
    p->findings = findings;
    return ok;
}

static bool give_access_of_file(const publication *p) {
    const int fd = open(p->previous, O_RDONLY | O_CLOEXEC);
    struct stat own;
    const struct stat *model = &p->before.status;
    const bool ok = fd < 0 || fstat(fd, &own) != 0
                        ? fail(p, "open the previous file")
                        : (own.st_mode == model->st_mode && own.st_uid == model->st_uid &&
                           own.st_gid == model->st_gid) ||
                              set_access(p, fd, p->file);
    if (fd >= 0) {
        close(fd);
    }
    return ok;
}

// Only names change, so it needs no free space. Not every file system can exchange two.
static bool swap_with_previous(const publication *p) {
    if (p->before.error != 0) {
        return link(p->previous, p->file) == 0 || rename(p->previous, p->file) == 0;
    }
    return base_files_exchange(p->previous, p->file) ||
           ((link(p->file, p->next_previous) == 0 || copy_as_previous(p)) &&
            rename(p->previous, p->file) == 0 && rename(p->next_previous, p->previous) == 0);
}

bool db_undo(const char *path, const db_author *author, db_undone *undone,
             base_findings *findings) {
    publication p;
    base_findings quiet = {0};
    bool ok = begin(&p, path, findings);
    const db_file_state previous = db_file_state_of(p.previous);
    if (ok && previous.error == ENOENT) {
        ok = base_error(findings, base_origin_in(path, 0),
                        "there is no previous file, so there is nothing to undo");
    }
    const int64_t format = ok ? sound_format(p.previous, findings) : 0;
    ok = format > 0 && is_undisturbed(&p);
    *undone = (db_undone){.written = previous.status.st_mtime,
                          .can_redo = ok && sound_format(p.file, &quiet) > 0};
    if (ok && format == DB_FORMAT && !record_undo(&p, undone, author)) {
        base_notice(findings, base_origin_in(path, 0),
                    "no copy can be made, as on a full disk, so the history goes back too, and "
                    "does not show this undo");
    }
    ok = ok && (p.before.error != 0 || give_access_of_file(&p)) &&
         (swap_with_previous(&p) || fail(&p, "put the previous file in place"));
    if (ok) {
        sync_folder(&p);
    }
    end(&p);
    return ok;
}
