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

bool civic_position_agrees(const civic_position *a, const civic_position *b) {
    civic_position first = *a;
    civic_position second = *b;
    civic_position_inherit(&first, b);
    civic_position_inherit(&second, a);
    return civic_position_equal(&first, &second);
}

civic_level civic_address_level(civic_address address) {
    civic_level finest = CIVIC_LEVEL_NONE;
    for (size_t i = 0; i < address.count; i++) {
        if (address.fields[i].element->level > finest) {
            finest = address.fields[i].element->level;
        }
    }
    return finest;
}

bool civic_address_has_room(civic_address address) {
    return civic_address_level(address) == CIVIC_LEVEL_ROOM;
}

bool civic_element_tells_building(const civic_element *element) {
    return element->level == CIVIC_LEVEL_STREET || element->level == CIVIC_LEVEL_BUILDING;
}

bool civic_same_building(civic_address a, civic_address b) {
    return !civic_address_contradicts(a, b, CIVIC_LEVEL_STREET) &&
           !civic_address_contradicts(a, b, CIVIC_LEVEL_BUILDING);
}

uint64_t civic_address_key(civic_address address, civic_level finest) {
    uint64_t key = 0;
    for (size_t i = 0; i < address.count; i++) {
        const civic_field *field = &address.fields[i];
        const civic_element *element = field->element;
        if (element->level != CIVIC_LEVEL_NONE && element->level <= finest &&
            civic_address_find(address, element, NULL) == field) {
            const uint64_t seed = XXH3_64bits(element->name, strlen(element->name));
            key += XXH3_64bits_withSeed(field->value, strlen(field->value), seed);
        }
    }
    return key;
}
