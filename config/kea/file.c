// SPDX-License-Identifier: MPL-2.0
#include "config/kea/file.h"

#include "base/file/input.h"

#include <jansson.h>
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

// Kea takes any bytes in a string, but only the ASCII ones matter here.
static void copy_string(base_buffer *json, base_bytes *text) {
    size_t length = 1;
    while (length < text->length && text->data[length] != '"') {
        length += text->data[length] == '\\' ? 2 : 1;
    }
    for (size_t i = 0; i <= length && i < text->length; i++) {
        base_buffer_byte(json, text->data[i] < 0x80 ? text->data[i] : '?');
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

static void drop_trailing_comma(base_buffer *json) {
    const base_bytes before = base_bytes_trim(base_buffer_bytes(json));
    if (before.length > 0 && before.data[before.length - 1] == ',') {
        json->data[(size_t)(before.data - json->data) + before.length - 1] = ' ';
    }
}

// NOLINTNEXTLINE(misc-no-recursion): includes nest no deeper than INCLUDE_DEPTH_MAX.
static bool to_json(base_buffer *json, const char *path, unsigned depth, base_findings *findings) {
    if (depth > INCLUDE_DEPTH_MAX || json->length > FILE_SIZE_MAX) {
        return base_error(findings, base_place_in(path, 0),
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
        } else {
            if (starts(text, "]") || starts(text, "}")) {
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

static bool add_subnets(const json_t *list, const char *path, base_buffer *subnets,
                        base_findings *findings) {
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *item = json_array_get(list, i);
        const char *text = json_string_value(json_object_get(item, "subnet"));
        config_kea_subnet subnet = {.id = (uint32_t)json_integer_value(json_object_get(item, "id")),
                                    .file = path};
        // Unlike a binding, Kea's subnet may have host bits set.
        base_findings quiet = {0};
        config_prefix_parse(text ? text : "", &subnet.prefix, "", BASE_NOWHERE, &quiet);
        if (subnet.prefix.size == 0) {
            return base_error(findings, base_place_in(path, 0),
                              "subnet '%s' is no prefix; check the file with Kea's -t",
                              text ? text : "");
        }
        base_buffer_put(subnets, base_bytes_at(&subnet, sizeof subnet));
    }
    return !subnets->failed || base_out_of_memory(findings);
}

static bool add_servers(const json_t *root, const char *path, base_buffer *subnets,
                        base_findings *findings) {
    static const char *const families[][2] = {{"Dhcp4", "subnet4"}, {"Dhcp6", "subnet6"}};
    bool found = false;
    bool ok = true;
    for (size_t family = 0; ok && family < BASE_COUNT(families); family++) {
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
            base_error(
                findings, base_place_in(path, 1),
                "the file has neither Dhcp4 nor Dhcp6; give kea-dhcp4.conf or kea-dhcp6.conf"));
}

bool config_kea_read(const char *path, base_buffer *subnets, base_findings *findings) {
    base_buffer json = {0};
    bool ok = to_json(&json, path, 0, findings) && (!json.failed || base_out_of_memory(findings));
    if (ok) {
        json_error_t error;
        json_t *root = json_loadb(base_buffer_string(&json), json.length, 0, &error);
        ok = root ? add_servers(root, path, subnets, findings)
                  : base_error(findings,
                               base_place_in(path, error.line > 0 ? (uint32_t)error.line : 0),
                               "not valid JSON: %s; check the file with Kea's -t", error.text);
        json_decref(root);
    }
    base_buffer_free(&json);
    return ok;
}
