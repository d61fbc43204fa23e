// SPDX-License-Identifier: MPL-2.0
// The Point or Circle that a PIDF-LO document has beside an address (RFC 5491).
#pragma once

#include "civic/position.h"

#include <libxml/tree.h>

#define CIVIC_GML_NAMESPACE "http://www.opengis.net/gml"
#define CIVIC_SHAPE_NAMESPACE "http://www.opengis.net/pidflo/1.0"
#define CIVIC_WGS84 "urn:ogc:def:crs:EPSG::4326"
#define CIVIC_METRES "urn:ogc:def:uom:EPSG::9001"

// Takes the first in the address's `holder`, else, if no sibling has an address, in a sibling. One
// that cannot be used is left out with a notice, since the address is good without it.
void civic_xml_read_shape(civic_position *position, const xmlNode *holder, const char *file,
                          base_findings *findings);
