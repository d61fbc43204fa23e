// SPDX-License-Identifier: MPL-2.0
#include "base/tool/ascii.h"

#include <stdlib.h>
#include <utf8proc.h>

// Those that Unicode does not take apart.
static const char *const spellings[][2] = {
    {"ß", "ss"}, {"ẞ", "SS"}, {"æ", "ae"}, {"Æ", "AE"}, {"œ", "oe"}, {"Œ", "OE"}, {"ø", "o"},
    {"Ø", "O"},  {"ł", "l"},  {"Ł", "L"},  {"đ", "d"},  {"Đ", "D"},  {"ð", "d"},  {"Ð", "D"},
    {"þ", "th"}, {"Þ", "Th"}, {"ı", "i"},  {"ħ", "h"},  {"Ħ", "H"},  {"ʻ", "'"},
};

static size_t count_digits(const char *text) {
    size_t count = 0;
    for (; *text; text++) {
        if (*text >= '0' && *text <= '9') {
            count++;
        }
    }
    return count;
}

void base_ascii_spell(base_buffer *out, const char *text) {
    utf8proc_uint8_t *plain = NULL;
    const utf8proc_ssize_t length =
        utf8proc_map((const utf8proc_uint8_t *)text, 0, &plain,
                     UTF8PROC_NULLTERM | UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_STRIPMARK |
                         UTF8PROC_LUMP);
    out->failed |= length < 0;
    // Room 5½ must not become 51/2.
    if (length >= 0 && count_digits((const char *)plain) != count_digits(text)) {
        base_buffer_text(out, text);
        free(plain);
        return;
    }
    for (base_bytes rest = base_bytes_at(plain, length < 0 ? 0 : (size_t)length);
         rest.length > 0;) {
        size_t i = 0;
        while (i < BASE_COUNT(spellings) &&
               !base_bytes_start_with(rest, base_bytes_of(spellings[i][0]))) {
            i++;
        }
        if (i < BASE_COUNT(spellings)) {
            base_buffer_text(out, spellings[i][1]);
            rest = base_bytes_after(rest, strlen(spellings[i][0]));
        } else {
            base_buffer_byte(out, rest.data[0]);
            rest = base_bytes_after(rest, 1);
        }
    }
    free(plain);
}
