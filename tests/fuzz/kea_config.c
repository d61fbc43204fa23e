// SPDX-License-Identifier: MPL-2.0
// The reader of Kea's configuration.
#include "config/kea/hook_check.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    // An include would have the fuzzer open any file whose name it makes up.
    if (memchr(data, '<', size)) {
        return 0;
    }
    base_findings findings = checked_findings();
    config_kea kea = {0};
    REQUIRE(config_kea_check(&kea, as_file(data, size), "civic.db", &findings) ==
            (findings.errors == 0));
    config_kea_free(&kea);
    return 0;
}
