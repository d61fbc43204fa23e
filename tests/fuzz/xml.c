// SPDX-License-Identifier: MPL-2.0
// The XML reader, with and without repair, and the checks on what it accepts.
#include "civic/rules/address_check.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static civic_checker checker;
    base_arena arena = {0};
    bool accepted[2];
    for (int repair = 0; repair < 2; repair++) {
        base_findings findings = checked_findings();
        base_origin origin = BASE_NOWHERE;
        civic_draft draft;
        accepted[repair] = civic_xml_read(base_bytes_at(data, size), repair, &draft,
                                          &(civic_position){0}, &arena, &origin, &findings);
        REQUIRE(accepted[repair] == (findings.errors == 0));
        if (accepted[repair]) {
            require_xml_round_trip(civic_draft_address(&draft), &arena);
            civic_check(&checker, civic_draft_address(&draft), true, origin, &findings);
        }
    }
    REQUIRE(accepted[1] || !accepted[0]);
    base_arena_free(&arena);
    return 0;
}
