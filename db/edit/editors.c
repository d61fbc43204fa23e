// SPDX-License-Identifier: MPL-2.0
#include "db/edit/editors.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdint.h>
#include <unistd.h>

// From SQLite's file format.
enum { WRITE_VERSION_AT = 18, WAL_VERSION = 2, LOCK_PAGE_AT = 0x40000000, LOCK_BYTES = 512 };

static bool is_locked_against(int fd, short type) {
    struct flock lock = {
        .l_type = type, .l_whence = SEEK_SET, .l_start = LOCK_PAGE_AT, .l_len = LOCK_BYTES};
    return fcntl(fd, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
}

// An editor that has not run a query yet holds no lock. The kernel refuses a lease while anybody
// else has the file open, and tells of a later opening by a signal, for which one that is ignored
// is chosen.
static bool is_open_elsewhere(int fd) {
    if (fcntl(fd, F_SETSIG, SIGURG) == 0 && fcntl(fd, F_SETLEASE, F_WRLCK) == 0) {
        fcntl(fd, F_SETLEASE, F_UNLCK);
        return false;
    }
    return errno == EAGAIN;
}

bool db_has_editor(const char *path) {
    const int fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (fd < 0) {
        return false;
    }
    uint8_t version = 0;
    const bool is_wal = pread(fd, &version, 1, WRITE_VERSION_AT) == 1 && version == WAL_VERSION;
    const bool has = is_wal ? is_locked_against(fd, F_WRLCK) || is_open_elsewhere(fd)
                            : is_locked_against(fd, F_RDLCK);
    close(fd);
    return has;
}
