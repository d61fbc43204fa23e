// SPDX-License-Identifier: MPL-2.0
// Mapping files, and sheets under them. The input is the file, a form feed and the sheet.
#include "sheet/sheet.h"
#include "tests/fuzz/target.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    base_findings findings = checked_findings();
    base_bytes sheet = base_bytes_at(data, size);
    sheet_options options = {0};
    sheet_inventory inventory = {0};
    const bool ok = sheet_mapping_read(&options.mapping, base_bytes_take_until(&sheet, '\f'),
                                       "mapping", &findings) &&
                    sheet_read(&inventory, sheet, "sheet", &options, &findings);
    REQUIRE(ok == (findings.errors == 0));
    sheet_inventory_free(&inventory);
    sheet_mapping_free(&options.mapping);
    return 0;
}
