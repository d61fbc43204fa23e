// SPDX-License-Identifier: MPL-2.0
// What the report shows: every binding in its building, and every port of each described switch.
#pragma once

#include "civic/address.h"
#include "db/find/standing.h"

#include <jansson.h>

// What the logbook knows of a jack. Each is the number of a bit.
typedef enum { CLI_HEARD, CLI_TESTED, CLI_IN_DOUBT, CLI_EVIDENCE_COUNT } cli_evidence;

// A binding, a jack on no port, or a port that Kea has seen without a binding. Its texts are never
// NULL.
typedef struct {
    db_standing standing;
    bool is_unbound; // Kea has seen it.
    bool is_counted; // It is a jack, and the first row for that.
    unsigned evidence;
    const char *building;
    const char *floor;
    const char *room;
    const char
        *site; // Its address down to the building, a line for each language; then any position.
    const char *indoors; // The rest of it, likewise.
    const char *target;  // The switch and port, or the selector.
    const char *jack;
    const char *comment;
    const config_switch *device; // NULL unless it is on a described switch,
    const char *label;           // and then its port; "" for the whole switch.
} cli_report_row;

typedef struct {
    base_buffer rows; // Of cli_report_row.
    db_census jacks;
    size_t unbound_count;
    config_switches switches;
    bool has_asked_kea;
    json_t *doubts;    // The open ones. NULL without a logbook.
    int64_t last_pass; // 0 if there has been none.
    base_map evidence; // Its bits, by switch and port.
    json_t *findings;  // Each with "severity" and "message".
    size_t finding_count;
    const char *database;
    base_arena arena;
} cli_report_model;

// Call this first, if there is a logbook.
void cli_report_add_logbook(cli_report_model *model, db_store *logbook);

// The bits of cli_evidence for a binding's jack.
unsigned cli_report_evidence(const cli_report_model *model, const db_binding *binding,
                             civic_address address);

bool cli_report_add_bindings(cli_report_model *model, db_store *store);

// From entries of civic-unmatched. Each goes into the building of its switch's other ports.
void cli_report_add_unmatched(cli_report_model *model, const json_t *ports);

// Appends the page. It sorts the rows.
void cli_report_write(base_buffer *out, cli_report_model *model);

void cli_report_free(cli_report_model *model);
