// SPDX-License-Identifier: MPL-2.0
#include "db/edit/values.h"

#include "civic/rules/fields.h"
#include "sheet/selector.h"

// Takes the element out, in one language or in all. False if that would lose a translation.
static bool take_out(db_edit *e, const civic_element *element, const char *lang, bool is_replaced) {
    const char *value = NULL;
    size_t kept = 0;
    for (size_t i = 0; i < e->own.count; i++) {
        const civic_field field = e->own.fields[i];
        if (!civic_element_same(field.element, element) ||
            (lang && !civic_language_same(field.lang, lang))) {
            e->own.fields[kept++] = field;
        } else if (is_replaced && value && strcmp(value, field.value) != 0 && !element->uri) {
            return base_error(e->findings, BASE_NOWHERE,
                              "%s differs by language; set each, as in '%s[%s]=...'", element->name,
                              element->name, field.lang);
        } else {
            value = field.value;
        }
    }
    e->own.count = kept;
    return true;
}

static base_bytes as_country(db_edit *e, base_bytes text) {
    const char *code = civic_iso3166_country_named(&e->checker->iso, text, e->findings);
    return code ? base_bytes_of(code) : text;
}

// A value in some languages takes the parent's out of the others, so those need it too.
static void add_to_inherited_languages(db_edit *e, civic_address before, civic_field field) {
    for (civic_address languages = e->whole;
         languages.count > 0 && !civic_address_has_language(before, "");) {
        const civic_address rendition = civic_address_take_language(&languages);
        field.lang = rendition.fields[0].lang;
        if (civic_address_has_rendition(rendition) &&
            !civic_address_has_language(before, field.lang)) {
            civic_draft_add(&e->own, field, BASE_NOWHERE, e->findings);
        }
    }
}

// Without a language, the value goes into each rendition that the location has. The address is
// built anew, so that the languages keep their order.
static void set_element(db_edit *e, const civic_element *element, const char *lang,
                        base_bytes text) {
    const civic_draft before = e->own;
    civic_field field = {.element = element, .lang = lang ? lang : ""};
    if (!civic_field_set(&field,
                         civic_element_is(element, CIVIC_COUNTRY) ? as_country(e, text) : text,
                         e->arena, BASE_NOWHERE, e->findings) ||
        !take_out(e, element, lang, field.value[0] != '\0')) {
        return;
    }
    if (!field.value[0] && e->own.count == before.count &&
        civic_address_find(e->whole, element, NULL)) {
        base_error(e->findings, BASE_NOWHERE,
                   "%s would still be sent: it is inherited, or in another language; remove it "
                   "where 'kea-civic export' has it",
                   element->name);
    }
    const civic_draft rest = e->own;
    bool is_placed = element->neutral || lang;
    e->own.count = 0;
    for (civic_address languages = civic_draft_address(&before); languages.count > 0;) {
        const civic_address rendition = civic_address_take_language(&languages);
        const char *own = rendition.fields[0].lang;
        for (size_t i = 0; i < rest.count; i++) {
            if (civic_language_same(rest.fields[i].lang, own)) {
                civic_draft_add(&e->own, rest.fields[i], BASE_NOWHERE, e->findings);
            }
        }
        if (!element->neutral &&
            (lang ? civic_language_same(own, lang) : civic_address_has_rendition(rendition))) {
            field.lang = own;
            is_placed = true;
            civic_draft_add(&e->own, field, BASE_NOWHERE, e->findings);
        }
    }
    if (!is_placed || element->neutral || lang) {
        field.lang = lang ? lang : "";
        civic_draft_add(&e->own, field, BASE_NOWHERE, e->findings);
    } else {
        add_to_inherited_languages(e, civic_draft_address(&before), field);
    }
}

static void assign_to_binding(db_edit *e, const sheet_assignment *a) {
    if (!e->row.selector && e->row.patching == SHEET_PORT_UNSAID) {
        base_error(e->findings, BASE_NOWHERE,
                   "'%s' belongs to a binding; give its selector instead of a name", a->text);
    } else if (a->column.kind == SHEET_COLUMN_JACK && !e->row.selector && !a->value[0]) {
        base_error(e->findings, BASE_NOWHERE,
                   "a jack that is on no port needs its label; to drop it, use 'kea-civic remove "
                   "--where'");
    } else if (a->column.kind == SHEET_COLUMN_JACK) {
        e->row.jack = a->value;
    } else if (a->column.kind == SHEET_COLUMN_COMMENT) {
        e->row.comment = a->value;
    } else {
        sheet_what_parse(a->value[0] ? a->value : "2", &e->row.what, BASE_NOWHERE, e->findings);
    }
}

static const char *remedy_for(sheet_column_kind kind) {
    switch (kind) {
    case SHEET_COLUMN_NAME:
        return "use 'kea-civic rename'";
    case SHEET_COLUMN_LANG:
        return "name the language with each element, as in room[de]=204";
    case SHEET_COLUMN_STANDING:
        return "it follows from the jack's port and room";
    case SHEET_COLUMN_REGISTER:
        return "set the whole element, as 'kea-civic export' has it";
    default:
        return "it is part of the selector, so unbind and bind again";
    }
}

static void assign(db_edit *e, const sheet_assignment *a) {
    const base_bytes value = base_bytes_of(a->value);
    switch (a->column.kind) {
    case SHEET_COLUMN_ELEMENT:
        set_element(e, a->column.element, a->lang, value);
        break;
    case SHEET_COLUMN_POSITION:
        e->has_new_position = true;
        if (a->column.index == CIVIC_RADIUS) {
            civic_check_radius(a->value, BASE_NOWHERE, e->findings);
        }
        e->position.texts[a->column.index] = value.length > 0 ? a->value : NULL;
        break;
    case SHEET_COLUMN_PARENT:
        e->row.parent =
            value.length > 0 ? sheet_name_parse(value, e->arena, BASE_NOWHERE, e->findings) : NULL;
        break;
    case SHEET_COLUMN_JACK:
    case SHEET_COLUMN_COMMENT:
    case SHEET_COLUMN_WHAT:
        assign_to_binding(e, a);
        break;
    default:
        base_error(e->findings, BASE_NOWHERE, "'%s' cannot be set; %s", a->text,
                   remedy_for(a->column.kind));
    }
}

void db_edit_assign(db_edit *edit, const sheet_assignment assignments[], size_t count) {
    char texts[CIVIC_POSITION_PARTS][CIVIC_POSITION_TEXT_MAX];
    for (civic_position_part part = 0; part < CIVIC_POSITION_PARTS; part++) {
        const char *text = civic_position_spell(&edit->row.position, part, texts[part]);
        edit->position.texts[part] = base_arena_text(edit->arena, text);
    }
    for (size_t i = 0; i < count; i++) {
        assign(edit, &assignments[i]);
    }
    edit->row.address = civic_draft_address(&edit->own);
    civic_position_parse(&edit->row.position, &edit->position, BASE_NOWHERE, edit->findings);
}
