// SPDX-License-Identifier: MPL-2.0
// HELD requests. An error's words go into XML as they are.
#include "held/server/request.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    held_request request;
    const held_error error = held_request_read(&request, base_bytes_at(data, size));
    REQUIRE(!error.code == !error.message);
    REQUIRE(!error.code || !strpbrk(error.message, "<&\n"));
    REQUIRE(request.milliseconds > 0 && request.milliseconds <= HELD_PATIENCE_MILLISECONDS);
    REQUIRE(request.has_subject || !held_request_names_one(&request));
    REQUIRE(request.addresses[1].size == 0 ||
            request.addresses[1].size != request.addresses[0].size);
    return 0;
}
