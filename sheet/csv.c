// SPDX-License-Identifier: MPL-2.0
#include "sheet/csv.h"

#include <csv.h>

typedef struct {
    sheet_row_receiver *receive;
    void *context;
    base_origin origin; // Of the row being read.
    base_findings *findings;
    base_buffer text; // Its cells, one after another.
    sheet_cell cells[SHEET_COLUMNS_MAX];
    size_t count;
    bool in_row;
    bool stopped;
} reader;

static void refuse_long_cell(reader *r) {
    r->stopped = !base_error(
        r->findings, r->origin,
        "cell %zu is longer than the limit of %d bytes; shorten it, or close its quotes",
        r->count + 1, SHEET_CELL_MAX);
}

static void on_cell(void *data, size_t length, void *context) {
    reader *r = context;
    if (r->stopped) {
        return;
    }
    if (length > SHEET_CELL_MAX) {
        refuse_long_cell(r);
    } else if (r->count < SHEET_COLUMNS_MAX) {
        base_buffer_put(&r->text, base_bytes_at(data, length));
        r->cells[r->count++].text.length = length;
    } else if (length > 0) {
        r->stopped =
            !base_error(r->findings, r->origin,
                        "the row has more than the limit of %d columns; remove the unused ones",
                        SHEET_COLUMNS_MAX);
    }
}

static void on_row(int terminator, void *context) {
    reader *r = context;
    (void)terminator;
    if (!r->stopped && r->text.failed) {
        r->stopped = !base_out_of_memory(r->findings);
    }
    if (!r->stopped) {
        base_bytes rest = base_bytes_at(base_buffer_string(&r->text), r->text.length);
        for (size_t i = 0; i < r->count; i++) {
            base_bytes_take(&rest, r->cells[i].text.length, &r->cells[i].text);
        }
        r->stopped = !r->receive(r->context, r->cells, r->count, r->origin.line);
    }
    r->text.length = 0;
    r->count = 0;
    r->in_row = false;
}

base_bytes sheet_csv_take_line(base_bytes *text) {
    size_t length = 0;
    while (length < text->length && text->data[length] != '\n' && text->data[length] != '\r') {
        length++;
    }
    length += length < text->length && text->data[length] == '\r';
    length += length < text->length && text->data[length] == '\n';
    const base_bytes line = base_bytes_at(text->data, length);
    *text = base_bytes_after(*text, length);
    return line;
}

// Feeds libcsv in pieces, so that an endless cell is noticed before it is all in memory.
static void feed(reader *r, struct csv_parser *parser, base_bytes line) {
    while (!r->stopped && line.length > 0) {
        const size_t length = line.length < SHEET_CELL_MAX ? line.length : SHEET_CELL_MAX;
        if (csv_parse(parser, line.data, length, on_cell, on_row, r) != length && !r->stopped) {
            r->stopped = !base_error(r->findings, r->origin,
                                     "cell %zu has a stray quote; put the whole cell in quotes "
                                     "and double each quote inside it",
                                     r->count + 1);
        }
        if (!r->stopped && csv_get_buffer_size(parser) > (size_t)2 * SHEET_CELL_MAX) {
            refuse_long_cell(r);
        }
        line = base_bytes_after(line, length);
    }
}

bool sheet_csv_read(base_bytes text, uint8_t separator, sheet_row_receiver *receive, void *context,
                    base_origin origin, base_findings *findings) {
    reader r = {.receive = receive, .context = context, .origin = origin, .findings = findings};
    struct csv_parser parser;
    if (csv_init(&parser, CSV_STRICT | CSV_STRICT_FINI) != 0) {
        return base_out_of_memory(findings);
    }
    csv_set_delim(&parser, separator);
    for (uint32_t number = origin.line; !r.stopped && text.length > 0; number++) {
        const base_bytes line = sheet_csv_take_line(&text);
        if (!r.in_row) {
            r.origin.line = number;
            r.in_row = base_bytes_trim(line).length > 0;
        }
        feed(&r, &parser, line);
    }
    if (!r.stopped && csv_fini(&parser, on_cell, on_row, &r) != 0) {
        r.stopped =
            !base_error(findings, r.origin,
                        "the quote that opens cell %zu is never closed; close it", r.count + 1);
    }
    csv_free(&parser);
    base_buffer_free(&r.text);
    return !r.stopped;
}

void sheet_csv_put(base_buffer *out, base_bytes cell) {
    // Semicolons are quoted too: a spreadsheet may take them for the separator.
    bool plain = true;
    for (size_t i = 0; i < cell.length; i++) {
        plain &= cell.data[i] != ',' && cell.data[i] != '"' && cell.data[i] != ';' &&
                 cell.data[i] != '\n' && cell.data[i] != '\r';
    }
    if (plain) {
        base_buffer_put(out, cell);
        return;
    }
    uint8_t quoted[2 * SHEET_CELL_MAX + 2];
    const size_t length = csv_write(quoted, sizeof quoted, cell.data, cell.length);
    out->failed |= length > sizeof quoted;
    base_buffer_put(out, base_bytes_at(quoted, length));
}
