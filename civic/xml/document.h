// SPDX-License-Identifier: MPL-2.0
// Parses XML from anywhere without the network, other files or entities, and within limits.
#pragma once

#include "base/arena.h"
#include "base/findings.h"

#include <libxml/tree.h>

// libxml2 takes quadratic time over the attributes of one element, so their number is limited.
bool civic_xml_check_attributes(base_bytes content, const char *file, base_findings *findings);

// The document, for the caller to xmlFreeDoc(); or NULL after reporting why not.
xmlDoc *civic_xml_document_parse(base_bytes content, bool repair, const char *file,
                                 base_findings *findings);

// The collapsed text of an attribute, or of the element itself if that is NULL; "" for none.
const char *civic_xml_text(const xmlNode *node, const char *attribute, base_arena *arena);

// Whether it is an element of this name, in the namespace `uri` unless that is NULL.
bool civic_xml_is_named(const xmlNode *node, const char *uri, const char *name);
