// SPDX-License-Identifier: MPL-2.0
// Mapping files, and sheets under them. The input is the file, a form feed and the sheet.
#include "config/sheet/sheet.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    base_findings findings = checked_findings();
    base_bytes sheet = base_bytes_at(data, size);
    config_sheet_options options = {0};
    config_inventory inventory = {0};
    const bool ok = config_mapping_read(&options.mapping, base_bytes_take_until(&sheet, '\f'),
                                        "mapping", &findings) &&
                    config_sheet_read(&inventory, sheet, "sheet", &options, &findings);
    REQUIRE(ok == (findings.errors == 0));
    config_inventory_free(&inventory);
    config_mapping_free(&options.mapping);
    return 0;
}
