// SPDX-License-Identifier: MPL-2.0
#include "config/write/identifier.h"

static void put_value(base_buffer *out, const config_piece *piece,
                      const config_piece_value *value) {
    switch (piece->kind) {
    case CONFIG_PIECE_LITERAL:
        base_buffer_put(out, base_bytes_at(piece->literal, piece->width));
        break;
    case CONFIG_PIECE_BINARY:
        for (unsigned left = piece->width; left > 0; left--) {
            base_buffer_byte(out, (uint8_t)(value->number >> (8 * (left - 1))));
        }
        break;
    case CONFIG_PIECE_DIGITS:
    case CONFIG_PIECE_NUMBER:
        base_buffer_printf(out, "%0*u", piece->width, value->number);
        break;
    case CONFIG_PIECE_MAC_BYTES:
        base_buffer_put(out, base_bytes_at(value->mac, CONFIG_MAC_SIZE));
        break;
    case CONFIG_PIECE_MAC:
        config_identifier_format(out, CONFIG_MAC_ID, base_bytes_at(value->mac, CONFIG_MAC_SIZE));
        break;
    case CONFIG_PIECE_LENGTH:
        base_buffer_byte(out, 0);
        break;
    default:
        base_buffer_put(out, value->bytes);
    }
}

// The value of a field that the label does not give. A VLAN may be text, so it comes as that too.
static config_piece_value filler(const config_layout *layout, size_t at, config_surroundings around,
                                 base_bytes vlan) {
    const config_piece *piece = &layout->identifier.pieces[at];
    config_piece_value value = {.number = piece->least};
    if (at == layout->vlan) {
        value.number = config_piece_allows(piece, around.vlan) ? around.vlan : piece->least;
        value.bytes = vlan;
    } else if (at == layout->host) {
        value.bytes = around.host;
    } else if (piece->kind != CONFIG_PIECE_ANY) {
        value.bytes = base_bytes_of("x0");
    }
    return value;
}

// Folding has lowered the letters, and dropped the space after a type and maybe the type itself.
static void restore_case(uint8_t folded[], size_t length, base_bytes typed) {
    for (size_t from = typed.length; length > 0 && from > 0; from--) {
        if (typed.data[from - 1] != ' ' || folded[length - 1] == ' ') {
            length--;
            folded[length] = typed.data[from - 1];
        }
    }
}

bool config_layout_write(base_buffer *out, const config_layout *layout, base_bytes label,
                         config_surroundings around) {
    const config_pattern *pattern = &layout->identifier;
    BASE_BUFFER(vlan, sizeof "4294967295");
    base_buffer_printf(&vlan, "%u", around.vlan);
    config_piece_value values[CONFIG_PIECES_MAX];
    for (size_t at = 0; at < pattern->count; at++) {
        values[at] = filler(layout, at, around, base_buffer_bytes(&vlan));
    }
    uint8_t folded[CONFIG_IDENTIFIER_MAX];
    const size_t length = config_layout_trace(layout, label, folded, values);
    if (length == 0) {
        return false;
    }
    restore_case(folded, length, label);
    size_t starts[CONFIG_PIECES_MAX];
    for (size_t at = 0; at < pattern->count; at++) {
        starts[at] = out->length;
        put_value(out, &pattern->pieces[at], &values[at]);
    }
    for (size_t at = 0; at < pattern->count && !out->failed; at++) {
        if (pattern->pieces[at].kind == CONFIG_PIECE_LENGTH) {
            out->data[starts[at]] = (uint8_t)(out->length - starts[at] - 1);
        }
    }
    return !out->failed;
}

static bool reads_back(const config_format *format, const config_layout *layout, base_bytes written,
                       base_bytes label) {
    const base_bytes none = base_bytes_of("");
    uint8_t keys[2][CONFIG_LABEL_KEY_MAX];
    config_label read;
    return config_format_read(format, layout->in_remote_id ? none : written,
                              layout->in_remote_id ? written : none, &read) &&
           base_bytes_equal(config_label_key(config_label_bytes(&read), keys[0]),
                            config_format_key(format, label, keys[1]));
}

const config_layout *config_format_write(base_buffer *out, const config_format *format,
                                         base_bytes label, config_surroundings around) {
    static const bool places[] = {false, true};
    for (size_t i = 0; i < BASE_COUNT(places); i++) {
        for (const config_layout *layout = format; layout; layout = layout->next) {
            BASE_BUFFER(written, CONFIG_IDENTIFIER_MAX);
            if (layout->in_remote_id == places[i] &&
                config_layout_write(&written, layout, label, around) &&
                reads_back(format, layout, base_buffer_bytes(&written), label)) {
                base_buffer_put(out, base_buffer_bytes(&written));
                return layout;
            }
        }
    }
    return NULL;
}
