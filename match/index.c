// SPDX-License-Identifier: MPL-2.0
#include "match/index.h"

#include "db/scan.h"

#include <pthread.h>
#include <stdlib.h>
#include <xxhash.h>

enum { STEPS_BETWEEN_ASKING = 10000 };

typedef struct {
    match_index *index;
    db_store store;
    bool (*give_up)(void *context);
    void *context;
} loader;

// A binding in one of the maps.
typedef struct {
    const match_place *place; // NULL if it is not served.
    uint8_t what;
    char texts[]; // The jack, and then the label if its switch is described; each with a NUL.
} record;

static bool unpack(const match_index *index, const record *r, bool has_label, match_entry *entry) {
    if (!r || !r->place) {
        return false;
    }
    match_place_unpack(r->place, entry);
    const int64_t *recabled =
        index->last_repair != 0
            ? base_map_get(&index->recabled, base_bytes_at(&r, sizeof(record *)))
            : NULL;
    entry->recabled = recabled ? *recabled : 0;
    entry->what = r->what;
    entry->jack = r->texts[0] ? r->texts : NULL;
    entry->label = has_label ? r->texts + strlen(r->texts) + 1 : NULL;
    return true;
}

static bool find_label_in_index(void *context, const config_switch *device, base_bytes key,
                                match_entry *entry) {
    const match_index *index = context;
    uint8_t storage[CONFIG_JACK_KEY_MAX];
    return unpack(index, base_map_get(&index->labels, config_jack_key(device, key, storage)), true,
                  entry);
}

static bool find_in_index(void *context, const config_selector *selector, match_entry *entry) {
    const match_index *index = context;
    const size_t longest = BASE_COUNT(index->has_lengths[0]) - 1;
    if (selector->value.length > longest || selector->port.length > longest ||
        !index->has_lengths[0][selector->value.length] ||
        !index->has_lengths[1][selector->port.length]) {
        return false;
    }
    uint8_t key[CONFIG_SELECTOR_KEY_MAX];
    return unpack(index, base_map_get(&index->entries, config_selector_key(selector, key)), false,
                  entry);
}

static void add_to_hash(match_index *index, base_bytes key, uint64_t seed,
                        const db_location *location) {
    if (!civic_position_is_empty(&location->position)) {
        BASE_BUFFER(bytes, 2 * sizeof location->position);
        match_position_key(&bytes, &location->position);
        seed += XXH3_64bits(bytes.data, bytes.length);
    }
    index->summary.hash += XXH3_64bits_withSeed(location->payload.data, location->payload.length,
                                                XXH3_64bits_withSeed(key.data, key.length, seed));
}

static bool add_record(loader *l, base_map *map, base_bytes key, const db_binding *binding,
                       const match_place *place) {
    const size_t jack_size = strlen(binding->jack) + 1;
    const base_bytes label = binding->device ? binding->selector.port : base_bytes_of("");
    bool added = false;
    record *r =
        base_map_put(map, key, offsetof(record, texts) + jack_size + label.length + 1, &added);
    if (r && added) {
        r->place = place;
        r->what = binding->what;
        memcpy(r->texts, binding->jack, jack_size);
        memcpy(r->texts + jack_size, label.length > 0 ? label.data : key.data, label.length);
        l->index->summary.bindings++;
    } else if (r) {
        BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX + 64);
        config_selector_format(&text, &binding->selector);
        base_buffer_text(&text, " is also bound in another spelling; keep one of the rows");
        db_store_report(&l->store, base_buffer_string(&text), DB_AS_WARNING);
        r->place = NULL;
        l->index->summary.invalid++;
    }
    return r != NULL;
}

static bool add_label(loader *l, const db_location *location, const db_binding *binding,
                      const match_place *place) {
    uint8_t storage[CONFIG_JACK_KEY_MAX];
    const base_bytes name = binding->device->name;
    add_to_hash(l->index, binding->key, XXH3_64bits(name.data, name.length) + binding->what,
                location);
    return add_record(l, &l->index->labels, config_jack_key(binding->device, binding->key, storage),
                      binding, place);
}

static bool add_binding(loader *l, const db_location *location, const db_binding *binding,
                        const match_place *place) {
    match_index *index = l->index;
    const config_selector *selector = &binding->selector;
    uint8_t storage[CONFIG_SELECTOR_KEY_MAX];
    const base_bytes key = config_selector_key(selector, storage);
    index->has_lengths[0][selector->value.length] = true;
    index->has_lengths[1][selector->port.length] = true;
    index->source.lacks[selector->port.length > 0][selector->scope] = false;
    if (selector->scope == CONFIG_SUBNET) {
        const config_prefix prefix = config_prefix_from_key(selector->value);
        index->source.lacks_length[prefix.size == CONFIG_IPV6_SIZE][prefix.bits] = false;
    }
    add_to_hash(index, key, binding->what, location);
    return add_record(l, &index->entries, key, binding, place);
}

static bool add_location(void *context, const db_location *location, const db_binding bindings[],
                         size_t count) {
    loader *l = context;
    match_index *index = l->index;
    index->summary.invalid +=
        db_report_invalid(&l->store, location, bindings, count, DB_AS_WARNING);
    index->summary.locations += !location->problem;
    if (location->problem || count == 0) {
        return true;
    }
    const match_place *place = match_places_add(&index->places, location);
    bool ok = place != NULL;
    for (const db_binding *binding = bindings; ok && binding < bindings + count; binding++) {
        if (!binding->problem && !(binding->device && binding->device->problem)) {
            ok = (binding->device ? add_label : add_binding)(l, location, binding, place);
        }
    }
    return ok || db_store_out_of_memory(&l->store);
}

static void add_switches(loader *l) {
    match_index *index = l->index;
    index->summary.invalid += db_switches_report(&l->store, &index->switches, DB_AS_WARNING);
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

static const record *find_record(const match_index *index, const config_selector *port) {
    const config_switch *device = config_switches_of(&index->switches, port);
    uint8_t label[CONFIG_LABEL_KEY_MAX];
    uint8_t key[CONFIG_SELECTOR_KEY_MAX + CONFIG_JACK_KEY_MAX];
    if (!device) {
        return base_map_get(&index->entries, config_selector_key(port, key));
    }
    return device->problem
               ? NULL
               : base_map_get(&index->labels,
                              config_jack_key(device,
                                              config_format_key(device->format, port->port, label),
                                              key));
}

static bool add_repairs(loader *l) {
    match_index *index = l->index;
    base_arena arena = {0};
    // The rows are read as bindings, with the time in the place of the location.
    sqlite3_stmt *row =
        l->store.format < DB_FORMAT_WITH_JACKS
            ? NULL
            : db_store_query(&l->store,
                             "SELECT since, scope, value, port, 2, '', '' FROM repaired_port", NULL,
                             0);
    while (row && db_store_step(&l->store, row)) {
        const db_binding port = db_binding_read(row, &arena);
        const record *r = port.problem ? NULL : find_record(index, &port.selector);
        int64_t *since = r ? base_map_put(&index->recabled, base_bytes_at(&r, sizeof(record *)),
                                          sizeof *since, NULL)
                           : NULL;
        if (since) {
            *since = port.location > *since ? port.location : *since;
            index->last_repair = *since > index->last_repair ? *since : index->last_repair;
            index->summary.hash += XXH3_64bits_withSeed(
                port.selector.port.data, port.selector.port.length, (uint64_t)port.location);
        } else if (r || arena.failed) {
            db_store_out_of_memory(&l->store);
        }
        base_arena_reset(&arena);
    }
    base_arena_free(&arena);
    return !l->store.failed;
}

static int on_progress(void *context) {
    loader *l = context;
    // Failing the store first keeps it from reporting the interruption as damage.
    l->store.failed |= l->give_up(l->context);
    return l->store.failed;
}

static bool open_store(loader *l, const char *path, base_findings *findings) {
    if (db_store_open(&l->store, path, findings) && l->give_up) {
        sqlite3_progress_handler(l->store.sql, STEPS_BETWEEN_ASKING, on_progress, l);
    }
    // Each page is read once, and a larger cache would stay in Kea's heap.
    return db_store_run_script(&l->store, "PRAGMA cache_size = 32");
}

static void *verify(void *store) {
    db_store_verify(store, DB_QUICKLY);
    return NULL;
}

// SQLite's check of the file takes a third as long as reading it, so it runs beside that, on a
// connection of its own. Unless that one finds this very file sound, the check is made here.
static bool scan_and_verify(loader *l) {
    loader other = {0};
    base_findings quiet = {0};
    pthread_t thread;
    const bool runs = open_store(&other, l->store.path, &quiet) &&
                      db_file_same_content(&other.store.status, &l->store.status) &&
                      pthread_create(&thread, NULL, verify, &other.store) == 0;
    const bool ok = db_scan(&l->store, &l->index->switches, add_location, l);
    const bool is_sound = runs && pthread_join(thread, NULL) == 0 && !other.store.failed;
    db_store_close(&other.store);
    return ok && (is_sound || db_store_verify(&l->store, DB_QUICKLY));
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

    const bool ok = open_store(&l, path, findings) && scan_and_verify(&l) && add_repairs(&l) &&
                    db_store_finish(&l.store);
    if (ok) {
        add_switches(&l);
    }
    db_store_close(&l.store);
    base_map_free(&l.index->places.models);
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
        base_map_free(&index->recabled);
        config_switches_free(&index->switches);
        base_arena_free(&index->places.arena);
        free(index);
    }
}
