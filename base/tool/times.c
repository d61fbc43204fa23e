// SPDX-License-Identifier: MPL-2.0
#include "base/tool/times.h"

#include <time.h>

enum { DURATION_MAX = 3660 * BASE_DAY };

static const struct {
    char letter;
    const char *name;
    int64_t seconds;
} units[] = {{'d', "day", BASE_DAY},
             {'h', "hour", BASE_HOUR},
             {'m', "minute", BASE_MINUTE},
             {'s', "second", 1}};

bool base_duration_parse(const char *text, int64_t *seconds, const char *what,
                         base_findings *findings) {
    base_bytes rest = base_bytes_of(text);
    uint32_t count = 0;
    const bool has_count = base_bytes_number(base_bytes_take_digits(&rest), DURATION_MAX, &count);
    for (size_t i = 0; has_count && rest.length == 1 && i < BASE_COUNT(units); i++) {
        *seconds = count * units[i].seconds;
        if ((char)rest.data[0] == units[i].letter && *seconds > 0 && *seconds <= DURATION_MAX) {
            return true;
        }
    }
    return base_error(findings, BASE_NOWHERE,
                      "%s is '%s', which is no duration between a second and ten years; write one "
                      "such as 30s, 5m, 12h or 3d",
                      what, text);
}

void base_duration_format(base_buffer *out, int64_t seconds) {
    size_t i = 0;
    while (i + 1 < BASE_COUNT(units) && seconds < 2 * units[i].seconds) {
        i++;
    }
    const long long count = seconds / units[i].seconds;
    base_buffer_printf(out, "%lld %s%s", count, units[i].name, count == 1 ? "" : "s");
}

// Takes one of these characters, if it is next.
static bool take_mark(base_bytes *text, const char *marks) {
    const bool is_next = text->length > 0 && strchr(marks, text->data[0]);
    *text = base_bytes_after(*text, is_next ? 1 : 0);
    return is_next;
}

static bool take_number(base_bytes *text, size_t width, uint32_t most, int *value) {
    const base_bytes digits = base_bytes_take_digits(text);
    uint32_t number = 0;
    const bool ok = digits.length == width && base_bytes_number(digits, most, &number);
    *value = (int)number;
    return ok;
}

static bool take_date_and_time(base_bytes *text, struct tm *parts) {
    bool ok = take_number(text, 4, 9999, &parts->tm_year) && take_mark(text, "-") &&
              take_number(text, 2, 12, &parts->tm_mon) && take_mark(text, "-") &&
              take_number(text, 2, 31, &parts->tm_mday) && take_mark(text, "Tt ") &&
              take_number(text, 2, 23, &parts->tm_hour) && take_mark(text, ":") &&
              take_number(text, 2, 59, &parts->tm_min);
    if (ok && take_mark(text, ":")) {
        ok = take_number(text, 2, 60, &parts->tm_sec) &&
             (!take_mark(text, ".") || base_bytes_take_digits(text).length > 0);
    }
    parts->tm_year -= 1900;
    parts->tm_mon -= 1;
    parts->tm_sec = parts->tm_sec == 60 ? 59 : parts->tm_sec; // A leap second.
    return ok;
}

static bool read_offset(base_bytes text, int64_t *offset) {
    const int64_t sign = text.data[0] == '-' ? -1 : 1;
    int hours = 0;
    int minutes = 0;
    const bool ok =
        take_mark(&text, "Zz") || (take_mark(&text, "+-") && take_number(&text, 2, 23, &hours) &&
                                   take_mark(&text, ":") && take_number(&text, 2, 59, &minutes));
    *offset = sign * (hours * BASE_HOUR + minutes * BASE_MINUTE);
    return ok && text.length == 0;
}

// The C library takes the 30th of February for a day in March.
static bool reads_the_same(const struct tm *a, const struct tm *b) {
    return a->tm_mon == b->tm_mon && a->tm_mday == b->tm_mday && a->tm_hour == b->tm_hour &&
           a->tm_min == b->tm_min;
}

static bool read_local(const struct tm *parts, const char *text, int64_t *time,
                       base_findings *findings) {
    size_t readings = 0;
    for (int is_summer = 0; is_summer <= 1; is_summer++) {
        struct tm tried = *parts;
        tried.tm_isdst = is_summer;
        const time_t reading = mktime(&tried);
        if (reads_the_same(&tried, parts) && (readings == 0 || reading != *time)) {
            *time = reading;
            readings++;
        }
    }
    return readings == 1 ||
           base_error(findings, BASE_NOWHERE,
                      "the local clocks %s '%s' when they change; add the offset from UTC, as in "
                      "2026-10-25T02:30+02:00",
                      readings == 0 ? "skip" : "repeat", text);
}

bool base_time_parse(const char *text, int64_t *time, base_findings *findings) {
    base_bytes rest = base_bytes_trim(base_bytes_of(text));
    struct tm parts = {0};
    int64_t offset = 0;
    const bool is_sound =
        take_date_and_time(&rest, &parts) && (rest.length == 0 || read_offset(rest, &offset));
    struct tm normal = parts;
    *time = timegm(&normal) - offset;
    if (!is_sound || !reads_the_same(&normal, &parts)) {
        return base_error(findings, BASE_NOWHERE,
                          "'%s' is no time; write one such as '2026-12-19 22:40' in the local "
                          "zone, or 2026-12-19T21:40:00Z",
                          text);
    }
    return rest.length > 0 || read_local(&parts, text, time, findings);
}
