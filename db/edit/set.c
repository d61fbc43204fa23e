// SPDX-License-Identifier: MPL-2.0
#include "db/edit/set.h"

#include "base/text.h"
#include "civic/rules/position_check.h"
#include "config/sheet/column.h"
#include "config/sheet/port_list.h"
#include "db/edit/export.h"
#include "db/scan.h"

typedef struct {
    config_row row;
    civic_draft own;
    civic_position_texts position;
    civic_checker *checker;
    base_arena *arena;
    base_findings *findings;
} edit;

// Takes the element out, in one language or in all. False if that would lose a translation.
static bool take_out(edit *e, const civic_element *element, const char *lang, bool is_replaced) {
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

static base_bytes as_country(edit *e, base_bytes text) {
    const char *code = civic_iso3166_country_named(&e->checker->iso, text, e->findings);
    return code ? base_bytes_of(code) : text;
}

// Without a language, the value goes into each rendition that the location has. The address is
// built anew, so that the languages keep their order.
static void set_element(edit *e, const civic_element *element, const char *lang, base_bytes text) {
    const civic_draft before = e->own;
    civic_field field = {.element = element, .lang = lang ? lang : ""};
    if (!civic_field_set(&field,
                         civic_element_is(element, CIVIC_COUNTRY) ? as_country(e, text) : text,
                         e->arena, BASE_NOWHERE, e->findings) ||
        !take_out(e, element, lang, field.value[0] != '\0')) {
        return;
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
    }
}

static const char *read_remark(edit *e, base_bytes text) {
    const char *problem;
    const char *clean = base_text_clean(text, e->arena, &problem);
    if (!clean) {
        base_error(e->findings, BASE_NOWHERE, "the value %s; type it again", problem);
    }
    return clean;
}

static void assign(edit *e, const char *assignment) {
    base_bytes value = base_bytes_of(assignment);
    base_bytes target = base_bytes_take_until(&value, '=');
    const base_bytes header = base_bytes_trim(base_bytes_take_until(&target, '['));
    const base_bytes tag = base_bytes_take_until(&target, ']');
    const config_column column = config_column_named(header, e->arena);
    const bool is_remark = column.kind == CONFIG_COLUMN_JACK || column.kind == CONFIG_COLUMN_NOTE;
    if (tag.length > 0 && !civic_language_is_valid(tag)) {
        base_error(e->findings, BASE_NOWHERE,
                   "'%s' has no language tag in its brackets; write one such as de", assignment);
    } else if (column.kind == CONFIG_COLUMN_ELEMENT) {
        set_element(e, column.element, tag.length > 0 ? base_arena_string(e->arena, tag) : NULL,
                    value);
    } else if (column.kind == CONFIG_COLUMN_POSITION) {
        e->position.texts[column.index] =
            value.length > 0 ? base_arena_string(e->arena, value) : NULL;
    } else if (column.kind == CONFIG_COLUMN_PARENT) {
        e->row.parent =
            value.length > 0 ? config_name_parse(value, e->arena, BASE_NOWHERE, e->findings) : NULL;
    } else if (is_remark && e->row.selector) {
        *(column.kind == CONFIG_COLUMN_JACK ? &e->row.jack : &e->row.note) = read_remark(e, value);
    } else if (is_remark) {
        base_error(e->findings, BASE_NOWHERE,
                   "'%s' belongs to a binding; give its selector instead of a name", assignment);
    } else {
        base_error(e->findings, BASE_NOWHERE, "'%s' sets no element; the nearest column is '%s'",
                   assignment, config_column_nearest(base_arena_string(e->arena, header)));
    }
}

static void assign_all(edit *e, const db_setting *setting) {
    char texts[CIVIC_POSITION_PARTS][CIVIC_POSITION_TEXT_MAX];
    for (civic_position_part part = 0; part < CIVIC_POSITION_PARTS; part++) {
        const char *text = civic_position_spell(&e->row.position, part, texts[part]);
        e->position.texts[part] = text ? base_arena_string(e->arena, base_bytes_of(text)) : NULL;
    }
    for (size_t i = 0; i < setting->count; i++) {
        assign(e, setting->assignments[i]);
    }
    e->row.address = civic_draft_address(&e->own);
    civic_position_parse(&e->row.position, &e->position, BASE_NOWHERE, e->findings);
}

static db_binding find_binding(db_store *store, const config_selector *selector,
                               base_arena *arena) {
    config_switches switches;
    uint8_t storage[CONFIG_LABEL_KEY_MAX];
    db_switches_load(store, &switches);
    const config_switch *device = config_switches_of(&switches, selector);
    const base_bytes key = device && device->format
                               ? config_format_key(device->format, selector->port, storage)
                               : base_bytes_of("");
    const db_binding binding = key.length > 0 ? db_label_find(store, device, key, arena)
                                              : db_binding_get(store, selector, arena);
    config_switches_free(&switches);
    if (binding.location == 0 || binding.problem) {
        BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX);
        config_selector_format(&text, selector);
        base_error(store->findings, base_place_in(store->path, 0), "%s %s",
                   base_buffer_string(&text),
                   config_port_list_kind(selector->port)
                       ? "is not one port; set each, or import a row for all of them"
                       : "is not bound; see 'kea-civic list' for the bindings");
        return (db_binding){0};
    }
    return binding;
}

bool db_set(db_store *store, db_changes *changes, const db_setting *setting) {
    config_inventory inventory = {0};
    db_resolver resolver = {.store = store};
    edit e = {.checker = setting->checker, .arena = &inventory.arena, .findings = store->findings};
    const db_binding binding =
        setting->name ? (db_binding){0} : find_binding(store, setting->selector, e.arena);
    const int64_t id =
        setting->name ? db_location_require(store, setting->name, base_place_in(store->path, 0))
                      : binding.location;
    const db_location *location = id != 0 ? db_location_get(&resolver, id) : NULL;
    bool changed = false;
    if (location && db_report_invalid(store, location, NULL, 0, true) == 0) {
        e.row = db_export_row(store, e.arena, location, &e.own);
        e.row.selector = setting->name ? NULL : &binding.selector;
        e.row.what = binding.what;
        assign_all(&e, setting);
        if (location->name && !setting->name &&
            (!civic_address_equal(e.row.address, location->own) ||
             !civic_position_equal(&e.row.position, &location->own_position) ||
             !base_string_same(e.row.parent, location->parent ? location->parent->name : NULL))) {
            base_error(store->findings, e.row.place,
                       "the binding is to the location '%s', which others may share; give that "
                       "name to change it",
                       location->name);
        }
        changed = store->findings->errors == 0 &&
                  config_inventory_add(&inventory, &e.row, store->findings) &&
                  db_import_run(store, &(db_import){.inventory = &inventory,
                                                    .checker = setting->checker,
                                                    .is_edit = true,
                                                    .changes = changes});
    }
    db_resolver_free(&resolver);
    config_inventory_free(&inventory);
    return changed;
}
