// SPDX-License-Identifier: MPL-2.0
#include "sheet/jacks.h"

#include "base/text.h"
#include "base/tool/list.h"
#include "civic/rules/fields.h"

typedef struct {
    sheet_row row;
    config_selector selector;
} deferred_row;

base_bytes sheet_jack_key(base_buffer *out, const char *parent, civic_address address,
                          const char *label) {
    base_buffer_text(out, parent ? parent : "");
    base_buffer_byte(out, '\0');
    if (!parent) {
        const uint64_t building = civic_address_key(address, CIVIC_LEVEL_BUILDING);
        base_buffer_put(out, base_bytes_at(&building, sizeof building));
    }
    base_text_fold(out, base_bytes_of(label));
    return base_buffer_bytes(out);
}

bool sheet_label_is_distinct(const char *label) {
    return strlen(label) > 1 && strpbrk(label, "0123456789");
}

// A sheet of patching may have the closet's floor in each row, also in that of a spare jack.
static bool gives_room(const sheet_row *row) {
    if (row->patching != SHEET_PORT_UNSAID) {
        return !row->lacks_room_column && civic_address_level(row->address) >= CIVIC_LEVEL_PART;
    }
    return !row->lacks_room_column || row->address.count > 0 ||
           !civic_position_is_empty(&row->position);
}

static void take_place(sheet_inventory *inventory, sheet_jack *jack, const sheet_row *row) {
    jack->location = sheet_location_of(inventory, row);
    jack->location.jack = jack;
    jack->has_room = gives_room(row);
}

static void start_jack(sheet_inventory *inventory, sheet_jack *jack, const sheet_row *row) {
    *jack = (sheet_jack){
        .label = row->jack, .comment = row->comment, .what = row->what, .patching = row->patching};
    take_place(inventory, jack, row);
    *(inventory->last_jack ? &inventory->last_jack->next : &inventory->jacks) = jack;
    inventory->last_jack = jack;
}

sheet_jack *sheet_jacks_append(sheet_inventory *inventory, const sheet_row *row) {
    sheet_jack *jack = base_arena_alloc(&inventory->arena, sizeof *jack);
    if (jack) {
        start_jack(inventory, jack, row);
    }
    return jack;
}

static void merge_row(sheet_inventory *inventory, sheet_jack *jack, const sheet_row *row,
                      base_findings *findings) {
    sheet_location *location = &jack->location;
    if (row->patching != SHEET_PORT_UNSAID) {
        jack->patching = row->patching;
    }
    if (!jack->comment || (!jack->comment[0] && row->comment)) {
        jack->comment = row->comment;
    }
    if (!gives_room(row)) {
        return;
    }
    if (!jack->has_room) {
        take_place(inventory, jack, row);
        return;
    }
    location->faulty |= row->faulty;
    if (!location->faulty && !sheet_location_merge(inventory, location, row)) {
        base_error(findings, row->origin,
                   "'jack %s%s%s' is also defined at %.500s:%u, with other values; give each jack "
                   "its own label, as with --join 'jack={Closet}-{Jack}', or for a translation "
                   "give each row its own lang",
                   jack->label, row->parent ? " of " : "", row->parent ? row->parent : "",
                   location->origin.file, location->origin.line);
    }
}

void sheet_jacks_add(sheet_inventory *inventory, const sheet_row *row, base_findings *findings) {
    BASE_BUFFER(key, SHEET_JACK_KEY_MAX);
    bool is_new = false;
    sheet_jack *jack = base_map_put(&inventory->by_jack,
                                    sheet_jack_key(&key, row->parent, row->address, row->jack),
                                    sizeof *jack, &is_new);
    if (!jack) {
        inventory->arena.failed = true;
    } else if (is_new) {
        start_jack(inventory, jack, row);
    } else {
        merge_row(inventory, jack, row, findings);
    }
}

void sheet_jacks_defer(sheet_inventory *inventory, const sheet_row *row) {
    deferred_row kept = {*row, *row->selector};
    kept.row.address = civic_address_copy(row->address, &inventory->arena);
    BASE_LIST_ADD(&inventory->deferred_jacks, kept);
    inventory->arena.failed |= inventory->deferred_jacks.failed;
}

static void list_switches_with_ports(sheet_inventory *inventory, base_map *names) {
    for (const sheet_binding *binding = inventory->bindings; binding; binding = binding->next) {
        if (binding->selector.scope == CONFIG_SWITCH && binding->selector.port.length > 0) {
            inventory->arena.failed |= !base_map_put(names, binding->selector.value, 1, NULL);
        }
    }
}

void sheet_jacks_add_deferred(sheet_inventory *inventory, const config_switches *switches,
                              base_findings *findings) {
    base_map with_ports = {0};
    if (inventory->deferred_jacks.length > 0) {
        list_switches_with_ports(inventory, &with_ports);
    }
    BASE_LIST_EACH (deferred_row, kept, &inventory->deferred_jacks) {
        const config_switch *device = config_switches_of(switches, &kept->selector);
        const bool has_ports = base_map_get(&with_ports, kept->selector.value) ||
                               (device && !(device->format && device->format->gives_mac));
        if (has_ports || kept->row.address.count == 0) {
            kept->row.selector = NULL;
            sheet_jacks_add(inventory, &kept->row, findings);
        } else {
            kept->row.selector = &kept->selector;
            sheet_inventory_add(inventory, &kept->row, findings);
        }
    }
    base_map_free(&with_ports);
    base_buffer_free(&inventory->deferred_jacks);
}
