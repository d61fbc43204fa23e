// SPDX-License-Identifier: MPL-2.0
#include "held/server/sandbox.h"

#include "held/log.h"

#include <errno.h>
#include <grp.h>
#include <iconv.h>
#include <pwd.h>
#include <seccomp.h>
#include <sys/prctl.h>
#include <time.h>
#include <unistd.h>

// By name, since some exist only on some machines. All others fail with EPERM.
static const char *const allowed[] = {
    "accept4",
    "brk",
    "clock_gettime",
    "clock_gettime64",
    "clock_nanosleep",
    "close",
    "exit",
    "exit_group",
    "fcntl",
    "fcntl64",
    "futex",
    "futex_time64",
    "getpid",
    "getrandom",
    "getrusage",
    "getsockname",
    "getsockopt",
    "gettid",
    "gettimeofday",
    "madvise",
    "mmap",
    "mmap2",
    "mprotect",
    "mremap",
    "munmap",
    "poll",
    "ppoll",
    "ppoll_time64",
    "read",
    "recv",
    "recvfrom",
    "restart_syscall",
    "rseq",
    "rt_sigaction",
    "rt_sigprocmask",
    "rt_sigreturn",
    "sched_getaffinity",
    "sched_yield",
    "send",
    "sendmsg",
    "sendto",
    "set_robust_list",
    "setsockopt",
    "shutdown",
    "sigaltstack",
    "time",
    "write",
    "writev",
};

bool held_sandbox_become(const char *user) {
    if (!user && geteuid() != 0) {
        return true;
    }
    const char *name = user ? user : "nobody";
    const struct passwd *entry = getpwnam(name);
    if (!entry) {
        held_log("error: there is no user '%s'; name another with --user", name);
        return false;
    }
    if (entry->pw_uid == geteuid() ||
        (setgroups(0, NULL) == 0 && setgid(entry->pw_gid) == 0 && setuid(entry->pw_uid) == 0)) {
        return true;
    }
    // A container may have only its root.
    held_log("%s: cannot become the user '%s': %s; start as root%s", user ? "error" : "warning",
             name, strerror(errno), user ? ", or leave out --user" : " of the host");
    return !user;
}

// The C library loads these from files when they are first used.
static void load_ahead(void) {
    static const char *const encodings[] = {"ISO-8859-1", "WINDOWS-1252", "UTF-16LE", "UTF-16BE"};
    for (size_t i = 0; i < BASE_COUNT(encodings); i++) {
        iconv_open("UTF-8", encodings[i]); // NOLINT(bugprone-unused-return-value): it stays open.
    }
    tzset();
}

bool held_sandbox_close(void) {
    load_ahead();
    prctl(PR_SET_DUMPABLE, 0);
    scmp_filter_ctx filter = seccomp_init(SCMP_ACT_ERRNO(EPERM));
    int result = filter ? seccomp_attr_set(filter, SCMP_FLTATR_CTL_TSYNC, 1) : -ENOMEM;
    for (size_t i = 0; result == 0 && i < BASE_COUNT(allowed); i++) {
        const int number = seccomp_syscall_resolve_name(allowed[i]);
        result =
            number == __NR_SCMP_ERROR ? 0 : seccomp_rule_add(filter, SCMP_ACT_ALLOW, number, 0);
    }
    result = result == 0 ? seccomp_load(filter) : result;
    seccomp_release(filter);
    if (result != 0) {
        held_log("error: cannot confine the server: %s; it needs a kernel with seccomp filters",
                 strerror(-result));
    }
    return result == 0;
}
