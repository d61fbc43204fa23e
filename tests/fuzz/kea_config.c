// SPDX-License-Identifier: MPL-2.0
// The reader of Kea's configuration.
#include "config/kea/file.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    // An include would have the fuzzer open any file whose name it makes up.
    if (memchr(data, '<', size)) {
        return 0;
    }
    base_findings findings = checked_findings();
    base_buffer subnets = {0};
    REQUIRE(config_kea_read(as_file(data, size), &subnets, &findings) == (findings.errors == 0));
    base_buffer_free(&subnets);
    return 0;
}
