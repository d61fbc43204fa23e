// SPDX-License-Identifier: MPL-2.0
#include "match/file/source.h"

#include "db/find/binding.h"
#include "db/scan.h"

static bool read_entry(match_file_source *file, db_binding binding, match_entry *entry) {
    if (file->arena.failed) {
        db_store_out_of_memory(file->resolver.store);
    }
    if (binding.location == 0) {
        return false;
    }
    const db_location *location = db_location_get(&file->resolver, binding.location);
    if (db_report_invalid(file->resolver.store, location, &binding, 1, DB_AS_WARNING) > 0) {
        return false;
    }
    const base_bytes port = binding.selector.port;
    const char *label = port.length > 0 ? (const char *)port.data : "";
    file->location = location;
    *entry = (match_entry){
        .pieces = {location->payload},
        .name = db_location_nearest_name(location),
        .label = binding.device ? label : NULL,
        .jack = binding.jack[0] ? binding.jack : NULL,
        .position = civic_position_is_empty(&location->position) ? NULL : &location->position,
        .length = (uint16_t)location->payload.length,
        .what = binding.what,
        .nameless = !location->name,
    };
    return true;
}

static bool find_in_file(void *context, const config_selector *selector, match_entry *entry) {
    match_file_source *file = context;
    return !config_switches_of(&file->switches, selector) &&
           read_entry(file, db_binding_get(file->resolver.store, selector, &file->arena), entry);
}

static bool find_label_in_file(void *context, const config_switch *device, base_bytes key,
                               match_entry *entry) {
    match_file_source *file = context;
    return read_entry(file, db_label_find(file->resolver.store, device, key, &file->arena), entry);
}

void match_file_source_start(match_file_source *file, db_store *store) {
    *file = (match_file_source){.source = {.find = find_in_file,
                                           .find_label = find_label_in_file,
                                           .switches = &file->switches,
                                           .context = file},
                                .resolver = {.store = store}};
    db_switches_load(store, &file->switches);
    db_switches_report(store, &file->switches, DB_AS_WARNING);
}

void match_file_source_free(match_file_source *file) {
    db_resolver_free(&file->resolver);
    config_switches_free(&file->switches);
    base_arena_free(&file->arena);
}
