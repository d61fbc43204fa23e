// SPDX-License-Identifier: MPL-2.0
#include "civic/rules/fields.h"

#include <xxhash.h>

const char *civic_field_label(base_buffer *out, const civic_field *field) {
    base_buffer_printf(out, field->lang[0] ? "%s[%s]" : "%s%s", field->element->name, field->lang);
    return base_buffer_string(out);
}

size_t civic_address_in_schema_order(civic_address address,
                                     const civic_field *ordered[CIVIC_FIELDS_MAX]) {
    size_t count = 0;
    for (size_t rank = 0; rank <= CIVIC_CORE_COUNT; rank++) {
        for (size_t i = 0; i < address.count; i++) {
            const civic_element *element = address.fields[i].element;
            if (rank == CIVIC_CORE_COUNT ? element->uri != NULL
                                         : element == &civic_elements[rank]) {
                ordered[count++] = &address.fields[i];
            }
        }
    }
    return count;
}

bool civic_address_has_language(civic_address address, const char *lang) {
    for (size_t i = 0; i < address.count; i++) {
        if (!address.fields[i].element->neutral &&
            civic_language_same(address.fields[i].lang, lang)) {
            return true;
        }
    }
    return false;
}

bool civic_address_equal(civic_address a, civic_address b) {
    bool equal = a.count == b.count;
    for (size_t i = 0; equal && i < a.count; i++) {
        equal = civic_element_same(a.fields[i].element, b.fields[i].element) &&
                strcmp(a.fields[i].lang, b.fields[i].lang) == 0 &&
                strcmp(a.fields[i].value, b.fields[i].value) == 0;
    }
    return equal;
}

bool civic_position_equal(const civic_position *a, const civic_position *b) {
    return a->has_point == b->has_point && a->latitude == b->latitude &&
           a->longitude == b->longitude && a->radius == b->radius && strcmp(a->elin, b->elin) == 0;
}

bool civic_element_is_room(const civic_element *element) {
    return civic_element_is(element, CIVIC_ROOM) || civic_element_is(element, CIVIC_UNIT) ||
           civic_element_is(element, CIVIC_LOC) || civic_element_is(element, CIVIC_SEAT);
}

bool civic_element_is_indoors(const civic_element *element) {
    return civic_element_is_room(element) || civic_element_is(element, CIVIC_FLR) ||
           civic_element_is(element, CIVIC_BLD);
}

bool civic_address_has_room(civic_address address) {
    for (size_t i = 0; i < address.count; i++) {
        if (civic_element_is_room(address.fields[i].element)) {
            return true;
        }
    }
    return false;
}

uint64_t civic_building_key(civic_address address) {
    static const civic_element_id ids[] = {
        CIVIC_COUNTRY, CIVIC_A1,  CIVIC_A2,    CIVIC_A3,   CIVIC_A4,      CIVIC_A5,
        CIVIC_A6,      CIVIC_PRM, CIVIC_PRD,   CIVIC_STP,  CIVIC_RD,      CIVIC_STS,
        CIVIC_POD,     CIVIC_POM, CIVIC_RDSEC, CIVIC_RDBR, CIVIC_RDSUBBR, CIVIC_HNP,
        CIVIC_HNO,     CIVIC_HNS, CIVIC_LMK,   CIVIC_BLD};
    uint64_t key = 0;
    for (size_t i = 0; i < BASE_COUNT(ids); i++) {
        const char *value = civic_address_value(address, ids[i]);
        key = XXH3_64bits_withSeed(value ? value : "", value ? strlen(value) : 0, key + i);
    }
    return key;
}
