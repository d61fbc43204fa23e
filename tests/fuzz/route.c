// SPDX-License-Identifier: MPL-2.0
// The head of an HTTP request, as lines: method, path, Content-Type, Accept, and then each
// parameter of the query with its value.
#include "held/server/route.h"
#include "base/arena.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const held_options options = {.uri_base = "https://lis.example.com/own/",
                                         .has_page = true};
    base_arena arena = {0};
    base_bytes rest = base_bytes_at(data, size);
    const char *lines[4];
    for (size_t i = 0; i < BASE_COUNT(lines); i++) {
        lines[i] = base_arena_string(&arena, base_bytes_take_until(&rest, '\n'));
    }
    const held_route route =
        held_route_find(&(held_head){lines[0], lines[1], lines[2], lines[3]}, &options);
    REQUIRE(route.refusal != 0 || route.form < HELD_FORM_COUNT);
    REQUIRE(route.refusal != 0 || !held_route_token(lines[1])[0] ||
            route.purpose == HELD_FOR_REFERENCE);
    held_request request = held_request_empty();
    while (rest.length > 0) {
        base_bytes value = base_bytes_take_until(&rest, '\n');
        const char *key = base_arena_string(&arena, base_bytes_take_until(&value, '='));
        held_route_add_parameter(&request, key, base_arena_string(&arena, value));
    }
    REQUIRE(request.address_count <= HELD_ADDRESSES_MAX);
    REQUIRE(!request.fault || !strpbrk(request.fault, "<&\n"));
    base_arena_free(&arena);
    return 0;
}
