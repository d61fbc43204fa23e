// SPDX-License-Identifier: MPL-2.0
#include "civic/payload.h"

#include <ctype.h>

enum { HEADER_LENGTH = 3 };

static const char latin[] = "Latn";

static bool is_latin(base_bytes script) {
    return strncasecmp((const char *)script.data, latin, CIVIC_SCRIPT_LENGTH) == 0;
}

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
    script = script.length > 0 ? script : base_bytes_of(latin);
    length_at = open_element(out, CIVIC_CATYPE_SCRIPT);
    for (size_t i = 0; i < script.length; i++) {
        base_buffer_byte(out,
                         (uint8_t)(i == 0 ? toupper(script.data[i]) : tolower(script.data[i])));
    }
    close_element(out, length_at);
    *in_latin = is_latin(script);
}

bool civic_payload_encode(base_buffer *out, civic_address address, uint8_t what, base_place place,
                          base_findings *findings) {
    const char *country = civic_address_value(address, CIVIC_COUNTRY);
    if (!country) {
        return base_error(findings, place,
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
           base_error(findings, place,
                      "the address takes more than %d bytes; leave out languages or extensions",
                      CIVIC_PAYLOAD_MAX);
}

typedef struct {
    civic_draft *draft;
    base_arena *arena;
    base_place place;
    base_findings *findings;
    const char *language; // The last CAtype 0.
    base_bytes script;    // The last CAtype 128, if it needs saying.
    bool script_is_fresh; // No value has followed it yet.
    const char *tag;      // Both together.
} decoder;

static bool update_tag(decoder *d) {
    d->tag = d->language;
    if (d->script.length == 0) {
        return true;
    }
    BASE_BUFFER(tag, UINT8_MAX);
    if (civic_language_add_script(&tag, d->language[0] ? d->language : "und", d->script) &&
        !tag.failed) {
        d->tag = base_arena_string(d->arena, base_buffer_bytes(&tag));
    } else if (!is_latin(d->script) && civic_language_script(d->language).length == 0) {
        base_warning(d->findings, d->place,
                     "script %.4s is left out, because language '%s' cannot carry one",
                     (const char *)d->script.data, d->language);
    }
    return true;
}

static bool decode_language(decoder *d, base_bytes value) {
    d->language = base_arena_string(d->arena, value);
    if (value.length > 0 && !civic_language_is_valid(value)) {
        return base_error(d->findings, d->place,
                          "CAtype 0 holds '%s', which is no language tag; correct the sender",
                          d->language);
    }
    // Latin is the default, so a language that merely follows it does not name it.
    if (!d->script_is_fresh && d->script.length > 0 && is_latin(d->script)) {
        d->script.length = 0;
    }
    return update_tag(d);
}

static bool decode_script(decoder *d, base_bytes value) {
    if (!civic_language_is_script(value)) {
        return base_error(
            d->findings, d->place,
            "CAtype 128 holds '%s', which is no four-letter script; correct the sender",
            base_arena_string(d->arena, value));
    }
    d->script = value;
    d->script_is_fresh = true;
    return update_tag(d);
}

static bool decode_value(decoder *d, uint8_t catype, base_bytes value) {
    civic_field field = {.element = civic_element_by_catype(catype), .lang = d->tag};
    d->script_is_fresh = false;
    if (catype == CIVIC_CATYPE_EXTENSION) {
        const base_bytes uri = base_bytes_take_until(&value, ' ');
        field.element = civic_element_extension(uri, base_bytes_take_until(&value, ' '), d->arena);
        if (!field.element) {
            return base_error(
                d->findings, d->place,
                "a CAtype 40 is not of the form 'namespace name value'; correct the sender");
        }
    } else if (!field.element) {
        BASE_BUFFER(hex, 2 * UINT8_MAX);
        base_buffer_hex(&hex, value);
        base_warning(d->findings, d->place,
                     "unknown CAtype %u, with the bytes '%s', has no XML form and is left out",
                     catype, base_buffer_string(&hex));
        return true;
    }
    return civic_field_set(&field, value, d->arena, d->place, d->findings) &&
           civic_draft_add(d->draft, field, d->place, d->findings);
}

static bool report_truncated(const decoder *d, base_bytes rest, size_t offset) {
    if (rest.length < 2) {
        return base_error(
            d->findings, d->place,
            "the payload is truncated: CAtype %u at byte %zu has no length; give the whole option",
            rest.data[0], offset);
    }
    return base_error(d->findings, d->place,
                      "the payload is truncated: CAtype %u at byte %zu says %u bytes but has %zu; "
                      "give the whole option",
                      rest.data[0], offset, rest.data[1], rest.length - 2);
}

bool civic_payload_decode(base_bytes payload, uint8_t *what, civic_draft *draft, base_arena *arena,
                          base_place place, base_findings *findings) {
    decoder d = {draft, arena, place, findings, .language = "", .tag = ""};
    base_bytes rest = payload;
    base_bytes header;
    draft->count = 0;
    if (!base_bytes_take(&rest, HEADER_LENGTH, &header)) {
        return base_error(
            findings, place,
            "the payload is truncated before the end of its country; give the whole option");
    }
    *what = header.data[0];
    if (*what > CIVIC_WHAT_CLIENT) {
        return base_error(
            findings, place,
            "the first byte, 'what', is %u and not 0, 1 or 2; give option 99 or 36 from its start",
            *what);
    }
    civic_field country = {.element = &civic_elements[CIVIC_COUNTRY], .lang = ""};
    bool ok = civic_field_set(&country, base_bytes_after(header, 1), arena, place, findings) &&
              civic_draft_add(draft, country, place, findings);
    while (ok && rest.length > 0) {
        uint8_t catype;
        base_bytes value;
        if (!base_bytes_take_tlv(&rest, &catype, &value)) {
            ok = report_truncated(&d, rest, payload.length - rest.length);
        } else if (catype == CIVIC_CATYPE_LANGUAGE) {
            ok = decode_language(&d, value);
        } else if (catype == CIVIC_CATYPE_SCRIPT) {
            ok = decode_script(&d, value);
        } else {
            ok = decode_value(&d, catype, value);
        }
    }
    return ok && (!arena->failed || base_out_of_memory(findings));
}

// The length of the leading renditions that fit, or of the first one if none does.
static size_t renditions_within(base_bytes payload, size_t room) {
    size_t kept = 0;
    base_bytes rest = base_bytes_after(payload, HEADER_LENGTH);
    uint8_t catype;
    base_bytes value;
    for (size_t at = HEADER_LENGTH; base_bytes_take_tlv(&rest, &catype, &value);
         at += 2 + value.length) {
        if (catype == CIVIC_CATYPE_LANGUAGE && at > HEADER_LENGTH && (kept == 0 || at <= room)) {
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
    base_buffer_put(out, base_bytes_at(payload.data, HEADER_LENGTH));
    base_bytes rest = base_bytes_after(base_bytes_at(payload.data, kept), HEADER_LENGTH);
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
