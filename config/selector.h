// SPDX-License-Identifier: MPL-2.0
// Selectors: which clients a binding is for.
#pragma once

#include "base/arena.h"
#include "config/identifier.h"
#include "config/prefix.h"

// The parts that a selector is typed from: flags of the tool, columns of a sheet.
typedef enum {
    CONFIG_SUBNET,
    CONFIG_SUBNET_ID,
    CONFIG_RELAY,
    CONFIG_SWITCH,
    CONFIG_PORT,
    CONFIG_MAC,
    CONFIG_CLASS,
    CONFIG_DEFAULT,
    CONFIG_PART_COUNT,
} config_part;

extern const char *const config_part_names[CONFIG_PART_COUNT];

enum {
    CONFIG_VALUE_TEXT_MAX = 2 * CONFIG_IDENTIFIER_MAX + 2,
    CONFIG_SELECTOR_TEXT_MAX = 8 * CONFIG_IDENTIFIER_MAX + 64,
    CONFIG_SELECTOR_KEY_MAX = 2 * CONFIG_IDENTIFIER_MAX + 4,
};

// `scope` is the one part beside the port, or CONFIG_PORT for a port alone. Its `value` is an
// identifier's bytes, a class name, a config_prefix_key(), or a uint32_t for a subnet id.
typedef struct {
    config_part scope;
    base_bytes value;
    base_bytes port; // Empty for none.
} config_selector;

// The parts as typed, NULL where absent; and for findings, the columns that they came from.
typedef struct {
    const char *texts[CONFIG_PART_COUNT];
    uint16_t columns[CONFIG_PART_COUNT];
} config_parts;

// The part with this name or alias, or CONFIG_PART_COUNT.
config_part config_part_named(const char *name);

// Appends the value that the text of one part stands for.
bool config_part_parse(base_buffer *out, config_part part, const char *text, base_origin origin,
                       base_findings *findings);

// Appends the one spelling of a part's value.
void config_part_format(base_buffer *out, config_part part, base_bytes value);

// NULL if the parts that are present make one selector; else why not.
const char *config_parts_conflict(const config_parts *parts);

// The selector's bytes are kept in `arena`.
bool config_selector_parse(const config_parts *parts, config_selector *selector, base_arena *arena,
                           base_origin origin, base_findings *findings);

// The value of one part of the selector; false if it does not have that part.
bool config_selector_part(const config_selector *selector, config_part part, base_bytes *value);

// Appends text as one word for a shell.
void config_put_shell_word(base_buffer *out, const char *word);

// Appends the selector as flags of the tool, quoted for a shell.
void config_selector_format(base_buffer *out, const config_selector *selector);

// Bytes in `storage` that are equal for equal selectors.
base_bytes config_selector_key(const config_selector *selector,
                               uint8_t storage[CONFIG_SELECTOR_KEY_MAX]);

static inline bool config_selector_equal(const config_selector *a, const config_selector *b) {
    return a->scope == b->scope && base_bytes_equal(a->value, b->value) &&
           base_bytes_equal(a->port, b->port);
}
