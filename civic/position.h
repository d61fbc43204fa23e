// SPDX-License-Identifier: MPL-2.0
// What a location may have beside its address: a point in WGS 84 with a radius, and an ELIN, the
// number that an emergency call from there is made from.
#pragma once

#include "civic/address.h"

enum {
    CIVIC_GEOCONF4 = 123, // RFC 6225's options.
    CIVIC_GEOLOC4 = 144,
    CIVIC_GEOLOC6 = 63,
    CIVIC_GEO_SIZE = 16,
    CIVIC_ELIN_MAX = 25,
    CIVIC_POSITION_TEXT_MAX = 32,
};

// Zeroed, it has nothing.
typedef struct {
    bool has_point;
    double latitude;
    double longitude;
    double radius; // In metres; 0 if it is not known.
    char elin[CIVIC_ELIN_MAX + 1];
} civic_position;

typedef enum {
    CIVIC_LATITUDE,
    CIVIC_LONGITUDE,
    CIVIC_RADIUS,
    CIVIC_ELIN,
    CIVIC_POSITION_PARTS
} civic_position_part;

// As a sheet's headers, and as fields of JSON.
extern const char *const civic_position_names[CIVIC_POSITION_PARTS];

static inline bool civic_position_is_empty(const civic_position *position) {
    return !position->has_point && !position->elin[0];
}

// A part as text, in `text`; NULL if there is none.
const char *civic_position_spell(const civic_position *position, civic_position_part part,
                                 char text[CIVIC_POSITION_TEXT_MAX]);

// NULL, or which value is impossible and what to do.
const char *civic_position_problem(const civic_position *position);

// Adds the parent's point with its radius, and its ELIN, where the child has none.
void civic_position_inherit(civic_position *child, const civic_position *parent);

// The payload of one of the three options, without an altitude.
void civic_position_encode(uint8_t out[CIVIC_GEO_SIZE], const civic_position *position,
                           unsigned option);
