// SPDX-License-Identifier: MPL-2.0
#include "sheet/cell.h"

#include "base/text.h"

#include <ctype.h>

base_bytes sheet_cell_trim(base_bytes cell) {
    static const char *const invisible[] = {"\xc2\xa0", "\xe2\x80\x8b", "\xe2\x80\xaf",
                                            "\xe3\x80\x80", "\xef\xbb\xbf"};
    for (size_t before = SIZE_MAX; cell.length < before;) {
        cell = base_bytes_trim(cell);
        before = cell.length;
        if (cell.length == 0 || (cell.data[0] < 0x80 && cell.data[cell.length - 1] < 0x80)) {
            break;
        }
        for (size_t i = 0; i < BASE_COUNT(invisible); i++) {
            const base_bytes space = base_bytes_of(invisible[i]);
            if (base_bytes_start_with(cell, space)) {
                cell = base_bytes_after(cell, space.length);
            } else if (cell.length > space.length &&
                       base_bytes_equal(base_bytes_after(cell, cell.length - space.length),
                                        space)) {
                cell.length -= space.length;
            }
        }
    }
    return cell;
}

static bool take_word(base_bytes *text, const char *word) {
    const bool found = text->length > 0 && text->data[0] == (uint8_t)word[0] &&
                       base_bytes_start_with(*text, base_bytes_of(word));
    if (found) {
        *text = base_bytes_after(*text, strlen(word));
    }
    return found;
}

void sheet_cell_plain_spaces(base_buffer *out, base_bytes text) {
    while (text.length > 0) {
        if (take_word(&text, "\xc2\xa0") || take_word(&text, "\xe2\x80\xaf")) {
            base_buffer_byte(out, ' ');
        } else {
            base_buffer_byte(out, text.data[0]);
            text = base_bytes_after(text, 1);
        }
    }
}

void sheet_cell_fold(base_buffer *out, base_bytes text) {
    BASE_BUFFER(plain, SHEET_CELL_MAX);
    sheet_cell_plain_spaces(&plain, text);
    base_text_fold(out, base_buffer_bytes(&plain));
}

bool sheet_cell_take_star(base_bytes *wanted) {
    const bool has_star = wanted->length > 1 && wanted->data[wanted->length - 1] == '*';
    wanted->length -= has_star ? 1 : 0;
    return has_star;
}

bool sheet_cell_matches(base_bytes cell, base_bytes wanted) {
    BASE_BUFFER(a, 2 * SHEET_CELL_MAX);
    BASE_BUFFER(b, 2 * SHEET_CELL_MAX);
    const bool is_start = sheet_cell_take_star(&wanted);
    sheet_cell_fold(&a, cell);
    sheet_cell_fold(&b, wanted);
    return base_bytes_start_with(base_buffer_bytes(&a), base_buffer_bytes(&b)) &&
           (is_start || a.length == b.length);
}

static bool take_one_of(base_bytes *text, const char *choices) {
    const bool found = text->length > 0 && text->data[0] && strchr(choices, text->data[0]);
    *text = base_bytes_after(*text, found);
    return found;
}

// Nordic, Portuguese, Italian, Polish and Russian abbreviations. "Set 2" is more likely a room.
static bool take_lower_case_month(base_bytes *text) {
    static const char *const months[] = {
        "maj",   "des",  "fev",   "set", "out",  "gen",   "mag",    "giu",    "lug",
        "ott",   "sty",  "lut",   "kwi", "cze",  "lip",   "sie",    "wrz",    "paź",
        "lis",   "gru",  "янв",   "фев", "мар",  "апр",   "май",    "июн",    "июл",
        "авг",   "сен",  "окт",   "ноя", "дек",  "tammi", "helmi",  "maalis", "huhti",
        "touko", "kesä", "heinä", "elo", "syys", "loka",  "marras", "joulu",
    };
    for (size_t i = 0; text->length >= 3 && text->data[0] >= 'a' && i < BASE_COUNT(months); i++) {
        if (take_word(text, months[i])) {
            take_one_of(text, ".");
            return true;
        }
    }
    return false;
}

// English, German, French, Dutch and Spanish abbreviations. "MAR" is more likely a building.
static bool take_month(base_bytes *text) {
    if (take_lower_case_month(text)) {
        return true;
    }
    static const char *const months[] = {
        "janv", "févr", "mars", "juin", "juil", "août", "sept", "jan", "feb", "mar", "apr",
        "may",  "jun",  "jul",  "aug",  "sep",  "oct",  "nov",  "dec", "jän", "mär", "mrz",
        "mai",  "okt",  "dez",  "avr",  "déc",  "mrt",  "mei",  "ene", "abr", "ago", "dic",
    };
    for (size_t i = 0; text->length >= 3 && text->data[1] >= 'a' && i < BASE_COUNT(months); i++) {
        if ((text->data[0] | 0x20) == months[i][0] &&
            base_bytes_start_with(base_bytes_after(*text, 1), base_bytes_of(months[i] + 1))) {
            *text = base_bytes_after(*text, strlen(months[i]));
            take_one_of(text, ".");
            return true;
        }
    }
    return false;
}

static bool is_day(base_bytes digits) {
    uint32_t day;
    return digits.length <= 2 && base_bytes_number(digits, 31, &day) && day > 0;
}

static bool is_year(base_bytes digits) {
    uint32_t year;
    return digits.length == 4 && base_bytes_number(digits, 2099, &year) && year >= 1900;
}

// What may follow a month's name: "-26", " 2026".
static bool is_year_suffix(base_bytes text) {
    const bool separated = take_one_of(&text, "-/ ");
    const base_bytes digits = base_bytes_take_digits(&text);
    return separated && text.length == 0 &&
           (digits.length == 2 || is_year(digits) || is_day(digits));
}

// "1月2日", "2026年1月", "1월 2일".
static bool is_east_asian_date(base_bytes text) {
    static const char *const units[][2] = {{"年", "년"}, {"月", "월"}, {"日", "일"}};
    size_t parts = 0;
    for (size_t i = 0; i < BASE_COUNT(units); i++) {
        base_bytes rest = base_bytes_trim(text);
        if (base_bytes_take_digits(&rest).length > 0 &&
            (take_word(&rest, units[i][0]) || take_word(&rest, units[i][1]))) {
            text = rest;
            parts++;
        }
    }
    return parts >= 2 && text.length == 0;
}

// "5-Jan", "05. Jan", "Jan-05", "1/5/2026", "2026-01-05 00:00:00", "01/05/26".
static bool is_date(base_bytes text) {
    if (take_month(&text)) {
        return is_year_suffix(text);
    }
    const base_bytes first = base_bytes_take_digits(&text);
    const bool has_slash = take_one_of(&text, "/");
    if (first.length == 0 || !(has_slash || take_one_of(&text, "-. "))) {
        return false;
    }
    take_one_of(&text, " ");
    if (take_month(&text)) {
        return is_day(first) && (text.length == 0 || is_year_suffix(text));
    }
    const base_bytes second = base_bytes_take_digits(&text);
    if (!is_day(second) || !take_one_of(&text, "-./")) {
        return false;
    }
    const base_bytes third = base_bytes_take_digits(&text);
    if (text.length > 0 && !take_one_of(&text, " T")) {
        return false;
    }
    // A leading zero tells a short date from a port; but 1.2.05 is a common name for a room.
    const bool padded = third.length == 2 && ((first.length == 2 && second.length == 2 &&
                                               (first.data[0] == '0' || second.data[0] == '0')) ||
                                              (third.data[0] == '0' && has_slash));
    return (is_year(first) && is_day(third)) || (is_day(first) && (is_year(third) || padded));
}

// "1.32E+10", "1,32E+10", "1E+05".
static bool is_scientific(base_bytes text) {
    if (base_bytes_take_digits(&text).length == 0) {
        return false;
    }
    if (take_one_of(&text, ".,")) {
        base_bytes_take_digits(&text);
    }
    return take_one_of(&text, "Ee") && take_one_of(&text, "+") &&
           base_bytes_take_digits(&text).length > 0 && text.length == 0;
}

// In every language, it is a '#' and capitals. Most end in '!' or '?', and "#N/A" has a slash.
static bool has_shape_of_error(base_bytes text) {
    if (!take_one_of(&text, "#") || text.length < 3 || isdigit(text.data[0])) {
        return false;
    }
    bool has_digit = false;
    for (size_t i = 0; i < text.length; i++) {
        if (islower(text.data[i]) || text.data[i] == ' ') {
            return false;
        }
        has_digit |= isdigit(text.data[i]) != 0;
    }
    return strchr("!?", text.data[text.length - 1]) ||
           (memchr(text.data, '/', text.length) && !has_digit);
}

static bool is_formula_error(base_bytes text) {
    static const char *const errors[] = {"#N/A",      "#REF!",     "#NV",     "#YOK",  "#BRAK",
                                         "#HIÁNYZIK", "#NENÍ_K",   "###",     "Err:5", "Err :5",
                                         "Fehler:5",  "Erreur :5", "Errore:5"};
    for (size_t i = 0; text.length > 0 && i < BASE_COUNT(errors); i++) {
        if (text.data[0] == (uint8_t)errors[i][0] &&
            base_bytes_start_with(text, base_bytes_of(errors[i]))) {
            return true;
        }
    }
    return has_shape_of_error(text);
}

// "12.0", "12,00".
static bool has_empty_fraction(base_bytes text) {
    uint32_t zero;
    return base_bytes_take_digits(&text).length > 0 && take_one_of(&text, ".,") &&
           text.length <= 2 && base_bytes_number(text, 0, &zero);
}

// A plain space is no separator, since it can be part of a postcode.
bool sheet_cell_has_thousands(base_bytes text) {
    static const char *const separators[] = {",", ".", "'", "\xc2\xa0", "\xe2\x80\xaf"};
    const size_t leading = base_bytes_take_digits(&text).length;
    for (size_t i = 0; leading >= 1 && leading <= 3 && i < BASE_COUNT(separators); i++) {
        base_bytes rest = base_bytes_after(text, strlen(separators[i]));
        if (base_bytes_start_with(text, base_bytes_of(separators[i])) &&
            base_bytes_take_digits(&rest).length == 3 && rest.length == 0) {
            return true;
        }
    }
    return false;
}

const char *sheet_cell_damage(base_bytes cell, sheet_cell_kind kind) {
    if (is_scientific(cell)) {
        return "a code that a spreadsheet has rounded to scientific notation";
    }
    if (is_formula_error(cell)) {
        return "a spreadsheet's error message";
    }
    if ((kind >= SHEET_CELL_CODE && has_empty_fraction(cell)) ||
        (kind == SHEET_CELL_NUMBER && sheet_cell_has_thousands(cell))) {
        return "a code that a spreadsheet has formatted as a quantity";
    }
    return kind >= SHEET_CELL_CODE &&
                   (is_date(cell) || (!base_text_is_ascii(cell) && is_east_asian_date(cell)))
               ? "a value that a spreadsheet has turned into a date"
               : NULL;
}

static bool is_among(base_bytes text, const char *const words[], size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (tolower(text.data[0]) == (uint8_t)words[i][0] && text.length == strlen(words[i]) &&
            base_text_starts_with(text, words[i])) {
            return true;
        }
    }
    return false;
}

// "(spare)" and "Same." count as the bare words.
static base_bytes without_marks(base_bytes text) {
    if (text.length > 2 && text.data[0] == '(' && text.data[text.length - 1] == ')') {
        text = base_bytes_at(text.data + 1, text.length - 2);
    }
    if (text.length > 1 && text.data[text.length - 1] == '.') {
        text.length--;
    }
    return text;
}

// "Spare 2" and "Uplink to core" are no rooms, but "Spare parts" is one.
static bool is_placeholder_phrase(base_bytes text) {
    base_bytes rest = base_bytes_after(text, strlen("spare "));
    return base_text_starts_with(text, "uplink ") ||
           (base_text_starts_with(text, "spare ") && base_bytes_take_digits(&rest).length > 0 &&
            rest.length == 0);
}

sheet_filler sheet_cell_filler(base_bytes cell) {
    static const char *const dittos[] = {
        "\"",   "''",        "\"\"",          "\" \"",    "〃",       "”",     "“",    "„",
        "″",    "’’",        "-\"-",          "^",        "↑",        "ditto", "dito", "idem",
        "same", "same room", "same as above", "as above", "see above"};
    static const char *const placeholders[] = {"spare",  "spare port", "uplink", "up-link",
                                               "unused", "not used",   "n/a",    "tbd",
                                               "null",   "—",          "–"};
    if (cell.length == 0 || isdigit(cell.data[0])) {
        return SHEET_NO_FILLER;
    }
    const base_bytes text = without_marks(cell);
    if (is_among(text, dittos, BASE_COUNT(dittos))) {
        return SHEET_DITTO;
    }
    return is_among(text, placeholders, BASE_COUNT(placeholders)) || is_placeholder_phrase(text)
               ? SHEET_PLACEHOLDER
               : SHEET_NO_FILLER;
}

static bool is_at_risk(base_bytes value) {
    return sheet_cell_damage(value, SHEET_CELL_NUMBER) ||
           sheet_cell_filler(value) != SHEET_NO_FILLER || take_one_of(&value, "=+-@");
}

// A name may start with an apostrophe too: "'s-Hertogenbosch", "'76 Hall". A code has a digit, and
// is one word or has no word in it.
static bool is_code(base_bytes value) {
    size_t letters = 0;
    bool has_word = false;
    bool has_digit = false;
    for (size_t i = 0; i < value.length; i++) {
        letters = isalpha(value.data[i]) || value.data[i] >= 0x80 ? letters + 1 : 0;
        has_word |= letters >= 3;
        has_digit |= isdigit(value.data[i]) != 0;
    }
    return has_digit && value.data[value.length - 1] != '\'' &&
           (!has_word || !memchr(value.data, ' ', value.length));
}

static bool is_guarded(base_bytes cell) {
    base_bytes value = cell;
    while (take_one_of(&value, "'")) {
    }
    return value.length < cell.length && (is_at_risk(value) || is_code(value));
}

bool sheet_cell_needs_guard(base_bytes value) {
    return is_at_risk(value) || is_guarded(value);
}

bool sheet_cell_unguard(base_bytes *cell) {
    const bool guarded = is_guarded(*cell);
    *cell = base_bytes_after(*cell, guarded);
    return guarded;
}
