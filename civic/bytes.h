// SPDX-License-Identifier: MPL-2.0
// Bytes as a pointer and a length, with the one bounds-checked reader and the one writer.
#pragma once

#include <stdarg.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define CIVIC_COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define CIVIC_PRINTF(at, first) __attribute__((format(printf, at, first)))

// A view of bytes that somebody else owns. `data` may be NULL when `length` is 0.
typedef struct {
    const uint8_t *data;
    size_t length;
} civic_bytes;

static inline civic_bytes civic_bytes_at(const void *data, size_t length) {
    const civic_bytes bytes = {(const uint8_t *)data, length};
    return bytes;
}

static inline civic_bytes civic_bytes_of(const char *text) {
    return civic_bytes_at(text, strlen(text));
}

// Whether two strings are equal, or both NULL.
static inline bool civic_string_same(const char *a, const char *b) {
    return a && b ? strcmp(a, b) == 0 : a == b;
}

static inline bool civic_bytes_start_with(civic_bytes bytes, civic_bytes start) {
    return bytes.length >= start.length &&
           (start.length == 0 || memcmp(bytes.data, start.data, start.length) == 0);
}

static inline bool civic_bytes_equal(civic_bytes a, civic_bytes b) {
    return a.length == b.length && civic_bytes_start_with(a, b);
}

// What follows the first `count` bytes; empty if there are no more.
static inline civic_bytes civic_bytes_after(civic_bytes bytes, size_t count) {
    return count < bytes.length ? civic_bytes_at(bytes.data + count, bytes.length - count)
                                : civic_bytes_at("", 0);
}

// Moves the first `count` bytes of `from` to `taken`. False, with nothing moved, if it has fewer.
bool civic_bytes_take(civic_bytes *from, size_t count, civic_bytes *taken);

// Takes a type byte, a length byte and that many bytes. False, with nothing moved, if cut short.
bool civic_bytes_take_tlv(civic_bytes *from, uint8_t *type, civic_bytes *value);

// Takes the bytes before the next `separator` and drops it; all of them if there is none.
civic_bytes civic_bytes_take_until(civic_bytes *from, uint8_t separator);

// Without ASCII white space at either end.
civic_bytes civic_bytes_trim(civic_bytes bytes);

// Reads decimal digits, and nothing else, as a number no greater than `most`.
bool civic_bytes_number(civic_bytes digits, uint32_t most, uint32_t *number);

// The writer. Zeroed, it grows on the heap until civic_buffer_free(); from civic_buffer_over() it
// stays in the caller's storage. A write that does not fit sets `failed`, which stays set, so that
// one check after the last write is enough.
typedef struct {
    uint8_t *data;
    size_t length;
    size_t capacity;
    bool fixed;
    bool failed;
} civic_buffer;

// One byte of the storage is kept for a closing NUL.
static inline civic_buffer civic_buffer_over(void *storage, size_t size) {
    const civic_buffer buffer = {(uint8_t *)storage, 0, size, true, false};
    return buffer;
}

// Declares a buffer on the stack that holds `size` bytes.
#define CIVIC_BUFFER(name, size)                                                                   \
    uint8_t name##_storage[(size) + 1];                                                            \
    civic_buffer name = civic_buffer_over(name##_storage, sizeof name##_storage)

void civic_buffer_put(civic_buffer *buffer, civic_bytes bytes);
void civic_buffer_byte(civic_buffer *buffer, uint8_t byte);
void civic_buffer_text(civic_buffer *buffer, const char *text);
void civic_buffer_printf(civic_buffer *buffer, const char *format, ...) CIVIC_PRINTF(2, 3);

// Appends the bytes as lower-case hex digits.
void civic_buffer_hex(civic_buffer *buffer, civic_bytes bytes);

// Appends the bytes that pairs of hex digits stand for. False if `digits` is anything else.
bool civic_buffer_unhex(civic_buffer *buffer, civic_bytes digits);

static inline civic_bytes civic_buffer_bytes(const civic_buffer *buffer) {
    return civic_bytes_at(buffer->data, buffer->length);
}

// The content as a C string, good until the next write. Never NULL.
const char *civic_buffer_string(civic_buffer *buffer);

void civic_buffer_free(civic_buffer *buffer);
