// SPDX-License-Identifier: MPL-2.0
#include "db/edit/rewire.h"

#include "db/edit/export.h"
#include "db/edit/single.h"
#include "db/find/binding.h"
#include "db/scan.h"

static bool add_cables(db_store *store, sheet_inventory *inventory, const db_rewiring *rewiring) {
    db_resolver resolver = {.store = store};
    bool ok = true;
    for (size_t i = 0; ok && i < rewiring->cable_count; i++) {
        db_binding moved = rewiring->cables[i].binding;
        moved.selector = rewiring->cables[i].to;
        const db_location *location = db_location_get(&resolver, moved.location);
        ok = db_report_invalid(store, location, NULL, 0, DB_AS_ERROR) == 0 &&
             db_export_binding(store, inventory, location, &moved);
    }
    db_resolver_free(&resolver);
    for (size_t i = 0; ok && i < rewiring->row_count; i++) {
        ok = sheet_inventory_add(inventory, &rewiring->rows[i], store->findings);
    }
    return ok;
}

bool db_rewire(db_store *store, db_changes *changes, const db_rewiring *rewiring) {
    sheet_inventory inventory = {0};
    bool ok = add_cables(store, &inventory, rewiring);
    bool has_changed = false;
    for (size_t i = 0; ok && i < rewiring->cleared_count; i++) {
        int64_t what;
        if (db_binding_find(store, &rewiring->cleared[i], &what) != 0) {
            ok = db_unbind(store, changes, &rewiring->cleared[i]);
            has_changed = true;
        }
    }
    if (ok && rewiring->switch_name) {
        const config_parts parts = {.texts[CONFIG_SWITCH] = rewiring->switch_name};
        sheet_switch_row_read(&inventory.switches, &rewiring->description, &parts,
                              base_origin_in(store->path, 0), store->findings);
    }
    db_import import = {
        .inventory = &inventory, .checker = rewiring->checker, .is_edit = true, .changes = changes};
    has_changed = ok && (db_import_run(store, &import) || has_changed);
    sheet_inventory_free(&inventory);
    return has_changed;
}
