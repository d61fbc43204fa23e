// SPDX-License-Identifier: MPL-2.0
// Switch formats: how the identifiers that a switch sends give the label of a port. A format is one
// or more layouts, each a pattern and the label that its fields make. docs/reference/formats.md has
// the notation.
#pragma once

#include "base/arena.h"
#include "config/label.h"
#include "config/pattern.h"

enum { CONFIG_FORMAT_TEXT_MAX = 512 };

typedef struct config_layout {
    const struct config_layout *next;
    config_pattern identifier;
    base_bytes type; // That the label starts with though the identifier has none; or empty.
    config_pattern label;
    uint8_t host;      // The identifier's piece that is called so, or CONFIG_PIECES_MAX;
    uint8_t vlan;      // and likewise.
    bool in_remote_id; // Else in the circuit-id or interface-id.
    bool is_binary;    // It has numbers that are not digits.
    bool is_plain;     // It is just {port}.
    bool gives_mac;    // Its labels mean the same on any switch.
} config_layout;

// A format is its first layout.
typedef config_layout config_format;

typedef struct {
    const char *name;
    const char *notation;
    // If its label is free text: the types that its switches have, each with a port. Else NULL.
    const char *types;
} config_builtin_format;

// The list ends with a NULL name. The first is the default.
extern const config_builtin_format config_builtin_formats[];

// The one with this name in any letter case, or NULL.
const config_builtin_format *config_builtin_format_named(const char *name);

// Compiles the name of a built-in format, or a notation, into `arena`. NULL after reporting why
// not.
const config_format *config_format_compile(const char *text, base_arena *arena, base_origin origin,
                                           base_findings *findings);

typedef struct {
    uint8_t text[CONFIG_IDENTIFIER_MAX];
    size_t length;
} config_label;

static inline base_bytes config_label_bytes(const config_label *label) {
    return base_bytes_at(label->text, label->length);
}

// Whether the layout fits the identifier; if so, `label` is what it gives.
bool config_layout_read(const config_layout *layout, base_bytes identifier, config_label *label);

// The first layout that fits, with its label; or NULL.
const config_layout *config_format_read(const config_format *format, base_bytes circuit_id,
                                        base_bytes remote_id, config_label *label);

// What the fields of the layout's label are in `typed`, as values of the identifier's pieces. Their
// texts are in `folded`, in lower case. Returns
// the length of `folded`, or 0 if no bytes give such a label.
size_t config_layout_trace(const config_layout *layout, base_bytes typed,
                           uint8_t folded[CONFIG_IDENTIFIER_MAX],
                           config_piece_value values[CONFIG_PIECES_MAX]);

// The config_label_key() of what the format reads on the port that an operator calls `typed`. Empty
// if no bytes give such a label.
base_bytes config_format_key(const config_format *format, base_bytes typed,
                             uint8_t storage[CONFIG_LABEL_KEY_MAX]);

// Appends a label of the kind that the format gives.
void config_format_example(base_buffer *out, const config_format *format);
