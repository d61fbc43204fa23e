// SPDX-License-Identifier: MPL-2.0
#include "sheet/xlsx/number_format.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>

#define DATE "a date or a time"

// ECMA-376 part 1, section 18.8.30. "d" stands for any date, and "%" for what cannot be read back.
const char *sheet_number_format_built_in(uint32_t id) {
    static const struct {
        uint32_t last_id;
        const char *code;
    } ranges[] = {
        {0, "General"},
        {1, "0"},
        {2, "0.00"},
        {3, "#,##0"},
        {4, "#,##0.00"},
        {10, "%"},
        {11, "0.00E+00"},
        {13, "%"},
        {36, "d"},
        {38, "#,##0;(#,##0)"},
        {40, "#,##0.00;(#,##0.00)"},
        {42, "#,##0;(#,##0);-"},
        {44, "#,##0.00;(#,##0.00);-"},
        {47, "d"},
        {48, "##0.0E+0"},
        {49, "@"},
        {81, "d"},
    };
    for (size_t i = 0; i < BASE_COUNT(ranges); i++) {
        if (id <= ranges[i].last_id) {
            return ranges[i].code;
        }
    }
    return "%";
}

// A date's letters say more than the odd signs between them.
static void refuse(sheet_format_section *s, const char *problem) {
    if (!s->problem || strcmp(s->problem, SHEET_ODD_FORMAT) == 0) {
        s->problem = problem;
    }
}

static void add(sheet_format_section *s, sheet_piece_kind kind, uint8_t symbol) {
    if (s->count == SHEET_FORMAT_PIECES_MAX) {
        refuse(s, SHEET_ODD_FORMAT);
        return;
    }
    if (kind == SHEET_PIECE_DIGIT && s->counts[SHEET_PIECE_POINT] > 0) {
        s->decimals++;
    }
    s->pieces[s->count++] = (sheet_format_piece){(uint8_t)kind, (char)symbol};
    s->counts[kind]++;
}

static bool is_colour(base_bytes inside) {
    static const char *const colours[] = {"black", "blue",  "cyan",   "green", "magenta",
                                          "red",   "white", "yellow", "color"};
    for (size_t i = 0; i < BASE_COUNT(colours); i++) {
        if (base_text_starts_with(inside, colours[i])) {
            return true;
        }
    }
    return false;
}

static void read_condition(sheet_format_section *s, base_bytes inside) {
    BASE_BUFFER(storage, 64);
    base_buffer_put(&storage, inside);
    const char *text = base_buffer_string(&storage);
    const size_t length = strspn(text, "<>=");
    char *end;
    s->limit = strtod(text + length, &end);
    if (s->comparison[0] || length >= sizeof s->comparison || end == text + length || *end) {
        refuse(s, SHEET_ODD_FORMAT);
    } else {
        memcpy(s->comparison, text, length);
    }
}

static void read_brackets(sheet_format_section *s, base_bytes inside) {
    const uint8_t first = inside.length > 0 ? inside.data[0] : '?';
    // A language alone changes nothing. A longer code chooses other digits, or has a currency.
    const bool is_language =
        base_text_starts_with(inside, "$-") && inside.length <= strlen("$-FFFF");
    if (strchr("<>=", first)) {
        read_condition(s, inside);
    } else if (!is_colour(inside) && !is_language) {
        refuse(s, strchr("hmsHMS", first) ? DATE : SHEET_ODD_FORMAT);
    }
}

static void read_comma(sheet_format_section *s, base_bytes rest) {
    const bool follows_digit = s->count > 0 && s->pieces[s->count - 1].kind == SHEET_PIECE_DIGIT;
    const bool leads_digit = rest.length > 0 && strchr("0#?", rest.data[0]);
    // Anywhere else it divides the number by a thousand.
    if (follows_digit && leads_digit && s->counts[SHEET_PIECE_POINT] == 0) {
        s->groups_thousands = true;
    } else {
        refuse(s, SHEET_ODD_FORMAT);
    }
}

static void read_symbol(sheet_format_section *s, uint8_t symbol) {
    if (strchr("0#?", symbol)) {
        add(s, SHEET_PIECE_DIGIT, symbol);
    } else if (symbol == '.') {
        add(s, SHEET_PIECE_POINT, symbol);
    } else if (symbol == '@') {
        add(s, SHEET_PIECE_TEXT, symbol);
    } else if (strchr("dmyhs", tolower(symbol))) {
        refuse(s, DATE);
    } else if (tolower(symbol) == 'e') {
        refuse(s, "a code that the spreadsheet shows in scientific notation");
    } else if (strchr("%/]abgnqrw", tolower(symbol))) {
        // Those letters are parts of dates in some spreadsheet or other.
        refuse(s, SHEET_ODD_FORMAT);
    } else {
        add(s, SHEET_PIECE_LITERAL, symbol);
    }
}

// Takes what stands before the closing sign, which must be there.
static base_bytes take_enclosed(sheet_format_section *s, base_bytes *rest, uint8_t closing) {
    if (!memchr(rest->data, closing, rest->length)) {
        refuse(s, SHEET_ODD_FORMAT);
    }
    return base_bytes_take_until(rest, closing);
}

// After a backslash comes a literal; after "_", a character whose width is left blank; and after
// "*", one that fills the cell.
static void read_pair(sheet_format_section *s, uint8_t sign, base_bytes *rest) {
    base_bytes next;
    if (!base_bytes_take(rest, 1, &next) || (sign == '*' && next.data[0] != ' ')) {
        refuse(s, SHEET_ODD_FORMAT);
        return;
    }
    add(s, SHEET_PIECE_LITERAL, sign == '\\' ? next.data[0] : ' ');
    while (sign == '_' && rest->length > 0 && (rest->data[0] & 0xc0) == 0x80) {
        *rest = base_bytes_after(*rest, 1);
    }
}

static void read_piece(sheet_format_section *s, base_bytes *rest) {
    if (base_text_starts_with(*rest, "General")) {
        add(s, SHEET_PIECE_GENERAL, 'G');
        *rest = base_bytes_after(*rest, strlen("General"));
        return;
    }
    const uint8_t symbol = rest->data[0];
    *rest = base_bytes_after(*rest, 1);
    if (symbol == '"') {
        const base_bytes literal = take_enclosed(s, rest, '"');
        for (size_t i = 0; i < literal.length; i++) {
            add(s, SHEET_PIECE_LITERAL, literal.data[i]);
        }
    } else if (symbol == '[') {
        read_brackets(s, take_enclosed(s, rest, ']'));
    } else if (strchr("\\_*", symbol)) {
        read_pair(s, symbol, rest);
    } else if (symbol == ',') {
        read_comma(s, *rest);
    } else {
        read_symbol(s, symbol);
    }
}

static sheet_format_section *start_section(sheet_number_format *format) {
    sheet_format_section *s = &format->sections[format->count++];
    memset(&s->count, 0, sizeof *s - offsetof(sheet_format_section, count));
    return s;
}

void sheet_number_format_parse(sheet_number_format *format, const char *code) {
    base_bytes rest = base_bytes_of(code[0] ? code : "General");
    format->count = 0;
    format->is_too_long = false;
    sheet_format_section *s = start_section(format);
    while (rest.length > 0 && !format->is_too_long) {
        if (rest.data[0] != ';') {
            read_piece(s, &rest);
        } else if (format->count < SHEET_FORMAT_SECTIONS_MAX) {
            s = start_section(format);
            rest = base_bytes_after(rest, 1);
        } else {
            format->is_too_long = true;
        }
    }
}
