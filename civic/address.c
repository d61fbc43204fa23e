// SPDX-License-Identifier: MPL-2.0
#include "civic/address.h"

#include "base/text.h"

static bool is_capital(char letter) {
    return letter >= 'A' && letter <= 'Z';
}

bool civic_field_set(civic_field *field, base_bytes raw, base_arena *arena, base_origin origin,
                     base_findings *findings) {
    const civic_element *element = field->element;
    const char *problem = NULL;
    const char *value = base_text_clean(raw, arena, &problem);
    origin = civic_field_origin(field, origin);
    field->value = "";
    if (arena->failed) {
        return base_out_of_memory(findings);
    }
    if (!value) {
        return base_error(findings, origin, "%s %s; type the value again", element->name, problem);
    }
    const size_t naming = element->uri ? strlen(element->uri) + strlen(element->local) + 2 : 0;
    const size_t length = strlen(value) + naming;
    if (length > CIVIC_VALUE_MAX) {
        return base_error(
            findings, origin, "%s is %zu bytes long%s, and DHCP carries at most %d; shorten it",
            element->name, length, naming ? " with its namespace and name" : "", CIVIC_VALUE_MAX);
    }
    if (civic_element_is(element, CIVIC_COUNTRY) &&
        (length != 2 || !is_capital(value[0]) || !is_capital(value[1]))) {
        return base_error(
            findings, origin,
            "country '%s' is not two capital letters; write the ISO 3166 code, such as US or DE",
            value);
    }
    field->value = value;
    return true;
}

base_origin civic_field_origin(const civic_field *field, base_origin origin) {
    if (field->line > 0 && !field->inherited) {
        origin.line = field->line;
        origin.column = field->column;
    }
    return origin;
}

// Puts the field where wire order wants it. A language keeps the spelling that it first had.
static bool insert(civic_draft *draft, civic_field field) {
    if (draft->count == CIVIC_FIELDS_MAX) {
        return false;
    }
    civic_field *fields = draft->fields;
    size_t at = draft->count;
    while (at > 0 && !civic_language_same(fields[at - 1].lang, field.lang)) {
        at--;
    }
    if (at > 0) {
        field.lang = fields[at - 1].lang;
    } else if (field.lang[0]) {
        at = draft->count;
    }
    while (at > 0 && fields[at - 1].lang == field.lang &&
           fields[at - 1].element->catype > field.element->catype) {
        at--;
    }
    if (at < draft->count) {
        memmove(&fields[at + 1], &fields[at], (draft->count - at) * sizeof *fields);
    }
    fields[at] = field;
    draft->count++;
    return true;
}

static bool report_full(base_origin origin, base_findings *findings) {
    return base_error(findings, origin,
                      "the address has more than %d values; leave out languages or extensions",
                      CIVIC_FIELDS_MAX);
}

bool civic_draft_add(civic_draft *draft, civic_field field, base_origin origin,
                     base_findings *findings) {
    if (!field.value[0]) {
        return true;
    }
    if (field.element->neutral) {
        field.lang = "";
    }
    origin = civic_field_origin(&field, origin);
    const civic_field *twin = field.element->uri ? NULL
                                                 : civic_address_find(civic_draft_address(draft),
                                                                      field.element, field.lang);
    if (!twin) {
        return insert(draft, field) || report_full(origin, findings);
    }
    if (strcmp(twin->value, field.value) == 0) {
        return true;
    }
    BASE_BUFFER(where, 32);
    if (twin->line > 0) {
        base_buffer_printf(&where, " (line %u)", twin->line);
    }
    return base_error(findings, origin, "%s is both '%s'%s and '%s'%s%s; keep one of them",
                      field.element->name, twin->value, base_buffer_string(&where), field.value,
                      field.lang[0] ? " in language " : "", field.lang);
}

// Whether a field of the child belongs in the parent's rendition in `lang`.
static bool joins(const civic_field *field, const char *lang, civic_address child) {
    if (field->element->neutral) {
        return false;
    }
    return civic_language_same(field->lang, lang) ||
           (!field->lang[0] && !civic_address_find(child, field->element, lang));
}

bool civic_draft_inherit(civic_draft *result, civic_address parent, civic_address child,
                         base_origin origin, base_findings *findings) {
    bool joined[CIVIC_FIELDS_MAX] = {false};
    bool fits = true;
    uint64_t child_catypes = 0; // Spares most searches.
    for (size_t i = 0; i < child.count; i++) {
        child_catypes |= UINT64_C(1) << child.fields[i].element->catype % 64;
    }
    result->count = 0;
    while (parent.count > 0) {
        const civic_address rendition = civic_address_take_language(&parent);
        // These are in order already, and after all that the result has.
        for (size_t i = 0; fits && i < rendition.count; i++) {
            const civic_field *field = &rendition.fields[i];
            if (!(child_catypes >> field->element->catype % 64 & 1) ||
                !civic_address_find(child, field->element, NULL)) {
                fits = result->count < CIVIC_FIELDS_MAX;
                if (fits) {
                    result->fields[result->count] = *field;
                    result->fields[result->count++].inherited = true;
                }
            }
        }
        const char *lang = civic_address_has_rendition(rendition) ? rendition.fields[0].lang : NULL;
        for (size_t i = 0; lang && i < child.count; i++) {
            civic_field field = child.fields[i];
            if (joins(&field, lang, child)) {
                field.lang = lang;
                fits &= insert(result, field);
                joined[i] = true;
            }
        }
    }
    for (size_t i = 0; i < child.count; i++) {
        fits &= joined[i] || insert(result, child.fields[i]);
    }
    return fits || report_full(origin, findings);
}

const civic_field *civic_address_find(civic_address address, const civic_element *element,
                                      const char *lang) {
    for (size_t i = 0; i < address.count; i++) {
        const civic_field *field = &address.fields[i];
        if (civic_element_same(field->element, element) &&
            (!lang || civic_language_same(field->lang, lang))) {
            return field;
        }
    }
    return NULL;
}

const char *civic_address_value(civic_address address, civic_element_id id) {
    const civic_field *field = civic_address_find(address, &civic_elements[id], NULL);
    return field ? field->value : NULL;
}

bool civic_address_contradicts(civic_address a, civic_address b, civic_level level) {
    for (const civic_field *field = b.fields; b.count > 0 && field < b.fields + b.count; field++) {
        if (field->element->level != level ||
            civic_address_find(b, field->element, NULL) != field) {
            continue;
        }
        const civic_field *other = civic_address_find(a, field->element, field->lang);
        other = other ? other : civic_address_find(a, field->element, NULL);
        if (other && strcmp(other->value, field->value) != 0) {
            return true;
        }
    }
    return false;
}

civic_address civic_address_take_language(civic_address *rest) {
    civic_address taken = {rest->fields, 0};
    while (rest->count > 0 && civic_language_same(rest->fields[0].lang, taken.fields[0].lang)) {
        rest->fields++;
        rest->count--;
        taken.count++;
    }
    return taken;
}

bool civic_address_has_rendition(civic_address address) {
    for (size_t i = 0; i < address.count; i++) {
        if (!address.fields[i].element->neutral) {
            return true;
        }
    }
    return false;
}

civic_address civic_address_copy(civic_address address, base_arena *arena) {
    const civic_field *fields =
        base_arena_copy(arena, address.fields, address.count * sizeof *address.fields);
    return (civic_address){fields, fields ? address.count : 0};
}
