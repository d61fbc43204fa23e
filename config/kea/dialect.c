// SPDX-License-Identifier: MPL-2.0
#include "config/kea/dialect.h"

#include "base/file/input.h"
#include "base/text.h"

#include <ctype.h>
#include <limits.h>

enum { FILE_SIZE_MAX = 256 * 1024 * 1024, INCLUDE_DEPTH_MAX = 10 };

static bool starts(base_bytes text, const char *start) {
    return base_bytes_start_with(text, base_bytes_of(start));
}

// Takes text up to and including `end`, or all of it.
static base_bytes take_through(base_bytes *text, size_t skip, const char *end) {
    const base_bytes rest = base_bytes_after(*text, skip);
    const uint8_t *found = memmem(rest.data, rest.length, end, strlen(end));
    const base_bytes taken = base_bytes_at(
        text->data, found ? skip + (size_t)(found - rest.data) + strlen(end) : text->length);
    *text = base_bytes_after(*text, taken.length);
    return taken;
}

// Kea takes any bytes in a string, and JSON only UTF-8.
static void copy_string(base_buffer *json, base_bytes *text) {
    size_t length = 1;
    while (length < text->length && text->data[length] != '"') {
        length += text->data[length] == '\\' ? 2 : 1;
    }
    const size_t valid = base_text_valid_length(
        base_bytes_at(text->data, length < text->length ? length : text->length));
    for (size_t i = 0; i <= length && i < text->length; i++) {
        base_buffer_byte(json, i < valid || text->data[i] < 0x80 ? text->data[i] : '?');
    }
    *text = base_bytes_after(*text, length + 1);
}

// A comment's line ends stay, so that errors name the right line.
static void skip_comment(base_buffer *json, base_bytes comment) {
    base_buffer_byte(json, ' ');
    for (size_t i = 0; i < comment.length; i++) {
        base_buffer_text(json, comment.data[i] == '\n' ? "\n" : "");
    }
}

// Up to its exponent, which JSON takes as it is. Kea reads leading zeros as decimal.
static void copy_number(base_buffer *json, base_bytes *text) {
    base_buffer_text(json, starts(*text, "-") ? "-" : "");
    *text = base_bytes_after(*text, starts(*text, "-") || starts(*text, "+"));
    base_bytes whole = base_bytes_take_digits(text);
    while (starts(whole, "0")) {
        whole = base_bytes_after(whole, 1);
    }
    base_buffer_put(json, whole.length > 0 ? whole : base_bytes_of("0"));
    if (starts(*text, ".")) {
        *text = base_bytes_after(*text, 1);
        base_buffer_byte(json, '.');
        base_buffer_put(json, base_bytes_take_digits(text));
        base_buffer_byte(json, '0');
    }
}

static void drop_trailing_comma(base_buffer *json) {
    const base_bytes before = base_bytes_trim(base_buffer_bytes(json));
    if (before.length > 0 && before.data[before.length - 1] == ',') {
        json->data[(size_t)(before.data - json->data) + before.length - 1] = ' ';
    }
}

// NOLINTNEXTLINE(misc-no-recursion): includes nest no deeper than INCLUDE_DEPTH_MAX.
static bool to_json(base_buffer *json, const char *path, unsigned depth, base_findings *findings) {
    if (depth > INCLUDE_DEPTH_MAX || json->length > FILE_SIZE_MAX) {
        return base_error(findings, base_origin_in(path, 0),
                          "the includes nest too deep or are too large; check for a loop");
    }
    base_buffer content = {0};
    base_buffer converted = {0};
    bool ok = base_input_read(path, FILE_SIZE_MAX, &content, findings);
    base_bytes text = base_buffer_bytes(&content);
    const char *marked = base_input_take_mark(&text);
    ok = ok && (!marked || base_input_convert(&text, marked, &converted, path, findings));
    while (ok && text.length > 0) {
        if (starts(text, "\"")) {
            copy_string(json, &text);
        } else if (starts(text, "#") || starts(text, "//")) {
            skip_comment(json, take_through(&text, 1, "\n"));
        } else if (starts(text, "/*")) {
            skip_comment(json, take_through(&text, 2, "*/"));
        } else if (starts(text, "<?")) {
            base_bytes directive = take_through(&text, 2, "?>");
            BASE_BUFFER(included, PATH_MAX);
            base_bytes_take_until(&directive, '"');
            base_buffer_put(&included, base_bytes_take_until(&directive, '"'));
            ok = to_json(json, base_buffer_string(&included), depth + 1, findings);
        } else if (isdigit(text.data[0]) || starts(text, "-") || starts(text, "+") ||
                   starts(text, ".")) {
            copy_number(json, &text);
        } else {
            if (starts(text, "]") || starts(text, "}") || starts(text, ",")) {
                drop_trailing_comma(json);
            }
            base_buffer_byte(json, text.data[0]);
            text = base_bytes_after(text, 1);
        }
    }
    base_buffer_free(&content);
    base_buffer_free(&converted);
    return ok;
}

json_t *config_kea_load(const char *path, base_findings *findings) {
    base_buffer json = {0};
    json_t *root = NULL;
    json_error_t error;
    if (to_json(&json, path, 0, findings) && (!json.failed || base_out_of_memory(findings)) &&
        !(root = json_loadb(base_buffer_string(&json), json.length, JSON_ALLOW_NUL, &error))) {
        base_error(findings, base_origin_in(path, error.line > 0 ? (uint32_t)error.line : 0),
                   "not valid JSON: %s; check the file with Kea's -t", error.text);
    }
    base_buffer_free(&json);
    return root;
}
