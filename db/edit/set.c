// SPDX-License-Identifier: MPL-2.0
#include "db/edit/set.h"

#include "base/text.h"
#include "civic/rules/fields.h"
#include "civic/rules/position_check.h"
#include "db/edit/export.h"
#include "db/find/binding.h"
#include "db/find/location.h"
#include "db/find/typed.h"
#include "db/scan.h"
#include "sheet/switch_row.h"

typedef struct {
    sheet_row row;
    civic_draft own;
    civic_address whole; // Before the edit, with what it inherits.
    bool has_new_position;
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

// A value in some languages takes the parent's out of the others, so those need it too.
static void add_to_inherited_languages(edit *e, civic_address before, civic_field field) {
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
static void set_element(edit *e, const civic_element *element, const char *lang, base_bytes text) {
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
    const bool is_closed = target.length > 0 && target.data[target.length - 1] == ']';
    const base_bytes tag = base_bytes_at(target.data, target.length - is_closed);
    const sheet_column column = sheet_column_named(header, e->arena);
    const bool is_remark = column.kind == SHEET_COLUMN_JACK || column.kind == SHEET_COLUMN_COMMENT;
    if (target.length > 0 &&
        (!is_closed || !civic_language_is_valid(tag) || column.kind != SHEET_COLUMN_ELEMENT)) {
        base_error(
            e->findings, BASE_NOWHERE,
            "'%s' has no element with a language tag in its brackets; write one such as room[de]",
            assignment);
    } else if (column.kind == SHEET_COLUMN_ELEMENT) {
        set_element(e, column.element, tag.length > 0 ? base_arena_string(e->arena, tag) : NULL,
                    value);
    } else if (column.kind == SHEET_COLUMN_POSITION) {
        e->has_new_position = true;
        e->position.texts[column.index] =
            value.length > 0 ? base_arena_string(e->arena, value) : NULL;
    } else if (column.kind == SHEET_COLUMN_PARENT) {
        e->row.parent =
            value.length > 0 ? sheet_name_parse(value, e->arena, BASE_NOWHERE, e->findings) : NULL;
    } else if (is_remark && e->row.selector) {
        *(column.kind == SHEET_COLUMN_JACK ? &e->row.jack : &e->row.comment) =
            read_remark(e, value);
    } else if (is_remark) {
        base_error(e->findings, BASE_NOWHERE,
                   "'%s' belongs to a binding; give its selector instead of a name", assignment);
    } else {
        base_error(e->findings, BASE_NOWHERE, "'%s' sets no element; the nearest column is '%s'",
                   assignment, sheet_column_nearest(base_arena_string(e->arena, header)));
    }
}

static void assign_all(edit *e, const db_setting *setting) {
    char texts[CIVIC_POSITION_PARTS][CIVIC_POSITION_TEXT_MAX];
    for (civic_position_part part = 0; part < CIVIC_POSITION_PARTS; part++) {
        const char *text = civic_position_spell(&e->row.position, part, texts[part]);
        e->position.texts[part] = base_arena_text(e->arena, text);
    }
    for (size_t i = 0; i < setting->count; i++) {
        assign(e, setting->assignments[i]);
    }
    e->row.address = civic_draft_address(&e->own);
    civic_position_parse(&e->row.position, &e->position, BASE_NOWHERE, e->findings);
}

typedef struct {
    db_resolver resolver;
    const db_setting *setting;
    sheet_inventory inventory;
} editor;

// Adds the location's row as it is to be. `binding` is the one by which it was found, or NULL.
static bool add_row(editor *ed, int64_t id, const db_binding *binding) {
    db_store *store = ed->resolver.store;
    const db_location *location = db_location_get(&ed->resolver, id);
    edit e = {.checker = ed->setting->checker,
              .arena = &ed->inventory.arena,
              .findings = store->findings};
    if (db_report_invalid(store, location, binding, binding ? 1 : 0, true) > 0) {
        return false;
    }
    e.row = db_export_row(store, e.arena, location, &e.own);
    e.row.selector = binding ? &binding->selector : NULL;
    e.row.what = binding ? binding->what : 0;
    e.whole = location->address;
    assign_all(&e, ed->setting);
    if (!e.has_new_position && !civic_position_is_empty(&e.row.position) &&
        civic_position_is_elsewhere(location->address, e.row.address)) {
        base_warning(store->findings, e.row.origin,
                     "the street address changes, but its position and ELIN stay; if it is another "
                     "place, set or empty those too");
    }
    if (location->name && binding &&
        (!civic_address_equal(e.row.address, location->own) ||
         !civic_position_equal(&e.row.position, &location->own_position) ||
         !base_string_same(e.row.parent, location->parent ? location->parent->name : NULL))) {
        base_error(store->findings, e.row.origin,
                   "the binding is to the location '%s', which others may share; give that "
                   "name to change it",
                   location->name);
    }
    return store->findings->errors == 0 &&
           sheet_inventory_add(&ed->inventory, &e.row, store->findings);
}

static bool add_bound_row(void *context, const config_selector *selector) {
    editor *ed = context;
    const db_binding binding = db_binding_get(ed->resolver.store, selector, &ed->inventory.arena);
    return binding.location != 0 ? add_row(ed, binding.location, &binding)
                                 : db_typed_report_unbound(ed->resolver.store, selector);
}

static sheet_column column_of(const char *assignment, base_arena *arena) {
    return sheet_column_named(base_bytes_trim(base_bytes_at(assignment, strcspn(assignment, "=["))),
                              arena);
}

static bool is_described(db_store *store, const config_selector *selector) {
    config_switches switches;
    db_switches_load(store, &switches);
    const bool is = config_switches_of(&switches, selector) != NULL;
    config_switches_free(&switches);
    return is;
}

// Each assignment is as a row of a sheet of switches, so two give a switch two ids.
static bool describe_switch(editor *ed) {
    db_store *store = ed->resolver.store;
    const db_setting *setting = ed->setting;
    const config_selector *selector = setting->name ? NULL : setting->selector;
    if (!selector || selector->port.length > 0 || !is_described(store, selector)) {
        return base_error(store->findings, base_origin_in(store->path, 0),
                          "these values are a described switch's; give only --switch and its name, "
                          "or import a row for a new one");
    }
    db_spelling name;
    db_binding_spell(&name, selector);
    const config_parts parts = {.texts[CONFIG_SWITCH] = name.value};
    for (size_t i = 0; i < setting->count; i++) {
        const sheet_column column = column_of(setting->assignments[i], &ed->inventory.arena);
        const char *value = strchr(setting->assignments[i], '=') + 1;
        sheet_switch_cells cells = {0};
        if (column.kind != SHEET_COLUMN_SWITCH) {
            return base_error(store->findings, BASE_NOWHERE,
                              "'%s' is not the switch's own; set it in another command",
                              setting->assignments[i]);
        }
        cells.texts[column.index] = value[0] ? value : NULL;
        cells.columns[column.index] = 1;
        sheet_switch_row_read(&ed->inventory.switches, &cells, &parts,
                              base_origin_in(store->path, 0), store->findings);
    }
    return store->findings->errors == 0;
}

static bool add_rows(editor *ed) {
    db_store *store = ed->resolver.store;
    const db_setting *setting = ed->setting;
    for (size_t i = 0; i < setting->count; i++) {
        if (column_of(setting->assignments[i], &ed->inventory.arena).kind == SHEET_COLUMN_SWITCH) {
            return describe_switch(ed);
        }
    }
    if (!setting->name) {
        return db_typed_visit(store, setting->selector, add_bound_row, ed);
    }
    const int64_t id = db_location_require(store, setting->name, base_origin_in(store->path, 0));
    return id != 0 && add_row(ed, id, NULL);
}

bool db_set(db_store *store, db_changes *changes, const db_setting *setting) {
    editor ed = {.resolver.store = store, .setting = setting};
    const bool changed =
        add_rows(&ed) && db_import_run(store, &(db_import){.inventory = &ed.inventory,
                                                           .checker = setting->checker,
                                                           .is_edit = true,
                                                           .changes = changes});
    db_resolver_free(&ed.resolver);
    sheet_inventory_free(&ed.inventory);
    return changed;
}
