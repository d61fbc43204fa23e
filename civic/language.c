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

// The length of the language and its extended subtags, after which a script stands; 0 for a
// private or irregular tag.
static size_t language_length(const char *tag) {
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
    const size_t before = language_length(tag);
    base_bytes rest = base_bytes_after(base_bytes_of(tag), before + 1);
    const base_bytes subtag = next(&rest);
    return before > 0 && civic_language_is_script(subtag) ? subtag : base_bytes_of("");
}

void civic_language_strip_script(base_buffer *out, const char *tag) {
    if (civic_language_script(tag).length > 0) {
        const size_t before = language_length(tag);
        base_buffer_put(out, base_bytes_at(tag, before));
        tag += before + 1 + CIVIC_SCRIPT_LENGTH;
    }
    base_buffer_text(out, tag);
}

bool civic_language_add_script(base_buffer *out, const char *tag, base_bytes script) {
    const size_t before = language_length(tag);
    if (before == 0 || civic_language_script(tag).length > 0) {
        return false;
    }
    base_buffer_put(out, base_bytes_at(tag, before));
    base_buffer_byte(out, '-');
    base_buffer_put(out, script);
    base_buffer_text(out, tag + before);
    return true;
}

static bool is_private_marker(base_bytes subtag) {
    return subtag.length == 1 && (subtag.data[0] | 0x20) == 'x';
}

bool civic_language_is_well_formed(const char *tag) {
    base_bytes rest = base_bytes_of(tag);
    base_bytes subtag = next(&rest);
    if (subtag.length == 1) {
        return rest.length > 0 && (is_private_marker(subtag) || (subtag.data[0] | 0x20) == 'i');
    }
    // The grammar reserves longer first subtags, but none is registered: "english" is a mistake.
    if (subtag.length > 3) {
        return false;
    }
    rest = base_bytes_after(base_bytes_of(tag), language_length(tag) + 1);
    subtag = next(&rest);
    if (civic_language_is_script(subtag)) {
        subtag = next(&rest);
    }
    uint32_t area;
    if (letters(subtag, 2, 2) || (subtag.length == 3 && base_bytes_number(subtag, 999, &area))) {
        subtag = next(&rest);
    }
    while (subtag.length >= 5 || (subtag.length == 4 && isdigit(subtag.data[0]))) {
        subtag = next(&rest);
    }
    while (subtag.length == 1 && !is_private_marker(subtag)) {
        if (next(&rest).length < 2) {
            return false;
        }
        do {
            subtag = next(&rest);
        } while (subtag.length >= 2);
    }
    return subtag.length == 0 || (is_private_marker(subtag) && rest.length > 0);
}
