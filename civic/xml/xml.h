// SPDX-License-Identifier: MPL-2.0
// Addresses as RFC 5139 XML, bare or inside PIDF-LO, LoST or any other wrapper.
#pragma once

#include "civic/position.h"

enum { CIVIC_XML_SIZE_MAX = 1024 * 1024, CIVIC_XML_DEPTH_MAX = 64 };

// Reads the one location that a document describes, and holds every civicAddress in it to the
// schema. `repair` mends what has one meaning only, and reports each change. `origin` comes with
// the file's name and leaves with the line of the address. `position`, unless NULL, gets that of a
// shape beside it.
bool civic_xml_read(base_bytes content, bool repair, civic_draft *draft, civic_position *position,
                    base_arena *arena, base_origin *origin, base_findings *findings);

typedef enum {
    CIVIC_XML_SHORTEST, // A bare civicAddress where one can hold it all.
    CIVIC_XML_PIDF_LO,  // Always a PIDF-LO document.
    CIVIC_XML_EMBEDDED, // The same on one line and without a declaration, for another document.
} civic_xml_form;

// What PIDF-LO can say beside the address, which may then be empty. Each may be NULL.
typedef struct {
    const civic_position *position;
    const char *method;
    const char *timestamp;
    bool shape_first;
    const char *entity;
} civic_xml_extras;

// Appends a document that civic_xml_read() turns back into the same address. False without memory.
bool civic_xml_write(base_buffer *out, civic_address address, civic_xml_extras extras,
                     civic_xml_form form);
