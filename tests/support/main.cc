// SPDX-License-Identifier: MPL-2.0
#include "tests/support/process.h"

#include <gmock/gmock.h>

int main(int argc, char **argv) {
    support::becomeRootOfOwnNamespace();
    // A sanitizer's usual exit status, 1, would pass for the tool refusing its input.
    setenv("ASAN_OPTIONS", "exitcode=99", 1);
    setenv("UBSAN_OPTIONS", "halt_on_error=1:exitcode=99:print_stacktrace=1", 1);
    testing::InitGoogleMock(&argc, argv);
    return RUN_ALL_TESTS();
}
