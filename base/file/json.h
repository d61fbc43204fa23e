// SPDX-License-Identifier: MPL-2.0
// What Jansson lacks for reading a document whose shape is not sure.
#pragma once

#include <jansson.h>

// A field's text, or `otherwise` if it has none or `object` is no object.
static inline const char *base_json_text(const json_t *object, const char *key,
                                         const char *otherwise) {
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : otherwise;
}
