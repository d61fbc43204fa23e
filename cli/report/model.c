// SPDX-License-Identifier: MPL-2.0
#include "cli/report/model.h"

#include "base/file/json.h"
#include "base/tool/list.h"
#include "civic/payload.h"
#include "civic/rules/fields.h"
#include "civic/rules/lines.h"

static const char *keep(cli_report_model *model, base_bytes text) {
    return base_arena_string(&model->arena, text);
}

static const char *values_of(cli_report_model *model, civic_address address,
                             const civic_line *line) {
    BASE_BUFFER(text, CIVIC_LINE_MAX);
    for (size_t i = 0; i < line->count; i++) {
        const char *value = civic_address_value(address, line->ids[i]);
        if (value) {
            base_buffer_printf(&text, "%s%s", text.length > 0 ? ", " : "", value);
        }
    }
    return keep(model, base_buffer_bytes(&text));
}

typedef enum { SITE, INDOORS } address_part;

static void put_part(base_buffer *out, civic_address address, address_part part) {
    for (civic_address rest = address; rest.count > 0;) {
        const civic_address rendition = civic_address_take_language(&rest);
        const civic_field *ordered[CIVIC_FIELDS_MAX];
        const size_t count = civic_address_in_schema_order(rendition, ordered);
        const char *separator = civic_address_has_rendition(rendition) ? "\n" : "; ";
        for (size_t i = 0; i < count; i++) {
            const civic_element *element = ordered[i]->element;
            if ((element->level > CIVIC_LEVEL_BUILDING) == (part == INDOORS)) {
                base_buffer_printf(out, "%s%s %s", out->length > 0 ? separator : "",
                                   element->label[0] ? element->label : element->name,
                                   ordered[i]->value);
                separator = "; ";
            }
        }
    }
}

static void describe_place(cli_report_model *model, cli_report_row *row,
                           const db_location *location) {
    static const civic_element_id floor[] = {CIVIC_FLR};
    static const civic_element_id room[] = {CIVIC_UNIT, CIVIC_ROOM, CIVIC_SEAT, CIVIC_LOC};
    BASE_BUFFER(text, 4 * CIVIC_PAYLOAD_MAX);
    row->building = base_arena_text(&model->arena, civic_building_spell(&text, location->address));
    row->floor = values_of(model, location->address, &(civic_line){floor, BASE_COUNT(floor)});
    row->room = values_of(model, location->address, &(civic_line){room, BASE_COUNT(room)});
    text.length = 0;
    put_part(&text, location->address, INDOORS);
    row->indoors = keep(model, base_buffer_bytes(&text));
    text.length = 0;
    put_part(&text, location->address, SITE);
    for (civic_position_part part = 0; part < CIVIC_POSITION_PARTS; part++) {
        char value[CIVIC_POSITION_TEXT_MAX];
        if (civic_position_spell(&location->position, part, value)) {
            base_buffer_printf(&text, "; %s %s", civic_position_names[part], value);
        }
    }
    row->site = keep(model, base_buffer_bytes(&text));
}

static const char *target_of(cli_report_model *model, const config_selector *selector) {
    BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX);
    if (selector->scope != CONFIG_SWITCH && selector->scope != CONFIG_PORT) {
        base_buffer_printf(&text, "%s ", config_part_names[selector->scope]);
    }
    config_part_format(&text, selector->scope, selector->value);
    base_buffer_text(&text, selector->scope == CONFIG_PORT ? "any switch " : " ");
    config_part_format(&text, CONFIG_PORT, selector->port);
    base_buffer_text(&text, selector->scope == CONFIG_SWITCH && selector->port.length == 0
                                ? "(all other ports)"
                                : "");
    return keep(model, base_bytes_trim(base_buffer_bytes(&text)));
}

static bool add_location(void *context, const db_location *location, const db_binding bindings[],
                         size_t count) {
    cli_report_model *model = context;
    if (location->problem || count == 0) {
        return true;
    }
    cli_report_row row = {0};
    describe_place(model, &row, location);
    for (const db_binding *binding = bindings; binding < bindings + count; binding++) {
        if (binding->problem) {
            continue;
        }
        const bool is_live = binding->standing == DB_SERVED || binding->standing == DB_COARSE;
        const bool can_match =
            binding->standing != DB_DEAD && !(binding->device && binding->device->problem);
        row.standing = binding->standing;
        row.is_counted = db_census_add(&model->jacks, location, binding);
        row.evidence = is_live ? cli_report_evidence(model, binding, location->address) : 0;
        row.target = db_is_off_port(binding) ? "" : target_of(model, &binding->selector);
        row.jack = keep(model, base_bytes_of(binding->jack));
        row.comment = keep(model, base_bytes_of(binding->comment));
        row.device = can_match ? binding->device : NULL;
        row.label = keep(model, binding->selector.port);
        BASE_LIST_ADD(&model->rows, row);
    }
    return true;
}

bool cli_report_add_bindings(cli_report_model *model, db_store *store) {
    return db_scan_jacks(store, &model->switches, add_location, model);
}

// The building of each described switch's first binding, by the switch's number; else NULL.
static const char **buildings_of_switches(cli_report_model *model) {
    const char **buildings =
        base_arena_zeroed(&model->arena, model->switches.count + 1, sizeof *buildings);
    BASE_LIST_EACH (const cli_report_row, row, &model->rows) {
        if (buildings && row->device && !buildings[row->device->number]) {
            buildings[row->device->number] = row->building;
        }
    }
    return buildings;
}

void cli_report_add_unmatched(cli_report_model *model, const json_t *ports) {
    const char **buildings = buildings_of_switches(model);
    for (size_t i = 0; buildings && i < json_array_size(ports); i++) {
        const json_t *port = json_array_get(ports, i);
        const bool is_misfit = json_is_true(json_object_get(port, "misfit"));
        const char *label = base_json_text(port, "port", "");
        BASE_BUFFER(name, CONFIG_IDENTIFIER_MAX);
        BASE_BUFFER(comment, 128);
        base_findings quiet = {0};
        config_part_parse(&name, CONFIG_SWITCH, base_json_text(port, "switch", ""), BASE_NOWHERE,
                          &quiet);
        base_buffer_printf(&comment, "%slast seen %.20s",
                           is_misfit ? "does not fit the switch's format; " : "",
                           base_json_text(port, "last-seen", ""));
        const config_switch *device =
            config_switches_named(&model->switches, base_buffer_bytes(&name));
        const bool is_labelled = json_object_get(port, "switch-format") && !is_misfit;
        const cli_report_row row = {
            .is_unbound = true,
            .is_counted = true,
            .evidence = model->last_pass != 0 ? 1U << CLI_HEARD : 0,
            .building = device && buildings[device->number] ? buildings[device->number] : "",
            .floor = "",
            .room = "",
            .site = "",
            .indoors = keep(model, base_bytes_of(base_json_text(port, "location", ""))),
            .target = keep(model, base_bytes_of(base_json_text(port, "selector", ""))),
            .jack = "",
            .comment = keep(model, base_buffer_bytes(&comment)),
            .device = is_labelled ? device : NULL,
            .label = keep(model, base_bytes_of(label))};
        BASE_LIST_ADD(&model->rows, row);
        model->unbound_count++;
    }
}

void cli_report_free(cli_report_model *model) {
    base_buffer_free(&model->rows);
    db_census_free(&model->jacks);
    config_switches_free(&model->switches);
    json_decref(model->findings);
    json_decref(model->doubts);
    base_map_free(&model->evidence);
    base_arena_free(&model->arena);
}
