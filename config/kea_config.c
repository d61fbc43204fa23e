// SPDX-License-Identifier: MPL-2.0
#include "config/kea_config.h"

#include "civic/input.h"

#include <jansson.h>
#include <limits.h>

enum { FILE_SIZE_MAX = 256 * 1024 * 1024, INCLUDE_DEPTH_MAX = 10 };

static bool starts(civic_bytes text, const char *start) {
    return civic_bytes_start_with(text, civic_bytes_of(start));
}

// Takes text up to and including `end`, or all of it.
static civic_bytes take_through(civic_bytes *text, size_t skip, const char *end) {
    const civic_bytes rest = civic_bytes_after(*text, skip);
    const uint8_t *found = memmem(rest.data, rest.length, end, strlen(end));
    const civic_bytes taken = civic_bytes_at(
        text->data, found ? skip + (size_t)(found - rest.data) + strlen(end) : text->length);
    *text = civic_bytes_after(*text, taken.length);
    return taken;
}

// Kea takes any bytes in a string, but only the ASCII ones matter here.
static void copy_string(civic_buffer *json, civic_bytes *text) {
    size_t length = 1;
    while (length < text->length && text->data[length] != '"') {
        length += text->data[length] == '\\' ? 2 : 1;
    }
    for (size_t i = 0; i <= length && i < text->length; i++) {
        civic_buffer_byte(json, text->data[i] < 0x80 ? text->data[i] : '?');
    }
    *text = civic_bytes_after(*text, length + 1);
}

// A comment's line ends stay, so that errors name the right line.
static void skip_comment(civic_buffer *json, civic_bytes comment) {
    civic_buffer_byte(json, ' ');
    for (size_t i = 0; i < comment.length; i++) {
        civic_buffer_text(json, comment.data[i] == '\n' ? "\n" : "");
    }
}

static void drop_trailing_comma(civic_buffer *json) {
    const civic_bytes before = civic_bytes_trim(civic_buffer_bytes(json));
    if (before.length > 0 && before.data[before.length - 1] == ',') {
        json->data[(size_t)(before.data - json->data) + before.length - 1] = ' ';
    }
}

// NOLINTNEXTLINE(misc-no-recursion): includes nest no deeper than INCLUDE_DEPTH_MAX.
static bool to_json(civic_buffer *json, const char *path, unsigned depth,
                    civic_findings *findings) {
    if (depth > INCLUDE_DEPTH_MAX || json->length > FILE_SIZE_MAX) {
        return civic_error(findings, civic_place_in(path, 0),
                           "the includes nest too deep or are too large; check for a loop");
    }
    civic_buffer content = {0};
    civic_buffer converted = {0};
    bool ok = civic_input_read(path, FILE_SIZE_MAX, &content, findings);
    civic_bytes text = civic_buffer_bytes(&content);
    const char *marked = civic_input_take_mark(&text);
    ok = ok && (!marked || civic_input_convert(&text, marked, &converted, path, findings));
    while (ok && text.length > 0) {
        if (starts(text, "\"")) {
            copy_string(json, &text);
        } else if (starts(text, "#") || starts(text, "//")) {
            skip_comment(json, take_through(&text, 1, "\n"));
        } else if (starts(text, "/*")) {
            skip_comment(json, take_through(&text, 2, "*/"));
        } else if (starts(text, "<?")) {
            civic_bytes directive = take_through(&text, 2, "?>");
            CIVIC_BUFFER(included, PATH_MAX);
            civic_bytes_take_until(&directive, '"');
            civic_buffer_put(&included, civic_bytes_take_until(&directive, '"'));
            ok = to_json(json, civic_buffer_string(&included), depth + 1, findings);
        } else {
            if (starts(text, "]") || starts(text, "}")) {
                drop_trailing_comma(json);
            }
            civic_buffer_byte(json, text.data[0]);
            text = civic_bytes_after(text, 1);
        }
    }
    civic_buffer_free(&content);
    civic_buffer_free(&converted);
    return ok;
}

static bool add_subnets(const json_t *list, const char *path, civic_buffer *subnets,
                        civic_findings *findings) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        const char *text = json_string_value(json_object_get(item, "subnet"));
        config_kea_subnet subnet = {.id = (uint32_t)json_integer_value(json_object_get(item, "id")),
                                    .file = path};
        // Unlike a binding, Kea's subnet may have host bits set.
        civic_findings quiet = {0};
        config_prefix_parse(text ? text : "", &subnet.prefix, "", CIVIC_NOWHERE, &quiet);
        if (subnet.prefix.size == 0) {
            return civic_error(findings, civic_place_in(path, 0),
                               "subnet '%s' is no prefix; check the file with Kea's -t",
                               text ? text : "");
        }
        civic_buffer_put(subnets, civic_bytes_at(&subnet, sizeof subnet));
    }
    return !subnets->failed || civic_out_of_memory(findings);
}

static bool add_servers(const json_t *root, const char *path, civic_buffer *subnets,
                        civic_findings *findings) {
    static const char *const families[][2] = {{"Dhcp4", "subnet4"}, {"Dhcp6", "subnet6"}};
    bool found = false;
    bool ok = true;
    for (size_t family = 0; ok && family < CIVIC_COUNT(families); family++) {
        const json_t *server = json_object_get(root, families[family][0]);
        const json_t *networks = json_object_get(server, "shared-networks");
        found |= server != NULL;
        ok = add_subnets(json_object_get(server, families[family][1]), path, subnets, findings);
        for (size_t i = 0; ok && i < json_array_size(networks); i++) {
            ok = add_subnets(json_object_get(json_array_get(networks, i), families[family][1]),
                             path, subnets, findings);
        }
    }
    return ok &&
           (found ||
            civic_error(
                findings, civic_place_in(path, 1),
                "the file has neither Dhcp4 nor Dhcp6; give kea-dhcp4.conf or kea-dhcp6.conf"));
}

bool config_kea_read(const char *path, civic_buffer *subnets, civic_findings *findings) {
    civic_buffer json = {0};
    bool ok = to_json(&json, path, 0, findings) && (!json.failed || civic_out_of_memory(findings));
    if (ok) {
        json_error_t error;
        json_t *root = json_loadb(civic_buffer_string(&json), json.length, 0, &error);
        ok = root ? add_servers(root, path, subnets, findings)
                  : civic_error(findings,
                                civic_place_in(path, error.line > 0 ? (uint32_t)error.line : 0),
                                "not valid JSON: %s; check the file with Kea's -t", error.text);
        json_decref(root);
    }
    civic_buffer_free(&json);
    return ok;
}
