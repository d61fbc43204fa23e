// SPDX-License-Identifier: MPL-2.0
#include "match/index.h"

#include "db/scan.h"

#include <stdlib.h>
#include <xxhash.h>

enum { STEPS_BETWEEN_ASKING = 10000 };

typedef struct {
    match_index *index;
    db_store store;
    base_map names; // Of parents, which their nameless children share.
    bool (*give_up)(void *context);
    void *context;
} loader;

match_entry match_entry_of(const db_location *location, uint8_t what) {
    return (match_entry){location->payload.data, db_location_nearest_name(location),
                         (uint16_t)location->payload.length, what, !location->name};
}

static const match_entry *find_in_index(void *context, const config_selector *selector) {
    const match_index *index = context;
    const size_t longest = BASE_COUNT(index->has_lengths[0]) - 1;
    if (selector->value.length > longest || selector->port.length > longest ||
        !index->has_lengths[0][selector->value.length] ||
        !index->has_lengths[1][selector->port.length]) {
        return NULL;
    }
    uint8_t key[CONFIG_SELECTOR_KEY_MAX];
    return base_map_get(&index->entries, config_selector_key(selector, key));
}

static const char *keep_name(loader *l, const match_entry *entry) {
    const base_bytes name = base_bytes_of(entry->name);
    const char **shared =
        entry->nameless ? base_map_put(&l->names, name, sizeof *shared, NULL) : NULL;
    const char *kept = shared && *shared ? *shared : base_arena_string(&l->index->arena, name);
    if (shared) {
        *shared = kept;
    }
    return kept;
}

static bool add_binding(match_index *index, const db_binding *binding, match_entry entry) {
    const config_selector *selector = &binding->selector;
    uint8_t storage[CONFIG_SELECTOR_KEY_MAX];
    const base_bytes key = config_selector_key(selector, storage);
    match_entry *slot = base_map_put(&index->entries, key, sizeof *slot, NULL);
    if (!slot) {
        return false;
    }
    *slot = entry;
    slot->what = binding->what;
    index->has_lengths[0][selector->value.length] = true;
    index->has_lengths[1][selector->port.length] = true;
    index->source.lacks[selector->port.length > 0][selector->scope] = false;
    if (selector->scope == CONFIG_SUBNET) {
        const config_prefix prefix = config_prefix_from_key(selector->value);
        index->source.lacks_length[prefix.size == CONFIG_IPV6_SIZE][prefix.bits] = false;
    }
    index->summary.bindings++;
    index->summary.hash += XXH3_64bits_withSeed(
        entry.payload, entry.length, XXH3_64bits_withSeed(key.data, key.length, binding->what));
    return true;
}

static bool add_location(void *context, const db_location *location, const db_binding bindings[],
                         size_t count) {
    loader *l = context;
    match_index *index = l->index;
    index->summary.invalid += db_report_invalid(&l->store, location, bindings, count, false);
    index->summary.locations += !location->problem;
    if (location->problem || count == 0) {
        return true;
    }
    match_entry entry = match_entry_of(location, 0);
    entry.payload = base_arena_copy(&index->arena, entry.payload, entry.length);
    entry.name = entry.name ? keep_name(l, &entry) : NULL;
    bool ok = !index->arena.failed;
    for (size_t i = 0; ok && i < count; i++) {
        ok = bindings[i].problem || add_binding(index, &bindings[i], entry);
    }
    return ok || db_store_out_of_memory(&l->store);
}

static int on_progress(void *context) {
    loader *l = context;
    // Failing the store first keeps it from reporting the interruption as damage.
    l->store.failed |= l->give_up(l->context);
    return l->store.failed;
}

match_index *match_index_load(const char *path, bool (*give_up)(void *context), void *context,
                              base_findings *findings) {
    loader l = {.index = calloc(1, sizeof *l.index), .give_up = give_up, .context = context};
    if (!l.index) {
        base_out_of_memory(findings);
        return NULL;
    }
    match_source *source = &l.index->source;
    source->find = find_in_index;
    source->context = l.index;
    memset(source->lacks, true, sizeof source->lacks);
    memset(source->lacks_length, true, sizeof source->lacks_length);

    bool ok = db_store_open(&l.store, path, findings);
    if (ok && give_up) {
        sqlite3_progress_handler(l.store.sql, STEPS_BETWEEN_ASKING, on_progress, &l);
    }
    ok = ok && db_store_verify(&l.store, false) && db_scan(&l.store, add_location, &l) &&
         db_store_finish(&l.store);
    db_store_close(&l.store);
    base_map_free(&l.names);
    if (!ok) {
        match_index_free(l.index);
        return NULL;
    }
    return l.index;
}

void match_index_free(match_index *index) {
    if (index) {
        base_map_free(&index->entries);
        base_arena_free(&index->arena);
        free(index);
    }
}
