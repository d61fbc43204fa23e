// SPDX-License-Identifier: MPL-2.0
// The payload decoder, on raw bytes and on the text of a dump.
#include "civic/hex/decode.h"
#include "civic/hex/option_text.h"
#include "tests/fuzz/target.h"

static void try_payload(base_bytes payload, base_arena *arena) {
    base_findings findings = checked_findings();
    civic_draft draft;
    uint8_t what;
    BASE_BUFFER(encoded, CIVIC_PAYLOAD_MAX);
    if (!civic_payload_decode(payload, &what, &draft, arena, BASE_NOWHERE, &findings) ||
        !civic_payload_encode(&encoded, civic_draft_address(&draft), what, BASE_NOWHERE,
                              &findings)) {
        return;
    }
    require_xml_round_trip(civic_draft_address(&draft), arena);
    BASE_BUFFER(fitted, CIVIC_PAYLOAD_MAX);
    const size_t room = encoded.length * 2 / 3;
    civic_payload_fit(&fitted, base_buffer_bytes(&encoded), room);
    REQUIRE(fitted.length <= room);
    for (base_bytes rest = base_bytes_after(base_buffer_bytes(&fitted), 3), value;
         rest.length > 0;) {
        REQUIRE(base_bytes_take_tlv(&rest, &what, &value));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    base_findings findings = checked_findings();
    base_arena arena = {0};
    base_buffer payload = {0};
    try_payload(base_bytes_at(data, size), &arena);
    if (civic_option_text_read(base_arena_string(&arena, base_bytes_at(data, size)), &payload,
                               BASE_NOWHERE, &findings)) {
        try_payload(base_buffer_bytes(&payload), &arena);
    }
    base_buffer_free(&payload);
    base_arena_free(&arena);
    return 0;
}
