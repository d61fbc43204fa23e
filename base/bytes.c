// SPDX-License-Identifier: MPL-2.0
#include "base/bytes.h"

#include <stdio.h>
#include <stdlib.h>

bool base_bytes_take(base_bytes *from, size_t count, base_bytes *taken) {
    if (count > from->length) {
        return false;
    }
    *taken = base_bytes_at(from->data, count);
    *from = base_bytes_after(*from, count);
    return true;
}

bool base_bytes_take_tlv(base_bytes *from, uint8_t *type, base_bytes *value) {
    base_bytes rest = *from;
    base_bytes header;
    if (!base_bytes_take(&rest, 2, &header) || !base_bytes_take(&rest, header.data[1], value)) {
        return false;
    }
    *type = header.data[0];
    *from = rest;
    return true;
}

base_bytes base_bytes_take_until(base_bytes *from, uint8_t separator) {
    const uint8_t *end = from->length > 0 ? memchr(from->data, separator, from->length) : NULL;
    const base_bytes taken =
        base_bytes_at(from->data, end ? (size_t)(end - from->data) : from->length);
    *from = base_bytes_after(*from, end ? taken.length + 1 : taken.length);
    return taken;
}

static bool is_blank(uint8_t byte) {
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

base_bytes base_bytes_trim(base_bytes bytes) {
    while (bytes.length > 0 && is_blank(bytes.data[0])) {
        bytes = base_bytes_after(bytes, 1);
    }
    while (bytes.length > 0 && is_blank(bytes.data[bytes.length - 1])) {
        bytes.length--;
    }
    return bytes;
}

base_bytes base_bytes_take_digits(base_bytes *text) {
    size_t count = 0;
    while (count < text->length && text->data[count] >= '0' && text->data[count] <= '9') {
        count++;
    }
    const base_bytes digits = base_bytes_at(text->data, count);
    *text = base_bytes_after(*text, count);
    return digits;
}

bool base_bytes_number(base_bytes digits, uint32_t most, uint32_t *number) {
    uint64_t value = 0;
    for (size_t i = 0; i < digits.length; i++) {
        const unsigned digit = digits.data[i] - (unsigned)'0';
        value = value * 10 + digit;
        if (digit > 9 || value > most) {
            return false;
        }
    }
    *number = (uint32_t)value;
    return digits.length > 0;
}

static bool grow(base_buffer *buffer, size_t count) {
    const size_t capacity = buffer->capacity * 2 + count + 64;
    uint8_t *data = buffer->fixed || buffer->failed ? NULL : realloc(buffer->data, capacity);
    if (!data) {
        buffer->failed = true;
        return false;
    }
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

// Lengthens the content by `count` bytes and returns them, or NULL.
static inline uint8_t *extend(base_buffer *buffer, size_t count) {
    if ((buffer->failed || count >= buffer->capacity - buffer->length) && !grow(buffer, count)) {
        return NULL;
    }
    buffer->length += count;
    return buffer->data + buffer->length - count;
}

void base_buffer_put(base_buffer *buffer, base_bytes bytes) {
    uint8_t *to = bytes.length > 0 ? extend(buffer, bytes.length) : NULL;
    if (to) {
        memcpy(to, bytes.data, bytes.length);
    }
}

void base_buffer_byte(base_buffer *buffer, uint8_t byte) {
    uint8_t *to = extend(buffer, 1);
    if (to) {
        *to = byte;
    }
}

void base_buffer_text(base_buffer *buffer, const char *text) {
    base_buffer_put(buffer, base_bytes_of(text));
}

void base_buffer_printf(base_buffer *buffer, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    uint8_t *to = length > 0 ? extend(buffer, (size_t)length) : NULL;
    if (to) {
        va_start(arguments, format);
        vsnprintf((char *)to, (size_t)length + 1, format, arguments);
        va_end(arguments);
    }
}

#define HEX_ROW(high)                                                                              \
    high "0" high "1" high "2" high "3" high "4" high "5" high "6" high "7" high "8" high "9" high \
         "a" high "b" high "c" high "d" high "e" high "f"

// By pairs, since each lease's note goes through here.
void base_buffer_hex(base_buffer *buffer, base_bytes bytes) {
    static const char pairs[] = HEX_ROW("0") HEX_ROW("1") HEX_ROW("2") HEX_ROW("3") HEX_ROW("4")
        HEX_ROW("5") HEX_ROW("6") HEX_ROW("7") HEX_ROW("8") HEX_ROW("9") HEX_ROW("a") HEX_ROW("b")
            HEX_ROW("c") HEX_ROW("d") HEX_ROW("e") HEX_ROW("f");
    uint8_t *to = extend(buffer, bytes.length * 2);
    const size_t count = to ? bytes.length : 0;
    for (size_t i = 0; i < count; i++) {
        memcpy(to + 2 * i, pairs + 2 * (size_t)bytes.data[i], 2);
    }
}

static int hex_digit(uint8_t digit) {
    const int lower = digit | 0x20;
    if (digit >= '0' && digit <= '9') {
        return digit - '0';
    }
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

bool base_buffer_unhex(base_buffer *buffer, base_bytes digits) {
    const size_t count = digits.length / 2;
    uint8_t *to = count > 0 ? extend(buffer, count) : NULL;
    for (size_t i = 0; i < count; i++) {
        const int high = hex_digit(digits.data[2 * i]);
        const int low = hex_digit(digits.data[2 * i + 1]);
        if ((high | low) < 0) {
            buffer->length -= to ? count - i : 0;
            return false;
        }
        if (to) {
            to[i] = (uint8_t)(high << 4 | low);
        }
    }
    return digits.length % 2 == 0;
}

const char *base_buffer_string(base_buffer *buffer) {
    if (!buffer->data) {
        return "";
    }
    buffer->data[buffer->length] = '\0';
    return (const char *)buffer->data;
}

void base_buffer_free(base_buffer *buffer) {
    if (!buffer->fixed) {
        free(buffer->data);
    }
    *buffer = (base_buffer){0};
}
