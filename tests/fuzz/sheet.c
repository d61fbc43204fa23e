// SPDX-License-Identifier: MPL-2.0
// The sheet reader and the importer. What they accept must export to a sheet that changes nothing.
#include "sheet/sheet.h"
#include "db/edit/export.h"
#include "db/edit/import.h"
#include "db/edit/scratch.h"
#include "tests/fuzz/target.h"

// Returns whether the database changed.
static bool import(db_store *store, base_bytes sheet) {
    static civic_checker checker;
    sheet_inventory inventory = {0};
    db_changes changes = {0};
    db_import job = {
        .inventory = &inventory, .checker = &checker, .replace = true, .changes = &changes};
    sheet_read(&inventory, sheet, "sheet", &(sheet_options){0}, store->findings);
    const bool changed = db_import_run(store, &job);
    sheet_inventory_free(&inventory);
    return changed;
}

// A database costs far more than reading. The importer goes on after errors too, so some of those
// sheets get one.
static bool is_worth_importing(base_bytes sheet) {
    base_findings findings = checked_findings();
    sheet_inventory inventory = {0};
    const bool is_sound = sheet_read(&inventory, sheet, "sheet", &(sheet_options){0}, &findings);
    sheet_inventory_free(&inventory);
    return is_sound || sheet.length % 16 == 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    base_findings findings = checked_findings();
    if (!is_worth_importing(base_bytes_at(data, size))) {
        return 0;
    }
    db_store store;
    REQUIRE(db_scratch_open_trial(&store, NULL, &findings));
    import(&store, base_bytes_at(data, size));
    REQUIRE(!store.failed);
    for (int as_register = 0; findings.errors == 0 && as_register < 2; as_register++) {
        sheet_inventory inventory = {0};
        base_buffer sheet = {0};
        REQUIRE(db_export(&store, &inventory, (db_where){0}) &&
                sheet_write((sheet_sink){sheet_put_csv, &sheet}, &inventory,
                            as_register ? SHEET_REGISTER_COLUMNS : SHEET_PLAIN_COLUMNS));
        REQUIRE(!import(&store, base_buffer_bytes(&sheet)));
        REQUIRE(findings.errors == 0);
        base_buffer_free(&sheet);
        sheet_inventory_free(&inventory);
    }
    db_store_close(&store);
    return 0;
}
