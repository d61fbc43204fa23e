// SPDX-License-Identifier: MPL-2.0
// The one table of address elements, behind the codec, the XML code, the sheets and the checks.
#pragma once

#include "base/arena.h"

#define CIVIC_NAMESPACE "urn:ietf:params:xml:ns:pidf:geopriv10:civicAddr"
#define CIVIC_EXTENSION_NAMESPACE CIVIC_NAMESPACE ":ext"

// Indexes into civic_elements[]: RFC 5139's elements in schema order, then IANA's extensions.
// clang-format off
typedef enum {
    CIVIC_COUNTRY, CIVIC_A1, CIVIC_A2, CIVIC_A3, CIVIC_A4, CIVIC_A5, CIVIC_A6,
    CIVIC_PRM, CIVIC_PRD, CIVIC_RD, CIVIC_STS, CIVIC_POD, CIVIC_POM,
    CIVIC_RDSEC, CIVIC_RDBR, CIVIC_RDSUBBR, CIVIC_HNO, CIVIC_HNS,
    CIVIC_LMK, CIVIC_LOC, CIVIC_FLR, CIVIC_NAM, CIVIC_PC, CIVIC_BLD, CIVIC_UNIT, CIVIC_ROOM,
    CIVIC_SEAT, CIVIC_PLC, CIVIC_PCN, CIVIC_POBOX, CIVIC_ADDCODE,
    CIVIC_PN, CIVIC_MP, CIVIC_STP, CIVIC_HNP, CIVIC_STPS, CIVIC_LMKP,
    CIVIC_ELEMENT_COUNT,
    CIVIC_CORE_COUNT = CIVIC_PN,
} civic_element_id;
// clang-format on

enum { CIVIC_CATYPE_LANGUAGE = 0, CIVIC_CATYPE_EXTENSION = 40, CIVIC_CATYPE_SCRIPT = 128 };

// How finely an element tells where something is.
typedef enum {
    CIVIC_LEVEL_NONE,   // It is for the post, or says who or what is there.
    CIVIC_LEVEL_STREET, // From the country to the house number.
    CIVIC_LEVEL_BUILDING,
    CIVIC_LEVEL_FLOOR,
    CIVIC_LEVEL_PART, // Such as a wing, a suite or "by the lifts".
    CIVIC_LEVEL_ROOM, // Or a seat.
} civic_level;

typedef struct {
    const char *name;  // "A1" or "PN"; "{uri}local" for an extension that is not in the table.
    const char *label; // In everyday words; "" for such an extension.
    uint8_t catype;    // 0 for the country, which has a field of its own in the payload.
    bool neutral;      // Takes no language (RFC 5139 section 3.5).
    civic_level level;
    const char *uri;   // Extensions only: the XML namespace,
    const char *local; // and the name within it.
} civic_element;

extern const civic_element civic_elements[CIVIC_ELEMENT_COUNT];

static inline bool civic_element_is(const civic_element *element, civic_element_id id) {
    return element == &civic_elements[id];
}

static inline bool civic_element_is_listed(const civic_element *element) {
    return element->name[0] != '{';
}

static inline bool civic_element_same(const civic_element *a, const civic_element *b) {
    return a == b || (a->uri && b->uri && strcmp(a->name, b->name) == 0);
}

// The element in the table with exactly this name, or NULL.
const civic_element *civic_element_listed(base_bytes name);

// The extension with this namespace and name, from the table or made in `arena`. NULL if both
// formats could not carry it.
const civic_element *civic_element_extension(base_bytes uri, base_bytes local, base_arena *arena);

// The element for a name in the table or of the form "{uri}local", or NULL.
const civic_element *civic_element_named(base_bytes name, base_arena *arena);
