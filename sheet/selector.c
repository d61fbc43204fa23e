// SPDX-License-Identifier: MPL-2.0
#include "sheet/selector.h"

#include "civic/payload.h"

bool sheet_parts_any(const config_parts *parts) {
    for (config_part part = 0; part < CONFIG_PART_COUNT; part++) {
        if (parts->texts[part]) {
            return true;
        }
    }
    return false;
}

config_selector sheet_selector_copy(const config_selector *selector, base_arena *arena) {
    const char *value = base_arena_string(arena, selector->value);
    const char *port = base_arena_string(arena, selector->port);
    return (config_selector){selector->scope,
                             base_bytes_at(value, arena->failed ? 0 : selector->value.length),
                             base_bytes_at(port, arena->failed ? 0 : selector->port.length)};
}

bool sheet_what_parse(const char *text, uint8_t *what, base_origin origin,
                      base_findings *findings) {
    uint32_t number;
    if (!base_bytes_number(base_bytes_of(text), CIVIC_WHAT_CLIENT, &number)) {
        return base_error(findings, origin,
                          "what '%s' is unknown; write 2 for the client, 1 for the nearest "
                          "network element or 0 for the server",
                          text);
    }
    *what = (uint8_t)number;
    return true;
}
