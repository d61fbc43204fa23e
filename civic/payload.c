// SPDX-License-Identifier: MPL-2.0
#include "civic/payload.h"

#include <ctype.h>

// Writes a CAtype and leaves room for the length, whose offset it returns.
static size_t open_element(base_buffer *out, uint8_t catype) {
    const uint8_t header[] = {catype, 0};
    base_buffer_put(out, base_bytes_at(header, sizeof header));
    return out->length - 1;
}

static void close_element(base_buffer *out, size_t length_at) {
    if (!out->failed) {
        out->data[length_at] = (uint8_t)(out->length - length_at - 1);
    }
}

static void put_field(base_buffer *out, const civic_field *field) {
    const size_t length_at = open_element(out, field->element->catype);
    if (field->element->uri) {
        base_buffer_text(out, field->element->uri);
        base_buffer_byte(out, ' ');
        base_buffer_text(out, field->element->local);
        base_buffer_byte(out, ' ');
    }
    base_buffer_text(out, field->value);
    close_element(out, length_at);
}

// A script stays in force until the next one (RFC 4776 section 1), hence `*in_latin`.
static void put_language(base_buffer *out, const char *tag, bool *in_latin) {
    size_t length_at = open_element(out, CIVIC_CATYPE_LANGUAGE);
    civic_language_strip_script(out, tag);
    close_element(out, length_at);

    base_bytes script = civic_language_script(tag);
    if (script.length == 0 && *in_latin) {
        return;
    }
    script = script.length > 0 ? script : base_bytes_of(CIVIC_LATIN);
    length_at = open_element(out, CIVIC_CATYPE_SCRIPT);
    for (size_t i = 0; i < script.length; i++) {
        base_buffer_byte(out,
                         (uint8_t)(i == 0 ? toupper(script.data[i]) : tolower(script.data[i])));
    }
    close_element(out, length_at);
    *in_latin = civic_language_is_latin(script);
}

bool civic_payload_encode(base_buffer *out, civic_address address, uint8_t what, base_origin origin,
                          base_findings *findings) {
    const char *country = civic_address_value(address, CIVIC_COUNTRY);
    if (!country) {
        return base_error(findings, origin,
                          "the address has no country, and DHCP cannot carry one without; add its "
                          "two-letter code");
    }
    base_buffer_byte(out, what);
    base_buffer_text(out, country);

    // PLC has no language; it takes its place by CAtype in the first rendition.
    const civic_field *plc = civic_address_find(address, &civic_elements[CIVIC_PLC], NULL);
    const char *lang = NULL;
    bool in_latin = true;
    for (size_t i = 0; i < address.count; i++) {
        const civic_field *field = &address.fields[i];
        if (field->element->neutral) {
            continue;
        }
        const bool opens = !lang || !civic_language_same(lang, field->lang);
        if (plc && opens && lang) {
            put_field(out, plc);
            plc = NULL;
        }
        if (opens && field->lang[0]) {
            put_language(out, field->lang, &in_latin);
        }
        if (plc && field->element->catype > plc->element->catype) {
            put_field(out, plc);
            plc = NULL;
        }
        lang = field->lang;
        put_field(out, field);
    }
    if (plc) {
        put_field(out, plc);
    }
    return (!out->failed && out->length <= CIVIC_PAYLOAD_MAX) ||
           base_error(findings, origin,
                      "the address takes more than %d bytes; leave out languages or extensions",
                      CIVIC_PAYLOAD_MAX);
}

// The length of the leading renditions that fit, or of the first one if none does.
static size_t renditions_within(base_bytes payload, size_t room) {
    size_t kept = 0;
    base_bytes rest = base_bytes_after(payload, CIVIC_HEADER_LENGTH);
    uint8_t catype;
    base_bytes value;
    for (size_t at = CIVIC_HEADER_LENGTH; base_bytes_take_tlv(&rest, &catype, &value);
         at += 2 + value.length) {
        if (catype == CIVIC_CATYPE_LANGUAGE && at > CIVIC_HEADER_LENGTH &&
            (kept == 0 || at <= room)) {
            kept = at;
        }
    }
    return kept > 0 ? kept : payload.length;
}

civic_fit civic_payload_fit(base_buffer *out, base_bytes payload, size_t room) {
    const size_t kept = payload.length <= room ? payload.length : renditions_within(payload, room);
    if (kept <= room) {
        base_buffer_put(out, base_bytes_at(payload.data, kept));
        return kept == payload.length ? CIVIC_FIT_WHOLE : CIVIC_FIT_FEWER_LANGUAGES;
    }
    base_buffer_put(out, base_bytes_at(payload.data, CIVIC_HEADER_LENGTH));
    base_bytes rest = base_bytes_after(base_bytes_at(payload.data, kept), CIVIC_HEADER_LENGTH);
    uint8_t catype;
    base_bytes value;
    while (base_bytes_take_tlv(&rest, &catype, &value)) {
        if (catype != CIVIC_CATYPE_EXTENSION ||
            base_bytes_start_with(value, base_bytes_of(CIVIC_EXTENSION_NAMESPACE " "))) {
            const size_t length_at = open_element(out, catype);
            base_buffer_put(out, value);
            close_element(out, length_at);
        }
    }
    if (out->length <= room) {
        return CIVIC_FIT_FEWER_EXTENSIONS;
    }
    out->length = 0;
    return CIVIC_FIT_NOTHING;
}
