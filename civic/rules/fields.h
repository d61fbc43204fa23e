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

// Whether the element tells where on a floor something is.
bool civic_element_is_room(const civic_element *element);

// The same, or the floor or the building.
bool civic_element_is_indoors(const civic_element *element);

bool civic_address_has_room(civic_address address);

// A hash of all that tells one building from another, in the address's first language.
uint64_t civic_building_key(civic_address address);
