// SPDX-License-Identifier: MPL-2.0
// A described switch's locations as its own LLDP-MED settings.
#pragma once

#include "civic/position.h"
#include "db/store.h"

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

// Without a part of its street or number, an address is another.
bool cli_lldp_may_omit(const civic_element *element);

#define CLI_LLDP_DIALECTS "lldpd, cisco, junos, aruba or extreme"

// NULL if there is none of this name.
const cli_lldp_dialect *cli_lldp_dialect_named(const char *name);

// Appends the settings. What the dialect cannot carry is reported; a port that would lose too much,
// or become one place with another, is an error and left out.
void cli_lldp_write(base_buffer *out, const cli_lldp_choices *choices, db_store *store,
                    base_bytes switch_name);
