// SPDX-License-Identifier: MPL-2.0
// The profile parser, and the rules that it accepts on an address with every element.
#include "civic/rules/profile.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    base_findings findings = checked_findings();
    civic_profile *profile = civic_profile_parse(base_bytes_at(data, size), "profile", &findings);
    REQUIRE((profile != NULL) == (findings.errors == 0));
    for (size_t id = 0; profile && id < CIVIC_ELEMENT_COUNT; id++) {
        const civic_field field = {
            .element = &civic_elements[id], .lang = "", .value = "Kärnten;12"};
        const civic_address address = {&field, 1};
        civic_profile_check_field(profile, &field, address, BASE_NOWHERE, &findings);
        civic_profile_check_complete(profile, address, BASE_NOWHERE, &findings);
    }
    civic_profile_free(profile);
    return 0;
}
