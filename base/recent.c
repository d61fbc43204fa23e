// SPDX-License-Identifier: MPL-2.0
#include "base/recent.h"

#include <stdlib.h>
#include <sys/queue.h>
#include <xxhash.h>

typedef struct entry {
    TAILQ_ENTRY(entry) by_age;
    LIST_ENTRY(entry) in_bucket;
    base_bytes key; // It is stored after the value.
    max_align_t value[];
} entry;

struct base_recent {
    TAILQ_HEAD(entries_by_age, entry) by_age; // The latest first.
    size_t limit;
    size_t count;
    uint64_t forgotten;
    LIST_HEAD(bucket, entry) buckets[]; // As many as `limit`.
};

static entry *entry_of(void *value) {
    return (entry *)((uint8_t *)value - offsetof(entry, value));
}

static void *value_of(entry *e) {
    return e ? e->value : NULL;
}

static size_t bucket_of(const base_recent *table, base_bytes key) {
    return XXH3_64bits(key.data, key.length) % table->limit;
}

base_recent *base_recent_new(size_t limit) {
    base_recent *table = calloc(1, sizeof *table + limit * sizeof table->buckets[0]);
    if (table) {
        table->limit = limit;
        TAILQ_INIT(&table->by_age);
    }
    return table;
}

void *base_recent_get(const base_recent *table, base_bytes key) {
    entry *e = LIST_FIRST(&table->buckets[bucket_of(table, key)]);
    while (e && !base_bytes_equal(e->key, key)) {
        e = LIST_NEXT(e, in_bucket);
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
        base_recent_remove(table, TAILQ_LAST(&table->by_age, entries_by_age)->value);
        table->forgotten++;
    }
    LIST_INSERT_HEAD(&table->buckets[bucket_of(table, e->key)], e, in_bucket);
    TAILQ_INSERT_HEAD(&table->by_age, e, by_age);
    table->count++;
    return e->value;
}

void base_recent_make_latest(base_recent *table, void *value) {
    entry *e = entry_of(value);
    TAILQ_REMOVE(&table->by_age, e, by_age);
    TAILQ_INSERT_HEAD(&table->by_age, e, by_age);
}

void base_recent_remove(base_recent *table, void *value) {
    entry *e = entry_of(value);
    TAILQ_REMOVE(&table->by_age, e, by_age);
    LIST_REMOVE(e, in_bucket);
    table->count--;
    free(e);
}

void *base_recent_latest(const base_recent *table) {
    return value_of(TAILQ_FIRST(&table->by_age));
}

void *base_recent_before(void *value) {
    return value_of(TAILQ_NEXT(entry_of(value), by_age));
}

size_t base_recent_count(const base_recent *table) {
    return table->count;
}

uint64_t base_recent_forgotten(const base_recent *table) {
    return table->forgotten;
}

void base_recent_free(base_recent *table) {
    for (entry *e = table ? TAILQ_FIRST(&table->by_age) : NULL, *next; e; e = next) {
        next = TAILQ_NEXT(e, by_age);
        free(e);
    }
    free(table);
}
