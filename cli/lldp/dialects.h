// SPDX-License-Identifier: MPL-2.0
// What each make of switch can carry, and how it is told.
#pragma once

#include "civic/address.h"
#include "civic/position.h"

// One port, or all that have no binding of their own.
typedef struct {
    const char *name; // As the switch's command line takes it; NULL for all others.
    uint8_t what;
    base_bytes payload; // Of option 99, with `what`.
    const civic_position *position;
    civic_address address; // Only what the dialect carries, in one language.
    uint64_t id;           // Of its location and ELIN, the same in every export.
    bool is_first;         // Of the ports that have it.
} cli_lldp_port;

typedef struct {
    const char *name;
    const char *comment; // What starts one.
    const char *advice;  // For the top of the output, a line each.
    bool is_exact;       // It takes the payload's bytes.
    bool has_default;    // It has a setting for all ports without their own.
    bool has_elin;
    bool is_ascii;
    size_t payload_max;
    size_t value_max;
    // NULL if it carries each CAtype but those of extensions. Otherwise the street is one value.
    bool (*carries)(const civic_element *element);
    void (*start)(base_buffer *out); // Or NULL.
    void (*write)(base_buffer *out, const cli_lldp_port *port);
    void (*remove)(base_buffer *out, const char *name); // For a port that is left out; or NULL.
} cli_lldp_dialect;

// How an export is to be made.
typedef struct {
    const cli_lldp_dialect *dialect;
    bool spells_ascii;
    bool omits_elin;
    const civic_element *omitted[CIVIC_FIELDS_MAX];
    size_t omitted_count;
} cli_lldp_choices;

#define CLI_LLDP_DIALECTS "lldpd, cisco, junos, aruba or extreme"

// NULL if there is none of this name.
const cli_lldp_dialect *cli_lldp_dialect_named(const char *name);
