// SPDX-License-Identifier: MPL-2.0
#include "civic/language.h"

#include <ctype.h>

static bool is_letter(uint8_t byte) {
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

static bool letters(base_bytes subtag, size_t fewest, size_t most) {
    for (size_t i = 0; i < subtag.length; i++) {
        if (!is_letter(subtag.data[i])) {
            return false;
        }
    }
    return subtag.length >= fewest && subtag.length <= most;
}

static base_bytes next(base_bytes *tag) {
    return base_bytes_take_until(tag, '-');
}

bool civic_language_is_valid(base_bytes tag) {
    if (tag.length == 0 || tag.length > UINT8_MAX || tag.data[tag.length - 1] == '-' ||
        !letters(next(&tag), 1, 8)) {
        return false;
    }
    while (tag.length > 0) {
        const base_bytes subtag = next(&tag);
        for (size_t i = 0; i < subtag.length; i++) {
            if (!is_letter(subtag.data[i]) && !isdigit(subtag.data[i])) {
                return false;
            }
        }
        if (subtag.length < 1 || subtag.length > 8) {
            return false;
        }
    }
    return true;
}

bool civic_language_is_script(base_bytes script) {
    return letters(script, CIVIC_SCRIPT_LENGTH, CIVIC_SCRIPT_LENGTH);
}

size_t civic_language_length(const char *tag) {
    base_bytes rest = base_bytes_of(tag);
    size_t length = next(&rest).length;
    if (length < 2) {
        return 0;
    }
    for (int extended = 0; extended < 3 && letters(next(&rest), 3, 3); extended++) {
        length += 4;
    }
    return length;
}

base_bytes civic_language_script(const char *tag) {
    const size_t before = civic_language_length(tag);
    base_bytes rest = base_bytes_after(base_bytes_of(tag), before + 1);
    const base_bytes subtag = next(&rest);
    return before > 0 && civic_language_is_script(subtag) ? subtag : base_bytes_of("");
}

void civic_language_strip_script(base_buffer *out, const char *tag) {
    if (civic_language_script(tag).length > 0) {
        const size_t before = civic_language_length(tag);
        base_buffer_put(out, base_bytes_at(tag, before));
        tag += before + 1 + CIVIC_SCRIPT_LENGTH;
    }
    base_buffer_text(out, tag);
}
