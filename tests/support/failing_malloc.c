// SPDX-License-Identifier: MPL-2.0
// Preloaded, this makes the allocation with the number in FAIL_ALLOCATION fail; and with a "+"
// after the number, all later ones too. With 0, it prints how many there were.
#include <errno.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-inconsistent-declaration-parameter-name)
void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *old, size_t size);

static atomic_long made;
static long failing;
static bool goes_on;

__attribute__((constructor)) static void start(void) {
    const char *text = getenv("FAIL_ALLOCATION");
    char *end = NULL;
    failing = text ? strtol(text, &end, 10) : 0;
    goes_on = end && *end == '+';
    made = 0;
}

__attribute__((destructor)) static void finish(void) {
    if (failing == 0) {
        fprintf(stderr, "%ld\n", (long)made);
    }
}

static bool fails(void) {
    const long number = atomic_fetch_add(&made, 1) + 1;
    const bool is_due = failing > 0 && (number == failing || (goes_on && number > failing));
    errno = is_due ? ENOMEM : errno;
    return is_due;
}

void *malloc(size_t size) {
    return fails() ? NULL : __libc_malloc(size);
}

void *calloc(size_t count, size_t size) {
    return fails() ? NULL : __libc_calloc(count, size);
}

void *realloc(void *old, size_t size) {
    return fails() ? NULL : __libc_realloc(old, size);
}
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp,readability-inconsistent-declaration-parameter-name)
