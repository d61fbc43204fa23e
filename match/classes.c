// SPDX-License-Identifier: MPL-2.0
#include "match/classes.h"

#include <ctype.h>
#include <xxhash.h>

enum { DEPTH_MAX = 16 };

static const char *const port_words[] = {"relay4", "relay6", "option[82]", "option[0x52]",
                                         "option[dhcp-agent-options]"};
static const char *const relay_words[] = {"pkt4.giaddr", "pkt.src", "pkt.dst", "pkt.iface"};

static bool has_any(const char *text, const char *const words[], size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (strstr(text, words[i])) {
            return true;
        }
    }
    return false;
}

static void look_for_words(match_class *found, base_bytes test) {
    base_buffer packed = {0};
    for (size_t i = 0; i < test.length; i++) {
        if (!isspace(test.data[i])) {
            base_buffer_byte(&packed, test.data[i]);
        }
    }
    const char *text = base_buffer_string(&packed);
    found->reads_port |= has_any(text, port_words, BASE_COUNT(port_words));
    found->reads_relay |= has_any(text, relay_words, BASE_COUNT(relay_words)) || packed.failed;
    base_buffer_free(&packed);
}

// Adds the test of `name` to what was found, and returns whether the class is defined.
// NOLINTNEXTLINE(misc-no-recursion): it ends at DEPTH_MAX.
static bool examine(match_class *found, match_class_reader *read, base_bytes name, int depth) {
    base_buffer test = {0};
    const bool is_defined = read(name, &test);
    const char *text = base_buffer_string(&test);
    if (test.length > 0) {
        found->test = (uint32_t)XXH3_64bits_withSeed(text, test.length, found->test);
        look_for_words(found, base_buffer_bytes(&test));
    }
    // A test that could not be read may depend on anything.
    found->reads_relay |= test.failed;
    for (const char *at = strstr(text, "member"); at && depth < DEPTH_MAX;
         at = strstr(at + 1, "member")) {
        base_bytes rest = base_bytes_of(at);
        base_bytes_take_until(&rest, '\'');
        examine(found, read, base_bytes_take_until(&rest, '\''), depth + 1);
    }
    base_buffer_free(&test);
    return is_defined;
}

match_class match_class_examine(match_class_reader *read, base_bytes name) {
    match_class found = {0};
    found.is_defined = examine(&found, read, name, 0);
    // A template spawns "SPAWN_", its own name, "_" and the value of its test. Both may hold a "_".
    const base_bytes spawn = base_bytes_of("SPAWN_");
    const base_bytes rest = base_bytes_start_with(name, spawn)
                                ? base_bytes_after(name, spawn.length)
                                : base_bytes_of("");
    for (size_t i = 0; i < rest.length; i++) {
        if (rest.data[i] == '_') {
            examine(&found, read, base_bytes_at(rest.data, i), 0);
        }
    }
    found.test = found.test == 0 ? 1 : found.test;
    return found;
}
