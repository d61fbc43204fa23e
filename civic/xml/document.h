// SPDX-License-Identifier: MPL-2.0
// Parses XML from anywhere without the network, other files or entities, and within limits.
#pragma once

#include "base/findings.h"

#include <libxml/tree.h>

// The document, for the caller to xmlFreeDoc(); or NULL after reporting why not.
xmlDoc *civic_xml_document_parse(base_bytes content, const char *file, base_findings *findings);
