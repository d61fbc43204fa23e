// SPDX-License-Identifier: MPL-2.0
// The payload decoder, on raw bytes and on the text of a dump.
#include "civic/dump.h"
#include "tests/fuzz/target.h"

static void try_payload(civic_bytes payload, civic_arena *arena) {
    civic_findings findings = checked_findings();
    civic_draft draft;
    uint8_t what;
    CIVIC_BUFFER(encoded, CIVIC_PAYLOAD_MAX);
    if (!civic_payload_decode(payload, &what, &draft, arena, CIVIC_NOWHERE, &findings) ||
        !civic_payload_encode(&encoded, civic_draft_address(&draft), what, CIVIC_NOWHERE,
                              &findings)) {
        return;
    }
    require_xml_round_trip(civic_draft_address(&draft), arena);
    CIVIC_BUFFER(fitted, CIVIC_PAYLOAD_MAX);
    const size_t room = encoded.length * 2 / 3;
    civic_payload_fit(&fitted, civic_buffer_bytes(&encoded), room);
    REQUIRE(fitted.length <= room);
    for (civic_bytes rest = civic_bytes_after(civic_buffer_bytes(&fitted), 3), value;
         rest.length > 0;) {
        REQUIRE(civic_bytes_take_tlv(&rest, &what, &value));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    civic_findings findings = checked_findings();
    civic_arena arena = {0};
    civic_buffer payload = {0};
    try_payload(civic_bytes_at(data, size), &arena);
    if (civic_dump_read(civic_arena_string(&arena, civic_bytes_at(data, size)), &payload,
                        CIVIC_NOWHERE, &findings)) {
        try_payload(civic_buffer_bytes(&payload), &arena);
    }
    civic_buffer_free(&payload);
    civic_arena_free(&arena);
    return 0;
}
