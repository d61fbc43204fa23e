// SPDX-License-Identifier: MPL-2.0
#include "sheet/sheet.h"

#include "civic/payload.h"
#include "civic/rules/austria.h"
#include "civic/rules/fields.h"
#include "civic/rules/postcode.h"
#include "sheet/cell.h"
#include "sheet/column.h"
#include "sheet/csv.h"

#include <inttypes.h>
#include <stdlib.h>

// Every column that a sheet can have, in the order of writing. Extensions follow as needed.
enum {
    NAME,
    PARENT,
    PARTS,
    SWITCH_ID = PARTS + CONFIG_PART_COUNT,
    SWITCH_RELAY,
    SWITCH_FORMAT,
    WHAT,
    JACK,
    COMMENT,
    LANG,
    ELEMENTS,
    REGISTER = ELEMENTS + CIVIC_CORE_COUNT,
    POSITION = REGISTER + CIVIC_AUSTRIA_FIELD_COUNT,
    EXTENSIONS = POSITION + CIVIC_POSITION_PARTS,
    STANDING = SHEET_COLUMNS_MAX - 1,
};

// The rows of one location, or the row of one further binding.
typedef struct {
    const sheet_location *location;
    const sheet_binding *binding;
    const char *group; // The name that it is listed under.
    const char *order; // Within the group.
} entry;

typedef struct {
    const sheet_inventory *inventory;
    sheet_column_set columns;
    sheet_sink sink; // Empty in the first pass, which only learns the columns.
    sheet_cell row[SHEET_COLUMNS_MAX];
    base_bytes cells[SHEET_COLUMNS_MAX];
    char position[CIVIC_POSITION_PARTS][CIVIC_POSITION_TEXT_MAX];
    bool short_zip;
    bool used[SHEET_COLUMNS_MAX];
    const civic_element *extensions[SHEET_COLUMNS_MAX];
    size_t width;
    base_arena scratch;
} writer;

static const char *country_of(const writer *w, const sheet_location *location) {
    const char *country = NULL;
    while (location && !(country = civic_address_value(location->address, CIVIC_COUNTRY))) {
        location =
            location->parent ? sheet_inventory_location(w->inventory, location->parent) : NULL;
    }
    return country ? country : "";
}

// The first column for an extension at or after `from`. Their order and repeats are part of the
// address, so an extension gets another column where a row needs it later.
static size_t extension_column(writer *w, const civic_element *element, size_t from) {
    while (from < w->width && !civic_element_same(w->extensions[from], element)) {
        from++;
    }
    if (from == STANDING) {
        w->scratch.failed = true;
        return from - 1;
    }
    w->extensions[from] = element;
    w->width += from == w->width;
    return from;
}

static void set_values(writer *w, const sheet_location *location, const char *lang) {
    const char *country = country_of(w, location);
    const bool as_register = w->columns == SHEET_REGISTER_COLUMNS && strcmp(country, "AT") == 0;
    civic_austria_record record = {0};
    size_t next_extension = EXTENSIONS;
    for (size_t i = 0; i < location->address.count; i++) {
        const civic_field *field = &location->address.fields[i];
        if (!field->element->neutral && !civic_language_same(field->lang, lang)) {
            continue;
        }
        if (field->element->uri) {
            next_extension = extension_column(w, field->element, next_extension);
            w->cells[next_extension++] = base_bytes_of(field->value);
        } else if (!as_register || !civic_austria_split(&record, field->element, field->value)) {
            w->cells[ELEMENTS + (field->element - civic_elements)] = base_bytes_of(field->value);
        }
    }
    memcpy(&w->cells[REGISTER], record.values, sizeof record.values);
    for (civic_position_part part = 0; part < CIVIC_POSITION_PARTS; part++) {
        const char *text = civic_position_spell(location->position, part, w->position[part]);
        w->cells[POSITION + part] = base_bytes_of(text ? text : "");
    }
    w->cells[LANG] = base_bytes_of(lang);
    w->cells[PARENT] = base_bytes_of(location->parent ? location->parent : "");
    w->short_zip = civic_postcode_lost_zero(country, w->cells[ELEMENTS + CIVIC_PC]);
}

static base_bytes spell(writer *w, config_part part, base_bytes value) {
    BASE_BUFFER(text, CONFIG_VALUE_TEXT_MAX);
    config_part_format(&text, part, value);
    return base_bytes_of(
        part == CONFIG_DEFAULT ? "yes" : base_arena_string(&w->scratch, base_buffer_bytes(&text)));
}

static void set_remarks(writer *w, const char *label, const char *comment, uint8_t what) {
    w->cells[JACK] = base_bytes_of(label ? label : "");
    w->cells[COMMENT] = base_bytes_of(comment ? comment : "");
    if (what != CIVIC_WHAT_CLIENT) {
        w->cells[WHAT] = base_bytes_of(what == 0 ? "0" : "1");
    }
}

static size_t column_after(const writer *w, size_t column) {
    return column + 1 == w->width && column != STANDING ? STANDING : column + 1;
}

static void set_binding(writer *w, const sheet_binding *binding) {
    for (config_part part = 0; part < CONFIG_PART_COUNT; part++) {
        base_bytes value;
        if (config_selector_part(&binding->selector, part, &value)) {
            w->cells[PARTS + part] = spell(w, part, value);
        }
    }
    if (binding->selector.port.length == 0 &&
        config_switches_of(&w->inventory->switches, &binding->selector)) {
        w->cells[PARTS + CONFIG_PORT] = base_bytes_of("*");
    }
    set_remarks(w, binding->jack, binding->comment, binding->what);
    w->cells[STANDING] = base_bytes_of(binding->standing ? binding->standing : "");
}

// The empty port cell says that it is spare.
static void set_jack(writer *w, const sheet_jack *jack) {
    set_remarks(w, jack->label, jack->comment, jack->what);
    w->used[PARTS + CONFIG_PORT] = true;
    if (jack->patching == SHEET_UNPLACED) {
        w->cells[STANDING] = base_bytes_of("unplaced");
    } else if (w->columns == SHEET_EVERYDAY_COLUMNS) {
        w->cells[STANDING] = base_bytes_of("spare");
    }
}

bool sheet_put_csv(void *buffer, const sheet_cell cells[], size_t count) {
    base_buffer *out = buffer;
    for (size_t i = 0; i < count; i++) {
        BASE_BUFFER(cell, SHEET_CELL_MAX + 1);
        if (cells[i].is_text || (cells[i].stored.length == 0 && !cells[i].is_keyword &&
                                 sheet_cell_needs_guard(cells[i].text))) {
            base_buffer_byte(&cell, '\'');
        }
        base_buffer_put(&cell, cells[i].text);
        base_buffer_text(out, i > 0 ? "," : "");
        sheet_csv_put(out, base_buffer_bytes(&cell));
        out->failed |= cell.failed;
    }
    base_buffer_byte(out, '\n');
    return !out->failed;
}

static void finish_row(writer *w) {
    size_t count = 0;
    for (size_t column = 0; column <= STANDING; column = column_after(w, column)) {
        w->used[column] |= w->cells[column].length > 0;
        if (w->used[column]) {
            const bool is_degrees =
                column == POSITION + CIVIC_LATITUDE || column == POSITION + CIVIC_LONGITUDE;
            w->row[count++] =
                (sheet_cell){.text = w->cells[column],
                             .stored = is_degrees ? w->cells[column] : (base_bytes){0},
                             .is_text = (column == ELEMENTS + CIVIC_PC && w->short_zip) ||
                                        (column == ELEMENTS + CIVIC_HNO &&
                                         sheet_cell_has_thousands(w->cells[column])),
                             .is_keyword = column == STANDING};
        }
        w->cells[column].length = 0;
    }
    w->scratch.failed |= w->sink.put_row && !w->sink.put_row(w->sink.context, w->row, count);
    w->short_zip = false;
    base_arena_reset(&w->scratch);
}

static void write_row(writer *w, const entry *e, const char *lang) {
    const char *name = e->location ? e->location->name : e->binding->name;
    w->cells[NAME] = base_bytes_of(name ? name : "");
    if (e->location) {
        set_values(w, e->location, lang);
    }
    if (e->binding) {
        set_binding(w, e->binding);
    } else if (e->location->jack) {
        set_jack(w, e->location->jack);
    }
    finish_row(w);
}

// A row for each alias, and at least one.
static void write_switch(writer *w, const config_switch *device) {
    const config_alias *alias = device->aliases;
    do {
        w->cells[PARTS + CONFIG_SWITCH] = spell(w, CONFIG_SWITCH, device->name);
        w->cells[SWITCH_FORMAT] = base_bytes_of(config_switch_format(device));
        if (alias) {
            w->cells[alias->part == CONFIG_RELAY ? SWITCH_RELAY : SWITCH_ID] =
                spell(w, alias->part, alias->value);
            alias = alias->next;
        }
        finish_row(w);
    } while (alias);
}

static void write_entries(writer *w, const entry entries[], size_t count) {
    for (const config_switch *device = w->inventory->switches.first; device;
         device = device->next) {
        write_switch(w, device);
    }
    for (size_t i = 0; i < count; i++) {
        const entry *e = &entries[i];
        civic_address rest = e->location ? e->location->address : (civic_address){0};
        if (!civic_address_has_rendition(rest)) {
            write_row(w, e, "");
        }
        while (rest.count > 0) {
            const civic_address rendition = civic_address_take_language(&rest);
            if (civic_address_has_rendition(rendition)) {
                write_row(w, e, rendition.fields[0].lang);
            }
        }
    }
}

static const char *header_of(const writer *w, size_t column) {
    static const char *const plain[] = {
        [NAME] = "name", [PARENT] = "parent",

        [WHAT] = "what", [JACK] = "jack",     [COMMENT] = "note", [LANG] = "lang"};
    if (column == STANDING) {
        return "standing";
    }
    if (column >= EXTENSIONS) {
        return w->extensions[column]->name;
    }
    if (column >= POSITION) {
        return civic_position_names[column - POSITION];
    }
    if (column >= REGISTER) {
        return civic_austria_fields[column - REGISTER].name;
    }
    if (column >= ELEMENTS) {
        const civic_element *element = &civic_elements[column - ELEMENTS];
        return w->columns == SHEET_EVERYDAY_COLUMNS ? element->label : element->name;
    }
    if (column >= SWITCH_ID && column <= SWITCH_FORMAT) {
        return sheet_switch_headers[column - SWITCH_ID];
    }
    return plain[column] ? plain[column] : config_part_names[column - PARTS];
}

static void write_header(writer *w) {
    bool any_register = false;
    for (size_t column = REGISTER; column < POSITION; column++) {
        any_register |= w->used[column];
    }
    for (size_t column = 0; column <= STANDING; column = column_after(w, column)) {
        if (w->used[column] || (any_register && column >= REGISTER && column < POSITION)) {
            w->cells[column] = base_bytes_of(header_of(w, column));
        }
    }
    finish_row(w);
}

static int compare_entries(const void *left, const void *right) {
    const entry *a = left;
    const entry *b = right;
    const int by_group = strverscmp(a->group, b->group);
    return by_group != 0 ? by_group : strverscmp(a->order, b->order);
}

// Each named location comes first in its group, then its bindings, its nameless refinements and
// its jacks that are on no port.
static void list_entries(const sheet_inventory *inventory, base_buffer *entries,
                         base_arena *arena) {
    for (const sheet_location *location = inventory->locations; location;
         location = location->next) {
        if (location->name) {
            const entry e = {location, NULL, location->name, ""};
            base_buffer_put(entries, base_bytes_at(&e, sizeof e));
        }
    }
    for (const sheet_binding *binding = inventory->bindings; binding; binding = binding->next) {
        const sheet_location *nameless = binding->nameless;
        const char *group = nameless ? nameless->parent : binding->name;
        BASE_BUFFER(order, CONFIG_SELECTOR_TEXT_MAX);
        base_buffer_byte(&order, nameless ? 'b' : 'a');
        config_selector_format(&order, &binding->selector);
        const entry e = {nameless, binding, group ? group : "",
                         base_arena_string(arena, base_buffer_bytes(&order))};
        base_buffer_put(entries, base_bytes_at(&e, sizeof e));
    }
    for (const sheet_jack *jack = inventory->jacks; jack; jack = jack->next) {
        const sheet_location *own = &jack->location;
        BASE_BUFFER(order, SHEET_CELL_MAX + 32);
        base_buffer_printf(&order, "c%s %" PRIx64, jack->label,
                           civic_address_key(own->address, CIVIC_LEVEL_ROOM));
        const entry e = {own, NULL, own->parent ? own->parent : "",
                         base_arena_string(arena, base_buffer_bytes(&order))};
        base_buffer_put(entries, base_bytes_at(&e, sizeof e));
    }
}

bool sheet_write(sheet_sink sink, const sheet_inventory *inventory, sheet_column_set columns) {
    base_buffer list = {0};
    base_arena arena = {0};
    list_entries(inventory, &list, &arena);
    entry *entries = (entry *)list.data;
    const size_t count = list.length / sizeof *entries;
    writer w = {.inventory = inventory,
                .columns = columns,
                .used = {[NAME] = columns != SHEET_EVERYDAY_COLUMNS,
                         [PARENT] = columns != SHEET_EVERYDAY_COLUMNS,
                         [PARTS + CONFIG_PORT] = columns == SHEET_EVERYDAY_COLUMNS,
                         [STANDING] = columns == SHEET_EVERYDAY_COLUMNS},
                .width = EXTENSIONS};
    if (count > 0) {
        qsort(entries, count, sizeof *entries, compare_entries);
    }
    write_entries(&w, entries, count);
    w.sink = sink;
    write_header(&w);
    write_entries(&w, entries, count);
    const bool ok = !list.failed && !arena.failed && !w.scratch.failed;
    base_buffer_free(&list);
    base_arena_free(&arena);
    base_arena_free(&w.scratch);
    return ok;
}
