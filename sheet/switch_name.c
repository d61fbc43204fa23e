// SPDX-License-Identifier: MPL-2.0
#include "sheet/switch_name.h"

#include "base/text.h"
#include "sheet/cell.h"

#include <ctype.h>
#include <strings.h>

base_bytes sheet_switch_host(base_bytes name) {
    uint8_t mac[CONFIG_MAC_SIZE + 1];
    base_bytes rest = name;
    const base_bytes host = base_bytes_take_until(&rest, '.');
    const bool has_domain = host.length > 0 && rest.length > 0 &&
                            isalpha(name.data[name.length - 1]) &&
                            !memchr(rest.data, '/', rest.length) && !config_mac_read(name, mac);
    return has_domain ? host : name;
}

static bool start_alike(base_bytes a, base_bytes b, size_t length) {
    return strncasecmp((const char *)a.data, (const char *)b.data, length) == 0;
}

static bool are_near(base_bytes a, base_bytes b) {
    const size_t length = sheet_switch_host(a).length;
    return base_text_is_printable(a) && base_text_is_printable(b) &&
           sheet_switch_host(b).length == length && start_alike(a, b, length);
}

// "sw1", "sw1.net" and "sw1.net.example.org" may be one switch, but "sw1.gym" is another.
static bool may_be_one(base_bytes a, base_bytes b) {
    const base_bytes shorter = a.length < b.length ? a : b;
    const base_bytes longer = a.length < b.length ? b : a;
    return start_alike(a, b, shorter.length) &&
           (a.length == b.length || longer.data[shorter.length] == '.');
}

// Appends the host in lower case, and without the zeros that pad its numbers.
static base_bytes unpadded(base_buffer *out, base_bytes name) {
    const base_bytes host = sheet_switch_host(name);
    bool is_in_number = false;
    for (size_t i = 0; i < host.length; i++) {
        const bool pads = host.data[i] == '0' && !is_in_number && i + 1 < host.length &&
                          isdigit(host.data[i + 1]);
        if (!pads) {
            base_buffer_byte(out, (uint8_t)tolower(host.data[i]));
            is_in_number = isdigit(host.data[i]);
        }
    }
    return base_buffer_bytes(out);
}

static bool is_slip_for(base_bytes a, base_bytes b) {
    BASE_BUFFER(first, CONFIG_IDENTIFIER_MAX);
    BASE_BUFFER(second, CONFIG_IDENTIFIER_MAX);
    return base_bytes_equal(unpadded(&first, a), unpadded(&second, b)) &&
           base_text_is_printable(a) && base_text_is_printable(b);
}

const config_switch *sheet_switches_near(const config_switches *switches, base_bytes name) {
    config_readings id;
    config_identifier_read(&id, CONFIG_SWITCH_ID, name);
    if (config_switches_named(switches, name) || config_switches_by_id(switches, &id)) {
        return NULL;
    }
    const config_switch *device = switches->first;
    while (device && !is_slip_for(device->name, name)) {
        device = device->next;
    }
    return device;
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
        base_warning(
            findings, origin,
            "switch '%.*s' is not described, so its ports match nothing, but '%.*s' is; "
            "write it the same way, or for another letter case or domain give --fold-names",
            (int)name.length, (const char *)name.data, (int)device->name.length,
            (const char *)device->name.data);
    }
}

static void report_two(base_bytes a, base_bytes b, base_origin origin, base_findings *findings) {
    base_error(findings, origin,
               "'%.*s' and '%.*s' differ in their domains, and --fold-names would make them one "
               "switch; write each name in full, and leave that flag out",
               (int)a.length, (const char *)a.data, (int)b.length, (const char *)b.data);
}

static const config_switch *find_described(const config_switches *described, base_bytes name,
                                           base_origin origin, base_findings *findings) {
    const config_switch *found = config_switches_named(described, name);
    const config_switch *other = NULL;
    if (found) {
        return found;
    }
    for (const config_switch *device = described->first; device; device = device->next) {
        if (!are_near(device->name, name)) {
            continue;
        }
        if (!may_be_one(device->name, name)) {
            other = device;
        } else if (found && !may_be_one(found->name, device->name)) {
            report_two(found->name, device->name, origin, findings);
        } else if (!found) {
            found = device;
        }
    }
    if (other && !found) {
        report_two(other->name, name, origin, findings);
    }
    return found;
}

// Compares a name with the longest one that was folded to the same.
static void check_domain(sheet_inventory *inventory, base_bytes folded, base_bytes name,
                         base_origin origin, base_findings *findings) {
    base_bytes *longest = base_map_put(&inventory->by_folded_name, folded, sizeof *longest, NULL);
    if (!longest) {
        inventory->arena.failed = true;
    } else if (longest->length > folded.length && name.length > folded.length &&
               !may_be_one(*longest, name)) {
        report_two(*longest, name, origin, findings);
    } else if (name.length > longest->length) {
        *longest = base_bytes_of(base_arena_string(&inventory->arena, name));
    }
}

const char *sheet_switch_name_fold(sheet_inventory *inventory, const config_switches *described,
                                   const char *name, base_arena *arena, base_origin origin,
                                   base_findings *findings) {
    const base_bytes given = base_bytes_of(name);
    const config_switch *device =
        described ? find_described(described, given, origin, findings) : NULL;
    BASE_BUFFER(folded, 2 * SHEET_CELL_MAX);
    if (device) {
        config_part_format(&folded, CONFIG_SWITCH, device->name);
    } else {
        base_text_fold(&folded, sheet_switch_host(given));
    }
    check_domain(inventory, base_buffer_bytes(&folded), given, origin, findings);
    return base_arena_string(arena, base_buffer_bytes(&folded));
}

void sheet_check_folded_name(sheet_inventory *inventory, const config_selector *selector,
                             base_origin origin, base_findings *findings) {
    const base_bytes name = selector->value;
    base_bytes *written =
        selector->scope == CONFIG_SWITCH ? base_map_get(&inventory->by_folded_name, name) : NULL;
    if (written && !base_bytes_equal(*written, name)) {
        base_warning(findings, origin,
                     "switch '%.*s' is stored as '%.*s', and matches only if it sends that; "
                     "describe it in the sheet of switches",
                     (int)written->length, (const char *)written->data, (int)name.length,
                     (const char *)name.data);
        *written = name;
    }
}
