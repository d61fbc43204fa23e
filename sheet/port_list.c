// SPDX-License-Identifier: MPL-2.0
#include "sheet/port_list.h"

#include "base/text.h"

#include <ctype.h>

// A label as what stands before its last number, and that number.
typedef struct {
    base_bytes stem;
    uint32_t number;
    int width; // To which the number is padded with zeros, or 0.
} numbered;

typedef struct {
    numbered first;
    numbered last;
} range;

// "Gi1/0/5", "1:5", "5", "A5": numbers with separators, after a type or a module's letter. A name
// such as "LIB-2-14" is none, so that it is not taken for a range.
static bool read_numbered(base_bytes label, numbered *out) {
    size_t at = config_label_type_length(label);
    at += at == 0 && label.length > 1 && isalpha(label.data[0]);
    size_t start = at;
    for (; at < label.length; at++) {
        if (at > start && (label.data[at] == '/' || label.data[at] == ':')) {
            start = at + 1;
        } else if (!isdigit(label.data[at])) {
            return false;
        }
    }
    const base_bytes digits = base_bytes_after(label, start);
    out->stem = base_bytes_at(label.data, start);
    out->width = digits.length > 1 && digits.data[0] == '0' ? (int)digits.length : 0;
    return base_bytes_number(digits, UINT32_MAX - 1, &out->number);
}

static bool read_range(base_bytes item, range *out) {
    static const char *const dashes[] = {"-", "–", ".."};
    uint8_t mac[CONFIG_MAC_SIZE + 1];
    for (size_t at = 1; at < item.length; at++) {
        const base_bytes rest = base_bytes_after(item, at);
        for (size_t i = 0; i < BASE_COUNT(dashes); i++) {
            if (base_bytes_start_with(rest, base_bytes_of(dashes[i])) &&
                read_numbered(base_bytes_trim(base_bytes_at(item.data, at)), &out->first) &&
                read_numbered(base_bytes_trim(base_bytes_after(rest, strlen(dashes[i]))),
                              &out->last)) {
                return !config_mac_read(item, mac);
            }
        }
    }
    return false;
}

static void spell(base_buffer *out, base_bytes stem, int width, uint32_t number) {
    base_buffer_put(out, stem);
    base_buffer_printf(out, "%0*u", width, number);
}

// The end may be just a number, or leave the type out.
static bool has_one_stem(const range *r) {
    BASE_BUFFER(first, CONFIG_IDENTIFIER_MAX + 16);
    BASE_BUFFER(last, CONFIG_IDENTIFIER_MAX + 16);
    spell(&first, r->first.stem, 0, 1);
    spell(&last, r->last.stem, 0, 1);
    const base_bytes start = base_buffer_bytes(&first);
    return r->last.stem.length == 0 || config_label_same(start, base_buffer_bytes(&last)) ||
           base_bytes_equal(base_bytes_after(start, config_label_type_length(start)),
                            base_buffer_bytes(&last));
}

typedef struct {
    base_buffer *labels;
    const config_switch *device;
    base_origin origin;
    base_findings *findings;
    size_t count;
} expansion;

static bool add_label(expansion *e, base_bytes label) {
    uint8_t storage[CONFIG_LABEL_KEY_MAX];
    if (++e->count > SHEET_PORT_LIST_MAX) {
        return base_error(e->findings, e->origin,
                          "the range or list has more than the limit of %d ports; check its ends, "
                          "or split it",
                          SHEET_PORT_LIST_MAX);
    }
    if (!base_text_is_printable(label) || memchr(label.data, '*', label.length) ||
        config_format_key(e->device->format, label, storage).length == 0) {
        BASE_BUFFER(text, 2 * BASE_MESSAGE_MAX);
        config_switch_explain_label(&text, e->device, label);
        return base_error(e->findings, e->origin, "%s", base_buffer_string(&text));
    }
    base_buffer_put(e->labels, label);
    base_buffer_byte(e->labels, '\0');
    return true;
}

static bool add_range(expansion *e, const range *r, base_bytes item) {
    if (!has_one_stem(r) || r->last.number < r->first.number) {
        return base_error(e->findings, e->origin,
                          "the range '%.*s' does not count up within one module; write it as in "
                          "Gi1/0/1-24, with commas between several",
                          (int)item.length, (const char *)item.data);
    }
    bool ok = true;
    for (uint32_t number = r->first.number; ok && number <= r->last.number; number++) {
        BASE_BUFFER(label, CONFIG_IDENTIFIER_MAX + 16);
        spell(&label, r->first.stem, r->first.width, number);
        ok = add_label(e, base_buffer_bytes(&label));
    }
    return ok;
}

bool sheet_port_list_expand(base_buffer *labels, const config_switch *device, base_bytes typed,
                            base_origin origin, base_findings *findings) {
    expansion e = {labels, device, origin, findings, 0};
    if (typed.length == 0 || base_bytes_equal(typed, base_bytes_of("*"))) {
        base_buffer_byte(labels, '\0');
        return !labels->failed || base_out_of_memory(findings);
    }
    base_bytes stem = {0}; // Of the item before: "Gi1/0/1-4,7" goes on with it.
    const bool has_type = config_label_type_length(typed) > 0;
    bool ok = base_text_is_printable(typed) || add_label(&e, typed);
    while (ok && typed.length > 0) {
        const base_bytes item = base_bytes_trim(base_bytes_take_until(&typed, ','));
        range r;
        if (has_type && item.length > 0 && isdigit(item.data[0]) &&
            memchr(item.data, '/', item.length)) {
            ok = base_error(findings, origin,
                            "'%.*s' lacks the type that the list starts with; write it out, as in "
                            "Gi1/0/1,Gi2/0/5",
                            (int)item.length, (const char *)item.data);
        } else if (read_range(item, &r) ||
                   (read_numbered(item, &r.first) && read_numbered(item, &r.last))) {
            stem = r.first.stem = r.first.stem.length > 0 ? r.first.stem : stem;
            ok = add_range(&e, &r, item);
        } else {
            stem.length = 0;
            ok = add_label(&e, item);
        }
    }
    return ok && (!labels->failed || base_out_of_memory(findings));
}

size_t sheet_port_list_count(base_bytes typed) {
    size_t count = 0;
    while (typed.length > 0 && count <= SHEET_PORT_LIST_MAX) {
        range r;
        const bool is_range = read_range(base_bytes_trim(base_bytes_take_until(&typed, ',')), &r) &&
                              r.last.number >= r.first.number;
        count += is_range ? (size_t)r.last.number - r.first.number + 1 : 1;
    }
    return count > 0 && count <= SHEET_PORT_LIST_MAX ? count : 1;
}

bool sheet_port_list_is_single(const config_switch *device, base_bytes typed) {
    BASE_BUFFER(labels, CONFIG_VALUE_TEXT_MAX + 1);
    return sheet_port_list_expand(&labels, device, typed, BASE_NOWHERE, &(base_findings){0}) &&
           base_bytes_equal(base_bytes_at(labels.data, labels.length - 1), typed);
}

const char *sheet_port_list_kind(base_bytes typed) {
    enum { PORTS_OF_A_MODULE_MAX = 64 };
    if (base_bytes_equal(typed, base_bytes_of("*"))) {
        return "a wildcard";
    }
    // Some switches do send "10-1005", "1-5" or "eth0-100", so only a typed interface counts.
    const char *kind = NULL;
    for (size_t count = 0; typed.length > 0; count++) {
        const base_bytes item = base_bytes_trim(base_bytes_take_until(&typed, ','));
        range r;
        const bool is_range = read_range(item, &r);
        if ((!is_range && !read_numbered(item, &r.first)) ||
            (count == 0 && config_label_type_length(item) == 0 &&
             !memchr(item.data, '/', item.length))) {
            return NULL;
        }
        if (count > 0) {
            kind = r.first.stem.length > 0 || kind ? "a list" : NULL;
        } else if (is_range && r.first.number < r.last.number &&
                   r.last.number <= PORTS_OF_A_MODULE_MAX &&
                   (r.first.number > 0 || memchr(item.data, '/', item.length))) {
            kind = "a range";
        }
    }
    return kind;
}
