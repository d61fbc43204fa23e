// SPDX-License-Identifier: MPL-2.0
#include "config/format.h"

#include "base/text.h"

#include <ctype.h>

static bool put(config_label *label, base_bytes bytes) {
    if (bytes.length > sizeof label->text - label->length) {
        return false;
    }
    if (bytes.length > 0) {
        memcpy(label->text + label->length, bytes.data, bytes.length);
    }
    label->length += bytes.length;
    return true;
}

static bool put_number(config_label *label, int64_t number) {
    uint8_t digits[sizeof "4294967295"];
    size_t start = sizeof digits;
    for (int64_t rest = number; rest > 0 || start == sizeof digits; rest /= 10) {
        start--;
        digits[start] = (uint8_t)('0' + rest % 10);
    }
    return number >= 0 && put(label, base_bytes_at(digits + start, sizeof digits - start));
}

static bool put_mac(config_label *label, const uint8_t mac[CONFIG_MAC_SIZE]) {
    BASE_BUFFER(text, sizeof "00:00:00:00:00:00");
    config_identifier_format(&text, CONFIG_MAC_ID, base_bytes_at(mac, CONFIG_MAC_SIZE));
    return put(label, base_buffer_bytes(&text));
}

static bool put_piece(config_label *label, const config_piece *piece,
                      const config_piece_value *value) {
    switch (piece->kind) {
    case CONFIG_PIECE_LITERAL:
        return put(label, base_bytes_at(piece->literal, piece->width));
    case CONFIG_PIECE_NUMBER:
        return put_number(label, (int64_t)value->number + piece->offset);
    case CONFIG_PIECE_MAC:
        return put_mac(label, value->mac);
    default:
        return put(label, value->bytes);
    }
}

// `values` are those of the identifier's pieces.
static bool spell(const config_layout *layout, const config_piece_value values[],
                  config_label *label) {
    label->length = 0;
    bool ok = put(label, layout->type);
    for (size_t i = 0; ok && i < layout->label.count; i++) {
        const config_piece *piece = &layout->label.pieces[i];
        ok = put_piece(label, piece, &values[piece->source]);
    }
    return ok;
}

bool config_layout_read(const config_layout *layout, base_bytes identifier, config_label *label) {
    // The default format's label is the identifier itself.
    if (layout->is_plain) {
        label->length = 0;
        return base_text_is_printable(identifier) && put(label, identifier);
    }
    config_piece_value values[CONFIG_PIECES_MAX];
    if (config_pattern_fit(&layout->identifier, identifier, values) &&
        spell(layout, values, label)) {
        return true;
    }
    label->length = 0;
    return false;
}

const config_layout *config_format_read(const config_format *format, base_bytes circuit_id,
                                        base_bytes remote_id, config_label *label) {
    const config_layout *layout = format;
    while (layout &&
           !config_layout_read(layout, layout->in_remote_id ? remote_id : circuit_id, label)) {
        layout = layout->next;
    }
    return layout;
}

static int64_t greatest_in(const config_piece *piece) {
    int64_t limit = 1;
    for (size_t i = 0; i < piece->width; i++) {
        limit *= piece->kind == CONFIG_PIECE_BINARY ? 256 : 10;
    }
    return piece->kind == CONFIG_PIECE_NUMBER ? UINT32_MAX : limit - 1;
}

// Turns the value of a label's field into that of its source. False if the source cannot have it.
static bool trace_back(const config_layout *layout, const config_piece *field,
                       config_piece_value *value) {
    const config_piece *source = &layout->identifier.pieces[field->source];
    if (field->kind == CONFIG_PIECE_NUMBER) {
        const int64_t number = (int64_t)value->number - field->offset;
        value->number = (uint32_t)number;
        return number >= 0 && number <= greatest_in(source) &&
               config_piece_allows(source, value->number);
    }
    return field->kind == CONFIG_PIECE_MAC || field->source == layout->identifier.last_open ||
           !memmem(value->bytes.data, value->bytes.length, source[1].literal, source[1].width);
}

size_t config_layout_trace(const config_layout *layout, base_bytes typed,
                           uint8_t folded[CONFIG_IDENTIFIER_MAX],
                           config_piece_value values[CONFIG_PIECES_MAX]) {
    const size_t type_length = config_label_type_length(typed);
    // Where the bytes have no type, any stands for it: Fa1/0/5 is port 5 too. Junos' ge-1/0/5 is
    // not.
    if (typed.length > CONFIG_IDENTIFIER_MAX ||
        (layout->type.length > 0 &&
         (type_length == 0 || (typed.data[type_length - 1] == '-') !=
                                  (layout->type.data[layout->type.length - 1] == '-')))) {
        return 0;
    }
    // The label's literals are compiled in lower case, and the space after a type means nothing.
    size_t length = 0;
    for (size_t i = layout->type.length > 0 ? type_length : 0; i < typed.length; i++) {
        if (i + 1 != type_length || typed.data[i] != ' ') {
            folded[length++] =
                (uint8_t)(typed.data[i] < 0x80 ? tolower(typed.data[i]) : typed.data[i]);
        }
    }
    config_piece_value fields[CONFIG_PIECES_MAX];
    bool ok = config_pattern_fit(&layout->label, base_bytes_at(folded, length), fields);
    for (size_t i = 0; ok && i < layout->label.count; i++) {
        const config_piece *field = &layout->label.pieces[i];
        if (field->kind != CONFIG_PIECE_LITERAL) {
            ok = trace_back(layout, field, &fields[i]);
            values[field->source] = fields[i];
        }
    }
    return ok ? length : 0;
}

static bool respell(const config_layout *layout, base_bytes typed, config_label *label) {
    uint8_t folded[CONFIG_IDENTIFIER_MAX];
    config_piece_value values[CONFIG_PIECES_MAX];
    return config_layout_trace(layout, typed, folded, values) > 0 && spell(layout, values, label);
}

// A layout with the label's own type comes before one whose type only stands in for it.
base_bytes config_format_key(const config_format *format, base_bytes typed,
                             uint8_t storage[CONFIG_LABEL_KEY_MAX]) {
    base_bytes key = base_bytes_at(storage, 0);
    config_label label;
    for (const config_layout *layout = format; layout; layout = layout->next) {
        if (respell(layout, typed, &label)) {
            const base_bytes spelled = config_label_bytes(&label);
            if (layout->type.length == 0 || !format->next || config_label_same(spelled, typed)) {
                return config_label_key(spelled, storage);
            }
            key = key.length > 0 ? key : config_label_key(spelled, storage);
        }
    }
    return key;
}

void config_format_example(base_buffer *out, const config_format *format) {
    base_buffer_put(out, format->type);
    for (size_t i = 0; i < format->label.count; i++) {
        const config_piece *piece = &format->label.pieces[i];
        if (piece->kind == CONFIG_PIECE_LITERAL) {
            base_buffer_put(out, base_bytes_at(piece->literal, piece->width));
        } else if (piece->kind == CONFIG_PIECE_NUMBER) {
            base_buffer_text(out, i + 1 < format->label.count ? "1" : "5");
        } else {
            base_buffer_text(out,
                             piece->kind == CONFIG_PIECE_MAC ? "00:00:5e:00:53:01" : "Ethernet5");
        }
    }
}
