// SPDX-License-Identifier: MPL-2.0
#include "db/find/where.h"

#include "base/text.h"
#include "civic/rules/fields.h"
#include "db/find/standing.h"
#include "sheet/port_list.h"
#include "sheet/table.h"

#include <stdlib.h>

static bool same_text(const char *stored, const char *wanted) {
    BASE_BUFFER(a, 4 * SHEET_CELL_MAX);
    BASE_BUFFER(b, 4 * SHEET_CELL_MAX);
    base_text_fold(&a, base_bytes_of(stored ? stored : ""));
    base_text_fold(&b, base_bytes_of(wanted));
    return base_bytes_equal(base_buffer_bytes(&a), base_buffer_bytes(&b));
}

static bool has_element(const db_location *location, const sheet_assignment *c) {
    bool has_any = false;
    for (size_t i = 0; i < location->address.count; i++) {
        const civic_field *field = &location->address.fields[i];
        if (civic_element_same(field->element, c->column.element) &&
            (!c->lang || civic_language_same(field->lang, c->lang))) {
            if (same_text(field->value, c->value)) {
                return true;
            }
            has_any = true;
        }
    }
    return !has_any && !c->value[0];
}

static bool has_ancestor(const db_location *location, const char *name) {
    for (const db_location *above = location->parent; above; above = above->parent) {
        if (base_string_same(above->name, name)) {
            return true;
        }
    }
    return !location->parent && !name[0];
}

static bool has_position(const db_location *location, const sheet_assignment *c) {
    char storage[CIVIC_POSITION_TEXT_MAX];
    const char *own =
        civic_position_spell(&location->position, (civic_position_part)c->column.index, storage);
    if (!own || !c->value[0] || c->column.index == CIVIC_ELIN) {
        return same_text(own, c->value);
    }
    char *end;
    return strtod(own, NULL) == strtod(c->value, &end) && !*end;
}

static bool has_label(const db_binding *binding, base_bytes port) {
    uint8_t key[CONFIG_LABEL_KEY_MAX];
    return binding->key.length > 0
               ? base_bytes_equal(binding->key,
                                  config_format_key(binding->device->format, port, key))
               : base_bytes_equal(binding->selector.port, port);
}

bool db_binding_has_port(const db_binding *binding, base_bytes ports) {
    base_buffer labels = {0};
    bool has = has_label(binding, ports);
    if (!has && binding->key.length > 0) {
        sheet_port_list_expand(&labels, binding->device, ports, BASE_NOWHERE, &(base_findings){0});
    }
    for (base_bytes rest = base_buffer_bytes(&labels); !has && rest.length > 0;) {
        has = has_label(binding, base_bytes_take_until(&rest, '\0'));
    }
    base_buffer_free(&labels);
    return has;
}

static bool has_alias(const config_switch *device, config_part part, base_bytes value) {
    config_readings id;
    config_identifier_read(&id, CONFIG_SWITCH_ID, value);
    const base_bytes plain = part == CONFIG_SWITCH ? config_readings_plainest(&id) : value;
    for (const config_alias *alias = device->aliases; alias; alias = alias->next) {
        if (alias->part == part && base_bytes_equal(alias->value, plain)) {
            return true;
        }
    }
    return base_bytes_equal(config_switch_alias(device, part), plain);
}

bool db_binding_has_switch(const db_binding *binding, base_bytes name_or_id) {
    return binding->selector.scope == CONFIG_SWITCH &&
           (base_bytes_equal(binding->selector.value, name_or_id) ||
            (binding->device && has_alias(binding->device, CONFIG_SWITCH, name_or_id)));
}

// The part of a selector whose notation the column's values have; or CONFIG_PART_COUNT.
static config_part notation_of(const sheet_column *column) {
    if (column->kind == SHEET_COLUMN_PART) {
        return (config_part)column->index;
    }
    if (column->kind != SHEET_COLUMN_SWITCH || column->index == SHEET_SWITCH_FORMAT) {
        return CONFIG_PART_COUNT;
    }
    return column->index == SHEET_SWITCH_IDS ? CONFIG_SWITCH : CONFIG_RELAY;
}

static bool parse_value(base_buffer *out, const sheet_assignment *c, base_findings *findings) {
    const config_part part = notation_of(&c->column);
    return !c->value[0] || part >= CONFIG_DEFAULT ||
           config_part_parse(out, part, c->value, BASE_NOWHERE, findings);
}

static bool has_part(const db_binding *binding, const sheet_assignment *c, base_bytes wanted) {
    const config_part part = (config_part)c->column.index;
    base_bytes own;
    const bool has_any = config_selector_part(&binding->selector, part, &own);
    if (!has_any || !c->value[0]) {
        return !has_any && !c->value[0];
    }
    if (part == CONFIG_PORT) {
        return db_binding_has_port(binding, wanted);
    }
    if (part == CONFIG_SWITCH) {
        return db_binding_has_switch(binding, wanted);
    }
    return part == CONFIG_DEFAULT || base_bytes_equal(own, wanted);
}

static bool has_description(const config_switch *device, const sheet_assignment *c,
                            base_bytes wanted) {
    if (!device) {
        return !c->value[0];
    }
    return c->column.index == SHEET_SWITCH_FORMAT
               ? same_text(config_switch_format(device), c->value)
               : has_alias(device, notation_of(&c->column), wanted);
}

static bool binding_holds(const sheet_assignment *c, const db_binding *binding) {
    BASE_BUFFER(value, CONFIG_IDENTIFIER_MAX);
    parse_value(&value, c, &(base_findings){0});
    switch (c->column.kind) {
    case SHEET_COLUMN_JACK:
        return same_text(binding->jack, c->value);
    case SHEET_COLUMN_COMMENT:
        return same_text(binding->comment, c->value);
    case SHEET_COLUMN_STANDING:
        return same_text(db_standing_names[binding->standing], c->value);
    case SHEET_COLUMN_WHAT:
        return c->value[0] == '0' + binding->what && !c->value[1];
    case SHEET_COLUMN_SWITCH:
        return has_description(binding->device, c, base_buffer_bytes(&value));
    default:
        return has_part(binding, c, base_buffer_bytes(&value));
    }
}

static bool holds(const sheet_assignment *c, const db_location *location,
                  const db_binding *binding) {
    switch (c->column.kind) {
    case SHEET_COLUMN_NAME:
        return strcmp(location->name ? location->name : "", c->value) == 0;
    case SHEET_COLUMN_PARENT:
        return has_ancestor(location, c->value);
    case SHEET_COLUMN_LANG:
        return civic_address_has_language(location->address, c->value);
    case SHEET_COLUMN_ELEMENT:
        return has_element(location, c);
    case SHEET_COLUMN_POSITION:
        return has_position(location, c);
    default:
        return binding ? binding_holds(c, binding) : !c->value[0];
    }
}

bool db_where_holds(db_where where, const db_location *location, const db_binding *binding) {
    for (size_t i = 0; i < where.count; i++) {
        if (!holds(&where.conditions[i], location, binding)) {
            return false;
        }
    }
    return true;
}

bool db_where_check(db_where where, base_findings *findings) {
    bool ok = true;
    for (size_t i = 0; ok && i < where.count; i++) {
        const sheet_assignment *c = &where.conditions[i];
        BASE_BUFFER(value, CONFIG_IDENTIFIER_MAX);
        if (c->column.kind == SHEET_COLUMN_MASK || c->column.kind == SHEET_COLUMN_REGISTER) {
            return base_error(findings, BASE_NOWHERE,
                              "'%s' is only a part of a value; choose by the whole one, as "
                              "'kea-civic export' has it",
                              c->text);
        }
        if (c->column.kind == SHEET_COLUMN_STANDING && c->value[0] &&
            db_standing_named(c->value) == DB_NO_JACK) {
            return base_error(
                findings, BASE_NOWHERE,
                "'%s' names no standing; write served, coarse, dead, spare or unplaced", c->text);
        }
        ok = parse_value(&value, c, findings);
    }
    return ok;
}
