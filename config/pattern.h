// SPDX-License-Identifier: MPL-2.0
// Patterns: rows of literals and fields that cut bytes into values, in one pass and without a
// choice. config/format.h compiles them.
//
// A field of open length ends where the literal after it first occurs. The last such field instead
// takes all that the pieces after it leave, so those may be binary.
#pragma once

#include "config/identifier.h"

enum { CONFIG_PIECES_MAX = 24 };

typedef enum {
    // Of `width` bytes:
    CONFIG_PIECE_LITERAL,
    CONFIG_PIECE_BINARY, // A number, the high byte first.
    CONFIG_PIECE_DIGITS,
    CONFIG_PIECE_MAC_BYTES,
    CONFIG_PIECE_LENGTH, // The number of bytes that follow.
    // Of open length:
    CONFIG_PIECE_MAC, // As text. It finds its own end.
    CONFIG_PIECE_NUMBER,
    CONFIG_PIECE_TEXT,
    CONFIG_PIECE_INTERFACE, // Letters, digits and "/-.", with a letter, and a digit at the end.
    CONFIG_PIECE_ANY,       // Any bytes, or none.
} config_piece_kind;

typedef struct {
    const uint8_t *literal;
    uint8_t kind;
    uint8_t width;
    uint8_t source; // In a label: the piece of the identifier's pattern that gives the value,
    int16_t offset; // and what is added to its number.
    bool has_range; // A number fits only from `least` to `most`.
    uint32_t least;
    uint32_t most;
} config_piece;

typedef struct {
    config_piece pieces[CONFIG_PIECES_MAX];
    uint8_t count;
    uint8_t last_open; // CONFIG_PIECES_MAX if there is none.
    size_t tail;       // The width of the pieces after it.
} config_pattern;

// What a piece took.
typedef struct {
    base_bytes bytes;
    uint32_t number;
    uint8_t mac[CONFIG_MAC_SIZE + 1];
} config_piece_value;

static inline bool config_piece_is_number(const config_piece *piece) {
    return piece->kind == CONFIG_PIECE_BINARY || piece->kind == CONFIG_PIECE_DIGITS ||
           piece->kind == CONFIG_PIECE_NUMBER;
}

static inline bool config_piece_allows(const config_piece *piece, uint32_t number) {
    return !piece->has_range || (number >= piece->least && number <= piece->most);
}

// Whether the pattern fits all of `bytes`. If so, `values` has one for each piece.
bool config_pattern_fit(const config_pattern *pattern, base_bytes bytes,
                        config_piece_value values[CONFIG_PIECES_MAX]);
