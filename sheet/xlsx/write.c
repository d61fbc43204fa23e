// SPDX-License-Identifier: MPL-2.0
#include "sheet/xlsx/write.h"

#include "sheet/cell.h"

#include <stdlib.h>
#include <xlsxwriter.h>

enum { TEXT_FORMAT = 49, WIDTH_MAX = 40 };

struct sheet_workbook_writer {
    lxw_workbook *book;
    lxw_worksheet *tab;
    lxw_format *text;
    lxw_format *heading;
    lxw_row_t row;
    size_t count;
    uint8_t widths[SHEET_COLUMNS_MAX];
    lxw_error error;
};

sheet_workbook_writer *sheet_workbook_start(const char *path, const char *tab) {
    sheet_workbook_writer *w = calloc(1, sizeof *w);
    lxw_workbook_options options = {.constant_memory = LXW_TRUE};
    if (!w || !(w->book = workbook_new_opt(path, &options))) {
        free(w);
        return NULL;
    }
    w->tab = workbook_add_worksheet(w->book, tab);
    w->text = workbook_add_format(w->book);
    w->heading = workbook_add_format(w->book);
    if (!w->tab || !w->text || !w->heading) {
        w->error = LXW_ERROR_CREATING_TMPFILE;
        return w;
    }
    format_set_num_format_index(w->text, TEXT_FORMAT);
    format_set_num_format_index(w->heading, TEXT_FORMAT);
    format_set_bold(w->heading);
    worksheet_freeze_panes(w->tab, 1, 0);
    return w;
}

// What would be read back as a guarding apostrophe or as an escape gets one of its own.
static const char *escape(base_buffer *out, const sheet_cell *cell) {
    const base_bytes text = cell->text;
    base_bytes unguarded = text;
    base_buffer_text(out, cell->is_text || sheet_cell_unguard(&unguarded) ? "'" : "");
    for (size_t i = 0; i < text.length; i++) {
        const bool is_escape =
            i + 6 < text.length && memcmp(text.data + i, "_x", 2) == 0 && text.data[i + 6] == '_';
        base_buffer_put(out,
                        is_escape ? base_bytes_of("_x005F_") : base_bytes_at(text.data + i, 1));
    }
    return base_buffer_string(out);
}

bool sheet_workbook_put_row(void *writer, const sheet_cell cells[], size_t count) {
    sheet_workbook_writer *w = writer;
    for (size_t i = 0; w->error == LXW_NO_ERROR && i < count; i++) {
        BASE_BUFFER(text, 3 * SHEET_CELL_MAX);
        const size_t width = cells[i].text.length < WIDTH_MAX ? cells[i].text.length : WIDTH_MAX;
        w->widths[i] = (uint8_t)(width > w->widths[i] ? width : w->widths[i]);
        if (width > 0) {
            w->error =
                worksheet_write_string(w->tab, w->row, (lxw_col_t)i, escape(&text, &cells[i]),
                                       w->row == 0 ? w->heading : w->text);
        }
    }
    w->row++;
    w->count = count;
    return w->error == LXW_NO_ERROR;
}

const char *sheet_workbook_finish(sheet_workbook_writer *writer) {
    sheet_workbook_writer *w = writer;
    for (lxw_col_t i = 0; w->error == LXW_NO_ERROR && i < w->count; i++) {
        w->error = worksheet_set_column(w->tab, i, i, w->widths[i] + 2, w->text);
    }
    const lxw_error closing = workbook_close(w->book);
    const lxw_error error = w->error != LXW_NO_ERROR ? w->error : closing;
    free(w);
    if (error == LXW_ERROR_WORKSHEET_INDEX_OUT_OF_RANGE) {
        return "it has more rows than a workbook can";
    }
    return error == LXW_NO_ERROR ? NULL : lxw_strerror(error);
}
