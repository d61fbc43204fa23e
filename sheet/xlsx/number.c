// SPDX-License-Identifier: MPL-2.0
#include "sheet/xlsx/number.h"

#include <math.h>
#include <stdlib.h>
#include <strings.h>

#define DATE "a date or a time"
#define ODD "a number in a format that cannot be read back"

enum { NUMBER_MAX = 64, FORMAT_MAX = 256 };

const char *sheet_number_built_in_format(uint32_t id) {
    static const char *const first[] = {"General", "0", "0.00", "#,##0", "#,##0.00", "?",   "?",
                                        "?",       "?", "0%",   "0.00%", "0.00E+00", "?/?", "?/?"};
    enum { DATES_END = 36, TIMES = 45, TIMES_END = 47, TEXT = 49, LOCAL_DATES_END = 81 };
    if (id < BASE_COUNT(first)) {
        return first[id];
    }
    return id == TEXT ? "@"
           : id <= DATES_END || (id >= TIMES && id <= TIMES_END) ||
                   (id > TEXT && id <= LOCAL_DATES_END)
               ? "d"
               : "?";
}

// A format's section as digits ('0' or '#'), a point, and literals that are each marked by '\\'.
typedef struct {
    char plan[2 * FORMAT_MAX + 1];
    size_t whole_digits;
    int decimals;
    bool has_point;
    bool groups;
    bool is_general;
} section;

static const char *read_symbol(section *s, base_buffer *plan, char symbol) {
    if (symbol == '0' || symbol == '#') {
        s->decimals += s->has_point;
        s->whole_digits += !s->has_point;
    } else if (symbol == '.' && !s->has_point) {
        s->has_point = true;
    } else if (symbol == ',') {
        s->groups = true;
        return NULL;
    } else if (strchr("dmyhsDMYHS", symbol)) {
        return DATE;
    } else if (strchr("eE", symbol)) {
        return "a code that the spreadsheet shows in scientific notation";
    } else if (strchr("%?*/", symbol)) {
        return ODD;
    } else {
        base_buffer_byte(plan, '\\');
    }
    base_buffer_byte(plan, (uint8_t)symbol);
    return NULL;
}

// Whether the section at `*format` is for this value, by a condition such as [<=99999].
static bool takes(const char *format, double value) {
    if (format[0] != '[' || !strchr("<>=", format[1])) {
        return true;
    }
    const size_t length = strspn(format + 1, "<>=");
    const double limit = strtod(format + 1 + length, NULL);
    return memchr(format + 1, value < limit ? '<' : value > limit ? '>' : '=', length) != NULL;
}

static const char *read_section(section *s, const char *format) {
    base_buffer plan = base_buffer_over(s->plan, sizeof s->plan);
    const char *problem = NULL;
    for (const char *at = format; *at && *at != ';' && !problem; at++) {
        if (strncasecmp(at, "General", strlen("General")) == 0 || *at == '@') {
            s->is_general = true;
            base_buffer_byte(&plan, 'G');
            at += *at == '@' ? 0 : strlen("General") - 1;
        } else if (*at == '[' && strchr(at, ']')) {
            problem = strchr("hHsS", at[1]) || strncasecmp(at, "[m]", 3) == 0 ||
                              strncasecmp(at, "[mm]", 4) == 0
                          ? DATE
                          : NULL;
            at = strchr(at, ']');
        } else if (*at == '"' && strchr(at + 1, '"')) {
            while (*++at != '"') {
                base_buffer_printf(&plan, "\\%c", *at);
            }
        } else if ((*at == '\\' || *at == '_') && at[1]) {
            base_buffer_printf(&plan, "\\%c", *at == '_' ? ' ' : at[1]);
            at++;
        } else {
            problem = read_symbol(s, &plan, *at);
        }
    }
    base_buffer_string(&plan);
    return plan.failed ? ODD : problem;
}

static void put_digit(base_buffer *out, const section *s, char digit, size_t following) {
    base_buffer_byte(out, (uint8_t)digit);
    base_buffer_text(out, s->groups && following > 0 && following % 3 == 0 ? "," : "");
}

static void put_planned(base_buffer *out, const section *s, double value) {
    BASE_BUFFER(text, NUMBER_MAX + FORMAT_MAX);
    // A spreadsheet rounds a half up, where printf sees 1.005 as a little less.
    base_buffer_printf(&text, "%.*f", s->decimals, value < 1e12 ? value * (1 + 4e-16) : value);
    const char *digit = base_buffer_string(&text) + (text.data[0] == '0');
    size_t left = strcspn(digit, ".");
    size_t places = s->whole_digits;
    bool in_fraction = false;
    for (const char *at = s->plan; *at; at++) {
        if (*at == '\\') {
            base_buffer_byte(out, (uint8_t) * ++at);
        } else if (*at == 'G') {
            base_buffer_printf(out, "%.15G", value);
        } else if (in_fraction) {
            base_buffer_put(out, base_bytes_at(digit, *at == '0' || digit[strspn(digit, "0")]));
            digit += *digit != '\0';
        } else {
            places -= *at != '.';
            if (left <= places && *at == '0') {
                put_digit(out, s, '0', places);
            }
            while (left > places) {
                put_digit(out, s, *digit++, --left);
            }
            in_fraction = *at == '.';
            base_buffer_text(out, in_fraction ? "." : "");
            digit += in_fraction && *digit;
        }
    }
}

const char *sheet_number_show(base_buffer *out, base_bytes stored, const char *format) {
    BASE_BUFFER(text, NUMBER_MAX);
    base_buffer_put(&text, base_bytes_trim(stored));
    char *end;
    const double value = strtod(base_buffer_string(&text), &end);
    if (text.length == 0 || *end || !isfinite(value)) {
        return ODD;
    }
    // A spreadsheet keeps 15 digits, so a longer code has lost some.
    if (fabs(value) >= 1e15) {
        return "a code that the spreadsheet has rounded, as it does beyond 15 digits";
    }
    const char *second = strchr(format, ';') ? strchr(format, ';') + 1 : NULL;
    const bool has_sign_section = value < 0 && second && !strpbrk(format, "<>") && *second != '@';
    const char *third = second && strchr(second, ';') ? strchr(second, ';') + 1 : NULL;
    const bool has_zero_section = value == 0 && third && !strpbrk(format, "<>") && *third != '@';
    section s = {.plan = ""};
    const char *problem =
        read_section(&s, has_zero_section                                        ? third
                         : second && (has_sign_section || !takes(format, value)) ? second
                                                                                 : format);
    if (!problem && !s.is_general && s.whole_digits == 0 && s.decimals == 0) {
        problem = ODD;
    }
    if (!problem) {
        base_buffer_text(out, value < 0 && !has_sign_section ? "-" : "");
        put_planned(out, &s, fabs(value));
    }
    return problem;
}
