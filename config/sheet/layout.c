// SPDX-License-Identifier: MPL-2.0
#include "config/sheet/layout.h"

#include "base/file/input.h"
#include "base/text.h"
#include "config/sheet/austria.h"
#include "config/sheet/cell.h"

#include <strings.h>

enum { TITLE_LINES_MAX = 50, HEADER_LINE_MAX = 64 * 1024 };

static bool is_workbook(base_bytes content) {
    return base_bytes_start_with(content, base_bytes_of("PK\x03\x04")) ||
           base_bytes_start_with(content, base_bytes_of("\xd0\xcf\x11\xe0"));
}

// Whether some character is valid UTF-8 of several bytes, which Windows-1252 text hardly ever has.
static bool has_utf8(base_bytes content) {
    while (content.length > 0) {
        const size_t valid = base_text_valid_length(content);
        if (!base_text_is_ascii(base_bytes_at(content.data, valid))) {
            return true;
        }
        content = base_bytes_after(content, valid + 1);
    }
    return false;
}

static bool to_utf8(base_bytes *content, base_buffer *storage, const char *file,
                    const char *encoding, base_findings *findings) {
    const char *marked = base_input_take_mark(content);
    if (marked || encoding) {
        return base_input_convert(content, marked ? marked : encoding, storage, file, findings);
    }
    const size_t valid = base_text_valid_length(*content);
    if (valid == content->length) {
        return base_input_convert(content, "UTF-8", storage, file, findings);
    }
    const base_place place = base_place_in(file, base_input_line_at(*content, valid));
    if (has_utf8(*content)) {
        return base_error(findings, place,
                          "this line is not UTF-8, but other text in the file is; type it again, "
                          "or name the file's encoding with --encoding");
    }
    base_warning(findings, place,
                 "the file is not UTF-8, so Windows-1252 is assumed; check the accented letters, "
                 "or name the encoding with --encoding");
    return base_input_convert(content, "Windows-1252", storage, file, findings);
}

static config_column column_for(base_bytes name, const config_sheet_options *options,
                                base_arena *arena) {
    for (const char *const *ignored = options->ignored; ignored && *ignored; ignored++) {
        if (config_column_same(name, base_bytes_of(*ignored))) {
            return (config_column){.kind = CONFIG_COLUMN_IGNORED};
        }
    }
    for (const char *const *renamed = options->renamed; renamed && *renamed; renamed++) {
        base_bytes meaning = base_bytes_of(*renamed);
        if (config_column_same(name, base_bytes_take_until(&meaning, '='))) {
            config_column column = config_column_named(base_bytes_trim(meaning), arena);
            column.layout = CONFIG_ANY_LAYOUT;
            return column;
        }
    }
    return config_column_named(name, arena);
}

// What one line looks like when it is cut at one separator.
typedef struct {
    const config_sheet_options *options;
    size_t cells;
    size_t filled;
    size_t known;
} survey;

static bool count_cells(void *context, const base_bytes cells[], size_t count, uint32_t line) {
    survey *s = context;
    base_arena arena = {0};
    (void)line;
    s->cells = count;
    for (size_t i = 0; i < count; i++) {
        const base_bytes name = config_cell_trim(cells[i]);
        s->filled += name.length > 0;
        s->known +=
            name.length > 0 && column_for(name, s->options, &arena).kind != CONFIG_COLUMN_UNKNOWN;
    }
    base_arena_free(&arena);
    return false;
}

static survey survey_row(base_bytes text, uint8_t separator, const config_sheet_options *options) {
    survey s = {.options = options};
    base_findings quiet = {0};
    text.length = text.length < HEADER_LINE_MAX ? text.length : HEADER_LINE_MAX;
    config_csv_read(text, separator, count_cells, &s, BASE_NOWHERE, &quiet);
    return s;
}

// Excel's "sep=;", which may stand in quotes.
static bool names_separator(base_bytes line, uint8_t *separator) {
    line = base_bytes_after(line, line.data[0] == '"');
    if (line.length < 5 || strncasecmp((const char *)line.data, "sep=", 4) != 0 ||
        !strchr(",;\t|", line.data[4])) {
        return false;
    }
    *separator = line.data[4];
    return true;
}

// The header is the first row with two known columns, else the first with one.
static bool find_header(config_sheet_body *body, base_bytes text,
                        const config_sheet_options *options) {
    uint8_t separators[] = ",;\t|";
    size_t most = 0;
    size_t tried = 0;
    for (uint32_t line = 1; most < 2 && tried < TITLE_LINES_MAX && text.length > 0; line++) {
        const base_bytes from_here = text;
        const base_bytes first = config_csv_take_line(&text);
        if (base_bytes_trim(first).length == 0) {
            continue;
        }
        tried++;
        if (names_separator(first, &separators[0])) {
            separators[1] = '\0';
            continue;
        }
        for (const uint8_t *separator = separators; *separator; separator++) {
            const size_t known = survey_row(from_here, *separator, options).known;
            if (known > most) {
                *body = (config_sheet_body){from_here, line, *separator};
                most = known;
            }
        }
    }
    return most > 0;
}

// Sorting a sheet can move rows of data above its header, where they would pass for a title.
static bool check_title(const config_sheet_body *body, base_bytes text, const char *file,
                        const config_sheet_options *options, base_findings *findings) {
    const size_t width = survey_row(body->text, body->separator, options).cells;
    for (uint32_t line = 1; line < body->line; line++) {
        const base_bytes title = config_csv_take_line(&text);
        const survey s = base_bytes_trim(title).length > 0
                             ? survey_row(title, body->separator, options)
                             : (survey){0};
        if (s.cells == width && s.filled >= (width < 3 ? 2U : 3U)) {
            return base_error(findings, base_place_in(file, line),
                              "this row looks like data but stands above the header in line %u; "
                              "move it below, or remove it",
                              body->line);
        }
    }
    return true;
}

bool config_sheet_find_body(config_sheet_body *body, base_bytes content, base_buffer *storage,
                            const char *file, const config_sheet_options *options,
                            base_findings *findings) {
    if (is_workbook(content)) {
        return base_error(findings, base_place_in(file, 0),
                          "this is a workbook, not a CSV file; open it, choose File > Save As > "
                          "CSV UTF-8, and import that");
    }
    if (!to_utf8(&content, storage, file, options->encoding, findings)) {
        return false;
    }
    if (!find_header(body, content, options)) {
        return base_error(
            findings, base_place_in(file, 1),
            "the file is neither XML nor a sheet with a header row; start it with column names "
            "such as name,parent,switch,port,ROOM, or map yours with --column");
    }
    uint32_t rows = 0;
    for (base_bytes rest = body->text; rest.length > 0; config_csv_take_line(&rest)) {
        if (rows++ > CONFIG_SHEET_ROWS_MAX) {
            return base_error(findings, base_place_in(file, body->line + rows - 1),
                              "the sheet has more than the limit of %d rows; split it",
                              CONFIG_SHEET_ROWS_MAX);
        }
    }
    return check_title(body, content, file, options, findings);
}

static bool has_layout(const config_sheet_header *header, config_column_layout layout) {
    for (size_t i = 0; i < header->count; i++) {
        if (header->columns[i].layout == layout) {
            return true;
        }
    }
    return false;
}

// An element may have several columns: its values are compared row by row.
static bool repeats_earlier(const config_sheet_header *header, size_t at) {
    const config_column *column = &header->columns[at];
    for (size_t i = 0;
         column->kind > CONFIG_COLUMN_IGNORED && column->kind != CONFIG_COLUMN_ELEMENT && i < at;
         i++) {
        if (header->columns[i].kind == column->kind && header->columns[i].index == column->index) {
            return true;
        }
    }
    return false;
}

static void check_columns(config_sheet_header *header, base_place place, base_findings *findings) {
    const bool is_skype = has_layout(header, CONFIG_MARKS_SKYPE);
    for (size_t i = 0; i < header->count; i++) {
        config_column *column = &header->columns[i];
        const char *name = header->names[i];
        place.column = (uint16_t)(i + 1);
        if (name[0] && (column->kind == CONFIG_COLUMN_UNKNOWN ||
                        (column->layout == CONFIG_NEEDS_SKYPE && !is_skype))) {
            base_error(findings, place,
                       "unknown column; the nearest known one is '%s'. Rename it, or use --column "
                       "'%s=COLUMN' or --ignore-column '%s'",
                       config_column_nearest(name), name, name);
            column->kind = CONFIG_COLUMN_IGNORED;
        } else if (repeats_earlier(header, i)) {
            base_error(findings, place,
                       "an earlier column has the same meaning; remove one of the two");
            column->kind = CONFIG_COLUMN_IGNORED;
        } else if (column->kind == CONFIG_COLUMN_PART && column->layout == CONFIG_MARKS_SKYPE) {
            base_notice(
                findings, place,
                "Skype for Business has its identifiers from LLDP, and they may differ from what "
                "the switch puts in option 82; compare them with the civic-unmatched command");
        }
    }
}

bool config_sheet_read_header(config_sheet_header *header, const base_bytes cells[], size_t count,
                              const config_sheet_options *options, base_arena *arena,
                              base_place place, base_findings *findings) {
    *header = (config_sheet_header){
        .columns = base_arena_alloc(arena, count * sizeof *header->columns),
        .names = base_arena_alloc(arena, count * sizeof *header->names),
        .count = count,
    };
    if (!header->columns || !header->names) {
        return base_out_of_memory(findings);
    }
    for (size_t i = 0; i < count; i++) {
        const base_bytes name = config_cell_trim(cells[i]);
        header->names[i] = base_arena_string(arena, name);
        header->columns[i] =
            name.length > 0 ? column_for(name, options, arena) : (config_column){0};
    }
    header->is_register = config_austria_settle(header);
    place.headers = header->names;
    check_columns(header, place, findings);
    return true;
}
