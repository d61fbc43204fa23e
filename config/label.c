// SPDX-License-Identifier: MPL-2.0
#include "config/label.h"

// A type may be cut anywhere after `shortest` letters. The first row that fits counts, and rows
// with the same `code` are one type.
static const struct {
    const char *name;
    uint8_t shortest;
    uint8_t code;
} types[] = {
    {"gigabitethernet", 1, 1},
    {"ge", 2, 1},
    {"gige", 4, 1},
    {"ethernet", 1, 2},
    {"fastethernet", 1, 3},
    {"fe", 2, 3},
    {"tengigabitethernet", 2, 4},
    {"tengige", 7, 4},
    {"ten-gigabitethernet", 5, 4},
    {"xgigabitethernet", 2, 4},
    {"xge", 3, 4},
    {"xe", 2, 4},
    {"twogigabitethernet", 2, 5},
    {"twentyfivegigabitethernet", 3, 6},
    {"twentyfivegige", 14, 6},
    {"fivegigabitethernet", 2, 7},
    {"fiftygigabitethernet", 3, 8},
    {"fiftygige", 9, 8},
    {"fortygigabitethernet", 2, 9},
    {"fortygige", 9, 9},
    {"hundredgigabitethernet", 2, 10},
    {"hundredgige", 11, 10},
    {"multige", 5, 11},
    {"mge", 3, 11},
    {"swp", 3, 12},
    {"port", 4, 13},
    {"port-channel", 2, 14},
};

static uint8_t lower(uint8_t byte) {
    return byte >= 'A' && byte <= 'Z' ? byte | 0x20 : byte;
}

static bool is_digit(uint8_t byte) {
    return byte >= '0' && byte <= '9';
}

// The code of the type that the label starts with, or 0.
static uint8_t find_type(base_bytes label, size_t *length) {
    size_t end = 0;
    while (end < label.length && !is_digit(label.data[end])) {
        end++;
    }
    // Junos puts a dash before the numbers, and others a space.
    const uint8_t last = end > 0 ? label.data[end - 1] : 0;
    const size_t letters = end - (last == ' ' || last == '-');
    // One letter and one number is a module's port, such as E5 beside A5.
    const bool is_module = letters == 1 && !memchr(label.data, '/', label.length);
    for (size_t i = 0; letters > 0 && !is_module && end < label.length && i < BASE_COUNT(types);
         i++) {
        size_t same = 0;
        while (same < letters && types[i].name[same] &&
               lower(label.data[same]) == (uint8_t)types[i].name[same]) {
            same++;
        }
        if (same == letters && letters >= types[i].shortest) {
            *length = end;
            return types[i].code;
        }
    }
    *length = 0;
    return 0;
}

size_t config_label_type_length(base_bytes label) {
    size_t length;
    find_type(label, &length);
    return length;
}

base_bytes config_label_key(base_bytes label, uint8_t storage[CONFIG_LABEL_KEY_MAX]) {
    size_t skipped;
    label.length = label.length < CONFIG_LABEL_KEY_MAX ? label.length : CONFIG_LABEL_KEY_MAX;
    const uint8_t type = find_type(label, &skipped);
    const uint8_t *end = label.data + label.length;
    uint8_t *to = storage;
    if (type != 0) {
        *to++ = type;
    }
    for (const uint8_t *at = label.data + skipped; at < end; at++) {
        // After a type, zeros that pad a number mean nothing.
        if (*at > '9') {
            *to++ = lower(*at);
        } else if (*at != '0' || type == 0 || is_digit(to[-1]) || at + 1 == end ||
                   !is_digit(at[1])) {
            *to++ = *at;
        }
    }
    return base_bytes_at(storage, (size_t)(to - storage));
}

bool config_label_same(base_bytes a, base_bytes b) {
    uint8_t storage[2][CONFIG_LABEL_KEY_MAX];
    return base_bytes_equal(config_label_key(a, storage[0]), config_label_key(b, storage[1]));
}
