// SPDX-License-Identifier: MPL-2.0
// HELD requests. An error's words go into XML as they are.
#include "held/server/request.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    held_request request;
    const held_error error = held_request_read(
        &request, base_bytes_at(data, size), size % 2 ? HELD_AS_SPECIFIED : HELD_IN_ANY_NAMESPACE);
    REQUIRE(!error.code == !error.message);
    REQUIRE(!error.code || !strpbrk(error.message, "<&\n"));
    REQUIRE(request.milliseconds > 0 && request.milliseconds <= HELD_PATIENCE_MILLISECONDS);
    REQUIRE(!request.fault || !strpbrk(request.fault, "<&\n"));
    REQUIRE(request.has_subject || request.address_count + request.uri_host.size +
                                           request.mac.length + request.relay.size ==
                                       0);
    return 0;
}
