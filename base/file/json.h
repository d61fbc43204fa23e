// SPDX-License-Identifier: MPL-2.0
// What Jansson lacks for reading a document whose shape is not sure.
#pragma once

#include <jansson.h>
#include <stdbool.h>

// A field's text, or `otherwise` if it has none or `object` is no object.
static inline const char *base_json_text(const json_t *object, const char *key,
                                         const char *otherwise) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : otherwise;
}

static inline bool base_json_contains(const json_t *array, const json_t *value) {
    for (size_t i = 0; i < json_array_size(array); i++) {
        if (json_equal(json_array_get(array, i), value)) {
            return true;
        }
    }
    return false;
}
