// SPDX-License-Identifier: MPL-2.0
#include "civic/rules/preference.h"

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

// How much the reader wants `tag`: higher is better, 0 is indifferent, below 0 is unwanted.
static long weigh(const civic_preferences *preferences, const char *tag) {
    long weight = 0;
    long closest = 0;
    for (size_t i = 0; i < preferences->count; i++) {
        const long close = closeness(preferences->ranges[i].range, base_bytes_of(tag));
        if (close > closest) {
            // Quality decides, then the place in the list, then whether the range covers the tag.
            const long quality = (long)preferences->ranges[i].thousandths;
            closest = close;
            weight = quality == 0
                         ? -1
                         : (quality * 64 + CIVIC_PREFERENCES_MAX - (long)i) * 2 + (close > 2);
        }
    }
    return weight;
}

void civic_draft_prefer(civic_draft *result, civic_address address,
                        const civic_preferences *preferences) {
    result->count = 0;
    for (size_t i = 0; i < address.count; i++) {
        const civic_field *field = &address.fields[i];
        const long weight = weigh(preferences, field->lang);
        bool best = true;
        for (size_t j = 0; best && j < address.count; j++) {
            const civic_field *rival = &address.fields[j];
            if (civic_element_same(rival->element, field->element) &&
                !civic_language_same(rival->lang, field->lang)) {
                const long rival_weight = weigh(preferences, rival->lang);
                best = weight > rival_weight || (weight == rival_weight && i < j);
            }
        }
        if (best) {
            result->fields[result->count++] = *field;
        }
    }
}
