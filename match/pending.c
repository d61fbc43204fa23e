// SPDX-License-Identifier: MPL-2.0
#include "match/pending.h"

#include "base/recent.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <xxhash.h>

typedef struct {
    uint64_t serial;
    size_t length;
    uint8_t value[];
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

static void store(match_pending *pending, const record_key *key, base_bytes value) {
    record *r = base_recent_put(pending->records, base_bytes_at(key, sizeof *key),
                                sizeof *r + value.length);
    if (r) {
        pending->last_serial++;
        r->serial = pending->last_serial;
        r->length = value.length;
        memcpy(r->value, value.data, value.length);
    }
}

uint64_t match_pending_get(match_pending *pending, const match_lease *lease, base_buffer *value) {
    if (!pending->has_records) {
        return 0;
    }
    record_key key;
    const record *r = enter(pending, lease, &key);
    const uint64_t serial = r ? r->serial : 0;
    if (r) {
        base_buffer_put(value, base_bytes_at(r->value, r->length));
    }
    leave(pending);
    return serial;
}

void match_pending_set(match_pending *pending, const match_lease *lease, uint64_t serial,
                       base_bytes value) {
    if (value.length == 0 && !pending->has_records) {
        return;
    }
    record_key key;
    record *r = enter(pending, lease, &key);
    const bool is_current = serial == MATCH_PENDING_ANY_SERIAL || (r && r->serial == serial);
    if (is_current && value.length > 0) {
        store(pending, &key, value);
    } else if (is_current && r) {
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
