// SPDX-License-Identifier: MPL-2.0
#include "sheet/xlsx/number.h"

#include "sheet/xlsx/number_format.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

enum { NUMBER_MAX = 64, DECIMALS_MAX = 15 };

// The section for texts, or NULL.
static const sheet_format_section *text_section(const sheet_number_format *format) {
    const sheet_format_section *last = &format->sections[format->count - 1];
    return format->count == SHEET_FORMAT_SECTIONS_MAX || last->counts[SHEET_PIECE_TEXT] > 0 ? last
                                                                                            : NULL;
}

static bool admits(const sheet_format_section *s, double value) {
    if (value == s->limit) {
        return strchr(s->comparison, '=') != NULL;
    }
    return strchr(s->comparison, value < s->limit ? '<' : '>') != NULL;
}

typedef struct {
    const sheet_format_section *section; // NULL if it is not sure which counts.
    bool needs_minus;
} choice;

// Spreadsheets differ in where a negative number keeps its minus, except after [<0].
static choice choose_by_conditions(const sheet_format_section sections[], size_t count,
                                   double value) {
    const sheet_format_section *first = &sections[0];
    const bool is_for_negatives = strcmp(first->comparison, "<") == 0 && first->limit == 0;
    if (!first->comparison[0] || (value < 0 && !is_for_negatives)) {
        return (choice){0};
    }
    for (const sheet_format_section *s = first; s < sections + count; s++) {
        const bool takes_the_rest = !s->comparison[0] && s == &sections[count - 1];
        if (takes_the_rest || (s->comparison[0] && admits(s, value))) {
            return (choice){.section = s};
        }
        if (!s->comparison[0]) {
            break;
        }
    }
    return (choice){0};
}

// Without conditions, the sections are for positive numbers, for negative ones and for zero.
static choice choose_section(const sheet_number_format *format, double value) {
    const sheet_format_section *sections = format->sections;
    const size_t count = text_section(format) ? format->count - 1 : format->count;
    for (size_t i = 0; i < format->count; i++) {
        if (sections[i].comparison[0]) {
            return i < 2 && count > 0 ? choose_by_conditions(sections, count, value) : (choice){0};
        }
    }
    if (value < 0 && count >= 2) {
        return (choice){.section = &sections[1]};
    }
    if (value == 0 && count >= 3) {
        return (choice){.section = &sections[2]};
    }
    return (choice){.section = &sections[0], .needs_minus = value < 0};
}

// A section may have a word in place of the number, as "G" for the floor 0.
static bool shows_something(const sheet_format_section *s, double value) {
    const size_t wholes = s->counts[SHEET_PIECE_GENERAL] + s->counts[SHEET_PIECE_TEXT];
    const size_t digits = s->counts[SHEET_PIECE_DIGIT];
    if (wholes > 0) {
        return wholes == 1 && digits + s->counts[SHEET_PIECE_POINT] == 0;
    }
    if (s->counts[SHEET_PIECE_POINT] > (digits > s->decimals ? 1U : 0U) ||
        s->decimals > DECIMALS_MAX) {
        return false;
    }
    for (const sheet_format_piece *piece = s->pieces; piece < s->pieces + s->count; piece++) {
        const bool is_digit = piece->kind == SHEET_PIECE_DIGIT;
        if (is_digit ? piece->symbol == '0' || value >= 0.5
                     : digits == 0 && isalnum((uint8_t)piece->symbol)) {
            return true;
        }
    }
    return false;
}

// A number on its way into a section.
typedef struct {
    base_buffer *out;
    const sheet_format_section *section;
    base_bytes
        whole; // The digits before the point that are not yet written, without leading zeros,
    base_bytes fraction; // and those after it, without trailing zeros.
    size_t places;       // The section's digits before the point that are not yet filled.
    bool is_past_point;
} filling;

static void put_whole_digit(filling *f, uint8_t digit, size_t following) {
    base_buffer_byte(f->out, digit);
    if (f->section->groups_thousands && following > 0 && following % 3 == 0) {
        base_buffer_byte(f->out, ',');
    }
}

static void put_filler(base_buffer *out, char symbol) {
    if (symbol != '#') {
        base_buffer_byte(out, symbol == '0' ? '0' : ' ');
    }
}

// The first place takes all the digits that the others have no room for.
static void fill_whole_place(filling *f, char symbol) {
    f->places--;
    if (f->whole.length <= f->places && symbol == '0') {
        put_whole_digit(f, '0', f->places);
    } else if (f->whole.length <= f->places) {
        put_filler(f->out, symbol);
    }
    while (f->whole.length > f->places) {
        put_whole_digit(f, f->whole.data[0], f->whole.length - 1);
        f->whole = base_bytes_after(f->whole, 1);
    }
}

static void fill_decimal_place(filling *f, char symbol) {
    if (f->fraction.length > 0) {
        base_buffer_byte(f->out, f->fraction.data[0]);
        f->fraction = base_bytes_after(f->fraction, 1);
    } else {
        put_filler(f->out, symbol);
    }
}

static void cut_into_digits(filling *f, base_buffer *storage, double value) {
    // A spreadsheet rounds a half up, where printf sees 1.005 as a little less.
    const double nudged = value < 1e12 ? value * (1 + 4e-16) : value;
    base_buffer_printf(storage, "%.*f", (int)f->section->decimals, nudged);
    f->fraction = base_buffer_bytes(storage);
    f->whole = base_bytes_take_until(&f->fraction, '.');
    if (f->whole.data[0] == '0') {
        f->whole.length = 0;
    }
    while (f->fraction.length > 0 && f->fraction.data[f->fraction.length - 1] == '0') {
        f->fraction.length--;
    }
}

// Spreadsheets differ in a sign before zero, and in a point that no digit follows.
static bool is_sure(const filling *f, bool needs_minus) {
    const sheet_format_section *s = f->section;
    const bool is_zero = f->whole.length + f->fraction.length == 0;
    bool has_decimal = f->fraction.length > 0;
    for (size_t i = 0; i + 1 < s->count; i++) {
        has_decimal |= s->pieces[i].kind == SHEET_PIECE_POINT &&
                       s->pieces[i + 1].kind == SHEET_PIECE_DIGIT && s->pieces[i + 1].symbol == '0';
    }
    const bool is_general = s->counts[SHEET_PIECE_GENERAL] + s->counts[SHEET_PIECE_TEXT] > 0;
    const bool shows_amount = is_general || (!is_zero && s->counts[SHEET_PIECE_DIGIT] > 0);
    return (shows_amount || !needs_minus) && (s->counts[SHEET_PIECE_POINT] == 0 || has_decimal);
}

static const char *put_number(base_buffer *out, choice chosen, double value) {
    const sheet_format_section *s = chosen.section;
    BASE_BUFFER(digits, NUMBER_MAX);
    filling f = {.out = out, .section = s, .places = s->counts[SHEET_PIECE_DIGIT] - s->decimals};
    cut_into_digits(&f, &digits, value);
    if (!is_sure(&f, chosen.needs_minus)) {
        return SHEET_ODD_FORMAT;
    }
    base_buffer_text(out, chosen.needs_minus ? "-" : "");
    for (const sheet_format_piece *piece = s->pieces; piece < s->pieces + s->count; piece++) {
        if (piece->kind == SHEET_PIECE_GENERAL || piece->kind == SHEET_PIECE_TEXT) {
            base_buffer_printf(out, "%.15G", value);
        } else if (piece->kind != SHEET_PIECE_DIGIT) {
            base_buffer_byte(out, (uint8_t)piece->symbol);
            f.is_past_point |= piece->kind == SHEET_PIECE_POINT;
        } else if (f.is_past_point) {
            fill_decimal_place(&f, piece->symbol);
        } else {
            fill_whole_place(&f, piece->symbol);
        }
    }
    return NULL;
}

const char *sheet_number_show(base_buffer *out, base_bytes stored, const char *code) {
    BASE_BUFFER(text, NUMBER_MAX);
    base_buffer_put(&text, base_bytes_trim(stored));
    char *end;
    const double value = strtod(base_buffer_string(&text), &end);
    if (text.length == 0 || *end || !isfinite(value)) {
        return SHEET_ODD_FORMAT;
    }
    // A spreadsheet keeps 15 digits, so a longer code has lost some.
    if (fabs(value) >= 1e15) {
        return "a code that the spreadsheet has rounded, as it does beyond 15 digits";
    }
    sheet_number_format format;
    sheet_number_format_parse(&format, code);
    const choice chosen = choose_section(&format, value);
    const sheet_format_section *s = chosen.section;
    if (s && s->problem) {
        return s->problem;
    }
    // Spreadsheets differ in whether a format for text adds its words to a number.
    const bool adds_as_to_text =
        s && s->counts[SHEET_PIECE_TEXT] > 0 && (s->count > 1 || format.count > 1);
    if (!s || format.is_too_long || adds_as_to_text || !shows_something(s, fabs(value))) {
        return SHEET_ODD_FORMAT;
    }
    return put_number(out, chosen, fabs(value));
}

const char *sheet_text_show(base_buffer *out, base_bytes text, const char *code) {
    sheet_number_format format;
    sheet_number_format_parse(&format, code);
    const sheet_format_section *s = text_section(&format);
    if (!s) {
        base_buffer_put(out, text);
        return format.sections[0].counts[SHEET_PIECE_TEXT] > 0 ? SHEET_ODD_FORMAT : NULL;
    }
    if (s->problem || format.is_too_long || s->comparison[0] || s->counts[SHEET_PIECE_DIGIT] > 0 ||
        s->counts[SHEET_PIECE_TEXT] + s->counts[SHEET_PIECE_GENERAL] != 1) {
        return SHEET_ODD_FORMAT;
    }
    for (const sheet_format_piece *piece = s->pieces; piece < s->pieces + s->count; piece++) {
        if (piece->kind == SHEET_PIECE_TEXT || piece->kind == SHEET_PIECE_GENERAL) {
            base_buffer_put(out, text);
        } else {
            base_buffer_byte(out, (uint8_t)piece->symbol);
        }
    }
    return NULL;
}
