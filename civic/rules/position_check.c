// SPDX-License-Identifier: MPL-2.0
#include "civic/rules/position_check.h"

#include <math.h>
#include <stdlib.h>

#define DIGITS "0123456789"

static bool read_number(const char *text, civic_position_part part, double *value,
                        base_origin origin, base_findings *findings) {
    static const char minus[] = "\xe2\x88\x92";
    static const char degree[] = "\xc2\xb0";
    BASE_BUFFER(plain, 64);
    for (const char *at = text; *at; at++) {
        const bool is_minus = strncmp(at, minus, strlen(minus)) == 0;
        if (strcmp(at, part == CIVIC_RADIUS ? " m" : degree) == 0) {
            break;
        }
        const int sign = *at == ',' ? '.' : *at;
        base_buffer_byte(&plain, (uint8_t)(is_minus ? '-' : sign));
        at += is_minus ? strlen(minus) - 1 : 0;
    }
    char *end;
    const char *digits = base_buffer_string(&plain);
    // Nine decimals are a tenth of a millimetre, and read back as they are written.
    *value = round(strtod(digits, &end) * 1e9) / 1e9 + 0.0;
    const char *comma = strchr(text, ',');
    const bool is_thousands = part == CIVIC_RADIUS && comma && strspn(comma + 1, DIGITS) == 3;
    return (end > digits && !*end && !plain.failed && !digits[strspn(digits, DIGITS ".+-eE")] &&
            !is_thousands) ||
           base_error(findings, origin, "the %s '%s' is no plain number; write it in %s",
                      civic_position_names[part], text,
                      part == CIVIC_RADIUS
                          ? "metres, such as 25"
                          : "decimal degrees, such as -33.857, with a minus for south and west");
}

static bool read_elin(const char *text, civic_position *position, base_origin origin,
                      base_findings *findings) {
    enum { USUAL_MIN = 10, E164_MAX = 15 };
    base_buffer digits = base_buffer_over(position->elin, sizeof position->elin);
    for (const char *at = text + (*text == '+'); *at; at++) {
        base_buffer_put(&digits, base_bytes_at(at, !strchr(" -().", *at)));
    }
    if (digits.failed || digits.length == 0 ||
        base_buffer_string(&digits)[strspn(position->elin, DIGITS)]) {
        return base_error(
            findings, origin,
            "the ELIN '%s' is no telephone number of up to %d digits; write one number", text,
            CIVIC_ELIN_MAX);
    }
    // A spreadsheet's ".0", and the trunk prefix that is left out after a country code.
    if (strstr(text, "(0)") || (strchr(text, '.') && strcmp(strchr(text, '.'), ".0") == 0)) {
        return base_error(findings, origin,
                          "the ELIN '%s' has a 0 that may not belong to it; write only the digits "
                          "that are dialled",
                          text);
    }
    if (digits.length > E164_MAX && strchr(text, ' ')) {
        return base_error(findings, origin,
                          "the ELIN '%s' looks like several numbers; write one, without spaces",
                          text);
    }
    if (digits.length < USUAL_MIN) {
        base_warning(findings, origin,
                     "the ELIN '%s' has fewer than the %d digits that most devices need; write the "
                     "whole number",
                     text, USUAL_MIN);
    }
    return true;
}

static bool check_point(civic_position *position, const civic_position_texts *texts,
                        base_origin origin, base_findings *findings) {
    const char *const *given = texts->texts;
    if (!given[CIVIC_LATITUDE] != !given[CIVIC_LONGITUDE] ||
        (given[CIVIC_RADIUS] && !given[CIVIC_LATITUDE])) {
        return base_error(
            findings, origin,
            "a position needs both latitude and longitude; give both, or neither and no radius");
    }
    position->has_point = given[CIVIC_LATITUDE] != NULL;
    if (fabs(position->latitude) > 90 && fabs(position->latitude) <= 180 &&
        fabs(position->longitude) <= 90) {
        return base_error(
            findings, origin,
            "the latitude %s is impossible, and looks swapped with the longitude %s; swap them",
            given[CIVIC_LATITUDE], given[CIVIC_LONGITUDE]);
    }
    const char *problem = civic_position_problem(position);
    if (!problem && position->has_point && position->latitude == 0 && position->longitude == 0) {
        base_notice(
            findings, origin,
            "the position 0, 0 is taken to mean none; leave the cells empty, or give the real one");
        position->has_point = false;
        position->radius = 0;
    }
    return !problem || base_error(findings, origin, "%s", problem);
}

bool civic_position_parse(civic_position *position, const civic_position_texts *texts,
                          base_origin origin, base_findings *findings) {
    *position = (civic_position){0};
    double *const numbers[] = {&position->latitude, &position->longitude, &position->radius};
    bool ok = true;
    for (civic_position_part part = 0; part < CIVIC_POSITION_PARTS; part++) {
        const char *text = texts->texts[part];
        origin.column = texts->columns[part];
        ok &= !text ||
              (part == CIVIC_ELIN ? read_elin(text, position, origin, findings)
                                  : read_number(text, part, numbers[part], origin, findings));
    }
    origin.column = 0;
    ok = ok && check_point(position, texts, origin, findings);
    *position = ok ? *position : (civic_position){0};
    return ok;
}

void civic_check_radius(const char *text, base_origin origin, base_findings *findings) {
    const size_t whole = strspn(text, "0123456789");
    if (whole >= 1 && whole <= 3 && text[0] != '0' && text[whole] == '.' &&
        strspn(text + whole + 1, "0123456789") == 3 && text[whole + 3] == '0') {
        base_error(findings, origin,
                   "the radius '%s' may be in thousands; write it in metres without the zeros "
                   "after the point, or without the point",
                   text);
    }
}

// Rough bounds in whole degrees, without overseas parts. A point outside them is no fault by
// itself.
static const struct bounds {
    const char *country;
    short south, north, west, east;
} countries[] = {
    {"AT", 46, 50, 9, 18},
    {"AU", -44, -10, 112, 154},
    {"BE", 49, 52, 2, 7},
    {"BR", -34, 6, -74, -34},
    {"CA", 41, 84, -142, -52},
    {"CH", 45, 48, 5, 11},
    {"DE", 47, 56, 5, 16},
    {"DK", 54, 58, 8, 16},
    {"ES", 27, 44, -19, 5},
    {"FI", 59, 71, 19, 32},
    {"FR", 41, 52, -6, 10},
    {"GB", 49, 61, -9, 2},
    {"IE", 51, 56, -11, -5},
    {"IN", 6, 36, 68, 98},
    {"IT", 35, 48, 6, 19},
    {"JP", 24, 46, 122, 146},
    {"MX", 14, 33, -119, -86},
    {"NL", 50, 54, 3, 8},
    {"NO", 57, 72, 4, 32},
    {"NZ", -48, -34, 166, 179},
    {"PL", 49, 55, 14, 25},
    {"SE", 55, 70, 10, 25},
    {"US", 18, 72, -170, -66},
    {"ZA", -35, -22, 16, 33},
    // For all others: where people live.
    {NULL, -60, 84, -180, 180},
};

static bool is_within(const struct bounds *b, double latitude, double longitude) {
    return latitude >= b->south && latitude <= b->north && longitude >= b->west &&
           longitude <= b->east;
}

void civic_check_position(const civic_position *position, const char *country, base_origin origin,
                          base_findings *findings) {
    const struct bounds *b = countries;
    while (b->country && !base_string_same(b->country, country)) {
        b++;
    }
    const double latitude = position->latitude;
    const double longitude = position->longitude;
    if (!position->has_point || is_within(b, latitude, longitude) ||
        base_string_same(country, "AQ")) {
        return;
    }
    // NOLINTNEXTLINE(readability-suspicious-call-argument): that is the slip.
    if (is_within(b, longitude, latitude)) {
        base_warning(findings, origin,
                     "the position %g, %g is not in the country, but would be with latitude and "
                     "longitude swapped; swap them",
                     latitude, longitude);
    } else if (is_within(b, -latitude, longitude) || is_within(b, latitude, -longitude) ||
               is_within(b, -latitude, -longitude)) {
        base_warning(findings, origin,
                     "the position %g, %g is not in the country, but would be with another sign; "
                     "south and west need a minus",
                     latitude, longitude);
    }
}

void civic_check_inherited_position(civic_address parent, const civic_position *parents,
                                    civic_address own, const civic_position *owned,
                                    base_origin origin, base_findings *findings) {
    const bool lacks_point = parents->has_point && !owned->has_point;
    if ((lacks_point || (parents->elin[0] && !owned->elin[0])) &&
        civic_address_contradicts(parent, own, CIVIC_LEVEL_STREET)) {
        base_warning(findings, origin,
                     "the location has another street address than its parent, so it does not get "
                     "the parent's %s; give it its own",
                     lacks_point ? "position" : "ELIN");
    }
}
