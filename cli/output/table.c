// SPDX-License-Identifier: MPL-2.0
#include "cli/output/table.h"

#include "base/text.h"

#include <stdio.h>

// A longer cell pushes the rest of its row along, rather than that of all rows.
enum { COLUMN_MAX = 48 };

static size_t count_characters(base_bytes text) {
    size_t count = 0;
    for (size_t i = 0; i < text.length; i++) {
        if ((text.data[i] & 0xc0) != 0x80) {
            count++;
        }
    }
    return count;
}

void cli_table_add(cli_table *table, const char *const cells[]) {
    for (size_t i = 0; i < table->width; i++) {
        const size_t start = table->cells.length;
        base_text_escape(&table->cells, base_bytes_of(cells[i][0] ? cells[i] : "-"));
        const size_t length =
            count_characters(base_bytes_after(base_buffer_bytes(&table->cells), start));
        if (length > table->lengths[i] && length <= COLUMN_MAX) {
            table->lengths[i] = length;
        }
        base_buffer_byte(&table->cells, '\0');
    }
}

void cli_table_finish(cli_table *table, base_findings *findings) {
    base_bytes rest = base_buffer_bytes(&table->cells);
    if (table->cells.failed) {
        base_out_of_memory(findings);
        rest.length = 0;
    }
    for (size_t column = 0; rest.length > 0; column = (column + 1) % table->width) {
        const base_bytes cell = base_bytes_take_until(&rest, '\0');
        const size_t length = count_characters(cell);
        const size_t padding =
            table->lengths[column] > length ? table->lengths[column] - length : 0;
        if (column + 1 < table->width) {
            printf("%s%*s  ", (const char *)cell.data, (int)padding, "");
        } else {
            puts((const char *)cell.data);
        }
    }
    base_buffer_free(&table->cells);
}
