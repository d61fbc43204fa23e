// SPDX-License-Identifier: MPL-2.0
#include "cli/file_source.h"

#include "db/scan.h"

static const match_entry *entry_of(cli_file_source *file, db_binding binding) {
    if (file->arena.failed) {
        db_store_out_of_memory(file->resolver.store);
    }
    if (binding.location == 0 || binding.problem) {
        return NULL;
    }
    const db_location *location = db_location_get(&file->resolver, binding.location);
    if (db_report_invalid(file->resolver.store, location, NULL, 0, false) > 0) {
        return NULL;
    }
    file->location = location;
    file->entry = match_entry_of(location, &binding);
    return &file->entry;
}

static const match_entry *find_in_file(void *context, const config_selector *selector) {
    cli_file_source *file = context;
    return config_switches_of(&file->switches, selector)
               ? NULL
               : entry_of(file, db_binding_get(file->resolver.store, selector, &file->arena));
}

static const match_entry *find_label_in_file(void *context, const config_switch *device,
                                             base_bytes key) {
    cli_file_source *file = context;
    return entry_of(file, db_label_find(file->resolver.store, device, key, &file->arena));
}

void cli_file_source_start(cli_file_source *file, db_store *store) {
    *file = (cli_file_source){.source = {.find = find_in_file,
                                         .find_label = find_label_in_file,
                                         .switches = &file->switches,
                                         .context = file},
                              .resolver = {.store = store}};
    db_switches_load(store, &file->switches);
    db_switches_report(store, &file->switches, false);
}

void cli_file_source_free(cli_file_source *file) {
    db_resolver_free(&file->resolver);
    config_switches_free(&file->switches);
    base_arena_free(&file->arena);
}
