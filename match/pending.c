// SPDX-License-Identifier: MPL-2.0
#include "match/pending.h"

#include "base/recent.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <xxhash.h>

typedef struct {
    match_pending_entry entry;
    uint8_t text[];
} record;

typedef struct {
    uint8_t address[CONFIG_IPV6_SIZE];
    uint64_t owner_hash;
} record_key;

struct match_pending {
    pthread_mutex_t mutex;
    base_recent *records;
    uint64_t last_serial;
    atomic_bool has_records; // Mostly it has none, and then no packet takes the mutex.
};

match_pending *match_pending_new(void) {
    match_pending *pending = calloc(1, sizeof *pending);
    if (!pending || !(pending->records = base_recent_new(MATCH_PENDING_MAX))) {
        free(pending);
        return NULL;
    }
    pthread_mutex_init(&pending->mutex, NULL);
    return pending;
}

// Takes the mutex, and finds the lease's record or NULL.
static record *enter(match_pending *pending, const match_lease *lease, record_key *key) {
    *key =
        (record_key){.owner_hash = XXH3_64bits(lease->grant.owner.data, lease->grant.owner.length)};
    memcpy(key->address, lease->address.bytes, lease->address.size);
    pthread_mutex_lock(&pending->mutex);
    return base_recent_get(pending->records, base_bytes_at(key, sizeof *key));
}

static void leave(match_pending *pending) {
    pending->has_records = base_recent_count(pending->records) > 0;
    pthread_mutex_unlock(&pending->mutex);
}

static void store(match_pending *pending, const record_key *key, uint32_t time, base_bytes text) {
    const size_t size = text.length + 1;
    record *r =
        base_recent_put(pending->records, base_bytes_at(key, sizeof *key), sizeof *r + size);
    if (r) {
        pending->last_serial++;
        r->entry = (match_pending_entry){pending->last_serial, time, text.length};
        base_buffer copy = base_buffer_over(r->text, size);
        base_buffer_put(&copy, text);
    }
}

match_pending_entry match_pending_get(match_pending *pending, const match_lease *lease,
                                      base_buffer *text) {
    match_pending_entry entry = {0};
    if (!pending->has_records) {
        return entry;
    }
    record_key key;
    const record *r = enter(pending, lease, &key);
    if (r) {
        entry = r->entry;
    }
    if (r && text) {
        base_buffer_put(text, base_bytes_at(r->text, entry.length));
    }
    leave(pending);
    return entry;
}

void match_pending_put(match_pending *pending, const match_lease *lease, uint32_t time,
                       base_bytes text) {
    record_key key;
    enter(pending, lease, &key);
    store(pending, &key, time, text);
    leave(pending);
}

void match_pending_touch(match_pending *pending, const match_lease *lease, uint32_t time) {
    record_key key;
    record *r = enter(pending, lease, &key);
    if (r) {
        r->entry.time = time;
    } else {
        store(pending, &key, time, base_bytes_of(""));
    }
    leave(pending);
}

void match_pending_replace(match_pending *pending, const match_lease *lease, uint64_t serial,
                           uint32_t time, base_bytes text) {
    record_key key;
    const record *r = enter(pending, lease, &key);
    if (r && r->entry.serial == serial) {
        store(pending, &key, time, text);
    }
    leave(pending);
}

void match_pending_remove(match_pending *pending, const match_lease *lease, uint64_t serial) {
    record_key key;
    record *r = enter(pending, lease, &key);
    if (r && r->entry.serial == serial) {
        base_recent_remove(pending->records, r);
    }
    leave(pending);
}

void match_pending_free(match_pending *pending) {
    if (pending) {
        base_recent_free(pending->records);
        pthread_mutex_destroy(&pending->mutex);
        free(pending);
    }
}
