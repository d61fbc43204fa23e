// SPDX-License-Identifier: MPL-2.0
// A doubly linked ring whose links stand inside its items. One further link is its head.
#pragma once

#include <stddef.h>

typedef struct base_ring {
    struct base_ring *next;
    struct base_ring *previous;
} base_ring;

static inline void base_ring_start(base_ring *head) {
    head->next = head;
    head->previous = head;
}

static inline void base_ring_insert_after(base_ring *place, base_ring *link) {
    link->next = place->next;
    link->previous = place;
    place->next->previous = link;
    place->next = link;
}

static inline void base_ring_remove(const base_ring *link) {
    link->previous->next = link->next;
    link->next->previous = link->previous;
}

// The item that has this link `offset` bytes from its start; or NULL if it is the head.
static inline void *base_ring_item(const base_ring *head, base_ring *link, size_t offset) {
    return link == head ? NULL : (char *)link - offset;
}
