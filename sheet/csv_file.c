// SPDX-License-Identifier: MPL-2.0
#include "sheet/csv_file.h"

#include "base/file/input.h"
#include "base/text.h"
#include "sheet/csv.h"
#include "sheet/header.h"

#include <strings.h>

enum { HEADER_LINE_MAX = 64 * 1024 };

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
    const base_origin origin = base_origin_in(file, base_input_line_at(*content, valid));
    if (has_utf8(*content)) {
        return base_error(findings, origin,
                          "this line is not UTF-8, but other text in the file is; type it again, "
                          "or name the file's encoding with --encoding");
    }
    base_warning(findings, origin,
                 "the file is not UTF-8, so Windows-1252 is assumed; check the accented letters, "
                 "or name the encoding with --encoding");
    return base_input_convert(content, "Windows-1252", storage, file, findings);
}

// What one line looks like when it is cut at one separator.
typedef struct {
    const sheet_options *options;
    size_t cells;
    size_t filled;
    size_t known;
} survey;

static bool count_cells(void *context, const sheet_cell cells[], size_t count, uint32_t line) {
    survey *s = context;
    (void)line;
    s->cells = count;
    s->known = sheet_header_count_known(&s->options->mapping, cells, count, false);
    for (size_t i = 0; i < count; i++) {
        s->filled += sheet_cell_trim(cells[i].text).length > 0;
    }
    return false;
}

static survey survey_row(base_bytes text, uint8_t separator, const sheet_options *options) {
    survey s = {.options = options};
    base_findings quiet = {0};
    text.length = text.length < HEADER_LINE_MAX ? text.length : HEADER_LINE_MAX;
    sheet_csv_read(text, separator, count_cells, &s, BASE_NOWHERE, &quiet);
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
static bool find_header(sheet_body *body, base_bytes text, const sheet_options *options) {
    uint8_t separators[] = ",;\t|";
    size_t most = 0;
    size_t tried = 0;
    for (uint32_t line = 1; most < 2 && tried < SHEET_TITLE_LINES_MAX && text.length > 0; line++) {
        const base_bytes from_here = text;
        const base_bytes first = sheet_csv_take_line(&text);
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
                *body = (sheet_body){from_here, line, *separator};
                most = known;
            }
        }
    }
    return most > 0;
}

static bool is_too_wide(base_bytes text) {
    const base_bytes first = sheet_csv_take_line(&text);
    size_t separators = 0;
    for (size_t i = 0; i < first.length; i++) {
        separators += strchr(",;\t|", first.data[i]) != NULL;
    }
    return separators >= SHEET_COLUMNS_MAX;
}

bool sheet_check_title(size_t filled, size_t width, base_origin origin, uint32_t header_line,
                       base_findings *findings) {
    return filled < (width < 3 ? 2U : 3U) ||
           base_error(findings, origin,
                      "this row looks like data but stands above the header in line %u; move it "
                      "below, or remove it",
                      header_line);
}

static bool check_title(const sheet_body *body, base_bytes text, const char *file,
                        const sheet_options *options, base_findings *findings) {
    const size_t width = survey_row(body->text, body->separator, options).cells;
    for (uint32_t line = 1; line < body->line; line++) {
        const base_bytes title = sheet_csv_take_line(&text);
        const survey s = base_bytes_trim(title).length > 0
                             ? survey_row(title, body->separator, options)
                             : (survey){0};
        if (s.cells == width &&
            !sheet_check_title(s.filled, width, base_origin_in(file, line), body->line, findings)) {
            return false;
        }
    }
    return true;
}

bool sheet_find_body(sheet_body *body, base_bytes content, base_buffer *storage, const char *file,
                     const sheet_options *options, base_findings *findings) {
    if (!to_utf8(&content, storage, file, options->encoding, findings)) {
        return false;
    }
    if (!find_header(body, content, options)) {
        if (is_too_wide(content)) {
            return base_error(
                findings, base_origin_in(file, 1),
                "the sheet has more than the limit of %d columns; remove the unused ones",
                SHEET_COLUMNS_MAX);
        }
        return base_error(
            findings, base_origin_in(file, 1),
            "the file is neither XML nor a sheet with a header row; start it with column names "
            "such as name,parent,switch,port,ROOM, or map yours with --column");
    }
    uint32_t rows = 0;
    for (base_bytes rest = body->text; rest.length > 0; sheet_csv_take_line(&rest)) {
        if (rows++ > SHEET_ROWS_MAX) {
            return base_error(findings, base_origin_in(file, body->line + rows - 1),
                              "the sheet has more than the limit of %d rows; split it",
                              SHEET_ROWS_MAX);
        }
    }
    return check_title(body, content, file, options, findings);
}
