// SPDX-License-Identifier: MPL-2.0
#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <utf8proc.h>

enum { INVALID = -1 };

// Takes one character, or one stray byte as INVALID. `text` is not empty.
static inline int32_t take_character(base_bytes *text) {
    if (text->data[0] < 0x80) {
        text->length--;
        return *text->data++;
    }
    utf8proc_int32_t character;
    const utf8proc_ssize_t length =
        utf8proc_iterate(text->data, (utf8proc_ssize_t)text->length, &character);
    *text = base_bytes_after(*text, length > 0 ? (size_t)length : 1);
    return length > 0 ? character : INVALID;
}

// U+FFFE and U+FFFF count, because XML cannot hold them.
static bool is_control(int32_t character) {
    return character < 0x20 || (character >= 0x7f && character <= 0x9f) || character == 0xfffe ||
           character == 0xffff;
}

static void put_character(base_buffer *out, int32_t character) {
    uint8_t bytes[4];
    base_buffer_put(out, base_bytes_at(bytes, (size_t)utf8proc_encode_char(character, bytes)));
}

static const char *compose(const char *text, base_arena *arena) {
    utf8proc_uint8_t *composed = utf8proc_NFC((const utf8proc_uint8_t *)text);
    arena->failed |= !composed;
    const char *copy = composed ? base_arena_string(arena, base_bytes_of((char *)composed)) : "";
    free(composed);
    return copy;
}

const char *base_text_clean(base_bytes raw, base_arena *arena, const char **problem) {
    raw = base_bytes_trim(raw);
    char *clean = base_arena_alloc(arena, raw.length + 1);
    if (!clean) {
        return "";
    }
    size_t length = 0;
    bool ascii = true;
    while (length < raw.length && raw.data[length] > ' ' && raw.data[length] < 0x7f) {
        clean[length] = (char)raw.data[length];
        length++;
    }
    raw = base_bytes_after(raw, length);
    while (raw.length > 0) {
        const base_bytes before = raw;
        const int32_t character = take_character(&raw);
        if (character == ' ' || character == '\t' || character == '\r' || character == '\n') {
            if (length > 0 && clean[length - 1] != ' ') {
                clean[length++] = ' ';
            }
        } else if (is_control(character)) {
            *problem = character == INVALID ? "is not valid UTF-8" : "has a control character";
            return NULL;
        } else {
            ascii &= character < 0x80;
            for (size_t i = 0; i < before.length - raw.length; i++) {
                clean[length++] = (char)before.data[i];
            }
        }
    }
    clean[length] = '\0';
    return ascii ? clean : compose(clean, arena);
}

size_t base_text_valid_length(base_bytes text) {
    for (base_bytes rest = text; rest.length > 0;) {
        const size_t offset = text.length - rest.length;
        if (take_character(&rest) == INVALID) {
            return offset;
        }
    }
    return text.length;
}

bool base_text_is_ascii(base_bytes text) {
    for (size_t i = 0; i < text.length; i++) {
        if (text.data[i] >= 0x80) {
            return false;
        }
    }
    return true;
}

void base_text_escape(base_buffer *out, base_bytes text) {
    while (text.length > 0) {
        const base_bytes before = text;
        const int32_t character = take_character(&text);
        if (!is_control(character)) {
            put_character(out, character);
            continue;
        }
        for (size_t i = 0; i < before.length - text.length; i++) {
            base_buffer_printf(out, "\\x%02x", before.data[i]);
        }
    }
}

void base_text_fold(base_buffer *out, base_bytes text) {
    while (text.length > 0) {
        const int32_t character = take_character(&text);
        put_character(out, character == INVALID ? 0xfffd : utf8proc_tolower(character));
    }
}

bool base_text_is_xml_name(base_bytes name) {
    // XML 1.0 section 2.3.
    static const struct {
        int32_t first, last;
        bool may_start;
    } ranges[] = {
        {'a', 'z', true},       {'A', 'Z', true},         {'_', '_', true},
        {'0', '9', false},      {'-', '.', false},        {0xb7, 0xb7, false},
        {0xc0, 0xd6, true},     {0xd8, 0xf6, true},       {0xf8, 0x2ff, true},
        {0x300, 0x36f, false},  {0x370, 0x37d, true},     {0x37f, 0x1fff, true},
        {0x200c, 0x200d, true}, {0x203f, 0x2040, false},  {0x2070, 0x218f, true},
        {0x2c00, 0x2fef, true}, {0x3001, 0xd7ff, true},   {0xf900, 0xfdcf, true},
        {0xfdf0, 0xfffd, true}, {0x10000, 0xeffff, true},
    };
    bool allowed = name.length > 0;
    for (bool at_start = true; allowed && name.length > 0; at_start = false) {
        const int32_t character = take_character(&name);
        allowed = false;
        for (size_t i = 0; !allowed && i < BASE_COUNT(ranges); i++) {
            allowed = character >= ranges[i].first && character <= ranges[i].last &&
                      (ranges[i].may_start || !at_start);
        }
    }
    return allowed;
}

static size_t smaller(size_t a, size_t b) {
    return a < b ? a : b;
}

static bool same_letter(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

size_t base_text_distance(const char *a, const char *b) {
    enum { LONGEST = 63 };
    const size_t rows = strnlen(a, LONGEST);
    const size_t columns = strnlen(b, LONGEST);
    size_t cost[LONGEST + 1][LONGEST + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[rows][columns];
}

// Whether any of eight bytes is below `limit`, which is at most 128.
static bool has_byte_below(uint64_t word, uint64_t limit) {
    const uint64_t ones = UINT64_MAX / 255;
    return ((word - ones * limit) & ~word & ones * 0x80) != 0;
}

// It is on every packet's way, so it takes eight bytes at a time.
bool base_text_is_printable(base_bytes text) {
    uint64_t word;
    if (text.length < sizeof word) {
        for (size_t i = 0; i < text.length; i++) {
            if (text.data[i] < ' ' || text.data[i] == 0x7f) {
                return false;
            }
        }
        return text.length > 0;
    }
    for (size_t at = 0; at < text.length; at += sizeof word) {
        memcpy(&word, text.data + (at + sizeof word < text.length ? at : text.length - sizeof word),
               sizeof word);
        if (has_byte_below(word, ' ') || has_byte_below(word ^ UINT64_MAX / 255 * 0x7f, 1)) {
            return false;
        }
    }
    return true;
}
