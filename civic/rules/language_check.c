// SPDX-License-Identifier: MPL-2.0
#include "civic/rules/language_check.h"

#include <ctype.h>

static base_bytes next(base_bytes *tag) {
    return base_bytes_take_until(tag, '-');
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
    rest = base_bytes_after(base_bytes_of(tag), civic_language_length(tag) + 1);
    subtag = next(&rest);
    if (civic_language_is_script(subtag)) {
        subtag = next(&rest);
    }
    uint32_t area;
    if ((subtag.length == 2 && isalpha(subtag.data[0]) && isalpha(subtag.data[1])) ||
        (subtag.length == 3 && base_bytes_number(subtag, 999, &area))) {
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
