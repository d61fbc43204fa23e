// SPDX-License-Identifier: MPL-2.0
// What the results of a probe, taken together, say about the server.
#pragma once

#include "probe/link.h"
#include "probe/ports.h"

typedef struct {
    size_t results[PROBE_RESULT_COUNT];
    size_t faults[PROBE_FAULT_COUNT];
    size_t like_fallback; // As in probe_ports.
    size_t without_offer;
    bool has_fallback;
} probe_counts;

probe_counts probe_count(const probe_ports *ports);

// What happened to a port that is not right, in a few words.
const char *probe_port_reason(const probe_port *port);

// The likely cause of a kind of wrong answer, and its remedy.
const char *probe_cause(probe_fault fault, const probe_counts *counts);

// Reports an error for each kind of failure, with its likely cause; and one if nothing was tried.
void probe_report(const probe_counts *counts, const probe_link *link, const probe_sender *sender,
                  base_findings *findings);
