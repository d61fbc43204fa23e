// SPDX-License-Identifier: MPL-2.0
#include "base/system.h"

#include <fcntl.h>
#include <sys/eventfd.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/xattr.h>
#include <unistd.h>

// musl has neither renameat2() nor the name of this flag.
bool base_files_exchange(const char *a, const char *b) {
    enum { EXCHANGE = 1 << 1 };
    return syscall(SYS_renameat2, AT_FDCWD, a, AT_FDCWD, b, EXCHANGE) == 0;
}

bool base_file_copy_acl(int fd, const char *model) {
    static const char name[] = "system.posix_acl_access";
    char acl[1024];
    const ssize_t size = getxattr(model, name, acl, sizeof acl);
    return size <= 0 || fsetxattr(fd, name, acl, (size_t)size, 0) == 0;
}

// On Linux, each thread is a process for these two.
void base_thread_lower_priority(int niceness) {
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + niceness);
}

void base_thread_set_name(const char *name) {
    prctl(PR_SET_NAME, name);
}

int base_alarm_open(void) {
    return eventfd(0, EFD_NONBLOCK);
}

void base_alarm_ring(int alarm) {
    eventfd_write(alarm, 1);
}

void base_alarm_silence(int alarm) {
    eventfd_t count;
    eventfd_read(alarm, &count);
}
