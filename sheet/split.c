// SPDX-License-Identifier: MPL-2.0
#include "sheet/split.h"

#include "base/text.h"
#include "civic/rules/postcode.h"

#include <ctype.h>

const char *sheet_split_parse(sheet_split *split, const char *pattern, base_arena *arena) {
    *split = (sheet_split){0};
    BASE_BUFFER(literal, SHEET_SPLIT_CELL_MAX);
    for (base_bytes rest = base_bytes_of(pattern);;) {
        if (rest.length > 0 && rest.data[0] != '{') {
            const bool is_break = base_bytes_start_with(rest, base_bytes_of("\\n"));
            base_buffer_byte(&literal, is_break ? '\n' : rest.data[0]);
            rest = base_bytes_after(rest, is_break ? 2 : 1);
            continue;
        }
        if (literal.failed || memchr(literal.data, '}', literal.length) ||
            (rest.length > 0 && !memchr(rest.data, '}', rest.length))) {
            return "its braces do not pair, or it is too long";
        }
        split->literals[split->count] =
            base_bytes_of(base_arena_string(arena, base_buffer_bytes(&literal)));
        literal.length = 0;
        if (rest.length == 0) {
            return split->count == 0 ? "it has no {column}" : NULL;
        }
        if (split->count == SHEET_SPLIT_FIELDS_MAX) {
            return "it has more than 16 columns";
        }
        rest = base_bytes_after(rest, 1);
        split->names[split->count++] =
            base_arena_string(arena, base_bytes_trim(base_bytes_take_until(&rest, '}')));
    }
}

static bool is_break(uint8_t byte) {
    return byte == '\n' || byte == '\r';
}

// Where the literal ends if it stands at `at`, else SIZE_MAX. White space in it takes all that
// there is, which must have a line break if the literal's has.
static size_t skip_literal(base_bytes literal, base_bytes cell, size_t at) {
    for (size_t i = 0; i < literal.length;) {
        if (!isspace(literal.data[i])) {
            if (at == cell.length || cell.data[at++] != literal.data[i++]) {
                return SIZE_MAX;
            }
            continue;
        }
        bool needs_break = false;
        const size_t start = at;
        for (; i < literal.length && isspace(literal.data[i]); i++) {
            needs_break |= is_break(literal.data[i]);
        }
        for (; at < cell.length && isspace(cell.data[at]); at++) {
            needs_break &= !is_break(cell.data[at]);
        }
        if (at == start || needs_break) {
            return SIZE_MAX;
        }
    }
    return at;
}

static bool has_digit(base_bytes word) {
    bool has = false;
    for (size_t i = 0; i < word.length; i++) {
        has |= isdigit(word.data[i]) != 0;
    }
    return has;
}

static base_bytes without_comma(base_bytes text) {
    text.length -= text.length > 1 && text.data[text.length - 1] == ',' ? 1 : 0;
    return text;
}

static bool is_word(base_bytes word, const char *wanted) {
    return word.length == strlen(wanted) && base_text_starts_with(word, wanted);
}

// "1/2", "- 14", "bis", "bus 3", or a letter that is no direction.
static bool continues_number(base_bytes word, base_bytes *rest) {
    word = without_comma(word);
    if (is_word(word, "bis") || is_word(word, "ter") || is_word(word, "quater") ||
        is_word(word, "quinquies")) {
        return true;
    }
    if (is_word(word, "bus") || is_word(word, "bte") || is_word(word, "boîte") ||
        is_word(word, "top")) {
        return has_digit(base_bytes_take_until(rest, ' '));
    }
    if (word.length != 1) {
        return word.length == 3 && word.data[1] == '/' && has_digit(word);
    }
    return word.data[0] == '-' ? has_digit(base_bytes_take_until(rest, ' '))
                               : isalpha(word.data[0]) && !strchr("NSEW", word.data[0]);
}

// Each spelling that is in use must count, so that "12 1/2 Main St" and "1234 AB Delft" are refused
// as ambiguous and not cut in the wrong place.
static bool has_usual_shape(base_bytes value, sheet_split_shape shape) {
    bool has = has_digit(base_bytes_take_until(&value, ' '));
    while (has && value.length > 0) {
        const base_bytes word = base_bytes_take_until(&value, ' ');
        has = shape == SHEET_HOUSE_NUMBER
                  ? continues_number(word, &value)
                  : has_digit(word) ||
                        (word.length == 2 && isupper(word.data[0]) && isupper(word.data[1]));
    }
    return has;
}

typedef struct {
    const sheet_split *split;
    base_bytes cell;
    base_bytes *values;
    civic_iso3166 *iso;
    const char *postcodes_of; // The country that a postcode must be of, or NULL;
    const char *states_of;    // and likewise a state.
    bool is_found;
    uint8_t ways[SHEET_SPLIT_FIELDS_MAX][SHEET_SPLIT_CELL_MAX + 1]; // One more than known, or 0.
} fitting;

static bool is_state(const fitting *f, base_bytes value) {
    BASE_BUFFER(name, SHEET_SPLIT_CELL_MAX);
    base_buffer_put(&name, value);
    return civic_iso3166_has_subdivision(f->iso, f->states_of, base_buffer_string(&name),
                                         &(base_findings){0});
}

static bool has_shape(const fitting *f, base_bytes value, sheet_split_shape shape) {
    switch (shape) {
    case SHEET_HOUSE_NUMBER:
        return has_usual_shape(value, shape);
    case SHEET_POSTCODE:
        return f->postcodes_of ? civic_postcode_fits(f->postcodes_of, value)
                               : has_usual_shape(value, shape);
    case SHEET_STATE:
        return !f->states_of || is_state(f, value);
    default:
        return true;
    }
}

static bool parts_by_space(const sheet_split *split, size_t literal) {
    return literal > 0 && literal < split->count &&
           base_bytes_trim(split->literals[literal]).length == 0 &&
           !memchr(split->literals[literal].data, '\n', split->literals[literal].length);
}

// NOLINTNEXTLINE(misc-no-recursion): each level is one field further.
static size_t count_ways(fitting *f, size_t field, size_t start) {
    const sheet_split *split = f->split;
    if (field == split->count) {
        f->is_found |= start == f->cell.length;
        return start == f->cell.length;
    }
    if (f->ways[field][start] > 0) {
        return f->ways[field][start] - 1U;
    }
    const bool is_shaped = parts_by_space(split, field) || parts_by_space(split, field + 1);
    size_t ways = 0;
    for (size_t end = start + 1;
         ways < 2 && end <= f->cell.length && !is_break(f->cell.data[end - 1]); end++) {
        const base_bytes value = base_bytes_at(f->cell.data + start, end - start);
        const size_t next = skip_literal(split->literals[field + 1], f->cell, end);
        const bool ends_in_space = isspace(f->cell.data[end - 1]) &&
                                   split->literals[field + 1].length > 0 &&
                                   isspace(split->literals[field + 1].data[0]);
        if (next != SIZE_MAX && !ends_in_space &&
            (!is_shaped || has_shape(f, value, split->shapes[field]))) {
            if (!f->is_found) {
                f->values[field] = base_bytes_trim(
                    split->shapes[field] == SHEET_HOUSE_NUMBER ? without_comma(value) : value);
            }
            ways += count_ways(f, field + 1, next);
        }
    }
    ways = ways < 2 ? ways : 2;
    f->ways[field][start] = (uint8_t)(ways + 1);
    return ways;
}

static size_t fit(fitting *f, size_t start, const char *postcodes_of, const char *states_of) {
    f->postcodes_of = postcodes_of;
    f->states_of = states_of;
    f->is_found = false;
    for (size_t field = 0; field < f->split->count; field++) {
        memset(f->ways[field], 0, f->cell.length + 1);
    }
    return count_ways(f, 0, start);
}

static size_t find_shape(const sheet_split *split, sheet_split_shape shape) {
    size_t field = 0;
    while (field < split->count && split->shapes[field] != shape) {
        field++;
    }
    return field;
}

size_t sheet_split_fit(const sheet_split *split, base_bytes cell, base_bytes country,
                       civic_iso3166 *iso, base_bytes values[SHEET_SPLIT_FIELDS_MAX]) {
    const size_t start = skip_literal(split->literals[0], cell, 0);
    if (start == SIZE_MAX || cell.length > SHEET_SPLIT_CELL_MAX) {
        return 0;
    }
    fitting f;
    f.split = split;
    f.cell = cell;
    f.values = values;
    f.iso = iso;
    const size_t own_country = find_shape(split, SHEET_COUNTRY);
    if (own_country < split->count && fit(&f, start, NULL, NULL) > 0) {
        country = values[own_country];
    }
    const bool depends_on_country = find_shape(split, SHEET_POSTCODE) < split->count ||
                                    find_shape(split, SHEET_STATE) < split->count;
    const char *code = iso && depends_on_country && country.length > 0
                           ? civic_iso3166_country_named(iso, country, &(base_findings){0})
                           : NULL;
    const char *postcodes_of = code;
    size_t ways = code ? fit(&f, start, postcodes_of, NULL) : 0;
    if (ways == 0) {
        postcodes_of = NULL;
        ways = fit(&f, start, postcodes_of, NULL);
    }
    return ways > 1 && code && fit(&f, start, postcodes_of, code) == 1 ? 1 : ways;
}

bool sheet_split_keeps_nothing(const sheet_split *split) {
    for (size_t i = 0; i < split->count; i++) {
        if (split->names[i][0]) {
            return false;
        }
    }
    return true;
}

static size_t padded_width(const char *field) {
    const char *colon = strrchr(field, ':');
    return colon && !colon[1 + strspn(colon + 1, "0")] ? strlen(colon + 1) : 0;
}

base_bytes sheet_join_source(const sheet_split *split, size_t field) {
    const char *name = split->names[field];
    const size_t width = padded_width(name);
    return base_bytes_at(name, strlen(name) - (width > 0 ? width + 1 : 0));
}

void sheet_split_join(base_buffer *out, const sheet_split *split, const base_bytes values[]) {
    bool any = false;
    for (size_t i = 0; i < split->count; i++) {
        if (values[i].length > 0) {
            base_buffer_put(out, split->literals[any ? i : 0]);
            base_bytes rest = values[i];
            const size_t digits = base_bytes_take_digits(&rest).length;
            for (size_t width = digits; digits > 0 && width < padded_width(split->names[i]);
                 width++) {
                base_buffer_byte(out, '0');
            }
            base_buffer_put(out, values[i]);
            any = true;
        }
    }
    base_buffer_put(out, any ? split->literals[split->count] : base_bytes_of(""));
}
