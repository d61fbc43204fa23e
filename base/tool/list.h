// SPDX-License-Identifier: MPL-2.0
// A base_buffer as a growing array of one type. Its items move when it grows.
#pragma once

#include "base/bytes.h"

#include <stdlib.h>

#define BASE_LIST_ADD(list, item) base_buffer_put((list), base_bytes_at(&(item), sizeof(item)))
#define BASE_LIST_COUNT(list, type) ((list)->length / sizeof(type))
#define BASE_LIST_ITEMS(list, type) ((type *)(void *)(list)->data)

// A loop in which `name` points to each item in turn. The list must not grow meanwhile.
// NOLINTBEGIN(bugprone-macro-parentheses)
#define BASE_LIST_EACH(type, name, list)                                                           \
    for (type *name = BASE_LIST_ITEMS(list, type);                                                 \
         name && (const uint8_t *)(name + 1) <= (list)->data + (list)->length; name++)
// NOLINTEND(bugprone-macro-parentheses)

static inline void base_list_sort(base_buffer *list, size_t item_size,
                                  int (*compare)(const void *, const void *)) {
    if (list->length > 0) {
        qsort(list->data, list->length / item_size, item_size, compare);
    }
}
