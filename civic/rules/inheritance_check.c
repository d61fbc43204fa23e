// SPDX-License-Identifier: MPL-2.0
#include "civic/rules/inheritance_check.h"

#include "civic/rules/austria.h"

// For an element, those that only have a meaning within its value. A list ends with CIVIC_COUNTRY,
// which is 0.
static const civic_element_id within[CIVIC_ELEMENT_COUNT][13] = {
    [CIVIC_COUNTRY] = {CIVIC_A1, CIVIC_A3, CIVIC_PC},
    [CIVIC_A3] = {CIVIC_RD, CIVIC_PC},
    [CIVIC_RD] = {CIVIC_PRM, CIVIC_PRD, CIVIC_STP, CIVIC_STPS, CIVIC_STS, CIVIC_POD, CIVIC_POM,
                  CIVIC_RDSEC, CIVIC_RDBR, CIVIC_RDSUBBR, CIVIC_HNO, CIVIC_HNS},
    [CIVIC_HNO] = {CIVIC_HNP, CIVIC_HNS},
    [CIVIC_BLD] = {CIVIC_FLR, CIVIC_UNIT, CIVIC_ROOM},
    [CIVIC_FLR] = {CIVIC_ROOM},
    [CIVIC_ROOM] = {CIVIC_SEAT},
};

// A child's value, and the parent's that it replaces.
typedef struct {
    civic_address parent;
    civic_address own;
    const civic_field *field;
    const civic_field *replaced;
    base_origin origin;
    base_findings *findings;
} override;

static bool has_value(civic_address address, const civic_field *wanted) {
    for (size_t i = 0; i < address.count; i++) {
        if (address.fields[i].element == wanted->element &&
            strcmp(address.fields[i].value, wanted->value) == 0) {
            return true;
        }
    }
    return false;
}

static void check_leftovers(const override *o) {
    const civic_element *element = o->field->element;
    for (const civic_element_id *id = within[element - civic_elements]; *id; id++) {
        const char *left = civic_address_value(o->parent, *id);
        if (left && !civic_address_value(o->own, *id)) {
            base_warning(o->findings, o->origin,
                         "%s '%s' replaces the parent's '%s', but still inherits its %s '%s'; set "
                         "that too, or choose a parent without it",
                         element->name, o->field->value, o->replaced->value,
                         civic_elements[*id].name, left);
        }
    }
}

// In Austria the door is part of HNO, so a room repeats its building's number.
static void check_door(const override *o) {
    if (civic_austria_names_unit(o->field->value) && strchr(o->replaced->value, ';') &&
        !civic_austria_same_house(o->field->value, o->replaced->value)) {
        base_warning(o->findings, o->origin,
                     "HNO '%s' is not in the parent's house '%s'; give both the same number",
                     o->field->value, o->replaced->value);
    }
}

// The first rendition is the one that is left when the others do not fit.
static void check_language(const override *o) {
    const civic_element *element = o->field->element;
    const char *lang = o->replaced->lang;
    if (lang[0] && !civic_address_find(o->own, element, lang) &&
        !civic_address_find(o->own, element, "")) {
        base_warning(o->findings, o->origin,
                     "%s is given in %s, which takes it out of the rendition in %s; give it in "
                     "that language too, or without one",
                     element->name, o->field->lang, lang);
    }
}

void civic_check_inheritance(civic_address parent, civic_address own, base_origin origin,
                             base_findings *findings) {
    for (const civic_field *field = own.fields; field < own.fields + own.count; field++) {
        const civic_field *replaced = civic_address_find(parent, field->element, NULL);
        if (!replaced || !civic_element_is_listed(field->element) ||
            field != civic_address_find(own, field->element, NULL)) {
            continue;
        }
        const override o = {parent,  own, field, replaced, civic_field_origin(field, origin),
                            findings};
        const bool may_translate = field->lang[0] && replaced->lang[0] &&
                                   !civic_address_find(parent, field->element, field->lang);
        check_language(&o);
        if (!may_translate && !has_value(parent, field)) {
            check_leftovers(&o);
        }
        if (civic_element_is(field->element, CIVIC_HNO)) {
            check_door(&o);
        }
    }
}
