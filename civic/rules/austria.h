// SPDX-License-Identifier: MPL-2.0
// Statistik Austria's register fields, and their mapping to elements (RFC 5774 appendix A).
#pragma once

#include "civic/element.h"

enum { CIVIC_AUSTRIA_FIELD_COUNT = 37 };

typedef struct {
    const char *name;
    civic_element_id element;
    unsigned digits; // Of a code that has a fixed length; else 0.
    const char *key; // Its name inside ADDCODE.
} civic_austria_field;

// The fields of one element stand together, in the order in which they are joined.
extern const civic_austria_field civic_austria_fields[CIVIC_AUSTRIA_FIELD_COUNT];

// A record of the register: a value for each field, empty if it has none.
typedef struct {
    base_bytes values[CIVIC_AUSTRIA_FIELD_COUNT];
} civic_austria_record;

// The index of an element's first field, and the number of them, which may be 0.
size_t civic_austria_fields_of(const civic_element *element, size_t *count);

// Appends the value that the record gives an element, if any. Returns NULL, or else what is wrong,
// with `*culprit` the field to blame.
const char *civic_austria_join(base_buffer *out, const civic_austria_record *record,
                               const civic_element *element, size_t *culprit);

// Sets the element's fields to views into `value`. False, with the record as it was, unless
// joining them gives exactly `value` again.
bool civic_austria_split(civic_austria_record *record, const civic_element *element,
                         const char *value);

// Appends a house number as people read it (A.4.4): "vor;1;;-;1;A;..." is "vor 1 - 1A".
void civic_austria_house_number(base_buffer *out, const char *value);

// Whether a house number names a door, a unit or a position inside the building.
bool civic_austria_names_unit(const char *house_number);

// Whether two house numbers are equal up to the building, the door and what follows them.
bool civic_austria_same_house(const char *a, const char *b);
