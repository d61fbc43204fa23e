// SPDX-License-Identifier: MPL-2.0
#include "civic/json/address.h"

json_t *civic_json_address(civic_address address) {
    json_t *list = json_array();
    for (size_t i = 0; i < address.count; i++) {
        const civic_field *field = &address.fields[i];
        if (json_array_append_new(
                list, json_pack("{s:s, s:s?, s:s}", "element", field->element->name, "lang",
                                field->lang[0] ? field->lang : NULL, "value", field->value)) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}

json_t *civic_json_add_position(json_t *object, const civic_position *position) {
    const double numbers[] = {position->latitude, position->longitude, position->radius};
    for (civic_position_part part = 0; part < CIVIC_POSITION_PARTS; part++) {
        char text[CIVIC_POSITION_TEXT_MAX];
        if (civic_position_spell(position, part, text)) {
            json_object_set_new(object, civic_position_names[part],
                                part == CIVIC_ELIN ? json_string(text) : json_real(numbers[part]));
        }
    }
    return object;
}
