// SPDX-License-Identifier: MPL-2.0
#include "civic/xml/shape.h"

#include "civic/rules/position_check.h"
#include "civic/xml/document.h"

// NOLINTNEXTLINE(misc-no-recursion): no deeper than CIVIC_XML_DEPTH_MAX.
static const xmlNode *find(const xmlNode *parent, const char *uri, const char *name) {
    const xmlNode *found = NULL;
    for (const xmlNode *node = parent->children; node && !found; node = node->next) {
        if (civic_xml_is_named(node, uri, name)) {
            found = node;
        } else if (node->type == XML_ELEMENT_NODE) {
            found = find(node, uri, name);
        }
    }
    return found;
}

static const xmlNode *find_shape(const xmlNode *holder) {
    const xmlNode *circle = find(holder, CIVIC_SHAPE_NAMESPACE, "Circle");
    return circle ? circle : find(holder, CIVIC_GML_NAMESPACE, "Point");
}

// A sibling's shape may belong to another address, if there is one.
static const xmlNode *shape_beside(const xmlNode *holder) {
    const xmlNode *own = find_shape(holder);
    const xmlNode *shape = NULL;
    for (const xmlNode *other = holder->parent->children; other && !own; other = other->next) {
        if (other != holder && other->type == XML_ELEMENT_NODE) {
            if (find(other, NULL, "civicAddress")) {
                return NULL;
            }
            shape = shape ? shape : find_shape(other);
        }
    }
    return own ? own : shape;
}

static bool read_shape(civic_position *position, const xmlNode *shape, base_arena *arena,
                       base_findings *findings) {
    const char *system = civic_xml_text(shape, "srsName", arena);
    const xmlNode *radius = find(shape, CIVIC_SHAPE_NAMESPACE, "radius");
    // The second has a height too, which is not kept.
    if (strcmp(system, CIVIC_WGS84) != 0 && strcmp(system, "urn:ogc:def:crs:EPSG::4979") != 0) {
        return base_error(findings, BASE_NOWHERE, "its srsName is not " CIVIC_WGS84 "; convert it");
    }
    if (civic_xml_is_named(shape, NULL, "Circle") &&
        strcmp(civic_xml_text(radius, "uom", arena), CIVIC_METRES) != 0) {
        return base_error(findings, BASE_NOWHERE,
                          "it has no radius in " CIVIC_METRES "; give it in metres");
    }
    base_bytes point =
        base_bytes_of(civic_xml_text(find(shape, CIVIC_GML_NAMESPACE, "pos"), NULL, arena));
    civic_position_texts texts = {0};
    texts.texts[CIVIC_LATITUDE] = base_arena_string(arena, base_bytes_take_until(&point, ' '));
    texts.texts[CIVIC_LONGITUDE] = base_arena_string(arena, base_bytes_take_until(&point, ' '));
    texts.texts[CIVIC_RADIUS] = radius ? civic_xml_text(radius, NULL, arena) : NULL;
    return civic_position_parse(position, &texts, BASE_NOWHERE, findings);
}

void civic_xml_read_shape(civic_position *position, const xmlNode *holder, const char *file,
                          base_findings *findings) {
    const xmlNode *shape = holder->type == XML_ELEMENT_NODE ? shape_beside(holder) : NULL;
    base_arena arena = {0};
    base_first_error first;
    if (shape && !read_shape(position, shape, &arena, base_first_error_start(&first))) {
        base_notice(findings, base_origin_in(file, (uint32_t)xmlGetLineNo(shape)),
                    "the %s is left out: %s", (const char *)shape->name, first.message);
    }
    base_arena_free(&arena);
}
