// SPDX-License-Identifier: MPL-2.0
// Preloaded, this makes time() give the number in the file that TEST_CLOCK names. See clock.h.
#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

static const volatile int64_t *seconds;

__attribute__((constructor)) static void map_clock(void) {
    const char *path = getenv("TEST_CLOCK");
    const int fd = path ? open(path, O_RDONLY | O_CLOEXEC) : -1;
    void *mapped = mmap(NULL, sizeof *seconds, PROT_READ, MAP_SHARED, fd, 0);
    if (mapped == MAP_FAILED) {
        abort();
    }
    seconds = mapped;
    close(fd);
}

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name)
time_t time(time_t *result) {
    const time_t now = seconds ? *seconds : 0;
    if (result) {
        *result = now;
    }
    return now;
}
