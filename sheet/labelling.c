// SPDX-License-Identifier: MPL-2.0
#include "sheet/labelling.h"

#include "base/text.h"
#include "sheet/jacks.h"
#include "sheet/port_list.h"
#include "sheet/row_check.h"
#include "sheet/switch_name.h"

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
    sheet_port_check_remark(binding->selector.port, binding->origin, l->findings);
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
    sheet_check_folded_name(l->inventory, selector, binding->origin, l->findings);
    sheet_selector_check(selector, binding->origin, l->findings);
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
    sheet_jacks_add_deferred(inventory, switches, findings);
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
    sheet_inventory_drop_withdrawn(inventory);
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
