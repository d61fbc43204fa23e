// SPDX-License-Identifier: MPL-2.0
#include "civic/hex/decode.h"

#include <ctype.h>

// Appends `tag` with `script` in its place. False if a tag of this kind takes no script.
static bool add_script(base_buffer *out, const char *tag, base_bytes script) {
    const size_t before = civic_language_length(tag);
    if (before == 0 || civic_language_script(tag).length > 0) {
        return false;
    }
    base_buffer_put(out, base_bytes_at(tag, before));
    base_buffer_byte(out, '-');
    base_buffer_put(out, script);
    base_buffer_text(out, tag + before);
    return true;
}

// The element of RFC 5139 with this CAtype, or NULL.
static const civic_element *element_of(uint8_t catype) {
    for (size_t id = CIVIC_A1; id < CIVIC_CORE_COUNT; id++) {
        if (civic_elements[id].catype == catype) {
            return &civic_elements[id];
        }
    }
    return NULL;
}

typedef struct {
    civic_draft *draft;
    base_arena *arena;
    base_origin origin;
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
    if (add_script(&tag, d->language[0] ? d->language : "und", d->script) && !tag.failed) {
        d->tag = base_arena_string(d->arena, base_buffer_bytes(&tag));
    } else if (!civic_language_is_latin(d->script) &&
               civic_language_script(d->language).length == 0) {
        base_warning(d->findings, d->origin,
                     "script %.4s is left out, because language '%s' cannot carry one",
                     (const char *)d->script.data, d->language);
    }
    return true;
}

static bool decode_language(decoder *d, base_bytes value) {
    d->language = base_arena_string(d->arena, value);
    if (value.length > 0 && !civic_language_is_valid(value)) {
        return base_error(d->findings, d->origin,
                          "CAtype 0 holds '%s', which is no language tag; correct the sender",
                          d->language);
    }
    // Latin is the default, so a language that merely follows it does not name it.
    if (!d->script_is_fresh && d->script.length > 0 && civic_language_is_latin(d->script)) {
        d->script.length = 0;
    }
    return update_tag(d);
}

static bool decode_script(decoder *d, base_bytes value) {
    if (!civic_language_is_script(value)) {
        return base_error(
            d->findings, d->origin,
            "CAtype 128 holds '%s', which is no four-letter script; correct the sender",
            base_arena_string(d->arena, value));
    }
    d->script = value;
    d->script_is_fresh = true;
    return update_tag(d);
}

static bool decode_value(decoder *d, uint8_t catype, base_bytes value) {
    civic_field field = {.element = element_of(catype), .lang = d->tag};
    d->script_is_fresh = false;
    if (catype == CIVIC_CATYPE_EXTENSION) {
        const base_bytes uri = base_bytes_take_until(&value, ' ');
        field.element = civic_element_extension(uri, base_bytes_take_until(&value, ' '), d->arena);
        if (!field.element) {
            return base_error(
                d->findings, d->origin,
                "a CAtype 40 is not of the form 'namespace name value'; correct the sender");
        }
    } else if (!field.element) {
        BASE_BUFFER(hex, 2 * UINT8_MAX);
        base_buffer_hex(&hex, value);
        base_warning(d->findings, d->origin,
                     "unknown CAtype %u, with the bytes '%s', has no XML form and is left out",
                     catype, base_buffer_string(&hex));
        return true;
    }
    return civic_field_set(&field, value, d->arena, d->origin, d->findings) &&
           civic_draft_add(d->draft, field, d->origin, d->findings);
}

static bool report_truncated(const decoder *d, base_bytes rest, size_t offset) {
    if (rest.length < 2) {
        return base_error(
            d->findings, d->origin,
            "the payload is truncated: CAtype %u at byte %zu has no length; give the whole option",
            rest.data[0], offset);
    }
    return base_error(d->findings, d->origin,
                      "the payload is truncated: CAtype %u at byte %zu says %u bytes but has %zu; "
                      "give the whole option",
                      rest.data[0], offset, rest.data[1], rest.length - 2);
}

bool civic_payload_decode(base_bytes payload, uint8_t *what, civic_draft *draft, base_arena *arena,
                          base_origin origin, base_findings *findings) {
    decoder d = {draft, arena, origin, findings, .language = "", .tag = ""};
    base_bytes rest = payload;
    base_bytes header;
    draft->count = 0;
    if (!base_bytes_take(&rest, CIVIC_HEADER_LENGTH, &header)) {
        return base_error(
            findings, origin,
            "the payload is truncated before the end of its country; give the whole option");
    }
    *what = header.data[0];
    if (*what > CIVIC_WHAT_CLIENT) {
        return base_error(
            findings, origin,
            "the first byte, 'what', is %u and not 0, 1 or 2; give option 99 or 36 from its start",
            *what);
    }
    civic_field country = {.element = &civic_elements[CIVIC_COUNTRY], .lang = ""};
    bool ok = civic_field_set(&country, base_bytes_after(header, 1), arena, origin, findings) &&
              civic_draft_add(draft, country, origin, findings);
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
