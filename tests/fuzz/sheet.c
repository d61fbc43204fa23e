// SPDX-License-Identifier: MPL-2.0
// The sheet reader and the importer. What they accept must export to a sheet that changes nothing.
#include "config/sheet.h"
#include "db/export.h"
#include "db/import.h"
#include "tests/fuzz/target.h"

// Returns whether the database changed.
static bool import(db_store *store, base_bytes sheet) {
    static civic_checker checker;
    config_plan plan = {0};
    db_import job = {.plan = &plan, .checker = &checker, .replace = true};
    config_sheet_read(&plan, sheet, "sheet", &(config_sheet_options){0}, store->findings);
    const bool changed = db_import_run(store, &job);
    config_plan_free(&plan);
    return changed;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    base_findings findings = checked_findings();
    db_store store;
    REQUIRE(db_store_open_trial(&store, NULL, &findings));
    import(&store, base_bytes_at(data, size));
    REQUIRE(!store.failed);
    for (int as_register = 0; findings.errors == 0 && as_register < 2; as_register++) {
        config_plan plan = {0};
        base_buffer sheet = {0};
        REQUIRE(db_export(&store, &plan) && config_sheet_write(&sheet, &plan, as_register));
        REQUIRE(!import(&store, base_buffer_bytes(&sheet)));
        REQUIRE(findings.errors == 0);
        base_buffer_free(&sheet);
        config_plan_free(&plan);
    }
    db_store_close(&store);
    return 0;
}
