// SPDX-License-Identifier: MPL-2.0
#include "held/server/response.h"

#include "base/clock.h"
#include "civic/json/address.h"
#include "civic/rules/lines.h"
#include "civic/xml/xml.h"

#include <gnutls/crypto.h>
#include <stdlib.h>

#define DECLARATION "<?xml version=\"1.0\" encoding=\"UTF-8\"?>"

// RFC 6155 section 2.2: without this, the location is taken to be the asker's own.
static void echo_identity(base_buffer *out, const held_question *used) {
    const held_identifier *subject = &used->subject;
    base_buffer_text(out, "<device xmlns=\"" HELD_ID_NAMESPACE "\">");
    if (used->kind == HELD_BY_MAC) {
        for (size_t i = 0; i < subject->length; i++) {
            base_buffer_printf(out, "%s%02X", i == 0 ? "<mac>" : "-", subject->bytes[i]);
        }
        base_buffer_text(out, "</mac>");
    } else {
        const config_prefix address = config_prefix_of(held_identifier_bytes(subject));
        base_buffer_printf(out, "<ip v=\"%d\">", address.size == CONFIG_IPV4_SIZE ? 4 : 6);
        config_address_format(out, &address);
        base_buffer_text(out, "</ip>");
    }
    base_buffer_text(out, "</device>");
}

// NULL if there is every type that the request insists on.
static const char *lack_in(const held_request *request, const held_location *location) {
    if (!request->is_exact) {
        return NULL;
    }
    if (request->wants_other || (request->wants_uri && !location->uri)) {
        return "there are only civic and geodetic locations, by value";
    }
    return request->wants_geodetic && !location->position.has_point
               ? "the location has no position; ask for civic"
               : NULL;
}

// RFC 5985 section 6.6: it is unique, and tells nothing of the device.
static const char *new_entity(base_buffer *out) {
    uint8_t random[16] = {0};
    gnutls_rnd(GNUTLS_RND_NONCE, random, sizeof random);
    base_buffer_text(out, "pres:");
    base_buffer_hex(out, base_bytes_at(random, sizeof random));
    base_buffer_text(out, "@anonymous.invalid");
    return base_buffer_string(out);
}

static void write_presence(base_buffer *out, const held_request *request,
                           const held_location *location) {
    const bool has_civic = !request->is_exact || request->wants_civic;
    const bool has_shape = !request->is_exact || request->wants_geodetic;
    BASE_BUFFER(entity, 64);
    char timestamp[BASE_CLOCK_TEXT_SIZE];
    const civic_xml_extras extras = {.position = has_shape ? &location->position : NULL,
                                     .method = location->by_port ? "Wiremap" : "Manual",
                                     .timestamp = base_clock_format(timestamp, time(NULL)),
                                     .entity = new_entity(&entity),
                                     .shape_first = request->geodetic_first};
    if (has_civic || has_shape) {
        out->failed |= !civic_xml_write(out, has_civic ? location->address : (civic_address){0},
                                        extras, CIVIC_XML_EMBEDDED);
    }
}

held_error held_response_location(base_buffer *out, held_form form, const held_request *request,
                                  const held_location *location) {
    const char *lack = lack_in(request, location);
    if (lack) {
        return (held_error){"cannotProvideLiType", lack};
    }
    base_buffer_text(out, DECLARATION);
    if (form == HELD_AS_PIDF) {
        write_presence(out, request, location);
        return (held_error){0};
    }
    base_buffer_text(out, "<locationResponse xmlns=\"" HELD_NAMESPACE "\">");
    if (location->uri) {
        char expires[BASE_CLOCK_TEXT_SIZE];
        base_buffer_printf(
            out, "<locationUriSet expires=\"%s\"><locationURI>%s</locationURI></locationUriSet>",
            base_clock_format(expires, location->uri_expires), location->uri);
    }
    write_presence(out, request, location);
    if (location->used && location->used->kind != HELD_BY_PORT) {
        echo_identity(out, location->used);
    }
    base_buffer_text(out, "</locationResponse>");
    return (held_error){0};
}

void held_response_error(base_buffer *out, held_error error) {
    base_buffer_printf(out,
                       DECLARATION "<error xmlns=\"" HELD_NAMESPACE
                                   "\" code=\"%s\"><message xml:lang=\"en\">%s</message></error>",
                       error.code, error.message);
}

// Takes over `object`.
static void write_json(base_buffer *out, json_t *object) {
    char *text = json_dumps(object, JSON_COMPACT | JSON_REAL_PRECISION(15));
    out->failed |= !text;
    base_buffer_text(out, text ? text : "");
    free(text);
    json_decref(object);
}

// The first language, by the names of its elements: Asterisk 16 reads only the strings at the top.
static json_t *civic_fields(civic_address address) {
    json_t *fields = json_object();
    const char *first = NULL;
    for (const civic_field *field = address.fields; field < address.fields + address.count;
         field++) {
        first = first || field->element->neutral ? first : field->lang;
        if (field->element->neutral || civic_language_same(field->lang, first)) {
            json_object_set_new(fields, field->element->name, json_string(field->value));
        }
    }
    return fields;
}

static void add_line(json_t *object, const char *name, const civic_line *line,
                     civic_address address) {
    BASE_BUFFER(text, CIVIC_LINE_MAX);
    if (civic_line_spell(&text, line, address)[0]) {
        json_object_set_new(object, name, json_string(base_buffer_string(&text)));
    }
}

void held_response_json(base_buffer *out, const held_location *location) {
    static const char *const copied[] = {"match", "ip",    "mac",  "switch", "port",
                                         "jack",  "basis", "rank", "reason"};
    json_t *object = civic_fields(location->address);
    add_line(object, "street", &civic_street_line, location->address);
    add_line(object, "number", &civic_number_line, location->address);
    json_object_set_new(object, "address", civic_json_address(location->address));
    for (size_t i = 0; i < BASE_COUNT(copied); i++) {
        json_t *value = json_object_get(location->answer, copied[i]);
        json_object_set(object, copied[i], value ? value : json_null());
    }
    write_json(out, civic_json_add_position(object, &location->position));
}

void held_response_json_error(base_buffer *out, held_error error) {
    write_json(out, json_pack("{s:b, s:s, s:s}", "match", false, "error", error.code, "reason",
                              error.message));
}
