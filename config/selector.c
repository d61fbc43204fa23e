// SPDX-License-Identifier: MPL-2.0
#include "config/selector.h"

#include "base/text.h"
#include "civic/payload.h"

#include <ctype.h>

const char *const config_part_names[CONFIG_PART_COUNT] = {
    [CONFIG_SUBNET] = "subnet", [CONFIG_SUBNET_ID] = "subnet-id", [CONFIG_RELAY] = "relay",
    [CONFIG_SWITCH] = "switch", [CONFIG_PORT] = "port",           [CONFIG_MAC] = "mac",
    [CONFIG_CLASS] = "class",   [CONFIG_DEFAULT] = "default",
};

config_part config_part_named(const char *name) {
    config_part part = 0;
    while (part < CONFIG_PART_COUNT && strcmp(name, config_part_names[part]) != 0) {
        part++;
    }
    if (part == CONFIG_PART_COUNT && strcmp(name, "remote-id") == 0) {
        return CONFIG_SWITCH;
    }
    if (part == CONFIG_PART_COUNT &&
        (strcmp(name, "circuit-id") == 0 || strcmp(name, "interface-id") == 0)) {
        return CONFIG_PORT;
    }
    return part;
}

static config_identifier_kind kind_of(config_part part) {
    if (part == CONFIG_PORT) {
        return CONFIG_PORT_ID;
    }
    return part == CONFIG_SWITCH ? CONFIG_SWITCH_ID : CONFIG_MAC_ID;
}

static bool parse_class(base_buffer *out, const char *text, base_origin origin,
                        base_findings *findings) {
    const base_bytes name = base_bytes_trim(base_bytes_of(text));
    BASE_BUFFER(escaped, CONFIG_IDENTIFIER_MAX);
    base_text_escape(&escaped, name);
    if (name.length == 0 || escaped.failed || escaped.length != name.length) {
        return base_error(
            findings, origin,
            "class '%s' is not 1 to %d bytes of text; write the name from Kea's configuration",
            text, CONFIG_IDENTIFIER_MAX);
    }
    base_buffer_put(out, name);
    return true;
}

bool config_part_parse(base_buffer *out, config_part part, const char *text, base_origin origin,
                       base_findings *findings) {
    const char *name = config_part_names[part];
    config_prefix prefix;
    uint32_t id;
    switch (part) {
    case CONFIG_SUBNET:
    case CONFIG_RELAY:
        if (!(part == CONFIG_SUBNET ? config_prefix_parse : config_address_parse)(
                text, &prefix, name, origin, findings)) {
            return false;
        }
        base_buffer_put(out, config_prefix_key(&prefix));
        return true;
    case CONFIG_SUBNET_ID:
        if (!base_bytes_number(base_bytes_of(text), UINT32_MAX - 1, &id) || id == 0) {
            return base_error(findings, origin,
                              "subnet-id '%s' is not a number from 1 to %u; write the id from "
                              "Kea's configuration",
                              text, UINT32_MAX - 1);
        }
        base_buffer_put(out, base_bytes_at(&id, sizeof id));
        return true;
    case CONFIG_CLASS:
        return parse_class(out, text, origin, findings);
    case CONFIG_DEFAULT:
        return true;
    default:
        return config_identifier_parse(out, kind_of(part), text, name, origin, findings);
    }
}

void config_part_format(base_buffer *out, config_part part, base_bytes value) {
    if (value.length == 0) {
        return;
    }
    if (part == CONFIG_SUBNET || part == CONFIG_RELAY) {
        const config_prefix prefix = config_prefix_from_key(value);
        (part == CONFIG_SUBNET ? config_prefix_format : config_address_format)(out, &prefix);
    } else if (part == CONFIG_SUBNET_ID) {
        uint32_t id;
        memcpy(&id, value.data, sizeof id);
        base_buffer_printf(out, "%u", id);
    } else if (part == CONFIG_CLASS) {
        base_buffer_put(out, value);
    } else {
        config_identifier_format(out, kind_of(part), value);
    }
}

// The first part that is present beside the port, else CONFIG_PORT; and how many there are.
static config_part scope_of(const config_parts *parts, size_t *count) {
    config_part scope = CONFIG_PORT;
    *count = 0;
    for (config_part part = 0; part < CONFIG_PART_COUNT; part++) {
        if (part != CONFIG_PORT && parts->texts[part]) {
            scope = *count == 0 ? part : scope;
            *count += 1;
        }
    }
    return scope;
}

const char *config_parts_conflict(const config_parts *parts) {
    size_t count;
    const config_part scope = scope_of(parts, &count);
    if (!parts->texts[scope]) {
        return "the selector is missing; give subnet, subnet-id, switch, port, mac, class or "
               "default";
    }
    if (parts->texts[CONFIG_PORT]) {
        return count > 1 || scope > CONFIG_PORT
                   ? "a port goes with at most one of switch, relay, subnet and subnet-id, and "
                     "with nothing else; leave the rest out"
                   : NULL;
    }
    if (count > 1) {
        return "these are several selectors; bind each one by itself";
    }
    return scope == CONFIG_RELAY
               ? "a relay only tells ports apart; add the port, or bind the relay's subnet"
               : NULL;
}

static bool parse_part(const config_parts *parts, config_part part, base_bytes *value,
                       base_arena *arena, base_origin origin, base_findings *findings) {
    BASE_BUFFER(bytes, CONFIG_IDENTIFIER_MAX);
    origin.column = parts->columns[part];
    if (!config_part_parse(&bytes, part, parts->texts[part], origin, findings)) {
        return false;
    }
    *value = base_bytes_at(base_arena_string(arena, base_buffer_bytes(&bytes)), bytes.length);
    return !arena->failed || base_out_of_memory(findings);
}

bool config_selector_parse(const config_parts *parts, config_selector *selector, base_arena *arena,
                           base_origin origin, base_findings *findings) {
    const char *conflict = config_parts_conflict(parts);
    size_t count;
    *selector = (config_selector){.scope = scope_of(parts, &count)};
    if (conflict) {
        origin.column = parts->columns[selector->scope];
        return base_error(findings, origin, "%s", conflict);
    }
    const bool value_ok =
        count == 0 || parse_part(parts, selector->scope, &selector->value, arena, origin, findings);
    return (!parts->texts[CONFIG_PORT] ||
            parse_part(parts, CONFIG_PORT, &selector->port, arena, origin, findings)) &&
           value_ok;
}

bool config_selector_part(const config_selector *selector, config_part part, base_bytes *value) {
    *value = part == CONFIG_PORT ? selector->port : selector->value;
    return part == CONFIG_PORT ? value->length > 0 : part == selector->scope;
}

void config_put_shell_word(base_buffer *out, const char *word) {
    bool plain = true;
    for (const char *c = word; *c; c++) {
        plain &= isalnum((unsigned char)*c) || strchr("/:.-_,@+", *c);
    }
    base_buffer_text(out, plain ? "" : "'");
    for (const char *c = word; *c; c++) {
        base_buffer_put(out, *c == '\'' ? base_bytes_of("'\\''") : base_bytes_at(c, 1));
    }
    base_buffer_text(out, plain ? "" : "'");
}

void config_selector_format(base_buffer *out, const config_selector *selector) {
    const char *dashes = "--";
    for (config_part part = 0; part < CONFIG_PART_COUNT; part++) {
        base_bytes value;
        if (!config_selector_part(selector, part, &value)) {
            continue;
        }
        base_buffer_text(out, dashes);
        base_buffer_text(out, config_part_names[part]);
        if (value.length > 0) {
            BASE_BUFFER(text, CONFIG_VALUE_TEXT_MAX);
            config_part_format(&text, part, value);
            base_buffer_byte(out, ' ');
            config_put_shell_word(out, base_buffer_string(&text));
        }
        dashes = " --";
    }
}

base_bytes config_selector_key(const config_selector *selector,
                               uint8_t storage[CONFIG_SELECTOR_KEY_MAX]) {
    const base_bytes value = selector->value;
    const base_bytes port = selector->port;
    // The wildcard of an identifier that ends in a colon at full length; nothing is bound to it.
    if (value.length > CONFIG_IDENTIFIER_MAX || port.length > CONFIG_IDENTIFIER_MAX) {
        return base_bytes_at(storage, 0);
    }
    storage[0] = (uint8_t)selector->scope;
    storage[1] = (uint8_t)value.length;
    if (value.length > 0) {
        memcpy(storage + 2, value.data, value.length);
    }
    if (port.length > 0) {
        memcpy(storage + 2 + value.length, port.data, port.length);
    }
    return base_bytes_at(storage, 2 + value.length + port.length);
}
