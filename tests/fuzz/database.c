// SPDX-License-Identifier: MPL-2.0
// The hook's loader on a damaged file. Whatever it serves must be a payload that decodes.
#include "civic/hex/decode.h"
#include "match/index.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    base_findings findings = checked_findings();
    match_index *index = match_index_load(as_file(data, size), NULL, NULL, &findings);
    REQUIRE((index != NULL) == (findings.errors == 0));
    match_client client = {
        .attachment = {.port = base_bytes_of("Gi1/0/5"), .switch_id = base_bytes_of("lib-sw1")},
        .address = {CONFIG_IPV4_SIZE, 32, {192, 0, 2, 7}}};
    match_result match;
    if (index && match_by_all_ranks(&match, &index->source, &client)) {
        BASE_BUFFER(payload, CIVIC_PAYLOAD_MAX);
        base_arena arena = {0};
        civic_draft draft;
        uint8_t what;
        match_payload(&payload, &match);
        REQUIRE(civic_payload_decode(base_buffer_bytes(&payload), &what, &draft, &arena,
                                     BASE_NOWHERE, &findings));
        base_arena_free(&arena);
    }
    match_index_free(index);
    return 0;
}
