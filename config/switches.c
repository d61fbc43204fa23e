// SPDX-License-Identifier: MPL-2.0
#include "config/switches.h"

#include "base/text.h"

#include <arpa/inet.h>

static base_bytes keep(config_switches *switches, base_bytes bytes) {
    const char *kept = base_arena_string(&switches->arena, bytes);
    return base_bytes_at(kept, switches->arena.failed ? 0 : bytes.length);
}

config_switch *config_switches_add(config_switches *switches, base_bytes name, base_origin origin) {
    bool added;
    config_switch *device = base_map_put(&switches->by_name, name, sizeof *device, &added);
    switches->arena.failed |= !device;
    if (device && added) {
        *device = (config_switch){
            .name = keep(switches, name), .number = switches->count++, .origin = origin};
        *(switches->last ? &switches->last->next : &switches->first) = device;
        switches->last = device;
    }
    return device;
}

// Some switches count the NUL that ends their name.
static base_bytes without_nul(base_bytes id) {
    return base_bytes_at(id.data, id.length - (id.length > 1 && id.data[id.length - 1] == 0));
}

void config_switches_add_alias(config_switches *switches, config_switch *device, config_part part,
                               base_bytes value) {
    config_readings readings;
    if (part == CONFIG_SWITCH) {
        config_identifier_read(&readings, CONFIG_SWITCH_ID, value);
        value = readings.count > 0 ? readings.readings[readings.plainest] : value;
    }
    config_alias **end = &device->aliases;
    for (; *end; end = &(*end)->next) {
        if ((*end)->part == part && base_bytes_equal((*end)->value, value)) {
            return;
        }
    }
    if ((*end = base_arena_alloc(&switches->arena, sizeof **end))) {
        **end = (config_alias){NULL, part, keep(switches, value)};
    }
}

static void report_clash(config_switches *switches, config_switch *device,
                         const config_switch *other, const config_alias *alias) {
    BASE_BUFFER(text, 2 * CONFIG_VALUE_TEXT_MAX + 256);
    base_buffer_text(&text, alias->part == CONFIG_RELAY ? "its switch-relay " : "its switch-id ");
    config_part_format(&text, alias->part, alias->value);
    base_buffer_text(&text, " is also that of ");
    config_part_format(&text, CONFIG_SWITCH, other->name);
    base_buffer_text(&text, ", so their packets cannot be told apart; give each a switch-id of its "
                            "own, and a switch-relay only to one that sends none");
    if (!device->problem) {
        device->problem = base_arena_string(&switches->arena, base_buffer_bytes(&text));
    }
}

static void claim(config_switches *switches, config_switch *device, const config_alias *alias,
                  base_bytes key) {
    base_map *map = alias->part == CONFIG_RELAY ? &switches->by_relay : &switches->by_id;
    config_switch **owner = base_map_put(map, key, sizeof(config_switch *), NULL);
    if (!owner) {
        switches->arena.failed = true;
    } else if (!*owner) {
        *owner = device;
    } else if (*owner != device) {
        report_clash(switches, device, *owner, alias);
        report_clash(switches, *owner, device, alias);
    }
}

static void index_alias(config_switches *switches, config_switch *device,
                        const config_alias *alias) {
    claim(switches, device, alias, alias->value);
    switches->has_relays |= alias->part == CONFIG_RELAY;
    // An address may come as text or as its four bytes. Kept values end with a NUL.
    uint8_t address[CONFIG_IPV4_SIZE];
    if (alias->part == CONFIG_SWITCH &&
        inet_pton(AF_INET, (const char *)alias->value.data, address) == 1) {
        claim(switches, device, alias, base_bytes_at(address, sizeof address));
    }
}

static void compile_format(config_switches *switches, config_switch *device, base_map *compiled) {
    const char *text = config_switch_format(device);
    const config_format **shared =
        base_map_put(compiled, base_bytes_of(text), sizeof(const config_format *), NULL);
    base_first_error first;
    switches->arena.failed |= !shared;
    if (shared && !*shared &&
        !(*shared = config_format_compile(text, &switches->arena, BASE_NOWHERE,
                                          base_first_error_start(&first)))) {
        device->problem = base_arena_string(&switches->arena, base_bytes_of(first.message));
    }
    device->format = shared ? *shared : NULL;
    if (strcasecmp(text, "access-point") == 0) {
        switches->access_point = device->format;
    }
}

bool config_switches_seal(config_switches *switches) {
    base_map compiled = {0};
    for (config_switch *device = switches->first; device; device = device->next) {
        compile_format(switches, device, &compiled);
        const config_alias first_id = {NULL, CONFIG_SWITCH,
                                       config_switch_alias(device, CONFIG_SWITCH)};
        index_alias(switches, device, &first_id);
        for (const config_alias *alias = device->aliases; alias; alias = alias->next) {
            index_alias(switches, device, alias);
        }
    }
    base_map_free(&compiled);
    return !switches->arena.failed;
}

config_switch *config_switches_named(const config_switches *switches, base_bytes name) {
    return base_map_get(&switches->by_name, name);
}

const config_switch *config_switches_of(const config_switches *switches,
                                        const config_selector *selector) {
    return switches->count > 0 && selector->scope == CONFIG_SWITCH
               ? config_switches_named(switches, selector->value)
               : NULL;
}

const config_switch *config_switches_by_id(const config_switches *switches,
                                           const config_readings *id) {
    if (id->count == 0) {
        return NULL;
    }
    const base_bytes plainest = id->readings[id->plainest];
    config_switch *const *owner = base_map_get(&switches->by_id, plainest);
    for (size_t i = 0; !owner && i < id->count; i++) {
        owner = i != id->plainest ? base_map_get(&switches->by_id, id->readings[i]) : NULL;
    }
    if (!owner && without_nul(plainest).length < plainest.length &&
        base_text_is_printable(without_nul(plainest))) {
        config_readings text;
        config_identifier_read(&text, CONFIG_SWITCH_ID, without_nul(plainest));
        owner = base_map_get(&switches->by_id, text.readings[text.plainest]);
    }
    return owner ? *owner : NULL;
}

const config_switch *config_switches_by_relay(const config_switches *switches, base_bytes relay) {
    config_switch *const *owner =
        switches->has_relays ? base_map_get(&switches->by_relay, relay) : NULL;
    return owner ? *owner : NULL;
}

base_bytes config_switch_alias(const config_switch *device, config_part part) {
    for (const config_alias *alias = device->aliases; alias; alias = alias->next) {
        if (alias->part == part) {
            return alias->value;
        }
    }
    return part == CONFIG_SWITCH ? device->name : base_bytes_of("");
}

base_bytes config_jack_key(const config_switch *device, base_bytes key,
                           uint8_t storage[CONFIG_JACK_KEY_MAX]) {
    memcpy(storage, &device->number, sizeof device->number);
    if (key.length > 0) {
        memcpy(storage + sizeof device->number, key.data, key.length);
    }
    return base_bytes_at(storage, sizeof device->number + key.length);
}

void config_switch_explain_label(base_buffer *out, const config_switch *device, base_bytes label) {
    config_part_format(out, CONFIG_SWITCH, device->name);
    base_buffer_printf(out, " has the format '%.200s', which cannot give the port ",
                       config_switch_format(device));
    config_part_format(out, CONFIG_PORT, label);
    // Inventories of Junos often have the logical unit, as in ge-0/0/1.0.
    uint8_t key[CONFIG_LABEL_KEY_MAX];
    const uint8_t *dot = label.length > 0 ? memrchr(label.data, '.', label.length) : NULL;
    const base_bytes stem = base_bytes_at(label.data, dot ? (size_t)(dot - label.data) : 0);
    base_buffer_text(out, "; write a label such as ");
    if (stem.length > 0 && config_format_key(device->format, stem, key).length > 0) {
        config_part_format(out, CONFIG_PORT, stem);
    } else {
        config_format_example(out, device->format);
    }
    base_buffer_text(out, ", or find the format with 'kea-civic identify'");
}

void config_switches_free(config_switches *switches) {
    base_map_free(&switches->by_name);
    base_map_free(&switches->by_id);
    base_map_free(&switches->by_relay);
    base_arena_free(&switches->arena);
    *switches = (config_switches){0};
}
