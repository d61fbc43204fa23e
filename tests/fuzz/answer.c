// SPDX-License-Identifier: MPL-2.0
// What a server answers to the probe.
#include "civic/payload.h"
#include "probe/message.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const uint8_t sizes[] = {CONFIG_IPV4_SIZE, CONFIG_IPV6_SIZE};
    for (size_t i = 0; i < BASE_COUNT(sizes); i++) {
        BASE_BUFFER(payload, CIVIC_PAYLOAD_MAX);
        probe_answer answer;
        probe_answer_read(&answer, &payload, &(probe_sender){.relay.size = sizes[i]},
                          base_bytes_at(data, size));
    }
    return 0;
}
