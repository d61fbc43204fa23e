// SPDX-License-Identifier: MPL-2.0
#include "cli/report/model.h"

#include "base/file/json.h"
#include "base/tool/list.h"
#include "civic/payload.h"
#include "civic/rules/fields.h"
#include "cli/output/display.h"
#include "config/identify/formats.h"
#include "db/scan.h"
#include "sheet/jacks.h"
#include "sheet/port_list.h"
#include "sheet/switch_name.h"

#include <xxhash.h>

static const char *keep(cli_report_model *model, base_bytes text) {
    return base_arena_string(&model->arena, text);
}

// The values of these elements that the address has, with `separator` between them.
static void put_values(base_buffer *out, civic_address address, const civic_element_id ids[],
                       size_t count, const char *separator) {
    for (size_t i = 0; i < count; i++) {
        const char *value = civic_address_value(address, ids[i]);
        if (value) {
            base_buffer_printf(out, "%s%s", out->length > 0 ? separator : "", value);
        }
    }
}

static const char *joined(cli_report_model *model, civic_address address,
                          const civic_element_id ids[], size_t count, const char *separator) {
    BASE_BUFFER(text, CIVIC_PAYLOAD_MAX);
    put_values(&text, address, ids, count, separator);
    return keep(model, base_buffer_bytes(&text));
}

static const char *building_of(cli_report_model *model, civic_address address) {
    static const civic_element_id street[] = {
        CIVIC_PRM, CIVIC_PRD,   CIVIC_STP,  CIVIC_STPS,    CIVIC_RD,  CIVIC_STS, CIVIC_POD,
        CIVIC_POM, CIVIC_RDSEC, CIVIC_RDBR, CIVIC_RDSUBBR, CIVIC_HNP, CIVIC_HNO, CIVIC_HNS};
    static const civic_element_id without_street[] = {CIVIC_LMK, CIVIC_A6, CIVIC_A5, CIVIC_PC};
    static const civic_element_id town[] = {CIVIC_A4, CIVIC_A3, CIVIC_A1, CIVIC_COUNTRY};
    BASE_BUFFER(text, CIVIC_PAYLOAD_MAX);
    const char *road = joined(model, address, street, BASE_COUNT(street), " ");
    put_values(&text, address, (const civic_element_id[]){CIVIC_BLD}, 1, "");
    if (road[0]) {
        base_buffer_printf(&text, "%s%s", text.length > 0 ? ", " : "", road);
    } else {
        put_values(&text, address, without_street, BASE_COUNT(without_street), ", ");
    }
    put_values(&text, address, town, BASE_COUNT(town), ", ");
    return keep(model, base_buffer_bytes(&text));
}

// A LOC that comes with the building's street, such as "Rear entrance", is no room.
static const char *room_of(cli_report_model *model, const db_location *location) {
    static const civic_element_id ids[] = {CIVIC_UNIT, CIVIC_ROOM, CIVIC_SEAT, CIVIC_LOC};
    const db_location *giver = location;
    while (giver && !civic_address_value(giver->own, CIVIC_LOC)) {
        giver = giver->parent;
    }
    const bool is_buildings =
        giver && giver != location && civic_address_value(giver->own, CIVIC_RD);
    return joined(model, location->address, ids, BASE_COUNT(ids) - (is_buildings ? 1 : 0), ", ");
}

static const char *whole_address(cli_report_model *model, const db_location *location) {
    BASE_BUFFER(text, 4 * CIVIC_PAYLOAD_MAX);
    for (civic_address rest = location->address; rest.count > 0;) {
        const civic_address rendition = civic_address_take_language(&rest);
        const civic_field *ordered[CIVIC_FIELDS_MAX];
        const size_t count = civic_address_in_schema_order(rendition, ordered);
        for (size_t i = 0; i < count; i++) {
            const civic_element *element = ordered[i]->element;
            base_buffer_printf(&text, "%s%s %s", i > 0 ? "; " : "",
                               element->label[0] ? element->label : element->name,
                               ordered[i]->value);
        }
        if (rest.count > 0) {
            base_buffer_text(&text, civic_address_has_rendition(rendition) ? "\n" : "; ");
        }
    }
    for (civic_position_part part = 0; part < CIVIC_POSITION_PARTS; part++) {
        char value[CIVIC_POSITION_TEXT_MAX];
        if (civic_position_spell(&location->position, part, value)) {
            base_buffer_printf(&text, "; %s %s", civic_position_names[part], value);
        }
    }
    return keep(model, base_buffer_bytes(&text));
}

static void add_row(cli_report_model *model, const cli_report_row *row) {
    model->jacks[row->coverage] += row->is_jack;
    base_buffer_put(&model->rows, base_bytes_at(row, sizeof *row));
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

static bool can_match(const cli_report_model *model, const db_binding *binding) {
    const config_selector *selector = &binding->selector;
    if (binding->device) {
        return config_switch_has_type_of(binding->device, selector->port);
    }
    return !sheet_port_list_kind(selector->port) &&
           !(selector->scope == CONFIG_SWITCH &&
             sheet_switches_near(&model->switches, selector->value));
}

static bool add_location(void *context, const db_location *location, const db_binding bindings[],
                         size_t count) {
    cli_report_model *model = context;
    if (location->problem || count == 0) {
        return true;
    }
    cli_report_row row = {
        .building = building_of(model, location->address),
        .floor = joined(model, location->address, (const civic_element_id[]){CIVIC_FLR}, 1, ""),
        .room = room_of(model, location),
        .address = whole_address(model, location)};
    row.coverage = row.room[0] ? CLI_HAS_ROOM : CLI_HAS_BUILDING;
    for (const db_binding *binding = bindings; binding < bindings + count; binding++) {
        if (!binding->problem && !(binding->device && binding->device->problem)) {
            const bool is_whole_switch = binding->selector.scope == CONFIG_SWITCH && row.room[0];
            row.is_dead = !can_match(model, binding);
            row.is_jack = !row.is_dead && (binding->selector.port.length > 0 || is_whole_switch);
            row.evidence = row.is_jack ? cli_report_evidence(model, binding, location->address) : 0;
            row.target = target_of(model, &binding->selector);
            row.jack = keep(model, base_bytes_of(binding->jack));
            row.comment = keep(model, base_bytes_of(binding->comment));
            row.device = row.is_dead ? NULL : binding->device;
            row.label = keep(model, binding->selector.port);
            add_row(model, &row);
        }
    }
    return true;
}

// Returns whether the row is the first with its label and address.
static bool claim_label(cli_report_model *model, base_map *seen, const cli_report_row *row) {
    const uint64_t key = XXH3_64bits_withSeed(row->jack, strlen(row->jack),
                                              XXH3_64bits(row->address, strlen(row->address)));
    bool is_first = true;
    model->arena.failed |= !base_map_put(seen, base_bytes_at(&key, sizeof key), 1, &is_first);
    return is_first;
}

// Without a format, one jack needs a binding for each VLAN and family. Its label shows that.
static void count_labels_once(cli_report_model *model) {
    base_map seen = {0};
    BASE_LIST_EACH (const cli_report_row, row, &model->rows) {
        if (row->is_jack && sheet_label_is_key(row->jack) && row->device) {
            claim_label(model, &seen, row);
        }
    }
    BASE_LIST_EACH (cli_report_row, row, &model->rows) {
        if (row->is_jack && sheet_label_is_key(row->jack) && !row->device &&
            !claim_label(model, &seen, row)) {
            row->is_jack = false;
            model->jacks[row->coverage]--;
        }
    }
    base_map_free(&seen);
}

bool cli_report_add_bindings(cli_report_model *model, db_store *store) {
    const bool ok = db_scan(store, &model->switches, add_location, model);
    count_labels_once(model);
    return ok;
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
        add_row(
            model,
            &(cli_report_row){
                .coverage = CLI_SEEN_UNBOUND,
                .is_jack = true,
                .evidence = model->last_pass != 0 ? 1U << CLI_HEARD : 0,
                .building = device && buildings[device->number] ? buildings[device->number] : "",
                .floor = "",
                .room = "",
                .address = keep(model, base_bytes_of(base_json_text(port, "location", ""))),
                .target = keep(model, base_bytes_of(base_json_text(port, "selector", ""))),
                .jack = "",
                .comment = keep(model, base_buffer_bytes(&comment)),
                .device = is_labelled ? device : NULL,
                .label = keep(model, base_bytes_of(label))});
    }
}

void cli_report_free(cli_report_model *model) {
    base_buffer_free(&model->rows);
    config_switches_free(&model->switches);
    json_decref(model->findings);
    json_decref(model->doubts);
    base_map_free(&model->evidence);
    base_arena_free(&model->arena);
}
