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

static bool parse_quality(base_bytes text, uint32_t *thousandths) {
    uint32_t whole;
    uint32_t fraction = 0;
    const base_bytes key = base_bytes_trim(base_bytes_take_until(&text, '='));
    text = base_bytes_trim(text);
    if (key.length != 1 || (key.data[0] | 0x20) != 'q' ||
        !base_bytes_number(base_bytes_take_until(&text, '.'), 1, &whole) || text.length > 3 ||
        (text.length > 0 && !base_bytes_number(text, 999, &fraction))) {
        return false;
    }
    for (size_t digits = text.length; digits < 3; digits++) {
        fraction *= 10;
    }
    *thousandths = whole * 1000 + fraction;
    return *thousandths <= 1000;
}

static bool is_wildcard(base_bytes range) {
    return base_bytes_equal(range, base_bytes_of("*"));
}

bool civic_preferences_parse(const char *text, civic_preferences *preferences) {
    preferences->count = 0;
    for (base_bytes rest = base_bytes_trim(base_bytes_of(text)); rest.length > 0;) {
        base_bytes item = base_bytes_take_until(&rest, ',');
        const base_bytes range = base_bytes_trim(base_bytes_take_until(&item, ';'));
        uint32_t thousandths = 1000;
        if (preferences->count == CIVIC_PREFERENCES_MAX ||
            !(is_wildcard(range) || civic_language_is_valid(range)) ||
            (item.length > 0 && !parse_quality(item, &thousandths))) {
            return false;
        }
        preferences->ranges[preferences->count].range = range;
        preferences->ranges[preferences->count++].thousandths = thousandths;
    }
    return preferences->count > 0;
}

// Whether `longer` is `shorter`, or that with more subtags.
static bool extends(base_bytes longer, base_bytes shorter) {
    return shorter.length > 0 && longer.length >= shorter.length &&
           strncasecmp((const char *)longer.data, (const char *)shorter.data, shorter.length) ==
               0 &&
           (longer.length == shorter.length || longer.data[shorter.length] == '-');
}

// How closely a range names a tag: "de" names "de-Latn"; "de-AT" settles for "de"; 0 if not at all.
static long closeness(base_bytes range, base_bytes tag) {
    if (extends(tag, range)) {
        return 3 + (long)range.length;
    }
    return extends(range, tag) ? 2 : is_wildcard(range);
}

long civic_preferences_weigh(const civic_preferences *preferences, const char *tag) {
    long weight = 0;
    long closest = 0;
    for (size_t i = 0; i < preferences->count; i++) {
        const long close = closeness(preferences->ranges[i].range, base_bytes_of(tag));
        if (close > closest) {
            // Quality decides, then the place in the list, then whether the range covers the tag.
            const long quality = preferences->ranges[i].thousandths;
            closest = close;
            weight = quality == 0
                         ? -1
                         : (quality * 64 + CIVIC_PREFERENCES_MAX - (long)i) * 2 + (close > 2);
        }
    }
    return weight;
}
