// SPDX-License-Identifier: MPL-2.0
// The workbook reader. The input is a whole file, or "format\nsheetData" for a tab by itself,
// since a zip file's checksums would stop most changes.
#include "sheet/xlsx/workbook.h"
#include "sheet/sheet.h"
#include "tests/fuzz/target.h"

static bool check_row(void *context, const sheet_cell cells[], size_t count, uint32_t line) {
    (void)context, (void)line;
    REQUIRE(count > 0 && count <= SHEET_COLUMNS_MAX);
    for (size_t i = 0; i < count; i++) {
        REQUIRE(cells[i].text.length <= SHEET_CELL_MAX &&
                (!cells[i].problem || cells[i].text.length > 0));
    }
    return true;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    base_findings findings = checked_findings();
    base_bytes input = base_bytes_at(data, size);
    if (sheet_is_workbook(input)) {
        sheet_inventory inventory = {0};
        sheet_read(&inventory, input, "book", &(sheet_options){0}, &findings);
        sheet_inventory_free(&inventory);
        return 0;
    }
    sheet_workbook book = {0};
    sheet_tab tab = {.book = &book};
    const char *format = base_arena_string(&book.arena, base_bytes_take_until(&input, '\n'));
    base_buffer_put(&book.styles,
                    base_bytes_at(&(sheet_style){format, false}, sizeof(sheet_style)));
    base_buffer_put(&tab.xml, input);
    REQUIRE((sheet_tab_scan(&tab, BASE_NOWHERE, &findings) &&
             sheet_tab_read(&tab, BASE_NOWHERE, check_row, NULL, &findings)) ==
            (findings.errors == 0));
    sheet_tab_close(&tab);
    sheet_workbook_close(&book);
    return 0;
}
