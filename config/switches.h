// SPDX-License-Identifier: MPL-2.0
// Described switches: what joins the name in an inventory to what a switch sends.
#pragma once

#include "base/map.h"
#include "config/format.h"
#include "config/selector.h"

// What sheets and the database call the two kinds of alias.
#define CONFIG_SWITCH_ID_NAME "switch-id"
#define CONFIG_SWITCH_RELAY_NAME "switch-relay"

// A way to know a switch: a remote-id (CONFIG_SWITCH) or a relay's address (CONFIG_RELAY).
typedef struct config_alias {
    struct config_alias *next;
    config_part part;
    base_bytes value;
} config_alias;

typedef struct config_switch {
    struct config_switch *next;
    base_bytes name;
    uint32_t number;         // Its own among the switches.
    const char *format_text; // NULL for the default.
    config_alias *aliases;   // Without a remote-id among them, its name is one.
    base_origin origin;
    unsigned stated; // For the importer: a bit for each config_switch_column that a sheet had.

    // From config_switches_seal().
    const config_format *format;
    const char *problem; // NULL if it is sound. Otherwise no packet is taken for its.
} config_switch;

// Zeroed, it is empty. After a want of memory, `arena.failed` is set.
typedef struct {
    config_switch *first;
    config_switch *last;
    uint32_t count;
    bool has_relays;
    const config_format *access_point; // If some switch has that format.
    base_map by_name;
    base_map by_id;
    base_map by_relay;
    base_arena arena;
} config_switches;

// The switch of this name, which is added if it is new. NULL without memory.
config_switch *config_switches_add(config_switches *switches, base_bytes name, base_origin origin);

// Adds an alias, unless the switch has it in some spelling.
void config_switches_add_alias(config_switches *switches, config_switch *device, config_part part,
                               base_bytes value);

// Compiles the formats and indexes the aliases, once all are added. False without memory.
bool config_switches_seal(config_switches *switches);

config_switch *config_switches_named(const config_switches *switches, base_bytes name);

// The switch that a selector names, or NULL. Its port is then a label.
const config_switch *config_switches_of(const config_switches *switches,
                                        const config_selector *selector);

// The switch that has one of these readings of a remote-id, or this relay; or NULL.
const config_switch *config_switches_by_id(const config_switches *switches,
                                           const config_readings *id);
const config_switch *config_switches_by_relay(const config_switches *switches, base_bytes relay);

// The switch's first alias of a kind; for a remote-id, else its name.
base_bytes config_switch_alias(const config_switch *device, config_part part);

static inline const char *config_switch_format(const config_switch *device) {
    return device->format_text ? device->format_text : config_builtin_formats[0].name;
}

enum { CONFIG_JACK_KEY_MAX = sizeof(uint32_t) + CONFIG_LABEL_KEY_MAX };

// Joins a switch and the config_format_key() of a port into one key, in `storage`.
base_bytes config_jack_key(const config_switch *device, base_bytes key,
                           uint8_t storage[CONFIG_JACK_KEY_MAX]);

// Appends why the switch's format gives no such label, and what to do.
void config_switch_explain_label(base_buffer *out, const config_switch *device, base_bytes label);

void config_switches_free(config_switches *switches);
