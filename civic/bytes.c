// SPDX-License-Identifier: MPL-2.0
#include "civic/bytes.h"

#include <stdio.h>
#include <stdlib.h>

bool civic_bytes_take(civic_bytes *from, size_t count, civic_bytes *taken) {
    if (count > from->length) {
        return false;
    }
    *taken = civic_bytes_at(from->data, count);
    *from = civic_bytes_after(*from, count);
    return true;
}

bool civic_bytes_take_tlv(civic_bytes *from, uint8_t *type, civic_bytes *value) {
    civic_bytes rest = *from;
    civic_bytes header;
    if (!civic_bytes_take(&rest, 2, &header) || !civic_bytes_take(&rest, header.data[1], value)) {
        return false;
    }
    *type = header.data[0];
    *from = rest;
    return true;
}

civic_bytes civic_bytes_take_until(civic_bytes *from, uint8_t separator) {
    civic_bytes taken = civic_bytes_at(from->data, 0);
    while (taken.length < from->length && from->data[taken.length] != separator) {
        taken.length++;
    }
    *from = civic_bytes_after(*from, taken.length + 1);
    return taken;
}

static bool is_blank(uint8_t byte) {
    return byte == ' ' || byte == '\t' || byte == '\r' || byte == '\n';
}

civic_bytes civic_bytes_trim(civic_bytes bytes) {
    while (bytes.length > 0 && is_blank(bytes.data[0])) {
        bytes = civic_bytes_after(bytes, 1);
    }
    while (bytes.length > 0 && is_blank(bytes.data[bytes.length - 1])) {
        bytes.length--;
    }
    return bytes;
}

bool civic_bytes_number(civic_bytes digits, uint32_t most, uint32_t *number) {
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

static bool grow(civic_buffer *buffer, size_t count) {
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
static inline uint8_t *extend(civic_buffer *buffer, size_t count) {
    if ((buffer->failed || count >= buffer->capacity - buffer->length) && !grow(buffer, count)) {
        return NULL;
    }
    buffer->length += count;
    return buffer->data + buffer->length - count;
}

void civic_buffer_put(civic_buffer *buffer, civic_bytes bytes) {
    uint8_t *to = bytes.length > 0 ? extend(buffer, bytes.length) : NULL;
    if (to) {
        memcpy(to, bytes.data, bytes.length);
    }
}

void civic_buffer_byte(civic_buffer *buffer, uint8_t byte) {
    uint8_t *to = extend(buffer, 1);
    if (to) {
        *to = byte;
    }
}

void civic_buffer_text(civic_buffer *buffer, const char *text) {
    civic_buffer_put(buffer, civic_bytes_of(text));
}

void civic_buffer_printf(civic_buffer *buffer, const char *format, ...) {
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

void civic_buffer_hex(civic_buffer *buffer, civic_bytes bytes) {
    static const uint8_t digits[] = "0123456789abcdef";
    uint8_t *to = extend(buffer, bytes.length * 2);
    for (size_t i = 0; to && i < bytes.length; i++) {
        const uint8_t byte = bytes.data[i];
        to[2 * i] = digits[byte >> 4];
        to[2 * i + 1] = digits[byte & 0xf];
    }
}

static int hex_digit(uint8_t digit) {
    const int lower = digit | 0x20;
    if (digit >= '0' && digit <= '9') {
        return digit - '0';
    }
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

bool civic_buffer_unhex(civic_buffer *buffer, civic_bytes digits) {
    civic_bytes pair;
    while (civic_bytes_take(&digits, 2, &pair)) {
        const int high = hex_digit(pair.data[0]);
        const int low = hex_digit(pair.data[1]);
        if (high < 0 || low < 0) {
            return false;
        }
        civic_buffer_byte(buffer, (uint8_t)(high << 4 | low));
    }
    return digits.length == 0;
}

const char *civic_buffer_string(civic_buffer *buffer) {
    if (!buffer->data) {
        return "";
    }
    buffer->data[buffer->length] = '\0';
    return (const char *)buffer->data;
}

void civic_buffer_free(civic_buffer *buffer) {
    if (!buffer->fixed) {
        free(buffer->data);
    }
    *buffer = (civic_buffer){0};
}
