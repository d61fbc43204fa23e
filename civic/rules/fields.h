// SPDX-License-Identifier: MPL-2.0
// Naming, ordering and comparing the values of addresses.
#pragma once

#include "civic/position.h"

// Appends "ROOM", or with a language "ROOM[de]", and returns all of `out`.
const char *civic_field_label(base_buffer *out, const civic_field *field);

// Lists the fields as XML has them: RFC 5139's elements, then the extensions. Returns how many.
size_t civic_address_in_schema_order(civic_address address,
                                     const civic_field *ordered[CIVIC_FIELDS_MAX]);

// Whether any such field is in this language.
bool civic_address_has_language(civic_address address, const char *lang);

bool civic_address_equal(civic_address a, civic_address b);

bool civic_position_equal(const civic_position *a, const civic_position *b);

// Whether each has the other's point and ELIN, or none.
bool civic_position_agrees(const civic_position *a, const civic_position *b);

// The level of its finest element.
civic_level civic_address_level(civic_address address);

// A room or a seat.
bool civic_address_has_room(civic_address address);

bool civic_element_tells_building(const civic_element *element);

// Whether they contradict each other in no such element.
bool civic_same_building(civic_address a, civic_address b);

// A hash of the first value of each element up to this level, to find equal places by.
uint64_t civic_address_key(civic_address address, civic_level finest);
