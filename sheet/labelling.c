// SPDX-License-Identifier: MPL-2.0
#include "sheet/labelling.h"

#include "base/text.h"
#include "sheet/port_list.h"
#include "sheet/row_check.h"

#include <ctype.h>

typedef struct {
    sheet_inventory *inventory;
    const config_switches *switches;
    base_findings *findings;
    base_map undescribed;
    base_buffer labels;
    base_buffer rows; // Of postponed: what takes the place of withdrawn bindings.
} labelling;

typedef struct {
    const sheet_binding *binding;
    const char *label;
} postponed;

const char *sheet_inventory_spelling(const sheet_inventory *inventory, const config_switch *device,
                                     base_bytes key) {
    uint8_t storage[CONFIG_JACK_KEY_MAX];
    const char **spelling =
        base_map_get(&inventory->by_label, config_jack_key(device, key, storage));
    return spelling ? *spelling : NULL;
}

bool sheet_labels_differ(const config_switch *device, base_bytes a, base_bytes b) {
    const config_layout *typed = device->format;
    while (typed && typed->type.length == 0) {
        typed = typed->next;
    }
    return typed && !config_label_same(a, b);
}

bool sheet_labels_same(const config_switch *device, base_bytes a, base_bytes b) {
    uint8_t storage[2][CONFIG_LABEL_KEY_MAX];
    const base_bytes key = config_format_key(device->format, a, storage[0]);
    return key.length > 0 &&
           base_bytes_equal(key, config_format_key(device->format, b, storage[1])) &&
           !sheet_labels_differ(device, a, b);
}

bool sheet_report_same_bytes(const config_switch *device, const char *label, const char *other,
                             base_origin origin, base_findings *findings) {
    return base_error(
        findings, origin,
        "in the format '%s', the ports %s and %s send the same bytes, so they cannot "
        "be told apart; bind only one of them, or let the switch send its ports' names",
        config_switch_format(device), label, other);
}

void sheet_check_switch_name(const config_switches *switches, const config_selector *selector,
                             base_map *seen, base_origin origin, base_findings *findings) {
    const base_bytes name = selector->value;
    bool is_new = false;
    if (selector->scope == CONFIG_SWITCH && switches->count > 0) {
        base_map_put(seen, name, 1, &is_new);
    }
    const config_switch *device = is_new ? sheet_switches_near(switches, name) : NULL;
    if (device) {
        base_warning(findings, origin,
                     "switch '%.*s' is not described, so its ports match nothing, but '%.*s' is; "
                     "write it in the "
                     "same letter case and domain, or give --fold-names",
                     (int)name.length, (const char *)name.data, (int)device->name.length,
                     (const char *)device->name.data);
    }
}

// The first spelling of this port in the inventory; NULL after an error.
static const char *settle_spelling(labelling *l, const config_switch *device, const char *label,
                                   base_origin origin) {
    uint8_t key[CONFIG_LABEL_KEY_MAX];
    uint8_t storage[CONFIG_JACK_KEY_MAX];
    const char **first = base_map_put(
        &l->inventory->by_label,
        config_jack_key(device, config_format_key(device->format, base_bytes_of(label), key),
                        storage),
        sizeof *first, NULL);
    if (!first) {
        l->rows.failed = true;
        return NULL;
    }
    if (!*first) {
        *first = base_arena_string(&l->inventory->arena, base_bytes_of(label));
    }
    return sheet_labels_differ(device, base_bytes_of(label), base_bytes_of(*first)) &&
                   !sheet_report_same_bytes(device, label, *first, origin, l->findings)
               ? NULL
               : *first;
}

static void label_binding(labelling *l, sheet_binding *binding, const config_switch *device) {
    l->labels.length = 0;
    binding->is_withdrawn = true;
    if (!sheet_port_list_expand(&l->labels, device, binding->selector.port, binding->origin,
                                l->findings)) {
        return;
    }
    for (base_bytes rest = base_buffer_bytes(&l->labels); rest.length > 0;) {
        const char *label = (const char *)base_bytes_take_until(&rest, '\0').data;
        const postponed row = {binding, settle_spelling(l, device, label, binding->origin)};
        if (row.label && base_bytes_equal(base_bytes_of(row.label), binding->selector.port)) {
            binding->is_withdrawn = false;
        } else if (row.label) {
            base_buffer_put(&l->rows, base_bytes_at(&row, sizeof row));
        }
    }
}

static void check_undescribed(labelling *l, const sheet_binding *binding) {
    const config_selector *selector = &binding->selector;
    sheet_check_switch_name(l->switches, selector, &l->undescribed, binding->origin, l->findings);
    sheet_selector_check(selector, binding->origin, l->findings);
}

static void unlink_withdrawn(sheet_inventory *inventory) {
    inventory->last_binding = NULL;
    for (sheet_binding **at = &inventory->bindings; *at;) {
        if ((*at)->is_withdrawn) {
            *at = (*at)->next;
        } else {
            inventory->last_binding = *at;
            at = &(*at)->next;
        }
    }
    inventory->last_location = NULL;
    for (sheet_location **at = &inventory->locations; *at;) {
        if ((*at)->binding && (*at)->binding->is_withdrawn) {
            *at = (*at)->next;
            inventory->location_count--;
        } else {
            inventory->last_location = *at;
            at = &(*at)->next;
        }
    }
}

static void check_size(sheet_inventory *inventory, const config_switches *switches,
                       base_findings *findings) {
    size_t count = 0;
    for (const sheet_binding *binding = inventory->bindings; binding && !inventory->is_too_large;
         binding = binding->next) {
        count += config_switches_of(switches, &binding->selector)
                     ? sheet_port_list_count(binding->selector.port)
                     : 1;
        if (count > SHEET_BINDINGS_MAX) {
            inventory->is_too_large = true;
            sheet_report_too_many(binding->origin, findings);
        }
    }
}

void sheet_inventory_label(sheet_inventory *inventory, const config_switches *switches,
                           base_findings *findings) {
    labelling l = {.inventory = inventory, .switches = switches, .findings = findings};
    check_size(inventory, switches, findings);
    if (inventory->is_too_large) {
        return;
    }
    for (sheet_binding *binding = inventory->bindings; binding; binding = binding->next) {
        const config_switch *device = config_switches_of(switches, &binding->selector);
        if (!device) {
            check_undescribed(&l, binding);
        } else if (device->format && binding->selector.port.length > 0) {
            label_binding(&l, binding, device);
        }
    }
    unlink_withdrawn(inventory);
    const postponed *rows = (const postponed *)l.rows.data;
    for (size_t i = 0; i < l.rows.length / sizeof *rows && !inventory->arena.failed; i++) {
        const config_selector selector = {CONFIG_SWITCH, rows[i].binding->selector.value,
                                          base_bytes_of(rows[i].label)};
        sheet_row row = sheet_binding_row(rows[i].binding);
        row.selector = &selector;
        sheet_inventory_add(inventory, &row, findings);
    }
    inventory->arena.failed |= l.rows.failed;
    base_map_free(&l.undescribed);
    base_buffer_free(&l.labels);
    base_buffer_free(&l.rows);
}

// The name without its domain. An address, and bytes that are no text, have none.
static base_bytes host_of(base_bytes name) {
    uint8_t mac[CONFIG_MAC_SIZE + 1];
    base_bytes rest = name;
    const base_bytes host = base_bytes_take_until(&rest, '.');
    const bool has_domain = host.length > 0 && rest.length > 0 &&
                            isalpha(name.data[name.length - 1]) &&
                            !memchr(rest.data, '/', rest.length) && !config_mac_read(name, mac);
    return has_domain ? host : name;
}

static bool are_near(base_bytes a, base_bytes b) {
    const base_bytes first = host_of(a);
    const base_bytes second = host_of(b);
    return base_text_is_printable(a) && base_text_is_printable(b) &&
           first.length == second.length &&
           strncasecmp((const char *)first.data, (const char *)second.data, first.length) == 0;
}

const config_switch *sheet_switches_near(const config_switches *switches, base_bytes name) {
    config_readings id;
    config_identifier_read(&id, CONFIG_SWITCH_ID, name);
    if (config_switches_named(switches, name) || config_switches_by_id(switches, &id)) {
        return NULL;
    }
    const config_switch *device = switches->first;
    while (device && !are_near(device->name, name)) {
        device = device->next;
    }
    return device;
}

const char *sheet_switch_name_fold(const config_switches *described, const char *name,
                                   base_arena *arena) {
    const base_bytes given = base_bytes_of(name);
    const config_switch *device = described ? described->first : NULL;
    while (device && !are_near(device->name, given)) {
        device = device->next;
    }
    BASE_BUFFER(folded, 2 * SHEET_CELL_MAX);
    if (device) {
        config_part_format(&folded, CONFIG_SWITCH, device->name);
    } else {
        base_text_fold(&folded, host_of(given));
    }
    return base_arena_string(arena, base_buffer_bytes(&folded));
}
