// SPDX-License-Identifier: MPL-2.0
#include "match/classes.h"

#include <ctype.h>
#include <xxhash.h>

// The hash in a lease's note runs over the text of a named class each time that it is named. In a
// chain of classes that doubles with each link, so beyond this many it takes their hashes instead.
enum { TEXTS_MAX = 4096 };

typedef struct {
    match_class found; // Its `test` is 0 if it has none.
    size_t text_count;
    char test[];
} definition;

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

static void look_for_words(match_class *found, const char *test) {
    base_buffer packed = {0};
    for (const char *at = test; *at; at++) {
        if (!isspace((uint8_t)*at)) {
            base_buffer_byte(&packed, (uint8_t)*at);
        }
    }
    const char *text = base_buffer_string(&packed);
    found->reads_port = has_any(text, port_words, BASE_COUNT(port_words));
    found->reads_relay = has_any(text, relay_words, BASE_COUNT(relay_words)) || packed.failed;
    found->reads_host = strstr(text, "known") != NULL;
    base_buffer_free(&packed);
}

// Moves `*at` past the next "member", and gives the name after it. False if there is none.
static bool take_member(const char **at, base_bytes *name) {
    const char *word = strstr(*at, "member");
    const char *quote = word ? strchr(word, '\'') : NULL;
    if (quote) {
        *name = base_bytes_at(quote + 1, strcspn(quote + 1, "'"));
        *at = word + 1;
    }
    return quote != NULL;
}

// NOLINTNEXTLINE(misc-no-recursion): it ends within TEXTS_MAX.
static uint32_t hash_of(const match_classes *classes, const definition *own, uint32_t hash) {
    if (own->test[0]) {
        hash = (uint32_t)XXH3_64bits_withSeed(own->test, strlen(own->test), hash);
    }
    base_bytes name;
    for (const char *at = own->test; take_member(&at, &name);) {
        const definition *named = base_map_get(&classes->by_name, name);
        if (named && named->text_count < own->text_count && own->text_count <= TEXTS_MAX) {
            hash = hash_of(classes, named, hash);
        } else if (named) {
            hash = (uint32_t)XXH3_64bits_withSeed(&named->found.test, sizeof hash, hash);
        }
    }
    return hash;
}

static void add_dependencies(match_class *to, const match_class *from) {
    to->reads_port |= from->reads_port;
    to->reads_relay |= from->reads_relay;
    to->reads_host |= from->reads_host;
}

bool match_classes_add(match_classes *classes, base_bytes name, const char *test) {
    const size_t size = strlen(test) + 1;
    definition *own = base_map_put(&classes->by_name, name, sizeof *own + size, NULL);
    if (!own || own->found.is_defined) {
        return own != NULL;
    }
    memcpy(own->test, test, size);
    own->found.is_defined = true;
    own->text_count = 1;
    look_for_words(&own->found, test);
    base_bytes member;
    for (const char *at = test; take_member(&at, &member);) {
        const definition *named = base_map_get(&classes->by_name, member);
        const match_class found = match_classes_find(classes, member);
        add_dependencies(&own->found, &found);
        if (named && own->text_count <= TEXTS_MAX) {
            own->text_count += named->text_count;
        }
    }
    own->found.test = hash_of(classes, own, 0);
    return true;
}

static bool starts_with(base_bytes name, const char *start) {
    return base_bytes_start_with(name, base_bytes_of(start));
}

match_class match_classes_find(const match_classes *classes, base_bytes name) {
    const definition *own = base_map_get(&classes->by_name, name);
    match_class found = own ? own->found : (match_class){0};
    // A template spawns "SPAWN_", its own name, "_" and the value of its test. Both may hold a "_".
    const size_t start = strlen("SPAWN_");
    for (size_t end = start; starts_with(name, "SPAWN_") && end < name.length; end++) {
        const base_bytes part = base_bytes_at(name.data + start, end - start);
        const definition *template =
            name.data[end] == '_' ? base_map_get(&classes->by_name, part) : NULL;
        if (template) {
            add_dependencies(&found, &template->found);
            found.test ^= template->found.test;
        }
    }
    if (found.test == 0) {
        found.test = 1;
        found.reads_host =
            !base_bytes_equal(name, base_bytes_of("ALL")) && !starts_with(name, "VENDOR_CLASS_");
        found.is_given = found.reads_host && !base_bytes_equal(name, base_bytes_of("UNKNOWN"));
    }
    return found;
}

void match_classes_free(match_classes *classes) {
    base_map_free(&classes->by_name);
}
