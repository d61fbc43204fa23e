// SPDX-License-Identifier: MPL-2.0
// Preloaded into Kea, and linked to be initialised first, so that AddressSanitizer starts before
// Kea's libraries do. Otherwise it starts inside p11-kit's call of newlocale(), which breaks
// glibc's locale lock, and Kea hangs when it exits.
#include <stdlib.h>

__attribute__((constructor)) static void start_sanitizer(void) {
    void *volatile block = malloc(1);
    free(block);
}
