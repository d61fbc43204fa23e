// SPDX-License-Identifier: MPL-2.0
#include "match/index.h"

#include "db/scan.h"

#include <stdlib.h>
#include <xxhash.h>

enum { STEPS_BETWEEN_ASKING = 10000 };

typedef struct {
    match_index *index;
    db_store store;
    base_map names; // For keep_shared().
    bool (*give_up)(void *context);
    void *context;
} loader;

match_entry match_entry_of(const db_location *location, const db_binding *binding) {
    const base_bytes port = binding->selector.port;
    return (match_entry){
        .payload = location->payload.data,
        .name = db_location_nearest_name(location),
        .label = !binding->device  ? NULL
                 : port.length > 0 ? (const char *)port.data
                                   : "",
        .jack = binding->jack[0] ? binding->jack : NULL,
        .position = civic_position_is_empty(&location->position) ? NULL : &location->position,
        .length = (uint16_t)location->payload.length,
        .what = binding->what,
        .nameless = !location->name,
    };
}

static const match_entry *find_label_in_index(void *context, const config_switch *device,
                                              base_bytes key) {
    const match_index *index = context;
    uint8_t storage[CONFIG_JACK_KEY_MAX];
    const match_entry *entry = base_map_get(&index->labels, config_jack_key(device, key, storage));
    return entry && entry->payload ? entry : NULL;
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

// Rooms of one building share its name, and switches their labels.
static const char *keep_shared(loader *l, const char *text) {
    const char **shared = base_map_put(&l->names, base_bytes_of(text), sizeof *shared, NULL);
    const char *kept =
        shared && *shared ? *shared : base_arena_string(&l->index->arena, base_bytes_of(text));
    if (shared) {
        *shared = kept;
    }
    return kept;
}

// Bytes that are equal for equal positions, which the struct's padding need not be.
static base_bytes position_key(const civic_position *position, base_buffer *key) {
    const double numbers[] = {position->has_point, position->latitude, position->longitude,
                              position->radius};
    base_buffer_put(key, base_bytes_at(numbers, sizeof numbers));
    base_buffer_text(key, position->elin);
    return base_buffer_bytes(key);
}

static const civic_position *keep_position(loader *l, const civic_position *position) {
    if (civic_position_is_empty(position)) {
        return NULL;
    }
    BASE_BUFFER(key, 2 * sizeof *position);
    civic_position *kept =
        base_map_put(&l->index->positions, position_key(position, &key), sizeof *kept, NULL);
    l->index->arena.failed |= !kept;
    return kept ? memcpy(kept, position, sizeof *kept) : NULL;
}

static void add_to_hash(match_index *index, base_bytes key, uint64_t seed,
                        const match_entry *entry) {
    if (entry->position) {
        BASE_BUFFER(bytes, 2 * sizeof *entry->position);
        position_key(entry->position, &bytes);
        seed += XXH3_64bits(bytes.data, bytes.length);
    }
    index->summary.hash +=
        XXH3_64bits_withSeed(entry->payload, entry->length,
                             XXH3_64bits_withSeed(key.data, key.length, seed + entry->what));
}

static bool add_label(loader *l, const db_binding *binding, match_entry entry) {
    match_index *index = l->index;
    uint8_t storage[CONFIG_JACK_KEY_MAX];
    bool added;
    match_entry *slot =
        base_map_put(&index->labels, config_jack_key(binding->device, binding->key, storage),
                     sizeof *slot, &added);
    if (!slot) {
        return false;
    }
    *slot = entry;
    slot->label = keep_shared(l, entry.label);
    const base_bytes name = binding->device->name;
    add_to_hash(index, binding->key, XXH3_64bits(name.data, name.length), &entry);
    index->summary.bindings += added;
    if (!added) {
        BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX + 64);
        config_selector_format(&text, &binding->selector);
        base_buffer_text(&text, " is also bound in another spelling; keep one of the rows");
        db_store_report(&l->store, base_buffer_string(&text), false);
        slot->payload = NULL;
        index->summary.invalid++;
    }
    return true;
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
    index->has_lengths[0][selector->value.length] = true;
    index->has_lengths[1][selector->port.length] = true;
    index->source.lacks[selector->port.length > 0][selector->scope] = false;
    if (selector->scope == CONFIG_SUBNET) {
        const config_prefix prefix = config_prefix_from_key(selector->value);
        index->source.lacks_length[prefix.size == CONFIG_IPV6_SIZE][prefix.bits] = false;
    }
    index->summary.bindings++;
    add_to_hash(index, key, 0, &entry);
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
    const uint8_t *payload =
        base_arena_copy(&index->arena, location->payload.data, location->payload.length);
    const char *name = db_location_nearest_name(location);
    name = location->name ? base_arena_string(&index->arena, base_bytes_of(name))
           : name         ? keep_shared(l, name)
                          : NULL;
    const civic_position *position = keep_position(l, &location->position);
    bool ok = !index->arena.failed;
    for (const db_binding *binding = bindings; ok && binding < bindings + count; binding++) {
        if (binding->problem || (binding->device && binding->device->problem)) {
            continue;
        }
        match_entry entry = match_entry_of(location, binding);
        entry.payload = payload;
        entry.name = name;
        entry.position = position;
        entry.jack =
            entry.jack ? base_arena_string(&index->arena, base_bytes_of(entry.jack)) : NULL;
        ok = binding->device ? add_label(l, binding, entry) : add_binding(index, binding, entry);
    }
    return (ok && !index->arena.failed) || db_store_out_of_memory(&l->store);
}

static void add_switches(loader *l) {
    match_index *index = l->index;
    index->summary.invalid += db_switches_report(&l->store, &index->switches, false);
    index->source.switches = index->switches.count > 0 ? &index->switches : NULL;
    for (const config_switch *device = index->switches.first; device; device = device->next) {
        const char *format = config_switch_format(device);
        const uint64_t seed = XXH3_64bits_withSeed(
            format, strlen(format), XXH3_64bits(device->name.data, device->name.length));
        index->summary.switches += !device->problem;
        index->summary.hash += seed;
        for (const config_alias *alias = device->aliases; alias; alias = alias->next) {
            index->summary.hash +=
                XXH3_64bits_withSeed(alias->value.data, alias->value.length, seed + alias->part);
        }
    }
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
    source->find_label = find_label_in_index;
    source->context = l.index;
    memset(source->lacks, true, sizeof source->lacks);
    memset(source->lacks_length, true, sizeof source->lacks_length);

    bool ok = db_store_open(&l.store, path, findings);
    if (ok && give_up) {
        sqlite3_progress_handler(l.store.sql, STEPS_BETWEEN_ASKING, on_progress, &l);
    }
    ok = ok && db_store_verify(&l.store, false) &&
         db_scan(&l.store, &l.index->switches, add_location, &l) && db_store_finish(&l.store);
    if (ok) {
        add_switches(&l);
    }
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
        base_map_free(&index->labels);
        base_map_free(&index->positions);
        config_switches_free(&index->switches);
        base_arena_free(&index->arena);
        free(index);
    }
}
