// SPDX-License-Identifier: MPL-2.0
#include "sheet/proposal.h"

#include "base/text.h"

enum { SAMPLE_ROWS = 200 };

static bool take_samples(void *context, const sheet_cell cells[], size_t count, uint32_t line) {
    sheet_samples *s = context;
    (void)line;
    for (size_t i = 0; s->rows > 0 && i < count; i++) {
        const base_bytes text = sheet_cell_trim(cells[i].text);
        size_t length = text.length < SHEET_SAMPLE_MAX ? text.length : SHEET_SAMPLE_MAX;
        while (length < text.length && length > 0 && (text.data[length] & 0xc0) == 0x80) {
            length--;
        }
        if (!s->samples[i][0]) {
            base_buffer sample = base_buffer_over(s->samples[i], sizeof s->samples[i]);
            base_buffer_put(&sample, base_bytes_at(text.data, length));
            base_buffer_text(&sample, length < text.length ? "..." : "");
            base_buffer_string(&sample);
        }
    }
    s->rows++;
    return s->rows <= SAMPLE_ROWS;
}

void sheet_take_samples(sheet_samples *samples, const sheet_table *table) {
    table->read(table, take_samples, samples, &(base_findings){0});
}

static bool is_unknown(const sheet_header *header, size_t column) {
    return header->columns[column].kind == SHEET_COLUMN_UNKNOWN && header->names[column].name[0];
}

// Headers are compared without their punctuation, so what would end a value can be left out.
static void put_header(base_buffer *out, const char *name) {
    BASE_BUFFER(plain, SHEET_CELL_MAX);
    for (const char *c = name; *c; c++) {
        base_buffer_byte(&plain, (uint8_t)(strchr("',=\r\n\t", *c) ? ' ' : *c));
    }
    base_text_escape(out, base_buffer_bytes(&plain));
}

// Only the operator knows whether "Building:" has a name or stands for a parent.
static void put_title(base_buffer *out, const sheet_title *title) {
    base_arena arena = {0};
    const char *label = base_arena_string(&arena, title->label);
    const base_bytes word = base_bytes_at(title->label.data, title->label.length - 1);
    const sheet_column meaning = sheet_column_named(word, &arena);
    const bool is_element = meaning.kind == SHEET_COLUMN_ELEMENT &&
                            civic_element_is_listed(meaning.element) && meaning.element->label;
    base_buffer_text(out, "# column '");
    put_header(out, label);
    base_buffer_printf(out, "=%s'  # a title cell, here '",
                       is_element ? meaning.element->label : "COLUMN");
    base_text_escape(out, title->value.text);
    base_buffer_text(out, "'\n");
    base_arena_free(&arena);
}

static void put_block(base_buffer *out, const sheet_table *table, const sheet_header *header,
                      const sheet_titles *titles, base_bytes headers) {
    sheet_samples s = {0};
    sheet_take_samples(&s, table);
    base_buffer_text(out, "\n# ");
    base_text_escape(out, base_bytes_of(table->origin.file));
    base_buffer_text(out, "\nwhen '");
    base_buffer_put(out, headers);
    base_buffer_text(out, "'\n");
    for (size_t i = 0; i < header->width; i++) {
        if (header->names[i].name[0]) {
            base_buffer_text(out, is_unknown(header, i) ? "ignore-column '" : "# known: '");
            put_header(out, header->names[i].name);
            base_buffer_text(out, s.samples[i][0] ? "'  # such as " : "'  # empty");
            base_text_escape(out, base_bytes_of(s.samples[i]));
            base_buffer_byte(out, '\n');
        }
    }
    for (size_t i = 0; i < titles->count; i++) {
        put_title(out, &titles->all[i]);
    }
}

// Returns whether it has an unknown column.
static bool propose(sheet_proposal *proposal, const sheet_table *table, const sheet_header *header,
                    const sheet_titles *titles) {
    base_buffer headers = {0};
    bool has_unknown = false;
    for (size_t i = 0; i < header->width; i++) {
        has_unknown |= is_unknown(header, i);
        if (header->names[i].name[0]) {
            base_buffer_text(&headers, headers.length > 0 ? ", " : "");
            put_header(&headers, header->names[i].name);
        }
    }
    bool is_new = false;
    if (has_unknown && base_map_put(&proposal->seen, base_buffer_bytes(&headers), 1, &is_new) &&
        is_new) {
        put_block(&proposal->text, table, header, titles, base_buffer_bytes(&headers));
    }
    base_buffer_free(&headers);
    return has_unknown;
}

void sheet_propose(sheet_proposal *proposal, const sheet_table *table, const sheet_header *header,
                   const sheet_titles *titles) {
    proposal->is_needed |= propose(proposal, table, header, titles);
}

typedef struct {
    sheet_proposal *proposal;
    const sheet_table *table;
} unread_tab;

static bool propose_first_row(void *context, const sheet_cell cells[], size_t count,
                              uint32_t line) {
    const unread_tab *tab = context;
    (void)line;
    base_arena arena = {0};
    sheet_header header;
    sheet_titles titles;
    sheet_titles_read(&titles, tab->table, &arena);
    if (sheet_header_read(&header, tab->table, cells, count, &titles, &(sheet_mapping){0}, &arena,
                          &(base_findings){0})) {
        propose(tab->proposal, tab->table, &header, &titles);
    }
    base_arena_free(&arena);
    return false;
}

void sheet_propose_unread(sheet_proposal *proposal, const sheet_table *table) {
    table->read(table, propose_first_row, &(unread_tab){proposal, table}, &(base_findings){0});
}

void sheet_proposal_free(sheet_proposal *proposal) {
    base_buffer_free(&proposal->text);
    base_map_free(&proposal->seen);
}
