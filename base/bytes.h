// SPDX-License-Identifier: MPL-2.0
// Bytes as a pointer and a length, with the one bounds-checked reader and the one writer.
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define BASE_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define BASE_PRINTF(at, first) __attribute__((format(printf, at, first)))

// A view of bytes that somebody else owns. `data` may be NULL when `length` is 0.
typedef struct {
    const uint8_t *data;
    size_t length;
} base_bytes;

static inline base_bytes base_bytes_at(const void *data, size_t length) {
    const base_bytes bytes = {(const uint8_t *)data, length};
    return bytes;
}

static inline base_bytes base_bytes_of(const char *text) {
    return base_bytes_at(text, strlen(text));
}

// Whether two strings are equal, or both NULL.
static inline bool base_string_same(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static inline bool base_bytes_start_with(base_bytes bytes, base_bytes start) {
    return bytes.length >= start.length &&
           (start.length == 0 || memcmp(bytes.data, start.data, start.length) == 0);
}

static inline bool base_bytes_equal(base_bytes a, base_bytes b) {
    return a.length == b.length && base_bytes_start_with(a, b);
}

// What follows the first `count` bytes; empty if there are no more.
static inline base_bytes base_bytes_after(base_bytes bytes, size_t count) {
    return count < bytes.length ? base_bytes_at(bytes.data + count, bytes.length - count)
                                : base_bytes_at("", 0);
}

// Moves the first `count` bytes of `from` to `taken`. False, with nothing moved, if it has fewer.
bool base_bytes_take(base_bytes *from, size_t count, base_bytes *taken);

// Takes a type byte, a length byte and that many bytes. False, with nothing moved, if cut short.
bool base_bytes_take_tlv(base_bytes *from, uint8_t *type, base_bytes *value);

// Takes the bytes before the next `separator` and drops it; all of them if there is none.
base_bytes base_bytes_take_until(base_bytes *from, uint8_t separator);

// Takes the decimal digits at the start, of which there may be none.
base_bytes base_bytes_take_digits(base_bytes *text);

// Without ASCII white space at either end.
base_bytes base_bytes_trim(base_bytes bytes);

// Reads decimal digits, and nothing else, as a number no greater than `most`.
bool base_bytes_number(base_bytes digits, uint32_t most, uint32_t *number);

// The writer. Zeroed, it grows on the heap until base_buffer_free(); from base_buffer_over() it
// stays in the caller's storage. A write that does not fit sets `failed`, which stays set, so that
// one check after the last write is enough.
typedef struct {
    uint8_t *data;
    size_t length;
    size_t capacity;
    bool fixed;
    bool failed;
} base_buffer;

// One byte of the storage is kept for a closing NUL.
static inline base_buffer base_buffer_over(void *storage, size_t size) {
    const base_buffer buffer = {(uint8_t *)storage, 0, size, true, false};
    return buffer;
}

// Declares a buffer on the stack that holds `size` bytes.
#define BASE_BUFFER(name, size)                                                                    \
    uint8_t name##_storage[(size) + 1];                                                            \
    base_buffer name = base_buffer_over(name##_storage, sizeof name##_storage)

void base_buffer_put(base_buffer *buffer, base_bytes bytes);
void base_buffer_byte(base_buffer *buffer, uint8_t byte);
void base_buffer_text(base_buffer *buffer, const char *text);
void base_buffer_printf(base_buffer *buffer, const char *format, ...) BASE_PRINTF(2, 3);

// Appends the bytes as lower-case hex digits.
void base_buffer_hex(base_buffer *buffer, base_bytes bytes);

// Appends the bytes that pairs of hex digits stand for. False if `digits` is anything else.
bool base_buffer_unhex(base_buffer *buffer, base_bytes digits);

static inline base_bytes base_buffer_bytes(const base_buffer *buffer) {
    return base_bytes_at(buffer->data, buffer->length);
}

// The content as a C string, good until the next write. Never NULL.
const char *base_buffer_string(base_buffer *buffer);

void base_buffer_free(base_buffer *buffer);
