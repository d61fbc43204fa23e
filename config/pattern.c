// SPDX-License-Identifier: MPL-2.0
#include "config/pattern.h"

#include "base/text.h"

#include <ctype.h>

static bool is_interface(base_bytes text) {
    bool has_letter = false;
    for (size_t i = 0; i < text.length; i++) {
        const uint8_t byte = text.data[i];
        const bool is_letter = (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
        has_letter |= is_letter;
        // '-', '.' and '/' stand right before the digits.
        if (!is_letter && (byte < '-' || byte > '9')) {
            return false;
        }
    }
    return has_letter && isdigit(text.data[text.length - 1]);
}

// The length of the MAC that the text starts with, or SIZE_MAX.
static size_t mac_length(base_bytes text, uint8_t mac[CONFIG_MAC_SIZE + 1]) {
    static const size_t lengths[] = {sizeof "00:00:00:00:00:00" - 1, sizeof "0000.0000.0000" - 1,
                                     sizeof "000000-000000" - 1, sizeof "000000000000" - 1};
    for (size_t i = 0; i < BASE_COUNT(lengths); i++) {
        const size_t length = lengths[i];
        // One that lacks zeros, as in "0:0:5e:0:53:1:ab", could be cut in the wrong place.
        if (length <= text.length && (length == text.length || !isalnum(text.data[length])) &&
            (i == 0 || (text.data[1] != ':' && text.data[2] != ':')) &&
            config_mac_read(base_bytes_at(text.data, length), mac)) {
            return length;
        }
    }
    return SIZE_MAX;
}

// How much of `rest` a piece takes; more than there is if it cannot.
static size_t extent(const config_pattern *pattern, size_t at, base_bytes rest,
                     config_piece_value *value) {
    const config_piece *piece = &pattern->pieces[at];
    if (piece->kind < CONFIG_PIECE_MAC) {
        return piece->width;
    }
    if (piece->kind == CONFIG_PIECE_MAC) {
        return mac_length(rest, value->mac);
    }
    if (at == pattern->last_open) {
        return rest.length >= pattern->tail ? rest.length - pattern->tail : SIZE_MAX;
    }
    const uint8_t *end = memmem(rest.data, rest.length, piece[1].literal, piece[1].width);
    return end ? (size_t)(end - rest.data) : SIZE_MAX;
}

static bool accept(const config_piece *piece, config_piece_value *value, size_t following) {
    const base_bytes bytes = value->bytes;
    switch (piece->kind) {
    case CONFIG_PIECE_LITERAL:
        return memcmp(bytes.data, piece->literal, bytes.length) == 0;
    case CONFIG_PIECE_BINARY:
        value->number = 0;
        for (size_t i = 0; i < bytes.length; i++) {
            value->number = value->number << 8 | bytes.data[i];
        }
        return config_piece_allows(piece, value->number);
    case CONFIG_PIECE_MAC_BYTES:
        memcpy(value->mac, bytes.data, CONFIG_MAC_SIZE);
        return true;
    case CONFIG_PIECE_LENGTH:
        return bytes.data[0] == following;
    case CONFIG_PIECE_DIGITS:
    case CONFIG_PIECE_NUMBER:
        return base_bytes_number(bytes, UINT32_MAX, &value->number) &&
               config_piece_allows(piece, value->number);
    case CONFIG_PIECE_TEXT:
        return base_text_is_printable(bytes);
    case CONFIG_PIECE_INTERFACE:
        return is_interface(bytes);
    default:
        return true;
    }
}

bool config_pattern_fit(const config_pattern *pattern, base_bytes bytes,
                        config_piece_value values[CONFIG_PIECES_MAX]) {
    if (bytes.length == 0 || bytes.length > CONFIG_IDENTIFIER_MAX) {
        return false;
    }
    for (size_t at = 0; at < pattern->count; at++) {
        const size_t length = extent(pattern, at, bytes, &values[at]);
        if (length > bytes.length) {
            return false;
        }
        values[at].bytes = base_bytes_at(bytes.data, length);
        bytes = base_bytes_at(bytes.data + length, bytes.length - length);
        if (!accept(&pattern->pieces[at], &values[at], bytes.length)) {
            return false;
        }
    }
    return bytes.length == 0;
}
