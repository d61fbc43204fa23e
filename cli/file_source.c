// SPDX-License-Identifier: MPL-2.0
#include "cli/file_source.h"

#include "civic/payload.h"
#include "db/scan.h"

static const match_entry *find_in_file(void *context, const config_selector *selector) {
    cli_file_source *file = context;
    int64_t what;
    const int64_t id = db_binding_find(file->resolver.store, selector, &what);
    if (id == 0 || what < 0 || what > CIVIC_WHAT_CLIENT) {
        return NULL;
    }
    const db_location *location = db_location_get(&file->resolver, id);
    if (db_report_invalid(file->resolver.store, location, NULL, 0, false) > 0) {
        return NULL;
    }
    file->location = location;
    file->entry = match_entry_of(location, (uint8_t)what);
    return &file->entry;
}

void cli_file_source_start(cli_file_source *file, db_store *store) {
    *file = (cli_file_source){.source = {.find = find_in_file, .context = file},
                              .resolver = {.store = store}};
}
