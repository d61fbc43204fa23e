// SPDX-License-Identifier: MPL-2.0
#include "db/file_state.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <unistd.h>

// SQLite retires a journal by removing it, emptying it or zeroing its start.
static bool is_live(const char *database, const char *suffix) {
    BASE_BUFFER(path, PATH_MAX + 16);
    base_buffer_printf(&path, "%s%s", database, suffix);
    struct stat status;
    if (stat(base_buffer_string(&path), &status) != 0 || status.st_size == 0) {
        return false;
    }
    uint8_t first = 1;
    const int fd = open(base_buffer_string(&path), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd >= 0) {
        first = read(fd, &first, 1) == 1 ? first : 1;
        close(fd);
    }
    return first != 0;
}

db_file_state db_file_state_of(const char *path) {
    db_file_state state = {0};
    char real[PATH_MAX];
    if (!realpath(path, real) || stat(real, &state.status) != 0) {
        state.error = errno;
    } else {
        state.being_edited = is_live(real, "-journal") || is_live(real, "-wal");
    }
    return state;
}

static bool same_time(struct timespec a, struct timespec b) {
    return a.tv_sec == b.tv_sec && a.tv_nsec == b.tv_nsec;
}

bool db_file_same_content(const struct stat *a, const struct stat *b) {
    return a->st_dev == b->st_dev && a->st_ino == b->st_ino && a->st_size == b->st_size &&
           same_time(a->st_mtim, b->st_mtim);
}

bool db_file_state_same(const db_file_state *a, const db_file_state *b) {
    return a->error == b->error && a->being_edited == b->being_edited &&
           db_file_same_content(&a->status, &b->status) &&
           same_time(a->status.st_ctim, b->status.st_ctim);
}
