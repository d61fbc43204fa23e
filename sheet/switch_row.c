// SPDX-License-Identifier: MPL-2.0
#include "sheet/switch_row.h"

#include "sheet/row_check.h"

bool sheet_switch_cells_any(const sheet_switch_cells *cells) {
    return cells->texts[SHEET_SWITCH_IDS] || cells->texts[SHEET_SWITCH_RELAYS] ||
           cells->texts[SHEET_SWITCH_FORMAT];
}

bool sheet_switch_cells_exist(const sheet_switch_cells *cells) {
    return cells->columns[SHEET_SWITCH_IDS] || cells->columns[SHEET_SWITCH_RELAYS] ||
           cells->columns[SHEET_SWITCH_FORMAT];
}

static void read_alias(config_switches *switches, config_switch *device, config_part part,
                       const char *text, base_origin origin, base_findings *findings) {
    BASE_BUFFER(value, CONFIG_IDENTIFIER_MAX);
    if (!config_part_parse(&value, part, text, origin, findings)) {
        return;
    }
    if (part == CONFIG_RELAY) {
        const config_prefix relay = config_prefix_from_key(base_buffer_bytes(&value));
        if (config_prefix_is_zero(&relay)) {
            base_error(findings, origin,
                       "every switch that only snoops has the relay %s; give this one a switch-id",
                       text);
            return;
        }
    }
    sheet_selector_check(&(config_selector){.scope = part, .value = base_buffer_bytes(&value)},
                         origin, findings);
    config_switches_add_alias(switches, device, part, base_buffer_bytes(&value));
}

static void read_format(config_switches *switches, config_switch *device, const char *text,
                        base_origin origin, base_findings *findings) {
    const config_builtin_format *known = config_builtin_format_named(text);
    text = known ? known->name : text;
    if (!device->format_text) {
        device->format_text = base_arena_string(&switches->arena, base_bytes_of(text));
        device->origin = origin;
        device->origin.column = 0;
    } else if (strcmp(text, device->format_text) != 0) {
        base_error(findings, origin,
                   "the switch has the format '%s' at %s:%u; give it one, with ' | ' between "
                   "several patterns",
                   device->format_text, device->origin.file, device->origin.line);
    }
}

void sheet_switch_row_read(config_switches *switches, const sheet_switch_cells *cells,
                           const config_parts *parts, base_origin origin, base_findings *findings) {
    BASE_BUFFER(name, CONFIG_IDENTIFIER_MAX);
    if (!parts->texts[CONFIG_SWITCH]) {
        base_error(findings, origin,
                   "the row describes a switch, but does not say which; put its name into the "
                   "column 'switch'");
        return;
    }
    config_switch *device =
        config_part_parse(&name, CONFIG_SWITCH, parts->texts[CONFIG_SWITCH], origin, findings)
            ? config_switches_add(switches, base_buffer_bytes(&name), origin)
            : NULL;
    for (config_switch_column i = 0; device && i < SHEET_SWITCH_COLUMN_COUNT; i++) {
        origin.column = cells->columns[i];
        device->stated |= origin.column > 0 ? 1U << i : 0;
        if (cells->texts[i] && i == SHEET_SWITCH_FORMAT) {
            read_format(switches, device, cells->texts[i], origin, findings);
        } else if (cells->texts[i]) {
            read_alias(switches, device, i == SHEET_SWITCH_IDS ? CONFIG_SWITCH : CONFIG_RELAY,
                       cells->texts[i], origin, findings);
        }
    }
    if (switches->arena.failed) {
        base_out_of_memory(findings);
    }
}
