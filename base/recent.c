// SPDX-License-Identifier: MPL-2.0
#include "base/recent.h"

#include "base/ring.h"

#include <stdlib.h>
#include <xxhash.h>

typedef struct entry {
    base_ring by_age;
    struct entry *next_in_bucket;
    base_bytes key; // It is stored after the value.
    max_align_t value[];
} entry;

struct base_recent {
    base_ring by_age; // The latest first.
    size_t limit;
    size_t count;
    uint64_t forgotten;
    entry *buckets[]; // As many as `limit`.
};

static entry *entry_of(void *value) {
    return (entry *)((uint8_t *)value - offsetof(entry, value));
}

static void *value_of(entry *e) {
    return e ? e->value : NULL;
}

static void *value_at(const base_recent *table, base_ring *link) {
    return value_of(base_ring_item(&table->by_age, link, offsetof(entry, by_age)));
}

static size_t bucket_of(const base_recent *table, base_bytes key) {
    return XXH3_64bits(key.data, key.length) % table->limit;
}

base_recent *base_recent_new(size_t limit) {
    base_recent *table = calloc(1, sizeof *table + limit * sizeof(entry *));
    if (table) {
        table->limit = limit;
        base_ring_start(&table->by_age);
    }
    return table;
}

void *base_recent_get(const base_recent *table, base_bytes key) {
    entry *e = table->buckets[bucket_of(table, key)];
    while (e && !base_bytes_equal(e->key, key)) {
        e = e->next_in_bucket;
    }
    return value_of(e);
}

void *base_recent_put(base_recent *table, base_bytes key, size_t size) {
    entry *e = calloc(1, sizeof *e + size + key.length + 1);
    if (!e) {
        return NULL;
    }
    base_buffer copy = base_buffer_over((uint8_t *)e->value + size, key.length + 1);
    base_buffer_put(&copy, key);
    e->key = base_buffer_bytes(&copy);

    void *old = base_recent_get(table, e->key);
    if (old) {
        base_recent_remove(table, old);
    } else if (table->count == table->limit) {
        base_recent_remove(table, value_at(table, table->by_age.previous));
        table->forgotten++;
    }
    entry **bucket = &table->buckets[bucket_of(table, e->key)];
    e->next_in_bucket = *bucket;
    *bucket = e;
    base_ring_insert_after(&table->by_age, &e->by_age);
    table->count++;
    return e->value;
}

void base_recent_make_latest(base_recent *table, void *value) {
    entry *e = entry_of(value);
    base_ring_remove(&e->by_age);
    base_ring_insert_after(&table->by_age, &e->by_age);
}

void base_recent_remove(base_recent *table, void *value) {
    entry *e = entry_of(value);
    base_ring_remove(&e->by_age);
    entry **link = &table->buckets[bucket_of(table, e->key)];
    while (*link != e) {
        link = &(*link)->next_in_bucket;
    }
    *link = e->next_in_bucket;
    table->count--;
    free(e);
}

void *base_recent_latest(const base_recent *table) {
    return value_at(table, table->by_age.next);
}

void *base_recent_before(const base_recent *table, void *value) {
    return value_at(table, entry_of(value)->by_age.next);
}

size_t base_recent_count(const base_recent *table) {
    return table->count;
}

uint64_t base_recent_forgotten(const base_recent *table) {
    return table->forgotten;
}

void base_recent_free(base_recent *table) {
    for (void *value = table ? base_recent_latest(table) : NULL, *next; value; value = next) {
        next = base_recent_before(table, value);
        free(entry_of(value));
    }
    free(table);
}
