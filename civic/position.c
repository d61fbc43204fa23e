// SPDX-License-Identifier: MPL-2.0
#include "civic/position.h"

#include <math.h>
#include <stdio.h>

// The shortest degree of latitude, so that an uncertainty is never too small.
static const double metres_per_degree = 110574;
static const double radius_max = 1e7;

const char *const civic_position_names[CIVIC_POSITION_PARTS] = {"latitude", "longitude", "radius",
                                                                "elin"};

const char *civic_position_spell(const civic_position *position, civic_position_part part,
                                 char text[CIVIC_POSITION_TEXT_MAX]) {
    if (part == CIVIC_ELIN) {
        return position->elin[0] ? memcpy(text, position->elin, sizeof position->elin) : NULL;
    }
    const double values[] = {position->latitude, position->longitude, position->radius};
    const double value = values[part];
    if (!position->has_point || (part == CIVIC_RADIUS && value == 0)) {
        return NULL;
    }
    int length = snprintf(text, CIVIC_POSITION_TEXT_MAX, "%.9f", fmin(value, radius_max));
    while (text[length - 1] == '0') {
        length--;
    }
    text[length - (text[length - 1] == '.')] = '\0';
    return text;
}

const char *civic_position_problem(const civic_position *position) {
    // Written so that a value that is no number fails too.
    if (!(fabs(position->latitude) <= 90)) {
        return "the latitude is not between -90 and 90; write it in decimal degrees";
    }
    if (!(fabs(position->longitude) <= 180)) {
        return "the longitude is not between -180 and 180; write it in decimal degrees";
    }
    if (!(position->radius >= 0 && position->radius <= radius_max)) {
        return "the radius is not between 0 and 10,000 km; write it in metres";
    }
    return position->elin[strspn(position->elin, "0123456789")]
               ? "the ELIN has more than digits; write the number alone"
               : NULL;
}

void civic_position_inherit(civic_position *child, const civic_position *parent) {
    if (!child->has_point) {
        child->has_point = parent->has_point;
        child->latitude = parent->latitude;
        child->longitude = parent->longitude;
        child->radius = parent->radius;
    }
    if (!child->elin[0]) {
        memcpy(child->elin, parent->elin, sizeof child->elin);
    }
}

enum { COORDINATE_BITS = 34, FRACTION_BITS = 25, COORDINATE_SIZE = 5 };

// RFC 6225 2.3.2 rounds the uncertainty up to a power of two. The same number of valid bits, which
// option 123 has there, gives a region of that width.
static void put_coordinate(uint8_t out[COORDINATE_SIZE], double degrees, double spread,
                           unsigned unknown) {
    const double precision =
        spread > 0 ? fmax(1, fmin(COORDINATE_BITS, 8 - ceil(log2(spread)))) : unknown;
    const uint64_t value =
        (uint64_t)llround(ldexp(degrees, FRACTION_BITS)) & ((UINT64_C(1) << COORDINATE_BITS) - 1);
    const uint64_t field = (uint64_t)precision << COORDINATE_BITS | value;
    for (size_t i = 0; i < COORDINATE_SIZE; i++) {
        out[i] = (uint8_t)(field >> 8 * (COORDINATE_SIZE - 1 - i));
    }
}

void civic_position_encode(uint8_t out[CIVIC_GEO_SIZE], const civic_position *position,
                           unsigned option) {
    enum { WGS84 = 1, VERSION_1 = 1 << 6 };
    const unsigned unknown = option == CIVIC_GEOCONF4 ? COORDINATE_BITS : 0;
    const double spread = position->radius / metres_per_degree;
    memset(out, 0, CIVIC_GEO_SIZE);
    put_coordinate(out, position->latitude, spread, unknown);
    put_coordinate(out + COORDINATE_SIZE, position->longitude,
                   spread / cos(position->latitude * M_PI / 180), unknown);
    out[CIVIC_GEO_SIZE - 1] = option == CIVIC_GEOCONF4 ? WGS84 : VERSION_1 | WGS84;
}
