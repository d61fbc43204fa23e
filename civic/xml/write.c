// SPDX-License-Identifier: MPL-2.0
#include "civic/rules/fields.h"
#include "civic/xml/shape.h"
#include "civic/xml/xml.h"

#include <libxml/xmlwriter.h>

typedef struct {
    xmlTextWriter *xml;
    bool failed;
} writer;

static void start(writer *w, const char *name) {
    w->failed |= xmlTextWriterStartElement(w->xml, BAD_CAST name) < 0;
}

static void attribute(writer *w, const char *name, const char *value) {
    w->failed |= xmlTextWriterWriteAttribute(w->xml, BAD_CAST name, BAD_CAST value) < 0;
}

static void end(writer *w) {
    w->failed |= xmlTextWriterEndElement(w->xml) < 0;
}

// One civicAddress does if no element stands in two languages (RFC 5139 section 3.5.1), and if a
// reader meets the languages in the order that they have on the wire.
static bool fits_one_element(civic_address address) {
    const civic_field *ordered[CIVIC_FIELDS_MAX];
    const size_t count = civic_address_in_schema_order(address, ordered);
    civic_address unmet = address;
    for (bool met = false; !met && unmet.count > 0;) {
        met = civic_address_has_rendition(civic_address_take_language(&unmet));
    }
    for (size_t i = 0; i < count; i++) {
        const civic_field *field = ordered[i];
        if (!civic_language_same(civic_address_find(address, field->element, NULL)->lang,
                                 field->lang)) {
            return false;
        }
        if (field >= unmet.fields) {
            if (!civic_language_same(field->lang, unmet.fields[0].lang)) {
                return false;
            }
            civic_address_take_language(&unmet);
        }
    }
    return true;
}

// Appends the prefix for the namespace of fields[at]. Returns whether it is the first to use it.
static bool put_prefix(base_buffer *out, const civic_field *const fields[], size_t at) {
    const char *uri = fields[at]->element->uri;
    size_t first = 0;
    while (!fields[first]->element->uri || strcmp(fields[first]->element->uri, uri) != 0) {
        first++;
    }
    size_t number = 0;
    for (size_t i = 0; i <= first; i++) {
        number += fields[i]->element->uri != NULL;
    }
    if (strcmp(uri, CIVIC_EXTENSION_NAMESPACE) == 0) {
        base_buffer_text(out, "cae");
    } else {
        base_buffer_printf(out, "ext%zu", number);
    }
    return first == at;
}

static void write_field(writer *w, const civic_field *const fields[], size_t at, const char *lang) {
    const civic_field *field = fields[at];
    BASE_BUFFER(name, 2 * CIVIC_VALUE_MAX);
    if (field->element->uri) {
        put_prefix(&name, fields, at);
        base_buffer_byte(&name, ':');
    }
    base_buffer_text(&name, field->element->uri ? field->element->local : field->element->name);
    start(w, base_buffer_string(&name));
    if (!field->element->neutral && !civic_language_same(field->lang, lang)) {
        attribute(w, "xml:lang", field->lang);
    }
    w->failed |= xmlTextWriterWriteString(w->xml, BAD_CAST field->value) < 0;
    end(w);
}

static void write_address(writer *w, civic_address address) {
    const civic_field *fields[CIVIC_FIELDS_MAX];
    const size_t count = civic_address_in_schema_order(address, fields);
    const char *lang = NULL;
    for (size_t i = 0; !lang && i < address.count; i++) {
        lang = address.fields[i].element->neutral ? NULL : address.fields[i].lang;
    }
    lang = lang ? lang : "";
    start(w, "civicAddress");
    attribute(w, "xmlns", CIVIC_NAMESPACE);
    for (size_t i = 0; i < count; i++) {
        BASE_BUFFER(declaration, 32);
        base_buffer_text(&declaration, "xmlns:");
        if (fields[i]->element->uri && put_prefix(&declaration, fields, i)) {
            attribute(w, base_buffer_string(&declaration), fields[i]->element->uri);
        }
    }
    if (lang[0]) {
        attribute(w, "xml:lang", lang);
    }
    for (size_t i = 0; i < count; i++) {
        write_field(w, fields, i, lang);
    }
    end(w);
}

// A civicAddress a rendition, each with the country and PLC.
static void write_renditions(writer *w, civic_address address) {
    for (civic_address rest = address; rest.count > 0;) {
        const civic_address rendition = civic_address_take_language(&rest);
        civic_draft one;
        one.count = 0;
        for (size_t i = 0; i < address.count; i++) {
            const civic_field *field = &address.fields[i];
            if (field->element->neutral ||
                civic_language_same(field->lang, rendition.fields[0].lang)) {
                one.fields[one.count++] = *field;
            }
        }
        if (civic_address_has_rendition(rendition)) {
            write_address(w, civic_draft_address(&one));
        }
    }
}

static void write_text(writer *w, const char *name, const char *text) {
    w->failed |= text && xmlTextWriterWriteElement(w->xml, BAD_CAST name, BAD_CAST text) < 0;
}

static void start_tuple(writer *w, const char *id) {
    start(w, "tuple");
    attribute(w, "id", id);
    start(w, "status");
    start(w, "gp:geopriv");
    start(w, "gp:location-info");
}

static void end_tuple(writer *w, const civic_xml_extras *extras) {
    end(w);
    start(w, "gp:usage-rules");
    end(w);
    write_text(w, "gp:method", extras->method);
    end(w);
    end(w);
    write_text(w, "timestamp", extras->timestamp);
    end(w);
}

static void write_shape(writer *w, const civic_position *position) {
    char texts[3][CIVIC_POSITION_TEXT_MAX];
    const char *radius = civic_position_spell(position, CIVIC_RADIUS, texts[2]);
    BASE_BUFFER(point, 2 * CIVIC_POSITION_TEXT_MAX);
    base_buffer_printf(&point, "%s %s", civic_position_spell(position, CIVIC_LATITUDE, texts[0]),
                       civic_position_spell(position, CIVIC_LONGITUDE, texts[1]));
    start(w, radius ? "gs:Circle" : "gml:Point");
    attribute(w, "xmlns:gml", CIVIC_GML_NAMESPACE);
    if (radius) {
        attribute(w, "xmlns:gs", CIVIC_SHAPE_NAMESPACE);
    }
    attribute(w, "srsName", CIVIC_WGS84);
    write_text(w, "gml:pos", base_buffer_string(&point));
    if (radius) {
        start(w, "gs:radius");
        attribute(w, "uom", CIVIC_METRES);
        w->failed |= xmlTextWriterWriteString(w->xml, BAD_CAST radius) < 0;
        end(w);
    }
    end(w);
}

// RFC 5491 gives an address and a shape for one place a tuple each.
static void write_presence(writer *w, civic_address address, const civic_xml_extras *extras) {
    const bool has_shape = extras->position && extras->position->has_point;
    start(w, "presence");
    attribute(w, "xmlns", "urn:ietf:params:xml:ns:pidf");
    attribute(w, "xmlns:gp", "urn:ietf:params:xml:ns:pidf:geopriv10");
    attribute(w, "entity", extras->entity ? extras->entity : "pres:anonymous@anonymous.invalid");
    for (int turn = 0; turn < 2; turn++) {
        const bool is_shape = (turn == 0) == extras->shape_first;
        if (is_shape ? !has_shape : address.count == 0) {
            continue;
        }
        start_tuple(w, is_shape ? "geodetic" : "civic");
        if (is_shape) {
            write_shape(w, extras->position);
        } else {
            (fits_one_element(address) ? write_address : write_renditions)(w, address);
        }
        end_tuple(w, extras);
    }
    end(w);
}

static void write_document(writer *w, civic_address address, const civic_xml_extras *extras,
                           civic_xml_form form) {
    w->failed |=
        form != CIVIC_XML_EMBEDDED && (xmlTextWriterSetIndent(w->xml, 1) < 0 ||
                                       xmlTextWriterSetIndentString(w->xml, BAD_CAST "  ") < 0 ||
                                       xmlTextWriterStartDocument(w->xml, NULL, "UTF-8", NULL) < 0);
    if (form == CIVIC_XML_SHORTEST && fits_one_element(address)) {
        write_address(w, address);
    } else {
        write_presence(w, address, extras);
    }
    w->failed |= form != CIVIC_XML_EMBEDDED && xmlTextWriterEndDocument(w->xml) < 0;
}

bool civic_xml_write(base_buffer *out, civic_address address, civic_xml_extras extras,
                     civic_xml_form form) {
    xmlBuffer *memory = xmlBufferCreate();
    writer w = {memory ? xmlNewTextWriterMemory(memory, 0) : NULL, false};
    const bool opened = w.xml != NULL;
    if (opened) {
        write_document(&w, address, &extras, form);
        xmlFreeTextWriter(w.xml);
        base_buffer_put(out,
                        base_bytes_at(xmlBufferContent(memory), (size_t)xmlBufferLength(memory)));
    }
    xmlBufferFree(memory);
    return opened && !w.failed && !out->failed;
}
