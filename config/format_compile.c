// SPDX-License-Identifier: MPL-2.0
#include "config/format.h"

#include "base/text.h"

#include <ctype.h>

enum { OFFSET_MAX = 9999 };

static const struct {
    const char *name;
    config_piece_kind kind;
    uint8_t width;
} kinds[] = {
    {"text", CONFIG_PIECE_TEXT, 0},
    {"number", CONFIG_PIECE_NUMBER, 0},
    {"interface", CONFIG_PIECE_INTERFACE, 0},
    {"mac", CONFIG_PIECE_MAC, 0},
    {"mac-bytes", CONFIG_PIECE_MAC_BYTES, CONFIG_MAC_SIZE},
    {"any", CONFIG_PIECE_ANY, 0},
    {"1", CONFIG_PIECE_BINARY, 1},
    {"2", CONFIG_PIECE_BINARY, 2},
    {"3", CONFIG_PIECE_BINARY, 3},
    {"4", CONFIG_PIECE_BINARY, 4},
    {"1-digit", CONFIG_PIECE_DIGITS, 1},
    {"2-digits", CONFIG_PIECE_DIGITS, 2},
    {"3-digits", CONFIG_PIECE_DIGITS, 3},
    {"4-digits", CONFIG_PIECE_DIGITS, 4},
};

// The fields that a layout may have beside {port} without saying what the label is.
static const char *const never_in_label[] = {"vlan", "host", "ssid", "length"};

typedef struct {
    base_arena *arena;
    config_layout *layout;
    base_bytes names[CONFIG_PIECES_MAX]; // Of the identifier's pieces.
    const char *problem;
} compiler;

static bool refuse(compiler *c, const char *problem) {
    c->problem = problem;
    return false;
}

static bool is_word(base_bytes bytes, const char *word) {
    return base_bytes_equal(bytes, base_bytes_of(word));
}

// Takes what stands before `mark` and drops the mark; everything if there is none.
static base_bytes take_before(base_bytes *text, const char *mark) {
    const uint8_t *found = memmem(text->data, text->length, mark, strlen(mark));
    const base_bytes taken =
        base_bytes_at(text->data, found ? (size_t)(found - text->data) : text->length);
    *text = base_bytes_after(*text, taken.length + strlen(mark));
    return base_bytes_trim(taken);
}

static bool add_piece(compiler *c, config_pattern *pattern, config_piece piece) {
    if (pattern->count == CONFIG_PIECES_MAX) {
        return refuse(c, "it has more than 24 fields and literals; take several as one {name:any}");
    }
    pattern->pieces[pattern->count++] = piece;
    return true;
}

static bool add_literal(compiler *c, config_pattern *pattern, base_buffer *literal) {
    if (literal->failed) {
        return refuse(c, "it is longer than any identifier; shorten it");
    }
    for (size_t i = 0; pattern == &c->layout->label && i < literal->length; i++) {
        literal->data[i] =
            (uint8_t)(literal->data[i] < 0x80 ? tolower(literal->data[i]) : literal->data[i]);
    }
    const base_bytes bytes = base_buffer_bytes(literal);
    literal->length = 0;
    if (bytes.length == 0) {
        return true;
    }
    const uint8_t *kept = base_arena_copy(c->arena, bytes.data, bytes.length);
    return kept ? add_piece(c, pattern,
                            (config_piece){.literal = kept, .width = (uint8_t)bytes.length})
                : refuse(c, "there is no memory for it; free some");
}

static size_t find_field(const compiler *c, base_bytes name) {
    size_t at = 0;
    while (at < c->layout->identifier.count && !base_bytes_equal(c->names[at], name)) {
        at++;
    }
    return at;
}

// "name", "name:kind" or "name:kind=1-24".
static bool add_field(compiler *c, base_bytes field) {
    config_pattern *pattern = &c->layout->identifier;
    const base_bytes name = base_bytes_take_until(&field, ':');
    base_bytes range = field;
    field = base_bytes_take_until(&range, '=');
    if (name.length == 0 || find_field(c, name) < pattern->count) {
        return refuse(c, "each field needs a name of its own, as in {port}");
    }
    size_t i = 0;
    while (field.length > 0 && i < BASE_COUNT(kinds) && !is_word(field, kinds[i].name)) {
        i++;
    }
    if (i == BASE_COUNT(kinds)) {
        return refuse(c,
                      "a field's kind is unknown; after the colon write text, number, "
                      "interface, mac, mac-bytes, any, 1 to 4 for bytes, or 1-digit to 4-digits");
    }
    config_piece piece = {.kind = (uint8_t)kinds[i].kind, .width = kinds[i].width};
    if (is_word(name, "length") && field.length == 0) {
        piece = (config_piece){.kind = CONFIG_PIECE_LENGTH, .width = 1};
    }
    piece.has_range = range.length > 0;
    if (piece.has_range &&
        !(config_piece_is_number(&piece) &&
          base_bytes_number(base_bytes_take_until(&range, '-'), UINT32_MAX, &piece.least) &&
          base_bytes_number(range, UINT32_MAX, &piece.most) && piece.least <= piece.most)) {
        return refuse(c, "only a number can have a range; write it as in {port:2=1-24}");
    }
    c->layout->is_binary |=
        piece.kind == CONFIG_PIECE_BINARY || piece.kind == CONFIG_PIECE_MAC_BYTES;
    c->layout->host = is_word(name, "host") ? pattern->count : c->layout->host;
    c->layout->vlan = is_word(name, "vlan") ? pattern->count : c->layout->vlan;
    if (!add_piece(c, pattern, piece)) {
        return false;
    }
    c->names[pattern->count - 1] = name;
    return true;
}

// "name", "name+2" or "name-2".
static bool add_label_field(compiler *c, base_bytes field) {
    size_t length = 0;
    while (length < field.length && field.data[length] != '+' && field.data[length] != '-') {
        length++;
    }
    const size_t at = find_field(c, base_bytes_at(field.data, length));
    if (length == 0 || at == c->layout->identifier.count) {
        return refuse(c, "the label uses a field that the pattern lacks; name one {port}, or say "
                         "what the label is, as in => {slot}/{port}");
    }
    const config_piece *source = &c->layout->identifier.pieces[at];
    const bool is_number = config_piece_is_number(source);
    uint32_t offset = 0;
    if (length < field.length &&
        (!is_number ||
         !base_bytes_number(base_bytes_after(field, length + 1), OFFSET_MAX, &offset))) {
        return refuse(c, "only a number can be added to a field, and only to a field of digits or "
                         "bytes; write it as in {port-2}");
    }
    if (source->kind == CONFIG_PIECE_ANY || source->kind == CONFIG_PIECE_LENGTH) {
        return refuse(c, "a label cannot be made of any bytes; give that field another kind");
    }
    const uint8_t kind = source->kind == CONFIG_PIECE_MAC_BYTES ? CONFIG_PIECE_MAC : source->kind;
    c->layout->gives_mac |= kind == CONFIG_PIECE_MAC;
    const int sign = length < field.length && field.data[length] == '-' ? -1 : 1;
    return add_piece(c, &c->layout->label,
                     (config_piece){.kind = is_number ? CONFIG_PIECE_NUMBER : kind,
                                    .source = (uint8_t)at,
                                    .offset = (int16_t)(sign * (int)offset)});
}

// Finds the last field of open length, and checks that the others have an end.
static bool close_pattern(compiler *c, config_pattern *pattern) {
    pattern->last_open = CONFIG_PIECES_MAX;
    for (uint8_t at = 0; at < pattern->count; at++) {
        const config_piece *piece = &pattern->pieces[at];
        pattern->tail += piece->width;
        if (piece->kind < CONFIG_PIECE_MAC) {
            continue;
        }
        if (pattern->last_open != CONFIG_PIECES_MAX &&
            pattern->pieces[pattern->last_open + 1].kind != CONFIG_PIECE_LITERAL) {
            return refuse(c, "it cannot be told where a field ends; put the separator after it, "
                             "or give it a width, as in {vlan:2}");
        }
        pattern->last_open = piece->kind == CONFIG_PIECE_MAC ? CONFIG_PIECES_MAX : at;
        pattern->tail = 0;
    }
    return true;
}

static bool compile_pattern(compiler *c, config_pattern *pattern, base_bytes text,
                            bool (*add)(compiler *, base_bytes)) {
    BASE_BUFFER(literal, CONFIG_IDENTIFIER_MAX);
    while (text.length > 0) {
        const uint8_t *close = memchr(text.data, '}', text.length);
        if (text.data[0] != '{' && text.data[0] != '}') {
            base_buffer_byte(&literal, text.data[0]);
            text = base_bytes_after(text, 1);
            continue;
        }
        if (!close || close == text.data ||
            memchr(text.data + 1, '{', (size_t)(close - text.data))) {
            return refuse(c, "its braces do not pair; write a brace itself as {0x7b} or {0x7d}");
        }
        text = base_bytes_after(text, 1);
        const base_bytes field = base_bytes_take_until(&text, '}');
        if (!base_bytes_start_with(field, base_bytes_of("0x"))) {
            if (!add_literal(c, pattern, &literal) || !add(c, field)) {
                return false;
            }
        } else if (!base_buffer_unhex(&literal, base_bytes_after(field, 2))) {
            return refuse(c, "bytes need two hex digits each, as in {0x0004}");
        }
    }
    return add_literal(c, pattern, &literal) && close_pattern(c, pattern);
}

// A slot that the label left out unnoticed would give the ports of all slots one room.
static bool check_unused(compiler *c) {
    for (size_t at = 0; at < c->layout->identifier.count; at++) {
        bool harmless = c->names[at].length == 0 || is_word(c->names[at], "port");
        for (size_t i = 0; i < BASE_COUNT(never_in_label); i++) {
            harmless |= is_word(c->names[at], never_in_label[i]);
        }
        if (!harmless) {
            return refuse(c, "it does not say which fields make the label; add that, as in => "
                             "{slot}/{port}");
        }
    }
    return true;
}

static bool compile_label(compiler *c, base_bytes text) {
    if (!memchr(text.data, '{', text.length)) {
        return refuse(c, "the label is the same for all ports; put a field into it");
    }
    // A type counts only before a digit, and here a field stands for that.
    BASE_BUFFER(start, CONFIG_FORMAT_TEXT_MAX + 2);
    base_bytes rest = text;
    base_buffer_put(&start, base_bytes_take_until(&rest, '{'));
    base_buffer_text(&start, memchr(text.data, '/', text.length) ? "1/" : "1");
    const size_t length = config_label_type_length(base_buffer_bytes(&start));
    c->layout->type = base_bytes_at(base_arena_string(c->arena, base_bytes_at(text.data, length)),
                                    c->arena->failed ? 0 : length);
    return compile_pattern(c, &c->layout->label, base_bytes_after(text, length), add_label_field);
}

static bool compile_layout(compiler *c, base_bytes text) {
    const base_bytes marker = base_bytes_of("remote-id=");
    c->layout->in_remote_id = base_bytes_start_with(text, marker);
    text = base_bytes_after(text, c->layout->in_remote_id ? marker.length : 0);
    memset(c->names, 0, sizeof c->names);
    c->layout->is_plain = is_word(text, "{port}");
    const base_bytes pattern = take_before(&text, "=>");
    return compile_pattern(c, &c->layout->identifier, pattern, add_field) &&
           (text.length > 0 ? compile_label(c, base_bytes_trim(text))
                            : compile_label(c, base_bytes_of("{port}")) && check_unused(c));
}

static void report_unknown(const char *name, base_origin origin, base_findings *findings) {
    if (strcasecmp(name, "cisco") == 0) {
        base_error(
            findings, origin,
            "Cisco counts ports from 1 on some models and from 3 on others; write "
            "cisco-from-1 or cisco-from-3, as 'kea-civic identify' tells from one known jack");
        return;
    }
    BASE_BUFFER(names, BASE_MESSAGE_MAX / 2);
    for (const config_builtin_format *known = config_builtin_formats; known->name; known++) {
        base_buffer_printf(&names, "%s, ", known->name);
    }
    base_error(findings, origin,
               "the switch-format '%.100s' is unknown; 'kea-civic identify' finds it from one "
               "known jack. Write %sor a pattern",
               name, base_buffer_string(&names));
}

const config_format *config_format_compile(const char *text, base_arena *arena, base_origin origin,
                                           base_findings *findings) {
    const config_builtin_format *known = config_builtin_format_named(text);
    if (!known && !strchr(text, '{')) {
        report_unknown(text, origin, findings);
        return NULL;
    }
    base_bytes rest = base_bytes_of(known ? known->notation : text);
    compiler c = {.arena = arena};
    if (rest.length > CONFIG_FORMAT_TEXT_MAX || !base_text_is_printable(rest)) {
        refuse(&c, "it is longer than 512 bytes, or not one line; shorten it");
    }
    const config_format *format = NULL;
    for (const config_layout **end = &format; !c.problem && rest.length > 0;) {
        if (!(c.layout = base_arena_alloc(arena, sizeof *c.layout))) {
            break;
        }
        *c.layout = (config_layout){.host = CONFIG_PIECES_MAX, .vlan = CONFIG_PIECES_MAX};
        compile_layout(&c, take_before(&rest, " | "));
        *end = c.layout;
        end = &c.layout->next;
    }
    if (arena->failed) {
        base_out_of_memory(findings);
    } else if (c.problem) {
        base_error(findings, origin, "the switch-format '%.200s' is no pattern: %s", text,
                   c.problem);
    }
    return c.problem || arena->failed ? NULL : format;
}
